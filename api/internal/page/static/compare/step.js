// Step 4: the plan beside the routes that are driven now, and both on real days.

import { nothingIf } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts, brokenRules, notice, warnings, warningsOf } from "../base/notices.js";
import { same } from "../base/values.js";
import { busy, caption, card, muted, nextLink, select } from "../base/widgets.js";
import { colour, plural, routeTitle } from "../base/words.js";
import { RouteMap } from "../map/map.js";
import { leftOut } from "../routes/summary.js";
import { toursOf, within } from "../routes/tours.js";
import { undoBar } from "../state/undo.js";
import { Evidence, ordersPart } from "./evidence.js";
import { draftOf, likeForLike, replay, trialOfMethod, trialOfPlan } from "./fair.js";
import { inMoney } from "./money.js";
import { finding, forecastCard, replayCard } from "./report.js";

/** @import {Plan, Priced} from "../base/types.js" */
/** @import {Work} from "../routes/work.js" */
/** @import {Trial} from "./fair.js" */
/** @import {Pair, Tested} from "./report.js" */

/** @type {Map<string | undefined, Trial>} A second plan takes seconds to make, so it is kept until the page is left, by the id of its sheets. */
const secondPlans = new Map();

export class CompareStep {
  caption = html("div");
  headline = html("div", { id: "finding", class: "stack", "aria-live": "polite" });
  days = html("div", { class: "stack" });
  beside = html("div", { class: "stack" });
  mapChoice = html("div");
  comparing = new AbortController();
  /** @type {unknown} what the comparison on show was made from */
  compared;

  /**
   * @param {AbortSignal} signal
   * @param {Work} work
   */
  constructor(signal, work) {
    this.work = work;
    this.alerts = new Alerts(work.depot);
    this.map = new RouteMap(work.depot);
    this.element = html("div", { class: "stack" }, [
      this.caption, this.headline,
      html("div", { class: "halves" }, [
        html("div", { class: "stack tight" }, [this.mapChoice, this.map.element]),
        html("div", { class: "stack" }, [this.beside, new Evidence(work, signal).element, undoBar(work.part, signal)]),
      ]),
      this.alerts.element, this.days,
      nextLink("Next: adjust", `#/${work.scope}/adjust`),
    ]);
    signal.addEventListener("abort", () => this.comparing.abort());
    work.observe(() => this.changed(), signal);
    ordersPart(work.scope).observe(() => this.changed(), signal);
  }

  changed() {
    const { work } = this;
    const inputs = [work.tours, work.contents.currentRoutes, ordersPart(work.scope).value.orders];
    redraw(this.caption, [caption(work.caption)]);
    if (same(inputs, this.compared)) return;
    this.compared = inputs;
    this.alerts.attempt("The comparison is not complete", () => this.compare());
  }

  async compare() {
    this.comparing.abort();
    const { signal } = (this.comparing = new AbortController());
    const { depot, tours, state, price, contents: { currentRoutes } } = this.work;
    for (const box of [this.headline, this.days, this.beside]) redraw(box, []);
    this.drawMap(undefined);
    const current = currentRoutes.length ? await price(within(currentRoutes, depot), signal) : undefined;
    const currentTours = toursOf(current?.plan.routes ?? []);
    const fair = current && likeForLike(tours, currentTours);
    const [ours, theirs] = await Promise.all([fair ? price(fair.ours, signal) : state ?? price(tours, signal), fair && price(fair.theirs, signal)]);
    const forecast = { ours: ours.plan, theirs: theirs?.plan };
    this.drawMap(current);
    redraw(this.beside, [forecastCard(depot, forecast), warnings(warningsOf(current), depot)]);
    this.drawFinding(forecast, undefined, current, fair);
    const trial = await this.trial(signal).finally(() => signal.aborted || this.days.querySelector(".busy")?.remove());
    if (!trial) return;
    const tested = await replay(trial, currentTours, signal).catch(nothingIf("dates_outside_history"));
    if (!tested) return this.drawUntested(`The plan has been made from all of ${trial.orders.file.name}, so that cannot test it.`);
    redraw(this.days, [replayCard(depot, tested, !depot.costed && depot.geographic && inMoney(this.work, tested, signal))]);
    // The headline is only ever about the planner's own plan.
    if (!trial.learnt) this.drawFinding(forecast, tested, current, fair);
  }

  /** @param {string} reason */
  drawUntested(reason) {
    redraw(this.days, [card("Not tested on real days", [muted(`${reason} Drop orders that came after those the plan was made from, to see how it would have done on each day.`)])]);
  }

  /**
   * Returns what can be driven through days that it has not seen: the plan itself if there are newer orders, or else a second plan.
   * @param {AbortSignal} signal
   */
  async trial(signal) {
    const { work } = this;
    const [{ orders }, draft, id] = [ordersPart(work.scope).value, draftOf(work), work.contents.settings.sheets?.id];
    if (orders) return trialOfPlan(work, orders);
    if (!draft) {
      this.drawUntested("");
      return undefined;
    }
    redraw(this.days, [busy("Testing the method on days that it has not seen…")]);
    secondPlans.set(id, secondPlans.get(id) ?? await trialOfMethod(draft, signal));
    return secondPlans.get(id);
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
      fair.onlyOurs.length > 0 && `The current routes leave out ${plural(fair.onlyOurs.length, "customer")} whom your plan serves. ${counted}`,
      fair.onlyTheirs.length > 0 && `Your plan leaves out ${plural(fair.onlyTheirs.length, "customer")} whom the current routes serve. ${counted}`,
      current.violations.some(({ rule }) => rule === "served_twice") && "The current routes list some customers more than once, and only the first is counted. If they are routes for different weekdays, compare one weekday at a time.",
      current.violations.some(({ rule }) => rule === "unknown_customer") && "The current routes have customers who are not in this plan's list, and those are not counted.",
      ...found.caveats,
      depot.caveat,
    ];
    redraw(this.headline, [
      html("div", { class: "finding stack tight" }, [
        html("h3", {}, [found.title]), html("p", {}, [found.basis]),
        html("ul", { class: "caveats" }, caveats.map((caveat) => caveat && html("li", {}, [caveat]))),
      ]),
      brokenRules(violations, routes, depot, `Your plan breaks ${plural(violations.length, "rule")}`),
      brokenRules(current.violations, current.plan.routes, depot, `The current routes break ${plural(current.violations.length, "rule")}`),
    ]);
  }

  /** @param {Priced | undefined} current */
  drawMap(current) {
    const { depot, state, tours } = this.work;
    const ours = tours.map((tour) => ({ ...tour, title: this.work.titleOf(tour.name), colour: this.work.colourOf(tour.name) }));
    const theirs = toursOf(current?.plan.routes ?? []).map((tour, i) => ({ ...tour, title: `Current: ${routeTitle(tour.name)}`, colour: colour(i) }));
    /** @param {string} shown */
    const draw = (shown) => this.map.draw(shown === "theirs"
      ? { lines: theirs, missed: current && leftOut(current.plan, depot) }
      : { lines: ours, missed: state && leftOut(state.plan, depot), behind: shown === "both" ? theirs : [], behindLabel: "Current routes" });
    redraw(this.mapChoice, [current && select([["both", "Your plan over the current routes"], ["ours", "Your plan alone"], ["theirs", "The current routes alone"]],
      "both", draw, { id: "shown", "aria-label": "What the map shows" })]);
    draw("both");
  }
}
