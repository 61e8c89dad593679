// Money for a plan that was made without costs: the replayed days at rates that the planner types in.

import { html, redraw } from "../base/dom.js";
import { field, fold } from "../base/widgets.js";
import { fixed, sum, typedNumber } from "../base/words.js";

/** @import {Replay} from "../base/types.js" */

/** @type {{id: string, label: string, typed: string, of: (replay: Replay) => number}[]} What was typed lasts until the page is left. */
const rates = [
  { id: "rate-km", label: "Cost per km", typed: "", of: ({ distance, return_distance }) => (distance + return_distance) / 1000 },
  { id: "rate-hour", label: "Cost per hour", typed: "", of: ({ duration }) => duration / 3600 },
  { id: "rate-van", label: "Cost per van that goes out", typed: "", of: ({ vehicles }) => vehicles },
];

/** @param {Replay} replay */
const dayCost = (replay) => sum(rates.map(({ typed, of }) => typedNumber(typed || "0") * of(replay)));

/**
 * @param {Replay} ours
 * @param {Replay | undefined} theirs
 */
function worth(ours, theirs) {
  const after = dayCost(ours);
  if (!(after >= 0)) return "Type plain numbers, such as 0.45 or 25.";
  if (after === 0) return "Give any of these. To plan for the least cost, give them under Sheets.";
  if (!theirs) return `A day costs ${fixed(after, 2)}.`;
  const before = dayCost(theirs);
  if (fixed(before, 2) === fixed(after, 2)) return `A day costs ${fixed(after, 2)} either way.`;
  return `A day costs ${fixed(after, 2)} with the new plan and ${fixed(before, 2)} with the current routes: ${fixed(Math.abs(before - after), 2)} ${after > before ? "more" : "less"}.`;
}

/**
 * @param {Replay} ours
 * @param {Replay | undefined} theirs
 */
export function inMoney(ours, theirs) {
  const result = html("p", { id: "worth", role: "status" }, [worth(ours, theirs)]);
  const fields = rates.map((rate) => field(rate.label, html("input", {
    id: rate.id, value: rate.typed, inputmode: "decimal",
    oninput: (event) => {
      rate.typed = event.target.value.trim();
      redraw(result, [worth(ours, theirs)]);
    },
  })));
  return fold("money", "What is that in money?", [html("div", { class: "halves" }, [html("div", { class: "fields" }, fields), result])], true);
}
