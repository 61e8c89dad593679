// The ways out of a fault, and the answers to a question. Each is data, which the step that shows it turns into a button.

import { date, number, percent, sentence } from "../base/words.js";
import { roleName, unitName } from "./names.js";

/** @import {Fault, Values} from "../base/types.js" */

/**
 * @typedef {object} Way
 * @property {string} label
 * @property {Record<string, string>} [options] the service's options to set; "" takes one back
 * @property {[quantity: string, unit: string]} [unit] one to add to the option units
 * @property {[header: string, role: string][]} [columns] the roles of some columns of the sheet that the fault is in
 * @property {Record<string, string>} [van] entries of the form of the vans
 * @property {string} [focus] the id of a control in which the answer is to be given
 * @property {boolean} [removesFile] the file that the fault is in is to go
 * @property {boolean} [placesCustomer] the planner is to say where the fault's customer is
 */

/** @type {(quantity: string, units: string[]) => Way[]} */
const inUnits = (quantity, units) => units.map((unit) => ({ label: sentence(unitName(unit)), unit: [quantity, unit] }));

/** @type {(name: string, choices: Record<string, string>) => Way[]} */
const oneOf = (name, choices) => Object.entries(choices).map(([value, label]) => ({ label, options: { [name]: value } }));

/** @type {(header: string, role: string, label?: string) => Way} */
const asRole = (header, role, label = roleName(role)) => ({ label, columns: [[header, role]] });

/** @type {(headers: string[], role: string) => Way[]} */
const whichIs = (headers, role) => headers.slice(0, 6).map((header) => asRole(header, role, `“${header}”`));

const serveTheRest = { label: "Plan for the rest, and name who is left out", options: { partial: "true" } };
const changeTheVans = { label: "Change the vans", focus: "van-0-count" };
const setTheDepot = { label: "Set the depot", focus: "option-depot" };
const straightLines = { label: "Use straight lines", options: { roads: "" } };
const removeFile = { label: "Remove the file", removesFile: true };
const sayWhere = { label: "Say where it is", placesCustomer: true };
const seeColumns = { label: "Say what each column is", focus: "columns" };

/** @param {Values} values */
const isItTheDepot = ({ name }) => [{ label: "Yes", options: { depot: name } }, { ...setTheDepot, label: "No: set the depot" }];

/** @type {(name: string, cut: string, end: string) => Way[]} */
const cutAt = (name, cut, end) => [
  { label: `Use the orders ${name} ${date(cut)}`, options: { [name]: cut } }, { label: "Count all the days", options: { [name]: end } },
];

/**
 * Returns the way that a search's hint suggests, however deep in a message that stands.
 * @param {Values | undefined} values
 * @returns {Way[]}
 */
function allowRisk({ hint, closest } = {}) {
  if (closest) return allowRisk(closest.values);
  if (!hint) return [];
  const { options = ["overload_risk"], overload_risk, risk = overload_risk } = hint.values;
  return [{ label: `Allow a bad day on ${percent(risk)} of days`, options: Object.fromEntries(options.map((/** @type {string} */ name) => [name, `${risk}`])) }];
}

/** @param {Values} values */
const noPlan = (values) => [...allowRisk(values), serveTheRest, changeTheVans];

/** @type {Record<string, Way[] | ((values: Values) => Way[]) | undefined>} */
export const waysByCode = {
  ambiguous_date_order: oneOf("date_order", { dmy: "Day first: 31/3", mdy: "Month first: 3/31" }),
  ambiguous_decimal_mark: oneOf("decimal", { point: "Decimals have a point: 1.5", comma: "Decimals have a comma: 1,5" }),
  ambiguous_time: inUnits("window", ["hhmm", "h", "hh.mm", "s"]),
  ambiguous_worksheet: ({ kind, sheets }) => oneOf(kind === "history" ? "history_sheet" : "sheet", Object.fromEntries(sheets.map((/** @type {string} */ name) => [name, name]))),
  byte_not_utf8: oneOf("encoding", { "windows-1252": "Western European", "windows-1250": "Central European" }),
  capacity_may_be_kilograms: ({ value, likely_value }) => [{ label: `It holds ${number(value)} kg`, van: { capacity: `${likely_value}` } }],
  cell_passed_over: ({ header }) => [asRole(header, "metadata", "It is a note")],
  columns_missing: [seeColumns],
  customer_rows_differ: oneOf("repeats", { orders: "They are more orders" }),
  customer_unreachable: [serveTheRest],
  damaged_workbook: [removeFile],
  dates_outside_history: [{ label: "Use all the dates", options: { from: "", until: "" } }],
  demand_column_not_found: ({ header, headers }) => [...whichIs(headers, "demand"), asRole(header, "metadata", "None: it counts stops")],
  depot_guessed_by_demand: isItTheDepot,
  depot_guessed_by_name: isItTheDepot,
  depot_guessed_by_position: isItTheDepot,
  empty_input: [removeFile],
  fleet_too_often_overloaded: noPlan,
  fleet_too_small: noPlan,
  history_ends_late: ({ until, last }) => cutAt("until", until, last),
  history_ends_thinly: ({ until, last }) => cutAt("until", until, last),
  history_replaces_earlier: ({ first }) => [removeFile, { label: "Learn from these days alone", options: { from: first } }],
  history_starts_early: ({ from, first }) => cutAt("from", from, first),
  history_matches_few_customers: ({ header }) => [asRole(header, "customer", "Yes, they are"), seeColumns],
  history_matches_no_customer: [seeColumns, removeFile],
  history_without_orders: [removeFile],
  locations_off_map: [straightLines],
  matrix_not_carried_over: oneOf("roads", { true: "Go by road" }),
  max_distance_looks_short: ({ value, likely_value }) => [{ label: `${number(value)} km`, options: { max_distance: `${likely_value}` } }, ...inUnits("max_distance", ["m"])],
  max_duration_looks_short: inUnits("max_duration", ["s"]),
  new_customer_needs_coordinates: [sayWhere],
  no_depot_row: [setTheDepot],
  no_orders_on_weekday: oneOf("weekday", { "": "Plan for all days" }),
  no_plan_found: noPlan,
  no_road_server: [straightLines],
  no_vehicle_can_serve: [serveTheRest],
  order_address_doubtful: [sayWhere],
  order_address_not_found: [sayWhere],
  proved_infeasible: noPlan,
  repeated_customer: oneOf("repeats", { orders: "More orders", places: "Places to choose from" }),
  roads_need_coordinates: [straightLines],
  roads_timed_out: [straightLines],
  roads_unreachable: [straightLines],
  roads_with_matrix: [{ ...straightLines, label: "Use the sheets' own" }],
  rows_give_several_depots: ({ lat, lon }) => oneOf("depot", { [`${lat},${lon}`]: "Yes" }),
  service_time_looks_long: ({ header }) => [asRole(header, "service_time", "Hours and minutes")],
  service_time_may_be_shared: ({ header }) => [asRole(header, "location_service_time", "Once"), asRole(header, "service_time", "For each")],
  skilled_fleet_too_small: [serveTheRest],
  speed_needed: [{ label: "Set the speed", focus: "van-0-speed" }],
  stop_column_guessed: ({ header }) => [asRole(header, "stop", "Yes"), asRole(header, "unused", "No: ignore it")],
  too_many_locations_for_roads: [straightLines],
  unclear_capacity_kind: ({ headers }) => [...whichIs(headers, "demand"), { label: "Each has a limit", focus: "option-capacities" }],
  unclear_column_unit: ({ quantity, likely_unit, other_unit }) => inUnits(quantity, [likely_unit, other_unit]),
  unclear_date_column: ({ header, other_header }) => whichIs([header, other_header], "date"),
  unclear_day_start: ({ evening_start }) =>
    oneOf("day_start", { [new Date(1000 * evening_start).toISOString().slice(11, 16)]: "In the evening, through the night", "00:00": "In the morning" }),
  unclear_demand_column: ({ headers }) => whichIs(headers, "demand"),
  unclear_distance_unit: inUnits("distances", ["km", "mi", "m"]),
  unclear_duration_unit: inUnits("durations", ["min", "h", "s"]),
  unclear_window_unit: ({ likely_unit }) => inUnits("window", [likely_unit, "s"]),
  unknown_depot: ({ suggestion }) => (suggestion ? oneOf("depot", { [suggestion]: `Yes, “${suggestion}”` }) : [setTheDepot]),
  unknown_file_format: [seeColumns, removeFile],
  unknown_worksheet: [{ label: "Find the worksheet again", options: { sheet: "", history_sheet: "" } }],
  unsupported_file_type: [removeFile],
  unused_column_looks_like_rule: ({ header, ignore_role, reason }) => [
    ...(reason.code === "column_has_minutes" ? [asRole(header, "service_time")] : []),
    asRole(header, ignore_role, ignore_role === "unused" ? "Ignore it" : "It is only a note"), { ...seeColumns, label: "Something else" },
  ],
  vehicles_without_start: ({ depot }) => oneOf("depot", { [depot]: "Yes" }),
  xy_may_be_degrees: [
    { label: "Yes: x is the longitude", columns: [["x", "lon"], ["y", "lat"]] }, { label: "Yes: x is the latitude", columns: [["x", "lat"], ["y", "lon"]] },
    { label: "No", columns: [["x", "x"], ["y", "y"]] },
  ],
};

/** The page's own question, which it asks as it asks the service's. */
export const workingHoursQuestion = {
  code: "working_hours_needed", question: true, message: "when may the vans be out? Nothing says so, and one could leave in the middle of the night to be somewhere early.",
};

const workingHours = [
  ...oneOf("working_hours", { "06:00-18:00": "06:00 to 18:00", "08:00-17:00": "08:00 to 17:00" }), { label: "Other hours", focus: "option-working_hours" }, { label: "At any hour" },
];

/**
 * Returns the ways that a fault's code has. Failing those, a fault in an option leads to its control.
 * @param {Fault} fault
 * @returns {Way[]}
 */
export function waysOut({ code = "", values = {}, parameter }) {
  if (code === workingHoursQuestion.code) return workingHours;
  const ways = Object.hasOwn(waysByCode, code) && waysByCode[code];
  if (ways) return typeof ways === "function" ? ways(values) : ways;
  if (parameter === "units") return [{ label: "Forget the units that were chosen", options: { units: "" } }];
  return parameter && !parameter.endsWith("columns") ? [{ label: "Change it", focus: `option-${parameter}` }] : [];
}
