// Re-planning around the pins, from the routes as they stand.

import { discard, outcome, post, query, refusal } from "../base/api.js";
import { html } from "../base/dom.js";
import { field } from "../base/widgets.js";
import { number, plural, typedNumber } from "../base/words.js";
import { changes, toursOf } from "../routes/tours.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Job} from "../base/types.js" */
/** @import {Work} from "../routes/work.js" */

/** A search from good routes settles quickly, and the planner is waiting. */
const searchTime = "5s";

/** By default, a customer changes driver only to save this many metres a day, or what they cost. */
const worthAMove = 100;

/**
 * Returns the field for what a move must save, and reports its first value at once.
 * @param {Depot} depot
 * @param {(cost: number) => void} changed in the unit of the objective; NaN if it is no number
 */
export function moveCostField(depot, changed) {
  const inKilometres = depot.geographic && !depot.costed;
  const unit = inKilometres ? 1000 : 1;
  const usual = depot.geographic ? worthAMove * (depot.vehicles[0]?.distance_cost ?? 1) : 0;
  const input = html("input", { id: "move-cost", value: number(usual / unit, 2), inputmode: "decimal" });
  input.oninput = () => changed(unit * typedNumber(input.value || "0"));
  changed(usual);
  return field(`A change of van must save, ${inKilometres ? "in km " : ""}a day`, input);
}

/**
 * @param {Work} work
 * @param {number} moveCost
 * @param {AbortSignal} signal
 */
export function replan(work, moveCost, signal) {
  return work.edit(async (tours, pins) => {
    if (!(moveCost >= 0)) throw refusal("What a move must save has to be a number, such as 0.1.");
    const options = query({ time_limit: searchTime, exact: "false", move_cost: `${moveCost}` });
    /** @type {Job} */
    const started = await post(`/v1/${work.scope}/jobs?${options}`, { plan: { routes: tours }, pinned: [...pins] });
    const { plan, reason, error } = await outcome(started, signal).finally(() => discard(started));
    if (!plan) throw refusal(`${reason ?? error ?? "It was stopped"}. The routes are as they were; try with fewer pins.`);
    const after = toursOf(plan.routes);
    const movers = changes(tours, after).filter(({ from, to }) => from !== to).length;
    return { label: `Re-planned around the pins: ${movers ? plural(movers, "customer") : "nobody"} changed van`, tours: after };
  });
}
