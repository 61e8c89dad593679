// Step 6: enter a day's orders, see them fitted into the saved plan, and hand the routes out.

import { faultOf, json, once, post } from "../base/api.js";
import { html, isTypedIn, redraw } from "../base/dom.js";
import { lookalikes } from "../base/find.js";
import { Alerts, notice } from "../base/notices.js";
import { same } from "../base/values.js";
import { banner, button, card, checkbox, field, muted, row, select } from "../base/widgets.js";
import { dayAfter, dayName, today } from "../base/words.js";
import { save } from "../routes/save.js";
import { Outbox } from "../state/outbox.js";
import { undoBar } from "../state/undo.js";
import { EarlierDays, otherDates, timeOfDay } from "./earlier.js";
import { DayEditor } from "./editor.js";
import { dropPast, entryOn, isHandedOut, tickedLines, unplaced } from "./entry.js";
import { forDrivers, hasExpired, notHandedOut } from "./handout.js";
import { OrderList } from "./orders.js";
import { DayResult } from "./result.js";
import { OrderSheets } from "./sheet.js";

/** @import {Follow} from "../base/notices.js" */
/** @import {Day} from "../base/types.js" */
/** @import {Work} from "../routes/work.js" */
/** @import {DayRequest} from "./entry.js" */

/** In milliseconds: the pause in the typing after which the routes are fitted again, and how often the page looks at the clock. */
const [typingPause, clockTick] = [400, 10_000];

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
    const alerts = new Alerts(work.depot);
    this.element = !work.job ? new DayDesk(signal, work).element : card("Save the plan first", [
      muted("Each morning's orders are fitted into a saved plan, so that drivers keep their rounds."),
      row([button("Save the plan", () => alerts.attempt("The plan was not saved", () => save(work)), { id: "save-first", class: "primary" })]),
      alerts.element,
    ]);
  }
}

/** @param {string} date */
function dateInWords(date) {
  const relation = { [today()]: "today", [dayAfter(today())]: "tomorrow" }[date] ?? (date < today() && "which has passed");
  return relation ? `${dayName(date)}, ${relation}` : dayName(date);
}

class DayDesk {
  settings = html("div", { class: "stack tight" });
  handout = html("div", { class: "stack" });
  elsewhere = html("div", { id: "other-dates", class: "stack" });
  date = html("input", { id: "date", type: "date", required: true, min: "2000-01-01", max: "2999-12-31" });
  dateNote = html("strong", { id: "date-note" });
  fitting = new AbortController();
  timer = 0;
  /** @type {unknown} what the routes on show, or on their way, are made from */
  fitted;
  /** @type {Day | undefined} */
  day;

  /**
   * @param {AbortSignal} signal
   * @param {Work} work
   */
  constructor(signal, work) {
    this.work = work;
    this.alerts = new Alerts(work.depot);
    this.editor = new DayEditor(work);
    this.outbox = new Outbox(work.scope, "day");
    this.list = new OrderList(this.editor);
    this.sheets = new OrderSheets(this.editor, signal);
    this.earlier = new EarlierDays(this.editor, signal);
    this.result = new DayResult(work, signal, this.follow);
    const unsaved = banner("Your unsaved changes to the plan are not in these routes. Save them if they should be.", [], { id: "unsaved" });
    work.observe(() => { unsaved.hidden = !work.hasOtherRoutes; }, signal);
    this.element = html("div", { class: "day" }, [
      html("div", { class: "stack screen" }, [
        card("Orders", [field("Date", this.date), this.dateNote, this.elsewhere, this.sheets.element, this.list.element, undoBar(this.editor.part, signal)]),
        card("Vans", [this.settings]),
        this.earlier.element,
      ]),
      html("div", { class: "stack" }, [unsaved, this.alerts.element, this.handout, this.result.element]),
    ]);
    this.date.onchange = () => this.date.validity.valid && this.editor.change(`Went to ${dayName(this.date.value)}`, () => {}, { date: this.date.value, group: "date" });
    this.date.onblur = () => { this.date.value = this.editor.date; };
    const clock = setInterval(() => this.tick(), clockTick);
    for (const event of ["focus", "visibilitychange"]) addEventListener(event, () => this.tick(), { signal });
    addEventListener("focus", () => this.lookForColleague(), { signal });
    signal.addEventListener("abort", () => {
      clearInterval(clock);
      this.stopFitting();
    });
    this.editor.part.record((entries) => dropPast(entries, today()));
    this.result.show(undefined);
    this.editor.part.observe((group) => this.changed(group), signal);
    this.arrive();
  }

  /** @type {Follow} */
  follow = (way, { values }) => way.placesCustomer && values?.customer && (() => this.list.edit(values.customer));

  /** Notices midnight, and links that have expired. */
  tick() {
    if (this.editor.followDate()) {
      this.changed();
      this.arrive();
    } else if (this.day && hasExpired(this.day) && this.handout.querySelector("#print-sheets")) {
      this.show(this.day);
    }
  }

  async lookForColleague() {
    const before = this.earlier.latest?.id;
    await this.earlier.fetch();
    if (this.day && this.earlier.latest?.id !== before) this.show(this.day);
  }

  /** On coming to a date with no orders, it takes what was handed out for that date, or else what the sheets at hand have. */
  async arrive() {
    const { editor, editor: { date }, earlier } = this;
    await earlier.fetch();
    if (editor.date !== date) return;
    // The day that is listed may be her own, whose reply was lost.
    if (earlier.latest && same(this.outbox.inDoubt, [editor.request, this.work.saved?.version])) {
      await earlier.alerts.attempt("It is not known whether the day was handed out", () => this.store(editor.request));
    }
    if (earlier.latest && !editor.entry.lines.length && !editor.entry.handedOut) await earlier.open(earlier.latest.id, "date");
    else await this.sheets.fillDate();
    if (this.day) this.show(this.day);
  }

  /** @param {string} [group] */
  changed(group) {
    const { editor } = this;
    if (editor.followDate() && group === "date") this.arrive();
    if (group !== "date" || document.activeElement !== this.date) this.date.value = editor.date;
    this.dateNote.textContent = dateInWords(editor.date);
    this.dateNote.className = editor.date < today() ? "worse" : "";
    redraw(this.elsewhere, [otherDates(editor)]);
    this.sheets.draw();
    this.list.draw(group);
    if (!isTypedIn(this.settings, group)) this.drawSettings();
    const inputs = [editor.request, editor.entry.handedOut?.id, tickedLines(editor.entry).map(({ mistyped }) => mistyped)];
    if (same(inputs, this.fitted)) return;
    const pause = this.fitted ? typingPause : 0;
    this.fitted = inputs;
    // What is on show is out of date, and must not be handed out or printed.
    this.stopFitting();
    this.day = undefined;
    this.result.element.classList.add("stale");
    redraw(this.handout, [tickedLines(editor.entry).length > 0 && banner("Fitting the orders…", [button("Hand out to the drivers", () => {}, { class: "primary", disabled: true })])]);
    this.timer = setTimeout(() => this.fit(), pause);
  }

  drawSettings() {
    const { editor, editor: { entry: { out, spares, repair } }, work } = this;
    /** @type {(name: string, id: string) => (driving: boolean) => void} */
    const setDriving = (name, id) => (driving) => editor.change(`${work.titleOf(name)} ${driving ? "goes out" : "cannot go out"}`, (entry) => {
      entry.out = [...entry.out.filter((other) => other !== name), ...(driving ? [] : [name])];
    }, { group: id });
    // A day can have been made with a route out that this version does not have, or with more spares than the list.
    const names = [...new Set([...work.basis.contents.tours.map(({ name }) => name), ...out])];
    /** @type {[string, string][]} */
    const counts = spares !== undefined && spares >= spareVans.length - 1 ? [...spareVans, [`${spares}`, `${spares}`]] : spareVans;
    redraw(this.settings, [
      html("div", { class: "row vans" }, names.map((name, i) => checkbox(work.titleOf(name), !out.includes(name), setDriving(name, `driving-${i}`), { id: `driving-${i}` }))),
      html("small", { class: "muted" }, ["Untick a van that cannot go out on this date."]),
      field("Spare vans that may go out", select(counts, `${spares ?? ""}`, (count) =>
        editor.change("Changed the spare vans", (entry) => { entry.spares = count ? Number(count) : undefined; }), { id: "spares" })),
      field("If the orders do not fit", select(repairs, repair, (chosen) => editor.change("Changed who may be moved", (entry) => { entry.repair = chosen; }), { id: "repair" })),
    ]);
  }

  stopFitting() {
    clearTimeout(this.timer);
    this.fitting.abort();
  }

  /** The orders that cannot be planned as they stand, each with the reason. */
  get obstacles() {
    const [{ entry }, { depot }] = [this.editor, this.work];
    return [
      ...unplaced(entry, depot).map((customer) => row([
        `${customer} is not among the customers. Say where it is, or untick it.`,
        ...lookalikes(depot.customers, customer).slice(0, 3).map(({ id }) => button(`It is ${depot.label(id)}`, () => this.list.giveTo(customer, id), { class: "way" })),
        button("Say where it is", () => this.list.edit(customer), { class: "way" }),
      ])),
      ...tickedLines(entry).flatMap(({ order, mistyped }) => (mistyped ? [`${depot.label(order.customer)}: “${mistyped}” is not an amount. Type a plain number, such as 1200 or 7.5.`] : [])),
    ];
  }

  /** Shows the day that was handed out if nothing has changed since, and else fits the orders. */
  fit() {
    return this.alerts.attempt("The day was not planned", async () => {
      this.stopFitting();
      const [{ signal }, { date, entry, request }, { obstacles }] = [this.fitting = new AbortController(), this.editor, this];
      if (obstacles.length && this.result.date !== date) this.show(undefined, true);
      if (obstacles.length) return redraw(this.handout, [notice("bad", "To go on", obstacles)]);
      const id = isHandedOut(date, entry) && entry.handedOut?.id;
      try {
        const day = id ? json(`${this.earlier.path}/${id}`, { signal }) : request.orders.length && post(this.work.path("days", { preview: "true" }), request, { signal });
        return this.show(await day || undefined);
      } catch (error) {
        if (id && faultOf(error, "no_such_day")) return this.earlier.forget(id);
        if (!signal.aborted) this.show(undefined, true);
        throw error;
      }
    }, { follow: this.follow });
  }

  /**
   * @param {Day | undefined} day
   * @param {boolean} [failed]
   */
  show(day, failed = false) {
    const [{ latest, path }, { handedOut, agreed }] = [this.earlier, this.editor.entry];
    const isOvertaken = latest && day?.id !== latest.id && ![handedOut?.id, agreed?.id].includes(latest.id) && !(day?.id && day.created_at >= latest.created_at);
    this.day = day;
    this.result.element.classList.remove("stale");
    this.result.element.hidden = failed;
    this.result.show(day);
    redraw(this.handout, day ? [
      isOvertaken && banner(`Other routes were handed out for this date at ${timeOfDay(latest.created_at)}.`, [button("Open those", () => this.earlier.open(latest.id))]),
      day.id && day.plan_version !== this.work.saved?.version && banner(`These routes were made from version ${day.plan_version} of the plan.`,
        [button(`Fit the orders into version ${this.work.saved?.version}`, () => this.earlier.forget(`${day.id}`), { class: "wraps" })]),
      day.id ? forDrivers(day, `${path}/${day.id}`, this.alerts, () => this.handOut()) : notHandedOut(day, Boolean(latest), () => this.handOut()),
    ] : []);
  }

  /**
   * @param {DayRequest} request
   * @returns {Promise<Day>}
   */
  async store(request) {
    const { work, editor } = this;
    const stored = await this.outbox.send([request, work.saved?.version], (idempotencyKey) => once(work.path("days"), { body: JSON.stringify(request), idempotencyKey }));
    await this.earlier.fetch();
    editor.part.record((entries) => Object.assign(entryOn(entries, request.date), { handedOut: { id: stored.id, request }, agreed: undefined }));
    return stored;
  }

  handOut() {
    const { editor, day } = this;
    this.tick();
    const { request } = editor;
    if (!day || this.day !== day) return undefined;
    return this.alerts.attempt("The day was not handed out", async () => {
      // Trying again after a change would hand out orders that are no longer on show.
      if (!same(request, editor.request)) return;
      for (const control of this.handout.querySelectorAll("button")) control.disabled = true;
      const stored = await this.earlier.settleWithColleague().then((agreed) => (agreed ? this.store(request) : undefined)).finally(() => this.day && this.show(this.day));
      if (!stored) return;
      // If the orders were changed meanwhile, this day is only one of the earlier ones.
      if (!same(request, editor.request)) return;
      this.stopFitting();
      this.show(stored);
      document.getElementById("handout")?.focus();
    });
  }
}
