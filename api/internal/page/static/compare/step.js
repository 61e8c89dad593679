// Step 4: the plan beside the routes that are driven now, and both on real days.

import { html, redraw } from "../base/dom.js";
import { Alerts, brokenRules, notice, warnings, warningsOf } from "../base/notices.js";
import { card, dropZone, muted, select } from "../base/widgets.js";
import { colour, plural, routeTitle } from "../base/words.js";
import { RouteMap } from "../map/map.js";
import { leftOut } from "../routes/summary.js";
import { toursOf } from "../routes/tours.js";
import { draft, identify } from "../sheets/draft.js";
import { answering } from "../sheets/options.js";
import { likeForLike, priceCurrent, replay, trialOfDraft, trialOfPlan } from "./fair.js";
import { finding, forecastCard, replayCard } from "./report.js";

/** @import {Plan, Priced} from "../base/types.js" */
/** @import {Work} from "../routes/work.js" */
/** @import {Trial} from "./fair.js" */
/** @import {Pair, Tested} from "./report.js" */

/** @typedef {{file: File, options: Record<string, string>}} Source a sheet, with the options that it is read by */

/**
 * What has been dropped here, and the trial that took seconds to make, last as long as the plan is open.
 * @type {WeakMap<Work, {routes?: Source, orders?: Source, trial?: Trial}>}
 */
const evidence = new WeakMap();

export class CompareStep {
  alerts = new Alerts();
  headline = html("div", { id: "finding", class: "stack", "aria-live": "polite" });
  days = html("div", { class: "stack" });
  beside = html("div", { class: "stack" });
  mapChoice = html("div");
  comparing = new AbortController();

  /**
   * @param {AbortSignal} signal
   * @param {Work} work
   */
  constructor(signal, work) {
    this.work = work;
    this.evidence = evidence.get(work) ?? {};
    evidence.set(work, this.evidence);
    this.map = new RouteMap(work.depot);
    const zone = dropZone("evidence", "Drop your current routes, or newer orders",
      "Routes: a row for each stop, in order, with its route and customer. Orders: a date, a customer and an amount.", (files) => this.take(files));
    this.element = html("div", { class: "stack" }, [
      this.headline, this.alerts.element, this.days,
      html("div", { class: "halves" }, [html("div", { class: "stack tight" }, [this.mapChoice, this.map.element]), html("div", { class: "stack" }, [this.beside, zone])]),
      html("div", { class: "row actions" }, [html("span", { class: "grow" }), html("a", { id: "next", class: "button primary", href: `#/${work.scope}/adjust` }, ["Next: adjust"])]),
    ]);
    signal.addEventListener("abort", () => this.comparing.abort());
    work.observe(() => this.alerts.attempt("The comparison is not complete", () => this.compare()), signal);
  }

  /** @param {File[]} files */
  take(files) {
    return this.alerts.attempt("The comparison is not complete", async () => {
      for (const file of files) {
        const hasOrders = (await identify(file)).some((kind) => ["history", "orders"].includes(kind));
        this.evidence[hasOrders ? "orders" : "routes"] = { file, options: {} };
      }
      await this.compare();
    });
  }

  /**
   * Returns one of the sheets that the plan was made with, if they are at hand.
   * @param {string} kind
   * @returns {Source | undefined}
   */
  ofDraft(kind) {
    const file = this.work.fromDraft ? draft.file(kind) : undefined;
    return file && { file, options: draft.sheetOptions };
  }

  async compare() {
    this.comparing.abort();
    const { signal } = (this.comparing = new AbortController());
    const { depot, tours, price } = this.work;
    for (const box of [this.headline, this.days, this.beside]) redraw(box, []);
    this.drawMap(undefined);
    const routes = this.evidence.routes ?? this.ofDraft("plan");
    const current = routes && await priceCurrent(depot.instance, routes.file, routes.options, signal);
    const fair = current && likeForLike(tours, toursOf(current.plan.routes));
    const [ours, theirs] = await Promise.all([price(fair?.ours ?? tours, { signal }), fair && price(fair.theirs, { signal })]);
    const forecast = { ours: ours.plan, theirs: theirs?.plan };
    this.drawMap(current);
    redraw(this.beside, [forecastCard(depot, forecast), warnings(warningsOf(current))]);
    this.drawFinding(forecast, undefined, current, fair);
    const tested = await this.test(current, signal).finally(() => signal.aborted || this.days.querySelector(".banner")?.remove());
    this.drawFinding(forecast, tested, current, fair);
  }

  /**
   * Drives both sets of routes through days that the plan has not seen, if there are any.
   * @param {Priced | undefined} current
   * @param {AbortSignal} signal
   * @returns {Promise<Tested | undefined>}
   */
  async test(current, signal) {
    const { depot, edited } = this.work;
    // A plan that grew out of an older one cannot be made again from the earlier orders alone.
    const orders = this.evidence.orders ?? (draft.renews ? undefined : this.ofDraft("history"));
    if (!orders) {
      redraw(this.days, [card("Not tested on real days", [muted("Drop orders that came after those the plan was made from, to see how it would have done on each day.")])]);
      return undefined;
    }
    redraw(this.days, [html("div", { class: "banner row" }, [html("i", { class: "spinner" }), "Testing on days that the plan has not seen…"])]);
    const trial = this.evidence.orders ? trialOfPlan(depot.instance) : (this.evidence.trial ??= await trialOfDraft(signal));
    const tours = trial.tours ?? this.work.tours;
    const fair = current && likeForLike(tours, toursOf(current.plan.routes));
    const [ours, theirs] = await answering(orders.options, () => Promise.all([
      replay(trial, fair?.ours ?? tours, orders.file, orders.options, signal),
      fair && replay(trial, fair.theirs, orders.file, orders.options, signal),
    ]));
    redraw(this.days, [replayCard(depot, { ours, theirs, trial }, edited)]);
    return { ours, theirs, trial };
  }

  /**
   * @param {Pair<Plan>} forecast
   * @param {Tested | undefined} tested
   * @param {Priced | undefined} current
   * @param {ReturnType<typeof likeForLike> | undefined} fair
   */
  drawFinding(forecast, tested, current, fair) {
    const { depot, state } = this.work;
    const [violations, routes] = [state?.violations ?? [], state?.plan.routes ?? []];
    const found = finding(depot, forecast, tested);
    if (!found || !current || !fair) {
      return redraw(this.headline, [notice("info", "There are no current routes to compare with", ["Drop the routes that you drive now on this page."]), brokenRules(violations, routes, depot)]);
    }
    const counted = `Only the ${plural(fair.customers, "customer")} on both are counted, on either side.`;
    const caveats = [
      fair.onlyOurs.length > 0 && `The current routes leave out ${plural(fair.onlyOurs.length, "customer")} whom the new plan serves. ${counted}`,
      fair.onlyTheirs.length > 0 && `The new plan leaves out ${plural(fair.onlyTheirs.length, "customer")} whom the current routes serve. ${counted}`,
      current.violations.some(({ rule }) => rule === "served_twice") && "The current routes list some customers more than once, and only the first is counted. If they are routes for different weekdays, compare one weekday at a time.",
      ...found.caveats,
      depot.caveat,
    ];
    redraw(this.headline, [
      html("div", { class: "finding stack tight" }, [
        html("h3", {}, [found.title]), html("p", {}, [found.basis]),
        html("ul", { class: "caveats" }, caveats.map((caveat) => caveat && html("li", {}, [caveat]))),
      ]),
      brokenRules(violations, routes, depot, `The new plan breaks ${plural(violations.length, "rule")}`),
      brokenRules(current.violations, current.plan.routes, depot, `The current routes break ${plural(current.violations.length, "rule")}`),
    ]);
  }

  /** @param {Priced | undefined} current */
  drawMap(current) {
    const { depot, state, tours } = this.work;
    const ours = tours.map((tour) => ({ ...tour, title: routeTitle(tour.name), colour: this.work.colourOf(tour.name) }));
    const theirs = toursOf(current?.plan.routes ?? []).map((tour, i) => ({ ...tour, title: `Current: ${routeTitle(tour.name)}`, colour: colour(i) }));
    /** @param {string} shown */
    const draw = (shown) => this.map.draw(shown === "theirs"
      ? { lines: theirs, missed: current && leftOut(current.plan, depot) }
      : { lines: ours, missed: state && leftOut(state.plan, depot), behind: shown === "both" ? theirs : [], behindLabel: "Current routes" });
    redraw(this.mapChoice, [current && select([["both", "The new plan over the current routes"], ["ours", "The new plan alone"], ["theirs", "The current routes alone"]],
      "both", draw, { id: "shown", "aria-label": "What the map shows" })]);
    draw("both");
  }
}
