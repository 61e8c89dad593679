// Re-planning around the pins, from the routes as they stand.

import { discard, once, outcome, Refusal, refusal } from "../base/api.js";
import { html } from "../base/dom.js";
import { ask, checkbox, textField } from "../base/widgets.js";
import { number, plural, typedNumber } from "../base/words.js";
import { changes, toursOf } from "../routes/tours.js";
import { session } from "../state/session.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Job, Tour} from "../base/types.js" */
/** @import {Work} from "../routes/work.js" */
/** @import {Edits} from "./edits.js" */

/** @typedef {{moveCost?: string, keepsOrder: boolean}} Wishes what a move must save is as it was typed */

/** A search from good routes settles quickly, and the planner is waiting. */
const searchTime = "5s";

/** By default, a customer changes driver only to save this many metres a day, or what they cost. */
const worthAMove = 100;

/** @param {Depot} depot */
const typedUnit = (depot) => (depot.geographic && !depot.costed ? 1000 : 1);

/** @param {Depot} depot */
const usualMoveCost = (depot) => number((depot.geographic ? worthAMove * (depot.vehicles[0]?.distance_cost ?? 1) : 0) / typedUnit(depot), 2);

/** @param {string} text */
const moveCostMistake = (text) => (typedNumber(text || "0") >= 0 ? "" : "What a change of van must save has to be a plain number, such as 0.1.");

/**
 * Returns what a move must save, in the unit of the objective.
 * @param {Depot} depot
 * @param {string} [typed]
 */
export function moveCostOf(depot, typed = usualMoveCost(depot)) {
  if (moveCostMistake(typed)) throw refusal(moveCostMistake(typed));
  return typedUnit(depot) * typedNumber(typed || "0");
}

/**
 * @param {Depot} depot
 * @param {string | undefined} value
 * @param {(text: string) => void} typed
 */
export const moveCostField = (depot, value, typed) => textField(`A change of van must save, ${typedUnit(depot) > 1 ? "in km " : ""}a day`,
  { id: "move-cost", value: value ?? usualMoveCost(depot), inputmode: "decimal" }, typed, { mistake: moveCostMistake });

/**
 * @param {Work} work
 * @returns {Promise<Wishes | undefined>}
 */
export async function askToReplan(work) {
  const part = session.part(work.scope, "replan", /** @type {{moveCost?: string}} */ ({}));
  const routes = work.orderedByHand.map(({ name }) => work.titleOf(name));
  let keepsOrder = true;
  const answer = await ask("Re-plan the rest", [
    html("p", {}, ["Pinned customers stay on their routes. The others may move, and any route's stops may be put in another order, to mend a broken rule or where it pays. You can undo it."]),
    routes.length > 0 && checkbox(`Keep the order of stops that I set by hand on ${routes.join(", ")}`, true, (checked) => { keepsOrder = checked; }, { id: "keep-order" }),
    moveCostField(work.depot, part.value.moveCost, (moveCost) => part.reset({ moveCost })),
  ], { start: "Re-plan" });
  return answer ? { moveCost: part.value.moveCost, keepsOrder } : undefined;
}

/**
 * Puts the stops that a route had before back in their order. Each newcomer then goes to its best place among them.
 * @param {Edits} edits
 * @param {Tour} before
 * @param {Tour} after
 */
async function inOldOrder(edits, before, after) {
  const stops = before.stops.flatMap(({ customer }) => after.stops.filter((stop) => stop.customer === customer));
  for (const newcomer of after.stops.filter((stop) => !stops.includes(stop))) stops.splice(await edits.bestPosition({ ...after, stops: [newcomer, ...stops] }), 0, newcomer);
  return { ...after, stops };
}

/**
 * @param {Edits} edits
 * @param {Wishes} wishes
 * @param {AbortSignal} signal
 */
export function replan(edits, { moveCost, keepsOrder }, signal) {
  const { work } = edits;
  return work.edit(async (contents) => {
    const { tours, pins, settings } = contents;
    const byHand = keepsOrder ? work.orderedByHand : [];
    // A stop that was placed by hand has to stay on its route to keep its place.
    const placed = byHand.flatMap(({ stops }) => stops.map(({ customer }) => customer)).filter((customer) => settings.placedByHand?.[customer]);
    const path = work.path("jobs", { time_limit: searchTime, exact: "false", move_cost: `${moveCostOf(work.depot, moveCost)}` });
    /** @type {Job} */
    const started = await once(path, { body: JSON.stringify({ plan: { routes: tours }, pinned: [...new Set([...pins, ...placed])] }) });
    const { plan, reason_detail, error_detail } = await outcome(started, signal).finally(() => discard(started));
    if (!plan) throw new Refusal(0, [error_detail ?? reason_detail ?? { message: "It was stopped." }, { message: "The routes are as they were. Fewer pins may help." }]);
    contents.tours = [];
    for (const tour of toursOf(plan.routes)) {
      const before = byHand.find(({ name }) => name === tour.name);
      contents.tours.push(before ? await inOldOrder(edits, before, tour) : tour);
    }
    if (!keepsOrder) settings.placedByHand = undefined;
    const movers = changes(tours, contents.tours).filter(({ from, to }) => from !== to).length;
    return `Re-planned around the pins: ${movers ? plural(movers, "customer") : "nobody"} changed van`;
  });
}
