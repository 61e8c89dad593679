// The service's questions about a sheet, as the page asks them. It goes by their codes, which codes.tsv lists with their values.

import { describe } from "../base/notices.js";
import { number } from "../base/words.js";

/** @import {Fault, Values} from "../base/types.js" */

/** @type {Record<string, string | undefined>} */
const unitNames = {
  s: "seconds", min: "minutes", h: "hours", day: "fractions of a day", hhmm: "clock times", "hh.mm": "clock times with a point", m: "metres", km: "kilometres", mi: "miles",
};

/** @param {string} unit */
export const unitName = (unit) => unitNames[unit] ?? unit;

/** @param {string[][]} needs sets of roles, of which any will do */
const anyOf = (needs) => needs.map((roles) => roles.join(", ")).join("; or ");

/**
 * The service ends these with advice on its options. The page has a control for those, and leaves the advice out.
 * @type {Record<string, ((values: Values) => string) | undefined>}
 */
const wordings = {
  ambiguous_date_order: ({ text }) => `the dates, such as "${text}", do not show which part comes first`,
  ambiguous_decimal_mark: ({ text }) => `"${text}" is ambiguous: its mark may be a decimal mark or group thousands`,
  columns_missing: ({ roles, needs }) => `the header has ${roles.join(", ")}, but needs the columns ${anyOf(needs)}`,
  unknown_file_format: ({ needs }) => `it is in no known format; as a sheet, it needs a header with the columns ${anyOf(needs)}`,
  repeated_customer: ({ customer, taken_as }) =>
    `the sheet has customer "${customer}" again: are a customer's rows more orders, or places to choose from? They were read as ${taken_as}.`,
  unclear_column_unit: ({ text, header, quantity, likely_unit, taken_unit }) =>
    `is ${text} in the column "${header}" ${["distance_cost", "time_cost"].includes(quantity) ? "a price for" : "in"} ${unitName(likely_unit)}? It was read as ${unitName(taken_unit)}.`,
  unclear_distance_unit: ({ from, to, value, straight_line }) => "what unit are the distances in? They were read as metres, and do not match the straight lines: " +
    `from "${from}" to "${to}" the road is ${number(value, 4)}, and the straight line ${number(straight_line / 1000)} km.`,
  unclear_duration_unit: ({ from, to, value, straight_line }) =>
    `what unit are the durations in? They were read as seconds, so the ${number(straight_line / 1000)} km from "${from}" to "${to}" take ${number(value, 4)} s.`,
  unclear_window_unit: ({ likely_unit, latest }) => `are the windows in ${unitName(likely_unit)}? They were read as seconds, and the last closes at ${latest}.`,
};

/** @param {Fault} fault */
export const withoutAdvice = (fault) => describe({ ...fault, message: wordings[fault.code ?? ""]?.(fault.values ?? {}) ?? fault.message });

/**
 * Returns the option that would mend a fault, or "". A fault at a cell of a sheet has it among its values.
 * @param {Fault} fault
 * @returns {string}
 */
export const optionFor = ({ parameter, values }) => parameter ?? values?.option ?? "";

/**
 * Returns the answers to a question about a unit: what is measured, and the units that it may be in.
 * @param {Fault} fault
 * @returns {[quantity: string, units: string[]]}
 */
export function unitChoices({ code, values = {} }) {
  switch (code) {
    case "unclear_column_unit": return [values.quantity, [values.likely_unit, values.other_unit]];
    case "unclear_window_unit": return ["window", [values.likely_unit, "s"]];
    case "unclear_distance_unit": return ["distances", ["km", "mi", "m"]];
    case "unclear_duration_unit": return ["durations", ["min", "h", "s"]];
    case "max_duration_looks_short": return ["max_duration", ["s"]];
    case "max_distance_looks_short": return ["max_distance", ["m"]];
    default: return ["", []];
  }
}
