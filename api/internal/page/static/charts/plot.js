// The frame of a chart. It is drawn at the size that it has on the screen, so that its text is too.

import { html, redraw, svg } from "../base/dom.js";

/** @import {Child} from "../base/dom.js" */

/**
 * @typedef {{x: (share: number) => number, y: (value: number) => number}} Scales x goes from 0 at the left to 1 at the right
 * @typedef {object} Content
 * @property {number} low
 * @property {number} high
 * @property {(value: number) => string} write a value on the axis
 * @property {[share: number, text: string][]} labels along the bottom
 * @property {(scales: Scales) => Child[]} marks
 */

/** Pixels around the plotted area. */
const [left, right, top, bottom] = [62, 8, 10, 22];

const tickPixels = 45;

/**
 * Returns round values that span a range.
 * @param {number} low
 * @param {number} high
 * @param {number} steps about how many lie between them
 */
function ticks(low, high, steps) {
  const rough = (high - low || Math.abs(high) / 10 || 1) / steps;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((size) => size * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.max(Math.ceil(high / step) - first, 1) + 1 }, (_, i) => (first + i) * step);
}

export class Plot {
  /** @type {Content | undefined} */
  content;

  /**
   * @param {string} id
   * @param {string} description
   */
  constructor(id, description) {
    this.canvas = svg("svg", { role: "img", "aria-label": description });
    this.element = html("div", { id, class: "plot" }, [this.canvas]);
    new ResizeObserver(() => this.draw(this.content)).observe(this.element);
  }

  /** @param {Content | undefined} content */
  draw(content) {
    this.content = content;
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!content || !width) return this;
    const values = ticks(content.low, content.high, height / tickPixels);
    const [low, high] = [values[0], values[values.length - 1]];
    /** @type {Scales} */
    const { x, y } = {
      x: (share) => left + share * (width - left - right),
      y: (value) => height - bottom - (height - top - bottom) * Math.max(0, Math.min((value - low) / (high - low), 1)),
    };
    /** @param {number} share */
    const anchor = (share) => ["start", "middle", "end"][Math.round(2 * share)];
    this.canvas.setAttribute("viewBox", `0 0 ${width} ${height}`);
    redraw(this.canvas, [
      ...values.flatMap((value) => [
        svg("path", { class: "grid", d: `M${x(0)} ${y(value)}H${x(1)}` }),
        svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, [content.write(value)]),
      ]),
      ...content.labels.map(([share, text]) => svg("text", { x: x(share), y: height - 5, "text-anchor": anchor(share) }, [text])),
      ...content.marks({ x, y }),
    ]);
    return this;
  }
}

/** @param {[kind: string, label: string][]} keys */
export const legend = (keys) => html("p", { class: "legend" }, keys.map(([kind, label]) => html("span", {}, [html("i", { class: `key-${kind}` }), label])));
