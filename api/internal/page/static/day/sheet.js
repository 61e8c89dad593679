// Pouring a sheet of orders into the day's list, where they can still be changed.

import { postForm, query, Refusal } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts, warnings, warningsOf } from "../base/notices.js";
import { ask, fold } from "../base/widgets.js";
import { plural } from "../base/words.js";
import { columnsOption } from "../sheets/draft.js";
import { columnsTable, correct } from "../sheets/files.js";
import { answering } from "../sheets/options.js";

/** @import {Fault, Order, Reading} from "../base/types.js" */
/** @import {OrderList} from "./orders.js" */

export class OrderSheet {
  alerts = new Alerts();
  /** @type {Record<string, string>} how the last sheet writes dates and decimals, if that had to be asked */
  answers = {};
  report = html("div", { id: "day-sheet", class: "stack tight" });
  element = html("div", { class: "stack tight" }, [this.alerts.element, this.report]);
  /** Counts the readings, so that a slow reply cannot replace a later one's orders. */
  latest = 0;

  /**
   * @param {string} path the plan's
   * @param {OrderList} list
   * @param {HTMLInputElement} date
   * @param {AbortSignal} signal
   */
  constructor(path, list, date, signal) {
    this.path = path;
    this.list = list;
    this.date = date;
    this.signal = signal;
  }

  /** @param {File} file */
  async take(file) {
    const entered = [...this.list.orders.values()];
    const note = html("p", {}, ["If you keep them, a customer who is in both gets the sheet's amount."]);
    const answer = entered.length ? await ask(`The list has ${plural(entered.length, "order")} already`, [note], { replace: "Replace them", keep: "Keep them, and add the sheet" }) : "replace";
    this.answers = {};
    if (answer) await this.read(file, {}, answer === "keep" ? entered : []);
  }

  /**
   * @param {File} file
   * @param {Record<number, string>} roles corrections to its columns
   * @param {Order[]} kept
   */
  read(file, roles, kept) {
    const turn = ++this.latest;
    /** @type {(readings: Reading[], remarks: Fault[], open: boolean) => void} */
    const report = (readings, remarks, open) => redraw(this.report, [
      warnings(remarks),
      ...readings.map((reading) =>
        fold("day-reading", `How ${file.name} was read`, columnsTable(reading, (column, role) => this.read(file, correct(roles, column, role), kept)), open)),
    ]);
    return this.alerts.attempt("The sheet was not read", async () => {
      const read = await answering(this.answers, () => this.send(file, columnsOption(roles))).catch((error) => {
        if (error instanceof Refusal) report(error.readings, [], true);
        throw error;
      });
      if (turn !== this.latest) return;
      report(read.readings ?? [], warningsOf(read), false);
      this.date.value = read.date || this.date.value;
      /** @type {Order[]} */
      const orders = read.orders;
      this.list.set([...kept.filter(({ customer }) => !orders.some((order) => order.customer === customer)), ...orders]);
    });
  }

  /**
   * A sheet of one date sets the day's. Of a sheet with several, the day's date picks one.
   * @param {File} orders
   * @param {string} columns
   */
  send(orders, columns) {
    /** @param {string} [date] */
    const ofDate = (date) => postForm(`${this.path}/orders?${query({ ...this.answers, columns, date })}`, { orders }, this.signal);
    return ofDate().catch((error) => (error instanceof Refusal && error.faults[0].parameter === "date" ? ofDate(this.date.value) : Promise.reject(error)));
  }
}
