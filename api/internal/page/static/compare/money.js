// Money for a plan that was made without costs: the replayed days at rates that the planner types in. The plan keeps the rates.

import { html, redraw } from "../base/dom.js";
import { fold, textField } from "../base/widgets.js";
import { fixed, sum, typedNumber } from "../base/words.js";

/** @import {Replay} from "../base/types.js" */
/** @import {Work} from "../routes/work.js" */
/** @import {Tested} from "./report.js" */

/** @type {{key: string, label: string, of: (replay: Replay) => number}[]} */
const rates = [
  { key: "km", label: "Cost per km", of: ({ distance, return_distance }) => (distance + return_distance) / 1000 },
  { key: "hour", label: "Cost per hour", of: ({ duration }) => duration / 3600 },
  { key: "van", label: "Cost per van that goes out", of: ({ vehicles }) => vehicles },
];

/**
 * @param {Tested} tested
 * @param {Record<string, string | undefined>} typed
 */
function worth({ ours, theirs, trial }, typed) {
  /** @param {Replay} replay */
  const dayCost = (replay) => sum(rates.map(({ key, of }) => typedNumber(typed[key] || "0") * of(replay)));
  const [after, plan] = [dayCost(ours), trial.learnt ? "the second plan" : "your plan"];
  if (!(after >= 0)) return "Type plain numbers, such as 0.45 or 25.";
  if (after === 0) return "Give any of these. To plan for the least cost, give them under Sheets.";
  if (!theirs) return `A day costs ${fixed(after, 2)} with ${plan}.`;
  const before = dayCost(theirs);
  if (fixed(before, 2) === fixed(after, 2)) return `A day costs ${fixed(after, 2)} either way.`;
  return `A day costs ${fixed(after, 2)} with ${plan} and ${fixed(before, 2)} with the current routes: ${fixed(Math.abs(before - after), 2)} ${after > before ? "more" : "less"}.`;
}

/**
 * @param {Work} work
 * @param {Tested} tested
 * @param {AbortSignal} signal
 */
export function inMoney(work, tested, signal) {
  const [fields, result] = [html("div", { class: "fields" }), html("p", { id: "worth", role: "status" })];
  /** @type {(key: string, label: string) => (text: string) => void} */
  const set = (key, label) => (text) => work.run(() => work.edit(({ settings }) => {
    settings.rates = { ...settings.rates, [key]: text || undefined };
    return `Changed “${label}”`;
  }, `rate-${key}`));
  work.observe(() => {
    const typed = work.contents.settings.rates ?? {};
    redraw(result, [worth(tested, typed)]);
    if (!fields.contains(document.activeElement)) redraw(fields, rates.map(({ key, label }) => textField(label, { id: `rate-${key}`, value: typed[key], inputmode: "decimal" }, set(key, label))));
  }, signal);
  return fold("money", "What is that in money?", [html("div", { class: "halves" }, [fields, result])], true);
}
