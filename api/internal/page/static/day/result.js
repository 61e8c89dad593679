// A day's routes: the figures, all that needs a look, and the map with the lists.

import { Depot } from "../base/depot.js";
import { html, redraw } from "../base/dom.js";
import { brokenRules, notice, warnings, warningsOf } from "../base/notices.js";
import { caption, figures } from "../base/widgets.js";
import { colour, facts, longDate, number, plural, routeTitle, sum } from "../base/words.js";
import { say } from "../messages/say.js";
import { RouteBoard, stopCells, waitTag } from "../routes/board.js";

/** @import {Follow} from "../base/notices.js" */
/** @import {Day, DayRoute, DayStop, Stop} from "../base/types.js" */
/** @import {Entry} from "../routes/board.js" */
/** @import {Work} from "../routes/work.js" */

/** @param {Day | undefined} day */
const stopsOf = (day) => day?.routes.flatMap(({ stops }) => stops) ?? [];

/** @param {DayStop} stop */
const isNewOrMoved = (stop) => Boolean(stop.new || stop.moved_from);

/**
 * Shows the times and the hours that the driver's sheet has.
 * @param {DayStop} stop
 * @param {number} index
 * @param {Depot} depot
 */
function stopLine(stop, index, depot) {
  /** @type {(text: string, tone: string) => HTMLElement} */
  const tag = (text, tone) => html("span", { class: `tag ${tone}` }, [text]);
  const { arrival, lateness = 0, address, windows = [] } = stop;
  const time = arrival === undefined ? "" : depot.clock(arrival);
  const details = facts([address, windows.length && `open ${windows.map(depot.span).join(", ")}`]);
  return html("li", { class: "stop-line" }, stopCells(depot, index, stop, { time, details, tags: [
    stop.new && tag("new", "busy"),
    stop.moved_from && tag("moved", "warn"),
    stop.reload_before && tag("reload first", "bad"),
    lateness > 0 && tag(`${depot.overrun(lateness)} late`, "bad"),
    waitTag(stop, depot),
    html("span", { class: "time", title: stop.estimated ? "The usual amount, since none was given" : "Amount" }, [`${stop.estimated ? "~" : ""}${number(stop.demand ?? 0, 4)}`]),
  ] }));
}

/**
 * @param {DayRoute} route
 * @param {Depot} depot
 */
const routeSummary = ({ stops, distance, load, loads = {}, capacity, departure, duration = 0, break: pause, vehicle_type }, depot) => [
  facts([depot.vehicles.length > 1 && vehicle_type, plural(stops.length, "stop"), depot.distance(distance), departure !== undefined && depot.span([departure, departure + duration])]),
  facts([
    `load ${number(load)}${capacity ? ` of ${number(capacity)}` : ""}`,
    ...Object.entries(loads).map(([kind, amount]) => `${number(amount)} ${kind}`),
    pause !== undefined && `break at ${depot.clock(pause)}`,
  ]),
];

/**
 * Gives a line to each group of customers who moved in the same way, for the same reason.
 * @param {Day["moved"]} moved
 * @param {Depot} depot
 */
function describeMoves(moved, depot) {
  /** @type {Map<string, Set<string>>} */
  const groups = new Map();
  for (const move of moved) {
    const words = `From ${routeTitle(move.from)} to ${routeTitle(move.to)} (${say(move, depot)})`;
    groups.set(words, (groups.get(words) ?? new Set()).add(depot.label(move.customer)));
  }
  return [...groups].map(([move, customers]) => `${move}: ${[...customers].join(", ")}`);
}

/**
 * Returns where the unserved orders were to go, if the customer is known. One that is also served may have ordered for another place.
 * @param {Day} day
 * @param {Depot} depot
 * @returns {Stop[]}
 */
function missedStops(day, depot) {
  const stops = stopsOf(day);
  return day.unserved.flatMap(({ customer }) => {
    const served = stops.filter((stop) => stop.customer === customer).map(({ location }) => location);
    const asked = (day.orders ?? []).flatMap((order) => (order.customer === customer ? order.location ?? depot.customers.get(customer)?.locations ?? [] : []));
    const location = asked.find((place) => !served.includes(place)) ?? asked[0] ?? depot.customers.get(customer)?.locations[0];
    return location && depot.places.has(location) ? [{ customer, location }] : [];
  });
}

export class DayResult {
  top = html("div", { id: "day-summary", class: "stack", "aria-live": "polite" });
  middle = html("div");
  below = html("div", { class: "stack" });
  element = html("div", { class: "stack" }, [this.top, this.middle, this.below]);
  /** @type {{board: RouteBoard, places: string} | undefined} */
  drawn;
  /** @type {string | undefined} that of the day on show */
  date;

  /**
   * @param {Work} work
   * @param {AbortSignal} signal
   * @param {Follow} follow
   */
  constructor(work, signal, follow) {
    this.follow = follow;
    this.work = work;
    this.signal = signal;
  }

  /**
   * Returns a board whose map has the day's new places too. It stays as it was zoomed unless those change.
   * @param {Day | undefined} day
   */
  boardFor(day) {
    const { instance, places } = this.work.depot;
    const byId = new Map(stopsOf(day).map(({ location, lat, lon, x, y }) => [location, { id: location, lat, lon, x, y }]));
    const added = [...byId.values()].filter(({ id }) => !places.has(id)).sort((a, b) => a.id.localeCompare(b.id));
    if (this.drawn?.places !== JSON.stringify(added)) {
      this.drawn = { board: new RouteBoard(new Depot({ ...instance, locations: [...instance.locations, ...added] }), this.signal), places: JSON.stringify(added) };
      redraw(this.middle, [this.drawn.board.element]);
    }
    return this.drawn.board;
  }

  /** @param {Day | undefined} day */
  show(day) {
    this.date = day?.date;
    const board = this.boardFor(day);
    redraw(this.top, day ? this.summary(day) : [notice("info", "Enter the day's orders", ["The routes appear here as you go. Customers keep their usual van and their place in its round, wherever the rules allow."])]);
    redraw(this.below, [warnings(warningsOf(day), this.work.depot, this.follow)]);
    board.show(day?.routes.map((route) => this.entry(route, day)) ?? [], {
      certain: true, missed: day && missedStops(day, this.work.depot), marked: isNewOrMoved, markedLabel: "New or moved",
    });
  }

  /** @param {Day} day */
  summary(day) {
    const { date, routes, distance, cost, moved, unserved, violations, plan_version } = day;
    const { depot, name } = this.work;
    const stops = stopsOf(day);
    /** @param {string} customer */
    const inPart = (customer) => (stops.some((stop) => stop.customer === customer) ? " (another of its orders is served)" : "");
    const [hours, spares, added] = [sum(routes.map(({ duration = 0 }) => duration)), routes.filter(({ spare }) => spare).length, stops.filter((stop) => stop.new).length];
    return [
      caption(facts([date && longDate(date), `“${name}”`, `version ${plan_version}`, day.id ? "handed out" : "not handed out yet"])),
      figures([
        ["Stops", `${stops.length}`],
        ["Vans", `${routes.length}`, spares ? `with ${plural(spares, "spare van")}` : ""],
        ["Distance", depot.distance(distance), hours ? `${depot.duration(hours)} in all` : ""],
        depot.costed && cost !== undefined && ["Cost", depot.money(cost), "in the currency of your costs"],
        ["With their usual van", `${stops.filter((stop) => !isNewOrMoved(stop)).length} of ${stops.length - added}`, added ? `and ${added} new` : ""],
      ]),
      notice("bad", `${plural(unserved.length, "order")} cannot be served`, unserved.map((order) => `${depot.label(order.customer)}${inPart(order.customer)}: ${say(order, depot)}`)),
      brokenRules(violations, routes, depot),
      notice("info", `${plural(new Set(moved.map(({ customer }) => customer)).size, "customer")} moved to another van`, describeMoves(moved, depot)),
    ];
  }

  /**
   * @param {DayRoute} route
   * @param {Day} day
   * @returns {Entry}
   */
  entry(route, { violations }) {
    const { depot, colours } = this.work;
    const broken = violations.filter((violation) => violation.route === route.route).length;
    return {
      ...route,
      title: this.work.titleOf(route.name),
      colour: colours.get(route.name) ?? colour(route.route),
      summary: routeSummary(route, depot),
      trouble: broken ? plural(broken, "broken rule") : "",
      details: () => [html("ol", { class: "stops" }, route.stops.map((stop, i) => stopLine(stop, i, depot)))],
    };
  }
}
