// The service's options that the planner can set, each with its control.

import { field, select, textField } from "../base/widgets.js";
import { percent, sentence } from "../base/words.js";

/** @import {DraftEditor} from "./editor.js" */

/** @typedef {{label: string, hint?: string, empty?: string, type?: string, choices?: [value: string, label: string][]}} Option */

/** @type {Option["choices"]} */
const risks = [["", "No day"], ["0.01", "1 day in 100"], ["0.02", "1 day in 50"], ["0.05", "1 day in 20"], ["0.1", "1 day in 10"]];

const weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/** @type {Record<string, Option>} */
const options = {
  depot: { label: "Depot", empty: "the row called depot", hint: "A row's name, or latitude and longitude: 52.09,5.12" },
  working_hours: { label: "Working hours", empty: "the depot's, or any", hint: "When the vans may be out: 07:00-17:00" },
  overload_risk: { label: "A van may be too full on", choices: risks },
  late_risk: { label: "A van may be late on", choices: risks },
  partial: { label: "If not everyone fits", choices: [["", "Tell me why"], ["true", "Serve the most, and name the rest"]] },
  roads: { label: "Distances", choices: [["", "Straight lines, or my own"], ["true", "By road"]], hint: "Roads need a routing server." },
  capacities: { label: "Each van holds, by kind of load", empty: "weight:1000,volume:8" },
  max_distance: { label: "Longest route, metres", empty: "no limit" },
  from: { label: "Use the orders from", type: "date" },
  until: { label: "Use the orders until", type: "date" },
  weekday: {
    label: "Plan for",
    choices: [["", "All days"], ...weekdays.map((day) => /** @type {[string, string]} */ ([day, `${sentence(day)}s only`]))],
  },
  date_order: { label: "Dates are written", choices: [["", "Tell from the sheet"], ["dmy", "Day first: 31/3"], ["mdy", "Month first: 3/31"], ["ymd", "Year first"]] },
  decimal: { label: "Decimals are written", choices: [["", "Tell from the sheet"], ["point", "With a point: 1.5"], ["comma", "With a comma: 1,5"]] },
  repeats: { label: "A customer's further rows are", choices: [["", "Ask me"], ["orders", "More orders"], ["places", "Places to choose from"]] },
  day_start: { label: "The working day starts at", empty: "22:00" },
  sheet: { label: "The customers' worksheet" },
  history_sheet: { label: "The past orders' worksheet" },
  encoding: { label: "Character set", empty: "windows-1250" },
};

export const rareOptions = Object.keys(options).filter((name) => !["depot", "working_hours", "overload_risk", "late_risk", "weekday"].includes(name));

/**
 * Returns an option's control.
 * @param {DraftEditor} editor
 * @param {string} name
 */
export function optionField(editor, name) {
  const { label, hint, empty, type, choices } = options[name];
  const [id, value] = [`option-${name}`, editor.draft.settings.options[name] ?? ""];
  /** @param {string} text */
  const set = (text) => editor.change(`Changed “${label}”`, (settings) => { settings.options[name] = text; }, id);
  if (!choices) return textField(label, { id, value, type, placeholder: empty }, set, { hint });
  const chosen = value.toLowerCase();
  // A saved plan, or the answer to a question, can have a risk that is not on the list.
  /** @type {[string, string][]} */
  const other = choices.some(([choice]) => choice === chosen) ? [] : [[chosen, choices === risks ? `${percent(Number(value))} of days` : value]];
  return field(label, select([...choices, ...other], chosen, set, { id }), hint);
}
