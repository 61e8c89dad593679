// The service's options that the planner can set, each with its control.

import { Refusal } from "../base/api.js";
import { html } from "../base/dom.js";
import { ask, field, select } from "../base/widgets.js";
import { draft } from "./draft.js";
import { optionFor, withoutAdvice } from "./questions.js";

/** @typedef {{label: string, hint?: string, empty?: string, choices?: [value: string, label: string][]}} Option */

/** @type {Option["choices"]} */
const risks = [["", "No day"], ["0.01", "1 day in 100"], ["0.02", "1 day in 50"], ["0.05", "1 day in 20"], ["0.1", "1 day in 10"]];

/** @type {Record<string, Option | undefined>} */
const options = {
  depot: { label: "Depot", empty: "the row called depot", hint: "A row's name, or latitude and longitude: 52.09,5.12" },
  overload_risk: { label: "A van may be too full on", choices: risks },
  late_risk: { label: "A van may be late on", choices: risks },
  partial: { label: "If not everyone fits", choices: [["", "Tell me why"], ["true", "Serve the most, and name the rest"]] },
  roads: { label: "Distances", choices: [["", "Straight lines, or my own"], ["true", "By road"]], hint: "Roads need a routing server." },
  capacities: { label: "Each van holds, by kind of load", empty: "weight:1000,volume:8" },
  max_distance: { label: "Longest route, metres", empty: "no limit" },
  from: { label: "Use orders from", empty: "2026-01-01" },
  weekday: {
    label: "Plan for",
    choices: [["", "All days"], ...["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"].map((day) => /** @type {[string, string]} */ ([day, `${day}s only`]))],
  },
  date_order: { label: "Dates are written", choices: [["", "Tell from the sheet"], ["dmy", "Day first: 31/3"], ["mdy", "Month first: 3/31"], ["ymd", "Year first"]] },
  decimal: { label: "Decimals are written", choices: [["", "Tell from the sheet"], ["point", "With a point: 1.5"], ["comma", "With a comma: 1,5"]] },
  repeats: { label: "A customer's further rows are", choices: [["", "Ask me"], ["orders", "More orders"], ["places", "Places to choose from"]] },
  units: { label: "Units of plain numbers", empty: "service_time:min" },
  day_start: { label: "The working day starts at", empty: "22:00" },
  sheet: { label: "The customers' worksheet" },
  history_sheet: { label: "The past orders' worksheet" },
  encoding: { label: "Character set", empty: "windows-1250" },
};

export const rareOptions = Object.keys(options).filter((name) => !["depot", "overload_risk", "late_risk"].includes(name));

/**
 * Returns an option's control, if it has one.
 * @param {string} name
 * @param {() => void} changed
 * @param {string} [place] tells apart two controls of one option
 */
export function optionField(name, changed, place = "option") {
  const option = options[name];
  if (!option) return undefined;
  const [id, value] = [`${place}-${name}`, draft.options[name] ?? ""];
  /** @param {string} text */
  const set = (text) => {
    draft.options[name] = text.trim();
    changed();
  };
  const control = option.choices ? select(option.choices, value, set, { id })
    : html("input", { id, value, placeholder: option.empty, onchange: (event) => set(event.target.value) });
  return field(option.label, control, option.hint);
}

/**
 * Sends a sheet that is not the draft's. If its dates or decimals can be read in two ways, this asks which, and sends it again.
 * @template T
 * @param {Record<string, string>} answers it adds to them
 * @param {() => Promise<T>} send
 * @returns {Promise<T>}
 */
export async function answering(answers, send) {
  try {
    return await send();
  } catch (error) {
    const fault = error instanceof Refusal && error.faults.find((one) => ["date_order", "decimal"].includes(optionFor(one)));
    if (!fault || answers[optionFor(fault)]) throw error;
    const parameter = optionFor(fault);
    const { label = "", choices = [] } = options[parameter] ?? {};
    const answer = await ask(`${label}…`, [html("p", {}, [withoutAdvice(fault)])], Object.fromEntries(choices.filter(([value]) => value)));
    if (!answer) throw error;
    answers[parameter] = answer;
    return answering(answers, send);
  }
}
