// Step 2: what the past orders say. Planning starts from here, and only with a draft that has passed its check.

import { html, redraw } from "../base/dom.js";
import { Alerts, notice, warnings } from "../base/notices.js";
import { busy, button, card, select } from "../base/widgets.js";
import { routeTitle } from "../base/words.js";
import { moveCostField } from "../adjust/replan.js";
import { checkDraft, isUsable } from "./check.js";
import { DraftEditor } from "./editor.js";
import { fitReport } from "./fit.js";
import { startSearch } from "./start.js";

/** @import {Work} from "../routes/work.js" */
/** @import {Check} from "./check.js" */

/** @type {[string, string][]} */
const efforts = [["3", "3 seconds"], ["10", "10 seconds"], ["30", "30 seconds"], ["120", "2 minutes"], ["600", "10 minutes"]];

/** The report has a card for each of these. */
const reported = ["customers_joined", "customers_left", "history_has_unknown_customers"];

export class HistoryStep {
  alerts = new Alerts();
  body = html("div", { id: "history", class: "stack" });
  actions = html("div", { class: "row actions sticks" });
  element = html("div", { class: "stack" }, [this.body, this.alerts.element, this.actions]);
  reading = new AbortController();

  /**
   * @param {AbortSignal} signal
   * @param {Work} [work] the saved plan to update
   */
  constructor(signal, work) {
    this.signal = signal;
    this.editor = new DraftEditor(work);
    this.sheets = `#/${this.editor.scope}/sheets`;
    signal.addEventListener("abort", () => this.reading.abort());
    // A change with no group has come from another tab.
    this.editor.part.observe((group) => group || this.alerts.attempt("The sheets were not read", () => this.load()), signal);
  }

  async load() {
    this.reading.abort();
    const { signal } = (this.reading = new AbortController());
    const { draft } = this.editor;
    redraw(this.actions, []);
    redraw(this.body, [busy("Reading the orders…")]);
    const check = draft.hasCustomers && draft.hasValidVans && await checkDraft(draft, signal).finally(() => signal.aborted || redraw(this.body, []));
    signal.throwIfAborted();
    if (!check || !check.depot || !isUsable(check)) return location.replace(this.sheets);
    const { fit, depot } = check;
    redraw(this.body, [
      ...(fit ? fitReport(fit, depot) : [this.withoutOrders()]),
      fit && warnings(check.warnings.filter(({ code = "" }) => !reported.includes(code)), depot),
      this.orderAtRisk(),
    ]);
    const effort = select(efforts, `${draft.value.seconds}`, (seconds) =>
      this.editor.change("Changed how long to search", (_, value) => { value.seconds = Number(seconds); }, "effort"), { id: "effort" });
    const moveCost = draft.start && moveCostField(depot, draft.value.moveCost, (text) =>
      this.editor.change("Changed what a move must save", (_, value) => { value.moveCost = text; }, "move-cost"));
    const start = button("Plan the routes", () => this.start(start, check), { id: "next", class: "primary" });
    return redraw(this.actions, [html("span", { class: "grow" }), moveCost, html("label", { class: "check" }, ["Search for", effort]), start]);
  }

  withoutOrders() {
    const add = html("a", { href: this.sheets }, ["Add them to the sheets."]);
    if (this.editor.work) return card("There are no new past orders", [html("p", {}, ["Each customer keeps the chances and amounts that the plan has. Newer orders would bring those up to date. ", add])]);
    return card("There are no past orders", [
      html("p", {}, ["The plan will use the chances and amounts in the customers' file. A customer with none is taken to order every day."]),
      html("p", {}, ["With a few months of orders (a date, a customer and an amount on each line), Priori learns who orders when, and can test the plan on real days. ", add]),
    ]);
  }

  orderAtRisk() {
    const routes = this.editor.work?.orderedByHand.map(({ name }) => routeTitle(name)) ?? [];
    return notice("warn", "The search may change an order of stops that you set by hand", [routes.length > 0 && `You set it on ${routes.join(", ")}. Check that under Adjust before you save.`]);
  }

  /**
   * @param {HTMLButtonElement} control
   * @param {Check} check
   */
  start(control, check) {
    return this.alerts.attempt("Planning did not start", async () => {
      control.disabled = true;
      const scope = await startSearch(this.editor, check).finally(() => { control.disabled = false; });
      if (!this.signal.aborted) location.hash = `/${scope}/plan`;
    });
  }
}
