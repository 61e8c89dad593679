// Reading one sheet beside a plan, such as a day's orders. Its faults and its questions have buttons that read it again in another way.

import { html, redraw } from "../base/dom.js";
import { Alerts, warnings, warningsOf } from "../base/notices.js";
import { fold } from "../base/widgets.js";
import { columnsTable } from "./files.js";
import { reveal } from "./findings.js";
import { columnsOption, corrected, correctionOf, lostColumns, optionsOf } from "./reading.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Follow} from "../base/notices.js" */
/** @import {Reading, Warned} from "../base/types.js" */
/** @import {FileRef} from "../state/workspace.js" */
/** @import {Correction} from "./reading.js" */

/** @typedef {{file: FileRef, options: Record<string, string>, columns: Correction[]}} SheetInput a file, and how it is to be read */

/**
 * Returns the options that a sheet is sent with.
 * @param {SheetInput} input
 * @param {string} name of the option that corrects its columns
 */
export const readingOptions = ({ file, options, columns }, name) => ({ ...options, [name]: columnsOption(columns, file.id) });

/** The options that a way out may set here. The others are about the instance, which has been read already. */
const readingChoices = ["encoding", "decimal", "date_order", "sheet", "history_sheet", "units", "day_start", "from", "until"];

export class SheetReader {
  report = html("div", { class: "stack tight" });

  /**
   * @param {Depot} depot
   * @param {(input: SheetInput) => Promise<Warned & {readings?: Reading[]} | undefined>} use sends the sheet, and keeps what it gives if that is right
   */
  constructor(depot, use) {
    this.use = use;
    this.alerts = new Alerts(depot);
    this.element = html("div", { class: "stack tight" }, [this.alerts.element, this.report]);
  }

  /**
   * @param {SheetInput} input
   * @returns {Promise<void>}
   */
  read(input) {
    const follow = this.follow(input);
    redraw(this.report, []);
    return this.alerts.attempt(`${input.file.name} was not used`, async () => {
      const reply = await this.use(input).catch((error) => {
        const lost = lostColumns(error);
        if (!lost || input.columns.every(lost.stays)) throw error;
        return this.read({ ...input, columns: input.columns.filter(lost.stays) });
      });
      if (reply) redraw(this.report, [warnings(warningsOf(reply), this.alerts.depot, follow), ...this.columns(input, reply.readings ?? [], false)]);
    }, { follow, beside: ({ readings }) => this.columns(input, readings, true) });
  }

  /**
   * @param {SheetInput} input
   * @param {Reading[]} readings
   * @param {boolean} open
   */
  columns(input, readings, open) {
    return readings.map((reading) => fold(`reading-${input.file.id}`, `How ${input.file.name} was read`, columnsTable(reading, (column, role) =>
      this.read({ ...input, columns: corrected(input.columns, correctionOf(reading, column, role, input.file.id)) })), open));
  }

  /**
   * @param {SheetInput} input
   * @returns {Follow}
   */
  follow = (input) => (way) => {
    if (way.focus === "columns") return () => reveal(this.element.querySelector("select"));
    const options = optionsOf(way, input.options);
    const columns = (way.columns ?? []).reduce((all, [column, role]) => corrected(all, { column, role }), input.columns);
    const isAboutReading = Object.keys(options).length ? Object.keys(options).every((name) => readingChoices.includes(name)) : Boolean(way.columns);
    return isAboutReading && (() => this.read({ ...input, options: { ...input.options, ...options }, columns }));
  };
}
