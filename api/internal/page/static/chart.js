// The chart of plan and bound closing in.

import { find, svg } from "./dom.js";
import { number } from "./words.js";

/** @import {Job} from "./types.js" */
/** @import {Units} from "./words.js" */

const frame = { left: 58, right: 314, top: 8, bottom: 148 };

/**
 * @param {Job} job
 * @param {Units} units
 */
export function drawChart(job, units) {
  const chart = find("chart", SVGSVGElement);
  const samples = job.progress ?? [];
  if (!samples.length) return chart.replaceChildren();
  const [, best, bound] = samples[samples.length - 1];
  const end = Math.max(job.statistics.seconds, samples[samples.length - 1][0], 1e-3);
  // The first plan and bound can be far off, and would flatten all that follows.
  const room = Math.max(3 * (best - bound), 0.12 * best) || 1;
  const high = Math.min(samples[0][1], best + room) + room / 20;
  const low = Math.max(0, Math.max(samples[0][2], bound - room) - room / 20);
  /** @param {number} seconds */
  const x = (seconds) => frame.left + (frame.right - frame.left) * seconds / end;
  /** @param {number} value */
  const y = (value) => frame.bottom - (frame.bottom - frame.top) * Math.min(Math.max((value - low) / (high - low), 0), 1);
  /** @param {1 | 2} series */
  const steps = (series) => samples.flatMap((sample, i) => [sample[0], samples[i + 1]?.[0] ?? end].map((t) => `${x(t)} ${y(sample[series])}`));
  /** @type {(text: string, x: number, y: number, anchor: string) => SVGElement} */
  const label = (text, x, y, anchor) => svg("text", { x, y, "text-anchor": anchor }, [text]);

  chart.replaceChildren(
    ...[low, (low + high) / 2, high].flatMap((value) => [
      svg("path", { class: "grid", d: `M${frame.left} ${y(value)}H${frame.right}` }),
      label(units.distance(Number(value.toPrecision(4))), frame.left - 5, y(value) + 4, "end"),
    ]),
    label("0 s", frame.left, 164, "start"),
    label(`${number(end, 2)} s`, frame.right, 164, "end"),
    svg("path", { class: "gap", d: `M${[...steps(1), ...steps(2).reverse()].join("L")}Z` }),
    svg("path", { class: "bound", d: `M${steps(2).join("L")}` }),
    svg("path", { class: "plan", d: `M${steps(1).join("L")}` }),
  );
}
