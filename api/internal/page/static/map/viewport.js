// Moving and zooming the map: by wheel, drag, pinch and keys.

/** @import {Point} from "./projection.js" */

/** Pixels that are kept free around the drawing, and that an arrow key moves it by. */
const [margin, keyStep] = [70, 60];

const [widest, closest] = [0.5, 500];

export class Viewport {
  /** The middle of the view, in the drawing. */
  middle = { x: 0, y: 0 };
  zoom = 1;

  /**
   * @param {SVGSVGElement} map
   * @param {Point} reach how far the drawing goes from its centre, which is 0, 0
   * @param {() => void} moved
   */
  constructor(map, reach, moved) {
    this.map = map;
    this.reach = reach;
    this.moved = moved;
    new ResizeObserver(() => this.apply()).observe(map);
    map.addEventListener("keydown", (event) => this.press(event));
    map.addEventListener("wheel", (event) => {
      // Until the map has been clicked, the wheel scrolls the page past it.
      if (document.activeElement !== map && !event.ctrlKey) return;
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
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowLeft: () => this.pan(-keyStep, 0), ArrowRight: () => this.pan(keyStep, 0),
      ArrowUp: () => this.pan(0, -keyStep), ArrowDown: () => this.pan(0, keyStep),
      "+": () => this.zoomBy(1.5), "=": () => this.zoomBy(1.5), "-": () => this.zoomBy(1 / 1.5), 0: () => this.fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  /** The drawing's units in a pixel. */
  get unit() {
    const across = 2 * this.reach.x / Math.max(this.map.clientWidth - margin, 1);
    return Math.max(across, 2 * this.reach.y / Math.max(this.map.clientHeight - margin, 1)) / this.zoom;
  }

  /** The view's top left and bottom right, in the drawing. */
  get corners() {
    const { middle, unit, map } = this;
    return [-0.5, 0.5].map((side) => ({ x: middle.x + side * map.clientWidth * unit, y: middle.y + side * map.clientHeight * unit }));
  }

  /**
   * Returns where a pointer is in the drawing.
   * @param {MouseEvent} event
   */
  pointAt({ clientX, clientY }) {
    const [box, [corner]] = [this.map.getBoundingClientRect(), this.corners];
    return { x: corner.x + (clientX - box.x) * this.unit, y: corner.y + (clientY - box.y) * this.unit };
  }

  fit() {
    this.zoom = 1;
    this.centre({ x: 0, y: 0 });
  }

  /** @param {Point} point */
  centre(point) {
    this.middle = point;
    this.apply();
  }

  /**
   * Brings a point into view, if it is not.
   * @param {Point} point
   */
  reveal(point) {
    const [from, to] = this.corners;
    if (point.x < from.x || point.x > to.x || point.y < from.y || point.y > to.y) this.centre(point);
  }

  /**
   * @param {number} right pixels
   * @param {number} down pixels
   */
  pan(right, down) {
    this.centre({ x: this.middle.x + right * this.unit, y: this.middle.y + down * this.unit });
  }

  /**
   * @param {number} factor
   * @param {MouseEvent} [about] the place that stays still; by default the middle
   */
  zoomBy(factor, about) {
    const still = about ? this.pointAt(about) : this.middle;
    const before = this.zoom;
    this.zoom = Math.min(Math.max(before * factor, widest), closest);
    const kept = before / this.zoom;
    this.centre({ x: still.x + (this.middle.x - still.x) * kept, y: still.y + (this.middle.y - still.y) * kept });
  }

  apply() {
    if (!this.map.clientWidth) return;
    const [from, to] = this.corners;
    this.map.setAttribute("viewBox", `${from.x} ${from.y} ${to.x - from.x} ${to.y - from.y}`);
    this.map.style.setProperty("--pixel", `${this.unit}px`);
    this.moved();
  }
}
