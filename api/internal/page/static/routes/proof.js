// A job's state, and what it has proved, in plain words.

import { percent } from "../base/words.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Job} from "../base/types.js" */

/** With a wider gap, the bound says more about the proof than about the plan. */
const tellingGap = 0.1;

/**
 * Returns a job's state in a word or two, and its tone.
 * @param {Job} job
 * @returns {[words: string, tone: string]}
 */
export function verdict({ status, expected_distance }) {
  if (status === "queued") return ["Waiting", "busy"];
  if (status === "running") return ["Planning", "busy"];
  if (status === "failed") return ["Failed", "bad"];
  if (expected_distance === null) return ["No plan", "bad"];
  return [status === "cancelled" ? "Stopped early" : "Planned", ""];
}

/**
 * @param {Job} job
 * @param {Depot} depot
 */
export function proved({ optimal, lower_bound, gap, finished_at, plan }, depot) {
  const among = plan?.unserved?.length ? " that serves as many orders" : "";
  if (optimal) return `Proved: no plan${among} ${depot.costed ? "costs less" : "is shorter"} than this one.`;
  if (!(lower_bound > 0) || gap === null) return `Nothing is proved${finished_at ? "" : " yet"} about how much better a plan could be.`;
  const floor = `Proved: no plan${among} can ${depot.costed ? "cost" : "drive"} less than ${depot.objective(lower_bound)} on an average day.`;
  if (gap <= tellingGap) return `${floor} So at most ${percent(gap)} is left to save.`;
  return `${floor} That is only as far as the proof got. It does not mean that such a plan exists.`;
}
