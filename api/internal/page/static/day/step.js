// Step 6: enter a day's orders, see them fitted into the saved plan, and hand the routes out.

import { call, json, post } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts, notice } from "../base/notices.js";
import { ask, button, card, checkbox, dropZone, field, muted, row, select } from "../base/widgets.js";
import { date as shortDate, facts, plural, routeTitle, today } from "../base/words.js";
import { save } from "../routes/save.js";
import { draft } from "../sheets/draft.js";
import { handedOut, notHandedOut } from "./handout.js";
import { madeUpOrders, OrderList } from "./orders.js";
import { DayResult } from "./result.js";
import { OrderSheet } from "./sheet.js";

/** @import {Day, Order} from "../base/types.js" */
/** @import {Work} from "../routes/work.js" */

/** The routes are fitted again once the typing has paused for this many milliseconds. */
const typingPause = 400;

/** @type {[string, string][]} */
const repairs = [["minimal", "Move as few customers as needed"], ["none", "Move nobody, whatever breaks"], ["free", "Plan the day afresh"]];

/** @type {[string, string][]} */
const spareVans = [["", "All that the fleet has"], ["0", "None"], ["1", "One"], ["2", "Two"], ["3", "Three"]];

export class DayStep {
  /**
   * @param {AbortSignal} signal
   * @param {Work} work
   */
  constructor(signal, work) {
    const alerts = new Alerts();
    this.element = work.isSaved ? new DayDesk(signal, work).element : card("Save the plan first", [
      muted("Each morning's orders are fitted into a saved plan, so that drivers keep their rounds."),
      row([button("Save the plan", () => alerts.attempt("The plan was not saved", () => save(work)), { id: "save-first", class: "primary" })]),
      alerts.element,
    ]);
  }
}

class DayDesk {
  alerts = new Alerts();
  settings = html("div", { class: "stack tight" });
  handout = html("div", { class: "stack" });
  earlier = html("div", { id: "days" });
  date = html("input", { id: "date", type: "date", value: today(), required: true, onchange: () => this.changed() });
  makeUp = button("Make up a day, to try it", () => this.list.set(madeUpOrders(this.work.depot, this.date.value)), { id: "make-up", class: "link" });
  repair = "minimal";
  /** @type {number | undefined} by default, all that the fleet has */
  spares;
  /** @type {Set<string>} the routes whose vans are out */
  out = new Set();
  /** @type {{id: string, date?: string, stop_count: number, created_at: string}[]} */
  days = [];
  fitting = new AbortController();
  timer = 0;
  /** The orders have not been handed out as they stand. */
  unsent = false;

  /**
   * @param {AbortSignal} signal
   * @param {Work} work
   */
  constructor(signal, work) {
    this.work = work;
    this.signal = signal;
    this.path = `/v1/${work.scope}`;
    this.list = new OrderList(work.depot, () => this.changed());
    this.sheet = new OrderSheet(this.path, this.list, this.date, signal);
    this.result = new DayResult(work, signal);
    const kept = work.fromDraft && draft.file("orders");
    this.element = html("div", { class: "day" }, [
      html("div", { class: "stack screen" }, [
        card("Orders", [
          field("Date", this.date),
          dropZone("day-orders", "Drop or choose the day's orders", "A customer and an amount on each line", ([file]) => this.sheet.take(file)),
          this.sheet.element,
          kept && button(`Use ${kept.name}`, () => this.sheet.take(kept), { id: "use-kept", class: "link" }),
          this.list.element,
          this.makeUp,
        ]),
        card("Vans", [this.settings]),
        this.earlier,
      ]),
      html("div", { class: "stack" }, [this.alerts.element, this.handout, this.result.element]),
    ]);
    signal.addEventListener("abort", () => this.stopFitting());
    this.result.show(undefined);
    this.drawSettings();
    this.alerts.attempt("The earlier days were not listed", () => this.resume());
  }

  get request() {
    return { date: this.date.value, orders: [...this.list.orders.values()], out: [...this.out], repair: this.repair, spares: this.spares };
  }

  /** Goes on where this tab left off, or else with what was handed out for today. */
  async resume() {
    const left = JSON.parse(sessionStorage.getItem(`${this.work.scope}/day`) ?? "null");
    if (left) this.fill(left);
    await this.listDays();
    const handed = this.days.find(({ date }) => date === today());
    if (handed && !this.list.orders.size) await this.reopen(handed.id);
  }

  /** @param {{date?: string, orders?: Order[], out?: string[], repair: string, spares?: number}} request */
  fill({ date = "", orders = [], out = [], repair, spares }) {
    this.date.value = date;
    this.out = new Set(out.filter((name) => this.work.colours.has(name)));
    this.repair = repair;
    this.spares = spares;
    this.drawSettings();
    this.list.set(orders);
  }

  drawSettings() {
    redraw(this.settings, [
      html("div", { class: "row vans" }, this.work.tours.map(({ name }, i) => checkbox(routeTitle(name), !this.out.has(name), (driving) => {
        if (driving) this.out.delete(name);
        else this.out.add(name);
        this.changed();
      }, { id: `driving-${i}` }))),
      html("small", { class: "muted" }, ["Untick a van that cannot go out."]),
      field("Spare vans that may go out", select(spareVans, `${this.spares ?? ""}`, (count) => {
        this.spares = count ? Number(count) : undefined;
        this.changed();
      }, { id: "spares" })),
      field("If the orders do not fit", select(repairs, this.repair, (repair) => {
        this.repair = repair;
        this.changed();
      }, { id: "repair" })),
    ]);
  }

  stopFitting() {
    clearTimeout(this.timer);
    this.fitting.abort();
  }

  changed() {
    this.stopFitting();
    this.makeUp.hidden = this.list.orders.size > 0;
    this.remember(this.list.orders.size > 0);
    // What is on show is out of date, and must not be handed out.
    this.result.element.classList.add("stale");
    for (const control of this.handout.querySelectorAll("button")) control.disabled = true;
    this.timer = setTimeout(() => this.fit(), typingPause);
  }

  /** @param {boolean} unsent there are orders that a reload must not lose */
  remember(unsent) {
    this.unsent = unsent;
    const key = `${this.work.scope}/day`;
    try {
      if (unsent) sessionStorage.setItem(key, JSON.stringify(this.request));
      else sessionStorage.removeItem(key);
    } catch {
      // The store is full, and the orders are still in the list.
    }
  }

  fit() {
    const { signal } = (this.fitting = new AbortController());
    const obstacles = this.date.value ? this.list.obstacles : ["Choose a date."];
    return this.alerts.attempt("The day was not planned", async () => {
      if (obstacles.length) return redraw(this.handout, [notice("bad", "To go on", obstacles)]);
      return this.show(this.list.orders.size ? await post(`${this.path}/days?preview=true`, this.request, { signal }) : undefined);
    });
  }

  /** @param {Day | undefined} day */
  show(day) {
    this.result.element.classList.remove("stale");
    this.result.show(day);
    const again = this.days.some(({ date }) => date === day?.date);
    redraw(this.handout, [day && (day.id ? handedOut(day, `${this.path}/days/${day.id}`, this.alerts) : notHandedOut(day, again, () => this.handOut()))]);
  }

  handOut() {
    const { signal } = this.fitting;
    const control = this.handout.querySelectorAll("button")[0];
    control.disabled = true;
    return this.alerts.attempt("The day was not handed out", async () => {
      const day = await post(`${this.path}/days`, this.request).catch((error) => {
        control.disabled = signal.aborted;
        throw error;
      });
      // The day is stored, and its links must be shown even if the list cannot be fetched.
      await this.alerts.attempt("The earlier days were not listed", () => this.listDays());
      // The orders were changed meanwhile, so this day is only one of the earlier ones.
      if (signal.aborted) return;
      this.remember(false);
      this.show(day);
      document.getElementById("handout")?.focus();
    });
  }

  /** @param {string} id */
  async reopen(id) {
    const loss = html("p", {}, [`It takes the place of the ${plural(this.list.orders.size, "order")} that you have entered and not handed out.`]);
    if (this.unsent && !await ask("Open that day?", [loss], { yes: "Open it" })) return;
    /** @type {Day} */
    const day = await json(`${this.path}/days/${id}`, { signal: this.signal });
    this.fill(day);
    this.stopFitting();
    this.remember(false);
    this.show(day);
  }

  /** @param {string} id */
  async withdraw(id) {
    if (!await ask("Withdraw this day?", [html("p", {}, ["It is deleted, and its drivers' links stop working."])], { yes: "Withdraw it" })) return;
    await call(`${this.path}/days/${id}`, { method: "DELETE" });
    await this.listDays();
    this.changed();
  }

  async listDays() {
    ({ days: this.days } = await json(`${this.path}/days?limit=20`, { signal: this.signal }));
    const lines = this.days.map(({ id, date, stop_count, created_at }) => html("li", { class: "row" }, [
      button(date ? shortDate(date, { weekday: "short" }) : "No date", () => this.alerts.attempt("The day was not opened", () => this.reopen(id)), { class: "link" }),
      html("small", { class: "muted grow" }, [facts([plural(stop_count, "stop"), `made at ${new Date(created_at).toLocaleTimeString("en-GB", { timeStyle: "short" })}`])]),
      button("×", () => this.alerts.attempt("The day was not withdrawn", () => this.withdraw(id)), { class: "quiet", "aria-label": `Withdraw ${date ? shortDate(date) : "the day with no date"}` }),
    ]));
    redraw(this.earlier, [lines.length > 0 && card("Handed out", [html("ul", { class: "scrolls short" }, lines)])]);
  }
}
