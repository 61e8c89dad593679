// Moving and zooming the map: by wheel, drag, pinch, buttons and keys.

import { part } from "./dom.js";

export class Viewport {
  /**
   * @param {SVGSVGElement} map
   * @param {() => void} moved
   */
  constructor(map, moved) {
    this.map = map;
    this.moved = moved;
    /** The drawing's half-extent; its centre is 0, 0. */
    this.reach = { x: 1, y: 1 };
    this.x = 0;
    this.y = 0;
    this.zoom = 1;
    new ResizeObserver(() => this.apply()).observe(map);
    part("zoom-in").onclick = () => this.zoomBy(1.5);
    part("zoom-out").onclick = () => this.zoomBy(1 / 1.5);
    part("zoom-fit").onclick = () => this.fit();
    map.addEventListener("keydown", (event) => this.press(event));
    map.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.2 : 1 / 1.2, event);
    }, { passive: false });
    this.followPointers();
  }

  followPointers() {
    /** @type {Map<number, PointerEvent>} */
    const down = new Map();
    /** @type {(a: PointerEvent, b: PointerEvent) => number} */
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
    this.map.onpointerdown = (event) => {
      down.set(event.pointerId, event);
      this.map.setPointerCapture(event.pointerId);
    };
    this.map.onpointerup = this.map.onpointercancel = (event) => down.delete(event.pointerId);
    this.map.onpointermove = (event) => {
      const last = down.get(event.pointerId);
      if (!last) return;
      down.set(event.pointerId, event);
      const other = [...down.values()].find((pointer) => pointer !== event);
      if (other) this.zoomBy(apart(event, other) / apart(last, other), other);
      else this.pan(last.clientX - event.clientX, last.clientY - event.clientY);
    };
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const step = 60;
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowLeft: () => this.pan(-step, 0), ArrowRight: () => this.pan(step, 0),
      ArrowUp: () => this.pan(0, -step), ArrowDown: () => this.pan(0, step),
      "+": () => this.zoomBy(1.5), "=": () => this.zoomBy(1.5), "-": () => this.zoomBy(1 / 1.5), 0: () => this.fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  /** The drawing's units per pixel. */
  get unit() {
    const margin = 60;
    const across = 2 * this.reach.x / Math.max(this.map.clientWidth - margin, 1);
    return Math.max(across, 2 * this.reach.y / Math.max(this.map.clientHeight - margin, 1)) / this.zoom;
  }

  fit(reach = this.reach) {
    Object.assign(this, { reach, x: 0, y: 0, zoom: 1 });
    this.apply();
  }

  /**
   * @param {number} right pixels
   * @param {number} down pixels
   */
  pan(right, down) {
    this.x += right * this.unit;
    this.y += down * this.unit;
    this.apply();
  }

  /**
   * @param {number} factor
   * @param {MouseEvent} [about] the place that stays still; by default the middle
   */
  zoomBy(factor, about) {
    const box = this.map.getBoundingClientRect();
    const zoom = Math.min(Math.max(this.zoom * factor, 0.5), 500);
    const shift = zoom / this.zoom - 1;
    this.zoom = zoom;
    this.pan(about ? (about.clientX - box.x - box.width / 2) * shift : 0, about ? (about.clientY - box.y - box.height / 2) * shift : 0);
  }

  apply() {
    const width = this.map.clientWidth * this.unit;
    const height = this.map.clientHeight * this.unit;
    this.map.setAttribute("viewBox", `${this.x - width / 2} ${this.y - height / 2} ${width} ${height}`);
    this.moved();
  }
}
