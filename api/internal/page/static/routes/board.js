// A map with its routes listed beside it. One route at a time is open: its stops are listed, and numbered on the map.

import { html, redraw } from "../base/dom.js";
import { swatch } from "../base/widgets.js";
import { RouteMap } from "../map/map.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Child} from "../base/dom.js" */
/** @import {Line, Scene} from "../map/map.js" */

/**
 * @typedef {Line & {name: string, summary: Child[], trouble?: string, details: () => Child[]}} Entry
 * @typedef {Omit<Scene, "lines" | "highlighted">} Backdrop
 */

export class RouteBoard {
  list = html("ul", { id: "routes", class: "routes" });
  side = html("div", { class: "side" }, [this.list]);
  /** @type {Entry[]} */
  entries = [];
  /** @type {Backdrop} */
  backdrop = {};
  /** @type {string | undefined} the name of the open route */
  opened;

  /**
   * @param {Depot} depot
   * @param {AbortSignal} signal
   */
  constructor(depot, signal) {
    this.map = new RouteMap(depot);
    this.element = html("div", { class: "board" }, [this.map.element, this.side]);
    addEventListener("beforeprint", () => this.drawForPaper(), { signal });
    addEventListener("afterprint", () => this.open(this.opened), { signal });
  }

  /**
   * @param {Entry[]} entries
   * @param {Backdrop} backdrop
   */
  show(entries, backdrop) {
    this.entries = entries;
    this.backdrop = backdrop;
    this.open(this.opened);
  }

  /** @param {string | undefined} name */
  open(name) {
    this.opened = name;
    this.drawList();
    this.map.draw({ ...this.backdrop, lines: this.entries, highlighted: this.entries.find((entry) => entry.name === name) });
  }

  drawForPaper() {
    this.drawList(true);
    this.map.draw({ ...this.backdrop, lines: this.entries });
  }

  drawList(allOpen = false) {
    redraw(this.list, this.entries.map((entry, i) => {
      const open = allOpen || entry.name === this.opened;
      const head = html("button", { id: `route-${i}`, type: "button", class: "route-head", "aria-expanded": `${open}`, onclick: () => this.open(open ? undefined : entry.name) }, [
        html("span", { class: "row" }, [swatch(entry.colour), html("strong", { class: "grow" }, [entry.title]), entry.trouble && html("span", { class: "tag bad" }, [entry.trouble])]),
        ...entry.summary.map((line) => line && html("small", {}, [line])),
      ]);
      return html("li", { "data-route": entry.name }, [head, open && html("div", { class: "route-body stack tight" }, entry.details())]);
    }));
  }
}

/**
 * Returns the cells of a stop's line in a list.
 * @param {Depot} depot
 * @param {number} index
 * @param {{customer: string, location: string}} stop
 * @param {{time: string, details?: string, tags?: Child[]}} more
 */
export const stopCells = (depot, index, { customer, location }, { time, details, tags = [] }) => [
  html("span", { class: "muted position" }, [`${index + 1}`]),
  html("span", { class: "grow" }, [
    depot.label(customer), location !== customer && html("span", { class: "muted" }, [` at ${depot.placeLabel(location)}`]), details && html("small", { class: "muted details" }, [details]),
  ]),
  ...tags,
  html("span", { class: "muted time" }, [time]),
];

/**
 * Returns a tag for the start of service, if that is a minute or more after the arrival. The driver's sheet has the same two times.
 * @param {{arrival?: number, wait?: number}} stop
 * @param {Depot} depot
 */
export const waitTag = ({ arrival, wait = 0 }, depot) =>
  arrival !== undefined && (depot.clocked ? wait >= 60 : wait > 0) && html("span", { class: "tag busy" }, [`service at ${depot.clock(arrival + wait)}`]);
