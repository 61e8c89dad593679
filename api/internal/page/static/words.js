// How numbers and jobs are put into words.

/** @import {Fault, Job, Reading} from "./types.js" */

/** @type {(value: number, digits?: number) => string} */
export const number = (value, digits = 5) =>
  value.toLocaleString("en", Math.abs(value) >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });

/** @param {number} share */
export const percent = (share) => `${(100 * share).toFixed(share < 0.1 ? 2 : 1)}%`;

/** @type {(count: number, noun: string) => string} */
export const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Units knows whether an instance is on a real map, where distances are metres and times are seconds. */
export class Units {
  /** @param {boolean} geographic */
  constructor(geographic) {
    this.geographic = geographic;
  }

  /** @param {number} value */
  distance(value) {
    if (!this.geographic) return number(value);
    return value < 1000 ? `${number(value, 3)} m` : `${number(value / 1000, 4)} km`;
  }

  /** @param {number} seconds */
  time(seconds) {
    if (!this.geographic || seconds < 0 || seconds >= 48 * 3600) return number(seconds);
    const minutes = Math.round(seconds / 60);
    return [Math.floor(minutes / 60), minutes % 60].map((n) => String(n).padStart(2, "0")).join(":");
  }
}

/**
 * Returns a job's state in a word or two, and a class for its colour.
 * @param {Job} job
 * @returns {[string, string]}
 */
export function verdict(job) {
  if (job.status === "running") return [job.stage === "exact" ? "proving" : "searching", "running"];
  if (job.status === "failed") return ["failed", "bad"];
  if (job.status !== "completed") return [job.status, ""];
  if (job.gap === null) return [job.stop_reason === "infeasible" ? "infeasible" : "no plan found", "bad"];
  return [job.optimal ? "optimal" : `within ${percent(job.gap)}`, "good"];
}

/** @param {Fault} fault */
export function describe(fault) {
  const source = fault.pointer?.match(/^\/(history|plan)\b/)?.[1];
  const position = fault.line ? `line ${fault.line}${fault.column ? `, column ${fault.column}` : ""}` : undefined;
  const place = position ? [source, fault.sheet, position].filter(Boolean).join(", ") : (fault.parameter ?? fault.pointer);
  return place ? `${place}: ${fault.message}` : fault.message;
}

/** @param {Reading} reading */
export function describeReading({ file, sheet, kind, rows, columns = [], notes = [] }) {
  const roles = columns.map(({ header, as, unit }) => `${header} → ${as}${unit ? ` (${unit})` : ""}`).join(", ");
  return [`${[file, sheet].filter(Boolean).join(", ")}: ${plural(rows, "row")} of ${kind}`, roles, ...notes].filter(Boolean).join("; ");
}

const colours = ["#2563eb", "#ea580c", "#059669", "#c026d3", "#ca8a04", "#0891b2", "#dc2626", "#7c3aed", "#65a30d", "#db2777"];

/** @param {number} route */
export const colour = (route) => colours[route % colours.length];
