// The street map under the routes. It is drawn only if the operator has named a tile server.

import { svg } from "../base/dom.js";
import { equator } from "./projection.js";

/** @import {Projection} from "./projection.js" */
/** @import {Viewport} from "./viewport.js" */

/** @type {Promise<{url: string, credit: string}>} */
export const tiles = fetch("/static/tiles.json").then((reply) => reply.json()).catch(() => ({ url: "", credit: "" }));

const tilePixels = 256;

/** Most tile servers go no deeper. */
const deepestLevel = 18;

export class Streets {
  element = svg("g", { class: "streets" });
  /** @type {Map<string, SVGElement>} */
  shown = new Map();

  /**
   * @param {string} template
   * @param {Projection} projection
   */
  constructor(template, projection) {
    this.template = template;
    this.projection = projection;
  }

  /**
   * Shows the tiles that are in view, and no others.
   * @param {Viewport} view
   */
  cover({ corners, unit }) {
    const { drawn, undrawn, stretch } = this.projection;
    const level = Math.max(0, Math.min(Math.round(Math.log2(equator / (unit * stretch * tilePixels))), deepestLevel));
    const count = 2 ** level;
    const side = equator / count;
    const [first, last] = corners.map(undrawn).map(({ x, y }) => ({ x: Math.floor(x / side + count / 2), y: Math.floor(y / side + count / 2) }));
    const before = this.shown;
    this.shown = new Map();
    for (let y = Math.max(first.y, 0); y <= Math.min(last.y, count - 1); y++) {
      for (let x = first.x; x <= last.x; x++) {
        const key = [level, x, y].join("/");
        const href = this.template.replace("{z}", `${level}`).replace("{x}", `${((x % count) + count) % count}`).replace("{y}", `${y}`);
        const corner = drawn({ x: (x - count / 2) * side, y: (y - count / 2) * side });
        // Tiles overlap by a pixel, or rounding shows their seams.
        const size = side / stretch * (1 + 1 / tilePixels);
        this.shown.set(key, before.get(key) ?? this.element.appendChild(svg("image", { href, ...corner, width: size, height: size, onerror: hide })));
      }
    }
    for (const [key, image] of before) {
      if (!this.shown.has(key)) image.remove();
    }
  }
}

/**
 * A tile that is missing leaves a blank, and not a broken picture.
 * @param {{target: SVGElement}} event
 */
const hide = ({ target }) => target.setAttribute("visibility", "hidden");
