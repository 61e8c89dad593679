// Taking sheets of orders into the list, where they can still be changed. Every file that is dropped counts.

import { faultOf, postForm } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts } from "../base/notices.js";
import { same } from "../base/values.js";
import { agrees, ask, button, dropZone, row } from "../base/widgets.js";
import { date as shortDate, dayName, plural, sum } from "../base/words.js";
import { Draft, fileOf, optionsForAnySheet } from "../sheets/draft.js";
import { keepCopy } from "../sheets/editor.js";
import { readingOptions, SheetReader } from "../sheets/reader.js";
import { sourcePart } from "../sheets/start.js";
import { addedUp, blankEntry, entryOn, tickedLines } from "./entry.js";

/** @import {Order} from "../base/types.js" */
/** @import {SheetInput} from "../sheets/reader.js" */
/** @import {FileRef} from "../state/workspace.js" */
/** @import {DayEditor} from "./editor.js" */
/** @import {Line} from "./entry.js" */

/** @typedef {{files: FileRef[], answers: Map<string, string>, group?: string}} Batch files that came together, and for each date, what becomes of its earlier orders */

/** @type {(batch: Batch, line: Line) => boolean} */
const isOf = ({ files }, { from }) => files.some(({ id }) => id === from?.id);

/** @type {(batch: Batch, line: Line) => boolean} */
const isOfNamesake = ({ files }, { from }) => files.some(({ name }) => name === from?.name);

export class OrderSheets {
  alerts = new Alerts();
  reports = html("div", { id: "day-sheet", class: "stack tight" });
  kept = html("div", { class: "stack tight" });

  /**
   * @param {DayEditor} editor
   * @param {AbortSignal} signal
   */
  constructor(editor, signal) {
    this.editor = editor;
    this.signal = signal;
    const zone = dropZone("day-orders", "Drop or choose the day's orders", "A customer and an amount on each line", (files) =>
      this.alerts.attempt("The files were not used", async () => this.take((await Promise.all(files.map(keepCopy))).map((file) => this.inputOf(file)))));
    this.element = html("div", { class: "stack tight" }, [zone, this.alerts.element, this.reports, this.kept]);
  }

  /**
   * A new sheet is read as the last one was.
   * @param {FileRef} file
   * @returns {SheetInput}
   */
  inputOf(file) {
    const { part, work } = this.editor;
    const { options, columns } = part.value.reading ?? { options: work.contents.settings.sheets?.options ?? {}, columns: [] };
    return { file, options: optionsForAnySheet(options), columns };
  }

  /** Lists the sheets that are at hand: those of several dates, and one that was dropped with the plan's own. */
  draw() {
    const { editor, editor: { date, entry, part, work } } = this;
    const { read } = sourcePart(work.scope).value;
    const withPlan = read && new Draft(read).sheet("orders")?.file;
    redraw(this.kept, [
      withPlan && !entry.lines.length && button(`Use ${withPlan.name}`, () => this.take([this.inputOf(withPlan)]), { id: "use-kept", class: "link" }),
      ...part.value.sheets.filter(({ last }) => last >= date || entry.taken.length).map((sheet) => row([
        html("small", { class: "muted grow" }, [`${sheet.file.name} has orders from ${shortDate(sheet.first, {})} to ${shortDate(sheet.last, {})}.`]),
        !entry.lines.some(({ from }) => from?.id === sheet.file.id) && sheet.first <= date && date <= sheet.last && button("Use this date's", () => this.take([sheet]), { class: "link" }),
        button("×", () => editor.change(`Put ${sheet.file.name} away`, (_, entries) => { entries.sheets = entries.sheets.filter(({ file }) => file.id !== sheet.file.id); }),
          { class: "quiet", "aria-label": `Put ${sheet.file.name} away` }),
      ])),
    ]);
  }

  /** A date gets the orders that the sheets of several dates have for it, unless its orders have all come in other ways. That is undone together with going to the date. */
  async fillDate() {
    const { date, entry, part } = this.editor;
    redraw(this.reports, []);
    const sheets = part.value.sheets.filter(({ file, first, last }) => first <= date && date <= last && !entry.taken.includes(file.id));
    if (sheets.length && (!entry.lines.length || entry.taken.length)) await this.take(sheets, "date");
  }

  /**
   * @param {SheetInput[]} inputs
   * @param {string} [group] of the changes
   */
  async take(inputs, group = inputs[0].file.id) {
    const batch = { files: inputs.map(({ file }) => file), answers: new Map(), group };
    const readers = inputs.map(() => new SheetReader(this.editor.work.depot, (input) => this.use(input, batch)));
    redraw(this.reports, readers.map(({ element }) => element));
    for (const [i, reader] of readers.entries()) await reader.read(inputs[i]);
  }

  /**
   * A sheet of one date goes to that date. A sheet of several is kept, and gives the orders of the date on show.
   * @param {SheetInput} input
   * @param {Batch} batch
   */
  async use(input, batch) {
    const { editor, editor: { date: shown } } = this;
    /** @param {string} [date] */
    const send = (date) => postForm(editor.work.path("orders", { ...readingOptions(input, "columns"), date }), { orders: fileOf(input.file) }, this.signal);
    const hasSeveralDates = editor.part.value.sheets.some((sheet) => same(sheet, input));
    const read = await send(hasSeveralDates ? shown : undefined).catch((error) => {
      const { first, last } = faultOf(error, "orders_of_several_dates")?.values ?? {};
      if (!first) throw error;
      editor.change(`Kept ${input.file.name}`, (_, entries) => {
        entries.sheets = [...entries.sheets.filter(({ file }) => file.name !== input.file.name), { ...input, first, last }];
      }, { group: batch.group });
      return send(shown);
    });
    // A sheet that only fills a date must not lead back to that date, if the planner has gone on to another.
    if (batch.group === "date" && editor.date !== shown) return undefined;
    if (!await this.isADay(input.file, read.orders)) return undefined;
    return await this.put(input, read.date || shown, read.orders, batch) ? read : undefined;
  }

  /**
   * A list of the customers, or of the routes, reads as a day on which everyone orders. So this asks about such a day, where that is rare.
   * @param {FileRef} file
   * @param {Order[]} orders
   */
  async isADay({ name }, orders) {
    const { depot } = this.editor.work;
    const [count, usual] = [new Set(orders.map(({ customer }) => customer)).size, sum([...depot.customers.values()].map((customer) => depot.chance(customer)))];
    const isSuspect = (count >= 0.9 * depot.customers.size && count > 1.5 * usual + 5) || orders.some(({ customer }) => depot.bases.includes(customer) && !depot.customers.has(customer));
    return !isSuspect || agrees(`Is ${name} a day's orders?`, `It looks like a list of customers or of routes: it has ${count} names, and a usual day has ${Math.round(usual)}.`, "Yes, use it");
  }

  /**
   * Puts a sheet's orders in the list, in place of any that it gave before. It tells whether it did.
   * @param {SheetInput} input
   * @param {string} date
   * @param {Order[]} orders
   * @param {Batch} batch
   */
  async put({ file, options, columns }, date, orders, batch) {
    const earlier = tickedLines(this.editor.part.value.byDate[date] ?? blankEntry()).filter((line) => !isOf(batch, line));
    if (earlier.length && !batch.answers.has(date)) batch.answers.set(date, await this.askAbout(earlier, date, batch));
    const answer = batch.answers.get(date) ?? "add";
    /** @param {Line} line */
    const stays = (line) => line.from?.id !== file.id && (isOf(batch, line) || answer === "add" || (answer === "update" && !isOfNamesake(batch, line)));
    const retyped = this.editor.part.value.byDate[date]?.lines.filter(({ from, edited }) => edited && from?.id === file.id).length;
    if (!answer || (retyped && !await agrees(`Read ${file.name} again?`, `Your changes to ${retyped} of its orders are dropped. Undo brings them back.`, "Read it again"))) {
      this.editor.part.record((entries) => { entryOn(entries, date).taken.push(file.id); });
      return false;
    }
    this.editor.change(`Took ${plural(orders.length, "order")} from ${file.name}`, (entry, entries) => {
      entry.lines = [...entry.lines.filter((line) => line.ticked && stays(line)), ...addedUp(orders).map((order) => ({ order, ticked: true, from: file }))];
      entry.taken.push(file.id);
      entries.reading = { options, columns };
    }, { date, group: batch.group });
    return true;
  }

  /**
   * @param {Line[]} earlier
   * @param {string} date
   * @param {Batch} batch
   */
  askAbout(earlier, date, batch) {
    const again = earlier.find((line) => isOfNamesake(batch, line))?.from?.name;
    const note = html("p", {}, ["If you add the sheet, a customer who is in both gets both amounts."]);
    return ask(`${dayName(date)} has ${plural(earlier.length, "order")} already`, [note],
      { ...(again && { update: `Replace those from ${again}` }), add: "Add the sheet to them", replace: "Replace them all" });
  }
}
