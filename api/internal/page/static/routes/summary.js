// A fixed plan in words and figures: as a whole, and route by route.

import { html } from "../base/dom.js";
import { brokenRules, notice } from "../base/notices.js";
import { figures, muted } from "../base/widgets.js";
import { facts, number, percent, plural, routeTitle, sum } from "../base/words.js";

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
  notice("warn", `${plural(unserved.length, "customer")} left out`, unserved.map(({ customer, reason }) => `${customer}: ${reason}`)),
];

/**
 * Returns the time to tell a customer.
 * @param {Stop} stop
 * @param {Depot} depot
 */
export function timeOf({ usual_arrival, arrival }, depot) {
  if (usual_arrival) return depot.span(usual_arrival);
  return arrival === undefined ? "" : depot.clock(arrival);
}

/**
 * @param {Route} route
 * @param {Depot} depot
 */
function fullDay({ load, loads = {}, pickup, departure, duration, break: pause, vehicle_type, stops }, depot) {
  const capacity = depot.capacity(vehicle_type);
  const text = facts([
    `load ${number(load)}${capacity ? ` of ${number(capacity)}` : ""}`,
    ...Object.entries(loads).map(([kind, amount]) => `${number(amount)} ${kind}`),
    pickup && `${number(pickup)} taken back`,
    departure !== undefined && `out ${depot.span([departure, departure + (duration ?? 0)])}`,
    pause !== undefined && `break at ${depot.clock(pause)}`,
  ]);
  const times = stops[0].usual_arrival ? " Below: when each stop is usually reached." : "";
  return html("small", {}, [muted(`If everyone orders: ${text}.${times}`)]);
}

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
        Math.round(usualStops) < route.stops.length && `about ${plural(Math.round(usualStops), "stop")} a day`,
        depot.distance(route.expected_distance),
        depot.costed && `costs ${depot.money(route.expected_cost)}`,
      ]),
      facts([route.overload_risk && `too full on ${percent(route.overload_risk)} of days`, route.late_risk && `late on ${percent(route.late_risk)} of days`]),
    ];
    return {
      ...route, summary,
      title: routeTitle(route.name),
      colour: work.colourOf(route.name),
      trouble: broken ? plural(broken, "broken rule") : "",
      details: () => [fullDay(route, depot), ...stopsOf(route)],
    };
  });
}
