// The edits that a planner can make by hand. Each is one step of undo.

import { refusal } from "../base/api.js";
import { apart } from "../map/projection.js";
import { moved, placesOf, readAlike } from "../routes/tours.js";

/** @import {Stop, Tour} from "../base/types.js" */
/** @import {Point} from "../map/projection.js" */
/** @import {Contents} from "../routes/merge.js" */
/** @import {Work} from "../routes/work.js" */

/** How many positions on a route are priced to find a stop's best. */
const mostCandidates = 16;

/** The service prices a plan with up to 1,000 repeated stops, and lists as many broken rules. This leaves room for the real ones. */
const mostRepeats = 700;

/**
 * Notes whether the planner has set a customer's place in its route's order, which re-planning then asks about.
 * @param {Contents} contents
 * @param {string} customer
 * @param {boolean} byHand
 */
function markPlace({ settings }, customer, byHand) {
  if (byHand || settings.placedByHand) settings.placedByHand = { ...settings.placedByHand, [customer]: byHand || undefined };
}

export class Edits {
  /**
   * @param {Work} work
   * @param {(location: string) => Point} spot
   */
  constructor(work, spot) {
    this.work = work;
    this.spot = spot;
  }

  /**
   * Moves a customer to a route, and pins it there if that is another, so that re-planning does not take it back.
   * @param {string} customer
   * @param {string} name
   * @param {number} [index] among the route's other stops; by default the best
   */
  move(customer, name, index) {
    const { work, work: { depot } } = this;
    return work.edit(async (contents) => {
      const { tours } = contents;
      const from = placesOf(tours).get(customer);
      const stop = from?.stop ?? { customer, location: depot.customers.get(customer)?.locations[0] ?? "" };
      const position = index ?? await this.bestPosition(moved(tours, stop, name, 0).find((tour) => tour.name === name) ?? { name, stops: [stop] });
      const within = from?.tour.name === name;
      if (within && from.index === position) return undefined;
      contents.tours = moved(tours, stop, name, position);
      markPlace(contents, customer, index !== undefined);
      if (within) return `Moved ${depot.label(customer)} to stop ${position + 1} of ${work.titleOf(name)}`;
      contents.pins.push(customer);
      return `Moved ${depot.label(customer)} to ${work.titleOf(name)}, stop ${position + 1}, and pinned it there`;
    });
  }

  /**
   * Finds where a route's first stop breaks the fewest rules, and then costs least. The positions
   * with the shortest detours are priced in one request, as the routes of one plan.
   * @param {Tour} tour
   */
  async bestPosition({ vehicle_type, stops: [stop, ...others] }) {
    const way = this.work.depot.way(vehicle_type, others).map(this.spot);
    const at = this.spot(stop.location);
    /** @param {number} i */
    const detour = (i) => (apart(way[i], at) + (way[i + 1] ? apart(at, way[i + 1]) - apart(way[i], way[i + 1]) : 0)) || 0;
    const count = Math.min(mostCandidates, Math.ceil(mostRepeats / (others.length + 1)));
    const positions = [...Array(others.length + 1).keys()].sort((a, b) => detour(a) - detour(b)).slice(0, count);
    const { plan, violations } = await this.work.price(positions.map((i) => ({ name: `${i}`, vehicle_type, stops: others.toSpliced(i, 0, stop) })));
    const candidates = plan.routes.map((route, i) => {
      const broken = violations.filter((violation) => violation.route === i && violation.rule !== "served_twice").length;
      // Where every position is too late, the least late is the nearest to being mended.
      return { position: positions[i], broken, late: broken && (route.late_risk ?? 0), cost: route.expected_cost };
    });
    return candidates.sort((a, b) => a.broken - b.broken || a.late - b.late || a.cost - b.cost)[0].position;
  }

  /**
   * @param {string} customer
   * @param {number} steps −1 for earlier, and 1 for later
   */
  shift(customer, steps) {
    return this.work.edit((contents) => {
      const from = placesOf(contents.tours).get(customer);
      if (!from?.tour.stops[from.index + steps]) return undefined;
      const { stop, tour: { name }, index } = from;
      contents.tours = moved(contents.tours, stop, name, index + steps);
      markPlace(contents, customer, true);
      return `Moved ${this.work.depot.label(customer)} to stop ${index + steps + 1} of ${this.work.titleOf(name)}`;
    });
  }

  /** @param {Stop} stop */
  serveAt(stop) {
    const { depot } = this.work;
    return this.work.edit((contents) => {
      const from = placesOf(contents.tours).get(stop.customer);
      if (!from) return undefined;
      contents.tours = moved(contents.tours, stop, from.tour.name, from.index);
      return `${depot.label(stop.customer)} is now served at ${depot.placeLabel(stop.location)}`;
    });
  }

  /**
   * @param {string[]} customers
   * @param {boolean} pinned
   * @param {string} whom
   */
  pin(customers, pinned, whom) {
    return this.work.edit((contents) => {
      contents.pins = [...contents.pins.filter((customer) => !customers.includes(customer)), ...(pinned ? customers : [])];
      return `${pinned ? "Pinned" : "Unpinned"} ${whom}`;
    });
  }

  /**
   * @param {string} name
   * @param {string} vehicle_type
   */
  assign(name, vehicle_type) {
    return this.work.edit((contents) => {
      contents.tours = contents.tours.map((tour) => (tour.name === name ? { ...tour, vehicle_type } : tour));
      return `${this.work.titleOf(name)} is now driven by ${vehicle_type}`;
    });
  }

  /**
   * @param {string} old
   * @param {string} name
   */
  rename(old, name) {
    const { work } = this;
    return work.edit((contents) => {
      const twin = contents.tours.find((tour) => tour.name !== old && readAlike(tour.name, name));
      if (twin) throw refusal(`Another route is called ${work.titleOf(twin.name)} already.`);
      work.colours.set(name, work.colourOf(old));
      contents.tours = contents.tours.map((tour) => (tour.name === old ? { ...tour, name } : tour));
      return `Renamed ${work.titleOf(old)} to ${name}`;
    });
  }
}
