// A job's headline figures, and its routes as text.

import { html, part } from "./dom.js";
import { colour, number, percent, plural } from "./words.js";

/** @import {Job, Route} from "./types.js" */
/** @import {Units} from "./words.js" */

/**
 * @param {Job} job
 * @param {Units} units
 */
export function showFigures({ plan, lower_bound, gap, variation }, units) {
  const stops = plan?.routes.reduce((count, route) => count + route.stops.length, 0) ?? 0;
  const overloaded = variation?.overloaded ? `reloads add ${units.distance(variation.return_distance)} a day` : "";
  const figures = !plan ? [] : [
    ["Expected distance", units.distance(plan.expected_distance), `${units.distance(plan.full_distance)} with everyone present`],
    ["Proven gap", percent(gap ?? 1), `no plan is below ${units.distance(lower_bound)}`],
    ["Routes", String(plan.routes.length), overloaded || plural(stops, "customer")],
    ["A long day", variation ? units.distance(variation.distance.p95) : "…",
      variation ? `one in 20 is longer; one in 20 is under ${units.distance(variation.distance.p5)}` : "simulated when the job ends"],
  ];
  part("figures").replaceChildren(...figures.map(([name, value, note]) =>
    html("div", { class: "card" }, [html("dt", {}, [name]), html("dd", {}, [value, html("small", {}, [note])])])));
}

/**
 * @param {Route} route
 * @param {Units} units
 */
function stopList(route, units) {
  return html("ol", {}, route.stops.map(({ customer, location, arrival }) => html("li", {}, [
    arrival === undefined ? "" : `${units.time(arrival)} `,
    customer,
    html("span", { class: "muted" }, [location === customer ? "" : ` at ${location}`]),
  ])));
}

/**
 * Lists the routes. Those that were open stay open, and the focus stays where it was.
 * @param {Job} job
 * @param {Units} units
 */
export function showRoutes({ plan, variation }, units) {
  const list = part("routes");
  const before = [...list.querySelectorAll("details")];
  const focused = before.findIndex((details) => details.contains(document.activeElement));
  list.replaceChildren(...(plan?.routes ?? []).map((route, r) => {
    const days = variation?.routes[r];
    const facts = [
      plural(route.stops.length, "stop") + (days ? ` (${days.stops.p5} to ${days.stops.p95} on most days)` : ""),
      units.distance(route.expected_distance),
      `load up to ${number(route.load)}`,
      route.duration === undefined ? "" : `leaves ${units.time(route.departure ?? 0)}, takes ${units.time(route.duration)}`,
      route.overload_risk ? `${percent(route.overload_risk)} overload risk` : "",
      route.late_risk ? `${percent(route.late_risk)} late risk` : "",
    ];
    const swatch = html("i", { class: "swatch" });
    swatch.style.background = colour(r);
    return html("details", before[r]?.open ? { open: "" } : {}, [
      html("summary", {}, [swatch, html("strong", {}, [`Route ${r + 1}`]), html("span", { class: "muted" }, [facts.filter(Boolean).join(" · ")])]),
      stopList(route, units),
    ]);
  }));
  list.querySelectorAll("summary")[focused]?.focus();
}
