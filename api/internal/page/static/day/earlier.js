// The days that have been handed out, which can be opened again or withdrawn, and orders that are waiting on other dates.

import { call, json, nothingIf, query } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts, notice } from "../base/notices.js";
import { agrees, ask, button, card, row } from "../base/widgets.js";
import { date as shortDate, dayName, facts, plural, today } from "../base/words.js";
import { entryOf, entryOn, isHandedOut, takeIn, tickedLines, unsentDates } from "./entry.js";

/** @import {Day, DaySummary} from "../base/types.js" */
/** @import {DayEditor} from "./editor.js" */

/** @param {string} instant */
export const timeOfDay = (instant) => new Date(instant).toLocaleTimeString("en-GB", { timeStyle: "short" });

export class EarlierDays {
  alerts = new Alerts();
  list = html("div", { id: "days" });
  element = html("div", { class: "stack" }, [this.alerts.element, this.list]);
  /** @type {DaySummary[]} the one made last is first */
  days = [];

  /**
   * @param {DayEditor} editor
   * @param {AbortSignal} signal
   */
  constructor(editor, signal) {
    this.editor = editor;
    this.signal = signal;
    this.path = `/v1/${editor.work.scope}/days`;
  }

  /** The day that was handed out last for the date on show. */
  get latest() { return this.days.find(({ date }) => date === this.editor.date); }

  /** @param {string} [cursor] with none, it starts again from the latest */
  fetch(cursor) {
    return this.alerts.attempt("The earlier days were not listed", async () => {
      const { days, next_cursor } = await json(`${this.path}?${query({ limit: "20", cursor })}`, { signal: this.signal });
      this.days = [...(cursor ? this.days : []), ...days];
      const lines = this.days.map(({ id, date, stop_count, created_at }) => html("li", { class: "row" }, [
        button(date ? shortDate(date, { weekday: "short" }) : "No date", () => this.open(id), { id: `open-${id}`, class: "link" }),
        html("small", { class: "muted grow" }, [facts([plural(stop_count, "stop"), `made at ${timeOfDay(created_at)}`, date && this.days.find((day) => day.date === date)?.id !== id && "replaced"])]),
        button("×", () => this.alerts.attempt("The day was not withdrawn", () => this.withdraw(id)), { id: `withdraw-${id}`, class: "quiet", "aria-label": `Withdraw ${date ? shortDate(date) : "the day with no date"}` }),
      ]));
      redraw(this.list, [lines.length > 0 && card("Handed out", [
        html("ul", { id: "handed-out", class: "scrolls short" }, lines), next_cursor && button("Show earlier days", () => this.fetch(next_cursor), { id: "more-days", class: "link" }),
      ])]);
    });
  }

  /**
   * @param {string} id
   * @param {string} [group] of the change
   */
  open(id, group) {
    const { editor, editor: { date: shown } } = this;
    return this.alerts.attempt("The day was not opened", async () => {
      const day = await json(`${this.path}/${id}`, { signal: this.signal });
      const date = day.date ?? shown;
      const entry = editor.part.value.byDate[date];
      const unsent = entry && !isHandedOut(date, entry) ? tickedLines(entry).length : 0;
      // A day that opens by itself gives way to whatever the planner has done meanwhile.
      if (group && (unsent || editor.date !== shown)) return;
      if (unsent && !await agrees("Open that day?", `It takes the place of the ${plural(unsent, "order")} that you have entered and not handed out. Undo brings them back.`, "Open it")) return;
      editor.change(`Opened what was handed out for ${dayName(date)}`, (_, { byDate }) => { byDate[date] = entryOf({ ...day, date }); }, { date, group });
    });
  }

  /**
   * If someone else has handed out this date since the planner last saw it, this shows their changes. It tells whether she can hand out what she has.
   */
  async settleWithColleague() {
    const { editor, editor: { work: { depot } } } = this;
    await this.fetch();
    const { id } = this.latest ?? {};
    if (!id || [editor.entry.handedOut?.id, editor.entry.agreed?.id].includes(id)) return true;
    /** @type {Day} */
    const { orders = [], out = [] } = await json(`${this.path}/${id}`, { signal: this.signal });
    const { taken, clashes, vans } = takeIn(structuredClone(editor.entry), { orders, out });
    if (!taken.length && !clashes.length && !vans.length) return true;
    /** @param {string} customer */
    const theirs = (customer) => `${depot.label(customer)}: ${orders.filter((order) => order.customer === customer).map(({ demand }) => demand ?? "the usual amount").join(" and ") || "no order"}`;
    const canTake = taken.length + vans.length > 0;
    const answer = await ask(`Someone else handed this date out at ${timeOfDay(`${this.latest?.created_at}`)}`, [
      notice("info", "They have, and you do not", [...taken.map(theirs), ...vans.map((name) => `${editor.work.titleOf(name)} ${out.includes(name) ? "cannot go out" : "goes out"}`)]),
      notice("warn", "You both changed these. Yours stay, and theirs were", clashes.map(theirs)),
    ], { ...(canTake && { both: "Take their changes in" }), mine: "Hand out mine as it is" });
    if (answer === "both") {
      editor.change("Took a colleague's changes in", (entry) => {
        takeIn(entry, { orders, out });
        entry.agreed = { id, orders, out };
      });
    }
    return answer === "mine";
  }

  /** @param {string} id */
  async withdraw(id) {
    if (!await agrees("Withdraw this day?", "It is deleted, and its drivers' links stop working.", "Withdraw it")) return;
    await call(`${this.path}/${id}`, { method: "DELETE" }).catch(nothingIf("no_such_day"));
    await this.fetch();
    this.forget(id);
  }

  /** @param {string} id of a day that is gone */
  forget(id) {
    this.editor.part.record(({ byDate }) => {
      for (const entry of Object.values(byDate)) {
        if (entry?.handedOut?.id === id) entry.handedOut = undefined;
      }
    });
  }
}

/**
 * Tells of orders that were entered for other dates and not handed out, as after midnight, or when the date was set after the orders.
 * @param {DayEditor} editor
 */
export function otherDates(editor) {
  const lines = unsentDates(editor.part.value).filter((date) => date !== editor.date).map((date) => {
    const orders = plural(tickedLines(entryOn(editor.part.value, date)).length, "order");
    const move = () => editor.change(`Moved ${orders} to ${dayName(editor.date)}`, (entry, entries) => {
      entry.lines.push(...entryOn(entries, date).lines);
      entryOn(entries, date).lines = [];
    });
    return html("div", { class: "stack tight" }, [`${dayName(date)}: ${orders}`, row([
      button("Open", () => editor.change(`Went to ${dayName(date)}`, () => {}, { date }), { class: "link" }),
      // A day that has been handed out and then changed is of its own date.
      !editor.part.value.byDate[date]?.handedOut && button("Move them to this date", move, { class: "link move" }),
      button(date < today() ? "Throw them away" : "Clear them", () => editor.change(`Cleared ${dayName(date)}`, (_, { byDate }) => { delete byDate[date]; }), { class: "link" }),
    ])]);
  });
  return notice("info", "Not handed out, on other dates", lines);
}
