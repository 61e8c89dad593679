// What the planner drops on Compare. Current routes are kept with the plan, and newer orders in its workspace.
// A file takes the place of the one before only once it has been read.

import { faultOf, postForm, query, refusal } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts } from "../base/notices.js";
import { button, dropZone, row } from "../base/widgets.js";
import { date, plural } from "../base/words.js";
import { save } from "../routes/save.js";
import { toursOf } from "../routes/tours.js";
import { fileOf, optionsForAnySheet } from "../sheets/draft.js";
import { sheetsOf } from "../sheets/editor.js";
import { readingOptions, SheetReader } from "../sheets/reader.js";
import { session } from "../state/session.js";
import { likeForLike, replay, trialOfPlan } from "./fair.js";

/** @import {Tour} from "../base/types.js" */
/** @import {Work} from "../routes/work.js" */
/** @import {SheetInput} from "../sheets/reader.js" */

/** @param {string} scope */
export const ordersPart = (scope) => session.part(scope, "compare", /** @type {{orders?: SheetInput}} */ ({}));

export class Evidence {
  alerts = new Alerts();
  kept = html("div", { id: "kept", class: "stack tight" });

  /**
   * @param {Work} work
   * @param {AbortSignal} signal
   */
  constructor(work, signal) {
    this.work = work;
    this.signal = signal;
    this.routes = new SheetReader(work.depot, (input) => this.useRoutes(input));
    this.orders = new SheetReader(work.depot, (input) => this.useOrders(input));
    const zone = dropZone("evidence", "Drop your current routes, or newer orders",
      "Routes: a row for each stop, in order, with its route and customer. Orders: a date, a customer and an amount.", (files) => this.take(files));
    this.element = html("div", { class: "stack screen" }, [zone, this.alerts.element, this.routes.element, this.orders.element, this.kept]);
    work.observe(() => this.draw(), signal);
    ordersPart(work.scope).observe(() => this.draw(), signal);
  }

  draw() {
    const [{ currentRoutes }, part] = [this.work.contents, ordersPart(this.work.scope)];
    /** @type {(text: string, id: string, remove: () => unknown) => HTMLElement} */
    const line = (text, id, remove) => row([html("span", { class: "muted grow" }, [text]), button("Remove", remove, { id, class: "link" })]);
    redraw(this.kept, [
      currentRoutes.length > 0 && line(`${plural(currentRoutes.length, "current route")}, kept with the plan`, "remove-routes",
        () => this.alerts.attempt("They were not removed", () => this.setRoutes([], "Removed the current routes", false))),
      part.value.orders && line(`Newer orders: ${part.value.orders.file.name}`, "remove-orders", () => part.change("Removed the newer orders", (value) => { value.orders = undefined; })),
      !part.value.orders && part.undoLabel && button("Bring the newer orders back", () => part.undo(), { class: "link" }),
    ]);
  }

  /** @param {File[]} files */
  take(files) {
    const { options = {}, columns = {} } = this.work.contents.settings.sheets ?? {};
    return this.alerts.attempt("The files were not used", async () => {
      const sheets = await sheetsOf(files);
      const routes = sheets.filter(({ kinds }) => !kinds.length || kinds.includes("plan"));
      const orders = sheets.filter(({ kinds }) => kinds.includes("history") || kinds.includes("orders"));
      const other = sheets.find((sheet) => !routes.includes(sheet) && !orders.includes(sheet));
      if (other) throw refusal(`${other.file.name} has neither routes nor orders with dates. To change the customers or the vans, go to Sheets.`);
      if (routes.length > 1 || orders.length > 1) throw refusal("Only one file of routes and one of orders can be compared at a time.");
      for (const { file } of routes) await this.routes.read({ file, options: optionsForAnySheet(options), columns: columns.plan ?? [] });
      for (const { file } of orders) await this.orders.read({ file, options: optionsForAnySheet(options), columns: columns.history ?? [] });
    });
  }

  /**
   * @param {Tour[]} routes
   * @param {string} label
   * @param {boolean} saves at once, if the plan is saved and has no other changes
   */
  async setRoutes(routes, label, saves) {
    const { work, work: { isSaved } } = this;
    await work.edit((contents) => {
      contents.currentRoutes = routes;
      return label;
    });
    if (saves && isSaved) await this.alerts.attempt("The current routes were not saved with the plan", () => save(work));
  }

  /** @param {SheetInput} input */
  async useRoutes(input) {
    const { work, signal } = this;
    const read = await postForm(`/v1/evaluations?${query(readingOptions(input, "plan_columns"))}`, { instance: work.depot.instance, plan: fileOf(input.file) }, signal);
    const routes = toursOf(read.plan.routes);
    likeForLike(work.tours, routes);
    await this.setRoutes(routes, `Took the current routes from ${input.file.name}`, true);
    return read;
  }

  /** @param {SheetInput} input */
  async useOrders(input) {
    const { work, signal } = this;
    const { ours } = await replay(trialOfPlan(work, input), [], signal).catch((error) => {
      const until = faultOf(error, "dates_outside_history") && work.depot.instance.fitted_until;
      throw until ? refusal(`The plan was made from the orders until ${date(until)}, and this file has no later ones to test it on.`) : error;
    });
    ordersPart(work.scope).change(`Took the orders from ${input.file.name}`, (value) => { value.orders = input; });
    // The test's own card has the other warnings.
    return { ...ours, warning_details: ours.warning_details.filter(({ question }) => question) };
  }
}
