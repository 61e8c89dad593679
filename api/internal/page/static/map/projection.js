// From an instance's coordinates to the drawing's. A real map is in Web Mercator, as street tiles are.

/** @import {Place} from "../base/types.js" */
/** @typedef {{x: number, y: number}} Point */

export const equator = 40_075_017;

/** The drawing reaches this far from its middle, which keeps SVG's single-precision numbers accurate. */
const halfSize = 500;

const radians = Math.PI / 180;

/** Mercator has no poles. */
const furthestLatitude = 85;

export class Projection {
  /** @param {Place[]} places */
  constructor(places) {
    this.geographic = places[0]?.lat !== undefined;
    /** Longitudes are taken the short way from here, so that a town on the antimeridian stays whole. */
    this.meridian = places[0]?.lon ?? 0;
    const points = places.map((place) => this.flat(place));
    const [across, down] = [points.map(({ x }) => x), points.map(({ y }) => y)].map((values) => {
      const low = values.reduce((a, b) => Math.min(a, b), Infinity);
      const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
      return { middle: (low + high) / 2, half: (high - low) / 2 };
    });
    this.drawable = Number.isFinite(across.half);
    this.middle = { x: across.middle, y: down.middle };
    /** The flat world's units in one of the drawing's. */
    this.stretch = Math.max(across.half, down.half) / halfSize || 1;
    this.reach = { x: across.half / this.stretch || halfSize / 10, y: down.half / this.stretch || halfSize / 10 };
  }

  /**
   * Returns a place in a flat world with y pointing down.
   * @param {Place} place
   */
  flat({ x = NaN, y = NaN, lat, lon }) {
    if (lat === undefined || lon === undefined) return { x, y: -y };
    const east = this.meridian + ((lon - this.meridian + 540) % 360) - 180;
    const north = Math.max(-furthestLatitude, Math.min(lat, furthestLatitude));
    return { x: equator * east / 360, y: -equator * Math.asinh(Math.tan(north * radians)) / (2 * Math.PI) };
  }

  /** @type {(flat: Point) => Point} */
  drawn = ({ x, y }) => ({ x: (x - this.middle.x) / this.stretch, y: (y - this.middle.y) / this.stretch });

  /** @type {(drawn: Point) => Point} */
  undrawn = ({ x, y }) => ({ x: x * this.stretch + this.middle.x, y: y * this.stretch + this.middle.y });

  /** @param {Place} place */
  spot = (place) => this.drawn(this.flat(place));

  /**
   * Returns the true distance in a unit of the drawing, around a point.
   * @param {Point} point
   */
  scaleAt(point) {
    return this.geographic ? this.stretch / Math.cosh(2 * Math.PI * this.undrawn(point).y / equator) : this.stretch;
  }
}

/** @type {(a: Point, b: Point) => number} */
export const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/**
 * Returns how far a point is from the leg between two others.
 * @type {(point: Point, from: Point, to: Point) => number}
 */
export function offLeg(point, from, to) {
  const leg = { x: to.x - from.x, y: to.y - from.y };
  const along = ((point.x - from.x) * leg.x + (point.y - from.y) * leg.y) / (leg.x ** 2 + leg.y ** 2) || 0;
  const share = Math.max(0, Math.min(along, 1));
  return apart(point, { x: from.x + share * leg.x, y: from.y + share * leg.y });
}
