// Dragging a stop: on the map, and in the list. The card of the chosen stop does the same by keys or by touch.

import { redraw, svg } from "../base/dom.js";
import { pathThrough } from "../map/map.js";
import { apart, offLeg } from "../map/projection.js";
import { only, placesOf } from "../routes/tours.js";

/** @import {RouteMap} from "../map/map.js" */
/** @import {Point} from "../map/projection.js" */
/** @import {Work} from "../routes/work.js" */

/**
 * @typedef {{route: string, index?: number} | {location: string}} Target a place on a route, or another of the customer's locations
 * @typedef {{chosen: () => string, choose: (customer: string) => void, drop: (customer: string, target: Target) => unknown}} Handlers
 */

/** In pixels: how near a pointer must be to a stop, and to a leg; and how far it may stray in a click. */
const [stopReach, legReach, clickSlack] = [12, 40, 5];

/** A finger is this much less exact than a mouse. */
const fingerFactor = 2;

/**
 * @template T
 * @param {T[]} all
 * @param {(one: T) => number} distance
 * @param {number} within
 */
function nearest(all, distance, within) {
  let best;
  let least = within;
  for (const one of all) {
    const away = distance(one);
    if (away < least) [best, least] = [one, away];
  }
  return best;
}

export class MapDrag {
  /** @type {{customer: string, start: PointerEvent, draggable: boolean, moving: boolean} | undefined} */
  held;

  /**
   * @param {RouteMap} map
   * @param {Work} work
   * @param {Handlers} handlers
   */
  constructor(map, work, handlers) {
    this.map = map;
    this.work = work;
    this.handlers = handlers;
    this.band = map.overlay.appendChild(svg("g"));
    // These come before the viewport's, which would move the map.
    map.canvas.addEventListener("pointerdown", (event) => this.press(event), { capture: true });
    map.canvas.addEventListener("pointermove", (event) => this.move(event));
    map.canvas.addEventListener("pointerup", (event) => this.release(event));
    map.canvas.addEventListener("pointercancel", () => this.letGo());
    map.canvas.addEventListener("keydown", (event) => event.key === "Escape" && this.letGo());
  }

  /** @param {PointerEvent} event */
  customerAt(event) {
    const { map, work } = this;
    const [point, places] = [map.view.pointAt(event), placesOf(work.tours)];
    const reach = stopReach * map.view.unit * (event.pointerType === "touch" ? fingerFactor : 1);
    /** @param {string} id */
    const distance = (id) => apart(point, map.spot(places.get(id)?.stop.location ?? work.depot.customers.get(id)?.locations[0] ?? ""));
    const chosen = this.handlers.chosen();
    // Among stops that overlap, the one that is chosen already is the one that is meant.
    return chosen && distance(chosen) < reach / 2 ? chosen : nearest([...work.depot.customers.keys()], distance, reach);
  }

  /** @param {PointerEvent} event */
  press(event) {
    const customer = event.isPrimary && event.button === 0 ? this.customerAt(event) : undefined;
    this.letGo();
    if (!customer) return;
    // A finger must be able to move a crowded map, so it drags only the stop that it has tapped before.
    const draggable = event.pointerType !== "touch" || customer === this.handlers.chosen();
    this.held = { customer, start: event, draggable, moving: false };
    if (!draggable) return;
    event.stopImmediatePropagation();
    this.map.canvas.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  move(event) {
    const { held, map } = this;
    if (!held) return void map.canvas.classList.toggle("over-stop", event.buttons === 0 && Boolean(this.customerAt(event)));
    held.moving ||= Math.hypot(event.clientX - held.start.clientX, event.clientY - held.start.clientY) > clickSlack;
    if (!held.moving || !held.draggable) return;
    const point = map.view.pointAt(event);
    const landing = this.landing(held.customer, point);
    redraw(this.band, [
      landing && svg("path", { class: "band", stroke: landing.colour, d: pathThrough(landing.way) }),
      svg("path", { class: "carried", d: pathThrough([point]) }),
    ]);
  }

  /** @param {PointerEvent} event */
  release(event) {
    const { held } = this;
    this.letGo();
    if (!held || (held.moving && !held.draggable)) return;
    const landing = held.moving && this.landing(held.customer, this.map.view.pointAt(event));
    if (landing) this.handlers.drop(held.customer, landing.target);
    else this.handlers.choose(held.customer);
  }

  letGo() {
    this.held = undefined;
    redraw(this.band, []);
  }

  /**
   * Returns what a drop at a point would do, and the way that the van would then take.
   * @param {string} customer
   * @param {Point} point
   * @returns {{target: Target, colour: string, way: Point[]} | undefined}
   */
  landing(customer, point) {
    const { map: { spot, view }, work } = this;
    const from = placesOf(work.tours).get(customer);
    const locations = work.depot.customers.get(customer)?.locations ?? [];
    const here = from?.stop.location ?? locations[0];
    const location = nearest(locations, (id) => apart(point, spot(id)), stopReach * view.unit);
    if (location === here) return undefined;
    if (location && from) return { target: { location }, colour: work.colourOf(from.tour.name), way: [spot(here), spot(location)] };
    const legs = only(work.tours, (other) => other !== customer).flatMap(({ name, vehicle_type, stops }) => {
      const way = work.depot.way(vehicle_type, stops).map(spot);
      return way.slice(0, stops.length + 1).map((start, index) => ({ route: name, index, start, end: way[index + 1] ?? start }));
    });
    const leg = nearest(legs, ({ start, end }) => offLeg(point, start, end), legReach * view.unit);
    return leg && { target: { route: leg.route, index: leg.index }, colour: work.colourOf(leg.route), way: [leg.start, spot(here), leg.end] };
  }
}

/**
 * Lets a stop's line be dragged between two others, or onto a route's heading for the best place there.
 * @param {HTMLElement} list
 * @param {Handlers["drop"]} drop
 */
export function dragInList(list, drop) {
  let carried = "";
  /** @type {(event: DragEvent, selector: string) => HTMLElement | null} */
  const under = ({ target }, selector) => (target instanceof Element ? target.closest(selector) : null);
  /** @type {(event: DragEvent, line: HTMLElement) => boolean} */
  const isBelow = (event, line) => event.clientY > line.getBoundingClientRect().y + line.offsetHeight / 2;
  const unmark = () => list.querySelector("[data-landing]")?.removeAttribute("data-landing");
  list.ondragstart = (event) => {
    carried = under(event, "[data-customer]")?.dataset.customer ?? "";
    event.dataTransfer?.setData("text/plain", carried);
  };
  list.ondragend = () => {
    carried = "";
    unmark();
  };
  list.ondragover = (event) => {
    unmark();
    if (!carried) return;
    event.preventDefault();
    const line = under(event, "[data-customer]");
    if (line) line.dataset.landing = isBelow(event, line) ? "below" : "above";
    else under(event, "[data-route]")?.setAttribute("data-landing", "on");
  };
  list.ondrop = (event) => {
    const [route, line] = [under(event, "[data-route]"), under(event, "[data-customer]")];
    if (!carried || !route || line?.dataset.customer === carried) return;
    event.preventDefault();
    const others = [...route.querySelectorAll("li")].filter(({ dataset }) => dataset.customer !== carried);
    const index = line ? others.findIndex((other) => other === line) + Number(isBelow(event, line)) : undefined;
    drop(carried, { route: route.dataset.route ?? "", index });
  };
}
