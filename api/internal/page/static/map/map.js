// The map of routes. Dots are paths with no length, so that they keep their size at any zoom.

import { html, redraw, svg } from "../base/dom.js";
import { button } from "../base/widgets.js";
import { percent } from "../base/words.js";
import { apart, Projection } from "./projection.js";
import { Streets, tiles } from "./streets.js";
import { Viewport } from "./viewport.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Attributes} from "../base/dom.js" */
/** @import {Stop} from "../base/types.js" */
/** @import {Point} from "./projection.js" */

/**
 * @typedef {{title: string, colour: string, vehicle_type?: string, stops: Stop[]}} Line
 * @typedef {object} Scene
 * @property {Line[]} lines
 * @property {Line[]} [behind] other routes, drawn dashed under those
 * @property {string} [behindLabel]
 * @property {Line} [highlighted] its stops are numbered, and the other lines fade
 * @property {Stop[]} [missed] stops that should be made and are not
 * @property {(stop: Stop) => boolean} [marked] picks the stops with a ring
 * @property {string} [markedLabel]
 * @property {boolean} [certain] the stops are orders, and so all of one size
 */

/** The scale's bar is at most this many pixels long, and a stop's number needs this many to itself. */
const [scalePixels, numberPixels] = [110, 20];

/** @type {(points: Point[]) => string} */
export const pathThrough = (points) => `M${points.map(({ x, y }) => `${x.toFixed(3)} ${y.toFixed(3)}`).join("L")}${points.length === 1 ? "h.0001" : ""}`;

export class RouteMap {
  drawing = svg("g");
  /** For whatever a step draws on top. */
  overlay = svg("g", { class: "overlay" });
  canvas = svg("svg", { id: "map", tabindex: 0, role: "img", "aria-label": "Map. Arrow keys move it, plus and minus zoom, and 0 shows all." }, [this.drawing, this.overlay]);
  legend = html("figcaption", { class: "legend" });
  scaleBar = html("i");
  scaleText = html("span", { id: "scale" });
  /** @type {Streets | undefined} */
  streets;

  /** @param {Depot} depot */
  constructor(depot) {
    this.depot = depot;
    this.projection = new Projection(depot.instance.locations);
    this.spots = new Map(this.projection.drawable ? depot.instance.locations.map((place) => [place.id, this.projection.spot(place)]) : []);
    this.view = new Viewport(this.canvas, this.projection.reach, () => this.viewMoved());
    this.frame = html("div", { class: "map-frame" }, [
      this.canvas,
      html("div", { class: "zoom" }, [
        button("+", () => this.view.zoomBy(1.5), { "aria-label": "Zoom in" }),
        button("−", () => this.view.zoomBy(1 / 1.5), { "aria-label": "Zoom out" }),
        button("⌂", () => this.view.fit(), { "aria-label": "Show all" }),
      ]),
      html("div", { class: "scale" }, [this.scaleBar, this.scaleText]),
    ]);
    const instead = html("p", { class: "no-map muted" }, ["There is no map, because the customers have no coordinates."]);
    this.element = html("figure", { class: "map" }, this.projection.drawable ? [this.frame, this.legend] : [instead]);
    this.addStreets();
  }

  async addStreets() {
    const { url, credit } = await tiles;
    if (!url || !this.projection.geographic) return;
    this.streets = new Streets(url, this.projection);
    this.canvas.prepend(this.streets.element);
    if (credit) this.frame.append(html("small", { class: "credit" }, [credit]));
    this.view.apply();
  }

  viewMoved() {
    const perPixel = this.view.unit * this.projection.scaleAt(this.view.middle);
    const power = 10 ** Math.floor(Math.log10(scalePixels * perPixel));
    const length = power * ([5, 2].find((step) => step * power <= scalePixels * perPixel) ?? 1);
    this.scaleBar.style.width = `${length / perPixel}px`;
    this.scaleText.textContent = this.depot.distance(length, 0);
    this.streets?.cover(this.view);
    this.thinNumbers();
  }

  /** Hides each stop's number that would overlap an earlier one. Zooming in brings it out. */
  thinNumbers() {
    const room = numberPixels * this.view.unit;
    /** @type {Point[]} */
    const shown = [];
    for (const label of this.drawing.querySelectorAll(".order")) {
      const at = { x: Number(label.getAttribute("x")), y: Number(label.getAttribute("y")) };
      const fits = shown.every((other) => apart(at, other) > room);
      if (fits) shown.push(at);
      label.setAttribute("visibility", fits ? "visible" : "hidden");
    }
  }

  /** @param {string} location */
  spot = (location) => this.spots.get(location) ?? { x: 0, y: 0 };

  /** @type {(location: string, attributes: Attributes, title?: string) => SVGElement} */
  dot = (location, attributes, title) =>
    svg("path", { d: pathThrough([this.spot(location)]), ...attributes }, [title && svg("title", {}, [title])]);

  /** @type {(line: Line, attributes: Attributes) => SVGElement} */
  line = ({ title, vehicle_type, stops }, attributes) =>
    svg("path", { d: pathThrough(this.depot.way(vehicle_type, stops).map(this.spot)), ...attributes }, [svg("title", {}, [title])]);

  /** @param {Scene} scene */
  draw(scene) {
    if (!this.projection.drawable) return;
    const { depot } = this;
    const { lines, behind = [], missed = [], marked, highlighted } = scene;
    const visited = new Set([...depot.bases, ...lines.flatMap(({ stops }) => stops.map(({ location }) => location))]);
    const unvisited = [...this.spots.keys()].filter((location) => !visited.has(location));
    const onTop = lines.toSorted((a, b) => Number(a === highlighted) - Number(b === highlighted));
    redraw(this.drawing, [
      svg("g", {}, unvisited.map((location) => this.dot(location, { class: "unvisited" }, depot.placeLabel(location)))),
      svg("g", {}, behind.map((line) => this.line(line, { class: "behind" }))),
      ...onTop.map((line) => this.route(line, scene)),
      svg("g", {}, missed.map(({ customer, location }) =>
        svg("text", { class: "missed", ...this.spot(location) }, ["×", svg("title", {}, [`${depot.label(customer)}: not served`])]))),
      svg("g", {}, depot.bases.map((location) => this.dot(location, { class: "base" }, `Depot: ${depot.placeLabel(location)}`))),
    ]);
    /** @type {(kind: string, label: string | undefined) => HTMLElement} */
    const key = (kind, label) => html("span", {}, [html("i", { class: `key-${kind}` }), label]);
    redraw(this.legend, [
      key("base", "Depot"),
      lines.length > 0 && key("stop", scene.certain ? "Stop" : "Stop (larger if it orders often)"),
      unvisited.length > 0 && (lines.length ? key("unvisited", "Not visited") : key("stop", "Customer")),
      missed.length > 0 && key("missed", "Not served"),
      marked && lines.some(({ stops }) => stops.some(marked)) && key("marked", scene.markedLabel),
      behind.length > 0 && key("behind", scene.behindLabel),
      html("span", { class: "caveat" }, [depot.caveat || (lines.length > 0 && "Legs are drawn straight, and measured by the given distances.")]),
    ]);
    this.canvas.classList.toggle("bare", lines.length === 0);
    this.thinNumbers();
  }

  /**
   * @param {Line} line
   * @param {Scene} scene
   */
  route(line, { highlighted, marked, certain }) {
    const { depot } = this;
    const largest = Math.max(3, Math.min(11, 120 / Math.sqrt(depot.customers.size)));
    const stops = line.stops.flatMap((stop, i) => {
      const { customer, location } = stop;
      const chance = depot.chance(depot.customers.get(customer));
      const size = 3 + largest * (certain ? 0.7 : Math.sqrt(chance));
      const title = `${depot.label(customer)}\n${line.title}, stop ${i + 1}${certain ? "" : `\nOrders on ${percent(chance)} of days`}`;
      return [
        marked?.(stop) && this.dot(location, { class: "marked", "stroke-width": size + 5 }),
        this.dot(location, { class: "stop", "stroke-width": size }, title),
      ];
    });
    const numbers = line === highlighted ? line.stops.map(({ location }, i) => svg("text", { class: "order", ...this.spot(location) }, [`${i + 1}`])) : [];
    return svg("g", { stroke: line.colour, class: highlighted && line !== highlighted && "faded" }, [this.line(line, { class: "route" }), ...stops, ...numbers]);
  }
}
