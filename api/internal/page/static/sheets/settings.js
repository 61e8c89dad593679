// All that the planner has said about her sheets, and how an answer changes it. A saved plan keeps this, for its next update.

import { isRecord } from "../base/values.js";
import { corrected, optionsOf, withoutUnit } from "./reading.js";
import { vansOf } from "./vans.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Way} from "../messages/ways.js" */
/** @import {Correction} from "./reading.js" */
/** @import {Van} from "./vans.js" */

/**
 * @typedef {object} Answer
 * @property {string} code the question's
 * @property {string} question as it was asked
 * @property {Way} way
 * @property {string} kind of the sheet that it was about
 * @property {Record<string, string>} before the options that it changed, as they were
 */

/**
 * @typedef {object} Settings
 * @property {Record<string, string>} options the service's, by their own names
 * @property {Van[]} vans there are none if the saved plan's have more than the form can hold
 * @property {Record<string, Correction[] | undefined>} columns by the kind of sheet
 * @property {Answer[]} answers
 */

/** @typedef {Omit<Settings, "vans"> & {id: string}} KeptSettings the id is that of the sheets that the plan was made from */

/** @returns {Settings} */
export const blankSettings = () => ({ options: {}, vans: [{}], columns: {}, answers: [] });

/** @param {Answer} answer */
const isAboutDates = ({ way }) => ["from", "until"].some((name) => way.options?.[name] !== undefined);

/**
 * @param {Settings} settings it is changed
 * @param {Omit<Answer, "before">} answer
 */
export function takeAnswer(settings, answer) {
  const { way, kind } = answer;
  const options = optionsOf(way, settings.options);
  const before = Object.fromEntries(Object.keys(way.options ?? {}).map((name) => [name, settings.options[name] ?? ""]));
  Object.assign(settings.options, options);
  for (const [column, role] of way.columns ?? []) settings.columns[kind] = corrected(settings.columns[kind] ?? [], { column, role });
  // The form of the vans shows such an answer itself.
  if (way.van) settings.vans[0] = { ...settings.vans[0], ...way.van };
  else settings.answers = [...settings.answers.filter(({ question }) => question !== answer.question), { ...answer, before }];
}

/**
 * @param {Settings} settings it is changed
 * @param {Answer} answer
 */
export function takeBack(settings, { question, way, kind, before }) {
  Object.assign(settings.options, before);
  if (way.unit) settings.options.units = withoutUnit(settings.options.units, way.unit[0]).join(",");
  if (way.columns) settings.columns[kind] = settings.columns[kind]?.filter(({ column }) => !way.columns?.some(([header]) => header === column));
  settings.answers = settings.answers.filter((answer) => answer.question !== question);
}

/**
 * Returns the answers that still hold. One does not if its option or its column has since been set by hand.
 * @param {Omit<Settings, "vans">} settings
 */
export const answersInForce = ({ answers, options, columns }) => answers.filter(({ way, kind }) =>
  Object.entries(way.options ?? {}).every(([name, value]) => (options[name] ?? "") === value) &&
  (!way.unit || `${options.units}`.split(",").includes(way.unit.join(":"))) &&
  (way.columns ?? []).every(([header, role]) => columns[kind]?.some((correction) => correction.column === header && correction.role === role)));

/**
 * Takes back the answers about the first and last days of the past orders, which do not hold for other orders.
 * @param {Settings} settings it is changed
 */
export function forgetDates(settings) {
  for (const answer of answersInForce(settings).filter(isAboutDates)) takeBack(settings, answer);
}

/**
 * Returns what a plan keeps. A last date would hide the newer orders of its next update.
 * @param {Settings} settings
 * @param {string} id
 * @returns {KeptSettings}
 */
export function settingsToKeep(settings, id) {
  const kept = structuredClone(settings);
  forgetDates(kept);
  return { id, options: { ...kept.options, until: "", name: "" }, columns: kept.columns, answers: answersInForce(kept) };
}

/**
 * Returns the settings that an update starts with. Where the plan's instance says how things are, that counts: another program may have changed it.
 * @param {Depot} depot
 * @param {KeptSettings | undefined} kept
 * @returns {Settings}
 */
export function settingsOfPlan(depot, kept) {
  const { fleet = {}, partial, fitted_weekday = "" } = depot.instance;
  const { options = {}, columns = {}, answers = [] } = isRecord(kept) ? kept : blankSettings();
  const hours = depot.clocked && depot.places.get(depot.instance.depot)?.window;
  const vans = vansOf(depot);
  const facts = {
    overload_risk: `${fleet.overload_risk || ""}`, late_risk: `${fleet.late_risk || ""}`, partial: partial ? "true" : "", weekday: fitted_weekday,
    max_distance: `${(vans.length && (fleet.max_distance || depot.vehicles[0]?.max_distance)) || ""}`,
    working_hours: options.working_hours && hours ? options.working_hours : "",
  };
  return { options: { ...options, ...facts }, vans, columns, answers };
}
