// The plot of the routes. Dots are paths with no length, so that they keep their size at any zoom.

import { find, part, svg } from "./dom.js";
import { Viewport } from "./viewport.js";
import { colour, percent, Units } from "./words.js";

/** @import {Day, Instance, Place, Plan, Stop} from "./types.js" */

const metresPerDegree = 111195;

/**
 * Returns a place on a flat map with y pointing down.
 * @param {Place} place
 * @param {Place} depot
 */
function project({ x = NaN, y = NaN, lat, lon }, depot) {
  if (lat === undefined || lon === undefined) return { x, y: -y };
  const east = ((lon - (depot.lon ?? 0) + 540) % 360) - 180;
  return { x: east * metresPerDegree * Math.cos((depot.lat ?? 0) * Math.PI / 180), y: -lat * metresPerDegree };
}

export class RouteMap {
  element = find("map", SVGSVGElement);
  /** @type {Map<string, string>} each location's "x y" in the drawing */
  spots = new Map();
  /** @type {Instance} */
  instance = { depot: "", locations: [], customers: [] };
  units = new Units(false);
  /** The instance's distance per unit of the drawing. */
  stretch = 1;
  viewport = new Viewport(this.element, () => this.drawScale());

  /**
   * @param {Instance} instance
   * @param {Units} units
   */
  load(instance, units) {
    const depot = instance.locations.find(({ id }) => id === instance.depot) ?? instance.locations[0];
    const points = instance.locations.map((place) => project(place, depot));
    const [across, down] = [points.map((p) => p.x), points.map((p) => p.y)].map((values) => {
      const low = values.reduce((a, b) => Math.min(a, b));
      const high = values.reduce((a, b) => Math.max(a, b));
      return { middle: (low + high) / 2, half: (high - low) / 2 };
    });
    const placed = !Number.isNaN(across.half);
    Object.assign(this, { instance, units, stretch: Math.max(across.half, down.half) / 500 || 1 });
    /** @type {(value: number, axis: {middle: number}) => string} */
    const scaled = (value, axis) => ((value - axis.middle) / this.stretch).toFixed(3);
    this.spots = new Map(placed ? points.map((p, i) => [instance.locations[i].id, `${scaled(p.x, across)} ${scaled(p.y, down)}`]) : []);
    part("no-map").hidden = placed;
    this.viewport.fit({ x: across.half / this.stretch || 1, y: down.half / this.stretch || 1 });
  }

  drawScale() {
    const perPixel = this.viewport.unit * this.stretch;
    const power = 10 ** Math.floor(Math.log10(130 * perPixel));
    const length = power * ([5, 2].find((step) => step * power <= 130 * perPixel) ?? 1);
    part("scale-bar").style.width = `${this.spots.size ? length / perPixel : 0}px`;
    part("scale-text").textContent = this.spots.size ? this.units.distance(length) : "";
  }

  /** @type {(location: string, title: string, attributes: Record<string, string | number>) => SVGElement} */
  dot = (location, title, attributes) => svg("path", { d: `M${this.spots.get(location)}h.0001`, ...attributes }, [svg("title", {}, [title])]);

  /** @type {(stops: Stop[], route: number, kind: string) => SVGElement} */
  line = (stops, route, kind) => {
    const { depot } = this.instance;
    const way = [depot, ...stops.flatMap((stop) => (stop.reload_before ? [depot, stop.location] : [stop.location]))];
    return svg("path", { class: kind, stroke: colour(route), d: `M${way.map((id) => this.spots.get(id)).join("L")}Z` });
  };

  /**
   * @param {Plan | null} plan
   * @param {Day} [day] if given, the plan fades behind that day's routes
   */
  draw(plan, day) {
    if (!this.spots.size) return this.element.replaceChildren();
    const { customers, locations, depot } = this.instance;
    const routes = plan?.routes ?? [];
    const chance = new Map(customers.map((c) => [c.id, c.probability]));
    const chosen = new Set(routes.flatMap((route) => route.stops.map((stop) => stop.location))).add(depot);
    const present = new Set(day?.routes.flatMap((route) => route.stops.map((stop) => stop.customer)));
    const unchosen = locations.filter(({ id }) => !chosen.has(id));
    const largest = Math.max(3, Math.min(12, 130 / Math.sqrt(customers.length)));
    const stops = routes.flatMap((route, r) => route.stops.map((stop, i) => {
      const p = chance.get(stop.customer) ?? 1;
      const time = stop.arrival === undefined ? "" : `, arrives ${this.units.time(stop.arrival)}`;
      return this.dot(stop.location, `${stop.customer} at ${stop.location}\nroute ${r + 1}, stop ${i + 1}${time}\npresent on ${percent(p)} of days`, {
        class: day && !present.has(stop.customer) ? "stop absent" : "stop", stroke: colour(r), "stroke-width": 2.5 + largest * Math.sqrt(p),
      });
    }));
    this.element.replaceChildren(
      svg("g", {}, unchosen.map(({ id }) => this.dot(id, `${id}: not chosen`, { class: "unchosen" }))),
      svg("path", { class: "hole", d: unchosen.map(({ id }) => `M${this.spots.get(id)}h.0001`).join("") }),
      svg("g", {}, routes.map((route, r) => this.line(route.stops, r, day ? "planned" : "route"))),
      svg("g", {}, day?.routes.map((route) => this.line(route.stops, route.route, "route"))),
      svg("g", {}, stops),
      this.dot(depot, `Depot: ${depot}`, { class: "depot" }),
    );
  }
}
