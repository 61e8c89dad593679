// A fixed plan in words and figures: as a whole, and route by route.

import { html } from "../base/dom.js";
import { brokenRules, notice } from "../base/notices.js";
import { figures, muted } from "../base/widgets.js";
import { facts, number, percent, plural, sum } from "../base/words.js";
import { say } from "../messages/say.js";
import { stopCells, waitTag } from "./board.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Child} from "../base/dom.js" */
/** @import {Plan, Priced, Route, Stop, Variation} from "../base/types.js" */
/** @import {Entry} from "./board.js" */
/** @import {Work} from "./work.js" */

/** @type {(plan: Plan, risk: "overload_risk" | "late_risk") => number} */
export const worstRisk = (plan, risk) => plan.routes.reduce((worst, route) => Math.max(worst, route[risk] ?? 0), 0);

/**
 * @param {Plan} plan
 * @param {Depot} depot
 * @param {Variation} [variation]
 */
export function planFigures(plan, depot, variation) {
  const [overload, late] = [worstRisk(plan, "overload_risk"), worstRisk(plan, "late_risk")];
  const reloads = variation?.return_distance ? `. Reloading adds ${depot.distance(variation.return_distance)} a day` : "";
  /** @param {number | undefined} share */
  const anyRoute = (share) => (share && plan.routes.length > 1 ? `on the worst route; ${percent(share)} on any` : "on the worst route");
  const range = variation && `9 days in 10: ${depot.distance(variation.distance.p5, 0)} to ${depot.distance(variation.distance.p95, 0)}`;
  return figures([
    depot.costed && ["Cost of an average day", depot.money(plan.expected_cost), "in the currency of your costs"],
    ["Distance on an average day", depot.distance(plan.expected_distance), range ?? `${depot.distance(plan.full_distance)} if everyone orders`],
    ["Vans", `${plan.routes.length}`, `for ${plural(sum(plan.routes.map(({ stops }) => stops.length)), "customer")}`],
    overload > 0 && ["Days too full", percent(overload), anyRoute(variation?.overloaded) + reloads],
    late > 0 && ["Days late", percent(late), anyRoute(variation?.late)],
  ]);
}

/**
 * Returns the customers who are on no route, whether a rule allows that or not, each at its first location.
 * @param {Plan} plan
 * @param {Depot} depot
 * @returns {Stop[]}
 */
export function leftOut(plan, depot) {
  const served = new Set(plan.routes.flatMap(({ stops }) => stops.map(({ customer }) => customer)));
  return [...depot.customers.values()].filter(({ id }) => !served.has(id)).map(({ id, locations }) => ({ customer: id, location: locations[0] }));
}

/**
 * @param {Priced} priced
 * @param {Depot} depot
 */
export const planNotices = ({ plan: { routes, unserved = [] }, violations }, depot) => [
  brokenRules(violations, routes, depot),
  notice("warn", `${plural(unserved.length, "customer")} left out`, unserved.map((order) => `${depot.label(order.customer)}: ${say(order, depot)}`)),
];

/**
 * Returns the cells of a stop's line. Its time is the one to tell the customer or, until that is known, the arrival if everyone orders.
 * @param {Depot} depot
 * @param {number} index
 * @param {Stop} stop
 * @param {Child[]} [tags]
 */
export function plannedStop(depot, index, stop, tags = []) {
  const { usual_arrival, arrival } = stop;
  const [hours, { demand = 0 } = {}] = [depot.openHours(stop), depot.customers.get(stop.customer)];
  const time = usual_arrival ? depot.span(usual_arrival) : (arrival === undefined ? "" : depot.clock(arrival));
  return stopCells(depot, index, stop, { time, details: facts([hours && `open ${hours}`, demand && `amount ${number(demand)}`]), tags: [...tags, !usual_arrival && waitTag(stop, depot)] });
}

/**
 * @param {Route} route
 * @param {Depot} depot
 */
function fullDay({ load, loads = {}, pickup, departure, duration, break: pause, vehicle_type, overload_risk = 0, stops }, depot) {
  const capacity = depot.capacity(vehicle_type) ?? Infinity;
  const text = facts([
    `load ${number(load)}${load <= capacity && capacity < Infinity ? ` of ${number(capacity)}` : ""}`,
    ...Object.entries(loads).map(([kind, amount]) => `${number(amount)} ${kind}`),
    pickup && `${number(pickup)} taken back`,
    departure !== undefined && `out ${depot.span([departure, departure + (duration ?? 0)])}`,
    pause !== undefined && `break at ${depot.clock(pause)}`,
  ]);
  const room = load > capacity ? ` The van holds ${number(capacity)}, which is enough on ${percent(1 - overload_risk)} of days.` : "";
  const times = stops[0].usual_arrival ? " Below: when each stop's service usually starts." : "";
  return html("small", {}, [muted(`If everyone orders on one day: ${text}.${room}${times}`)]);
}

/** @param {number} stops on an average day */
const aboutStops = (stops) => (stops < 0.5 ? "no stop on most days" : `about ${plural(Math.round(stops), "stop")} a day`);

/**
 * Returns the open plan's routes, for a board.
 * @param {Work} work
 * @param {(route: Route) => Child[]} stopsOf
 * @returns {Entry[]}
 */
export function entries(work, stopsOf) {
  const { depot, state } = work;
  return (state?.plan.routes ?? []).map((route, index) => {
    const broken = state?.violations.filter((violation) => violation.route === index).length;
    const usualStops = sum(route.stops.map(({ customer }) => depot.chance(depot.customers.get(customer))));
    const summary = [
      facts([
        depot.vehicles.length > 1 && route.vehicle_type,
        plural(route.stops.length, "customer"),
        Math.round(usualStops) < route.stops.length && aboutStops(usualStops),
        depot.distance(route.expected_distance),
        depot.costed && `costs ${depot.money(route.expected_cost)}`,
      ]),
      facts([route.overload_risk && `too full on ${percent(route.overload_risk)} of days`, route.late_risk && `late on ${percent(route.late_risk)} of days`]),
    ];
    return {
      ...route, summary,
      title: work.titleOf(route.name),
      colour: work.colourOf(route.name),
      trouble: broken ? plural(broken, "broken rule") : "",
      details: () => [fullDay(route, depot), ...stopsOf(route)],
    };
  });
}
