// The service's messages in the planner's words, made from their codes and values. codes.tsv lists those.
//
// A wording is a template. {name} is a value, written as `writers` says for that name, or as {name:kind} says.
// A part in [brackets] is left out if one of its values is missing. A code with no wording keeps the service's text,
// and logic/messages.test.js checks that each of those is plain already, or speaks of a JSON or benchmark file's own fields.

import { date, fixed, number, percent, routeTitle, sentence } from "../base/words.js";
import { ofDays } from "./days.js";
import { roleName, unitName } from "./names.js";
import { ofRules } from "./rules.js";
import { ofService } from "./service.js";
import { ofSheets } from "./sheets.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Fault, Values} from "../base/types.js" */

/** @typedef {Record<string, string | ((values: Values) => string) | undefined>} Wordings by code: a template, or what picks one */

/** @type {Wordings} */
export const wordings = { ...ofSheets, ...ofRules, ...ofDays, ...ofService };

/** A list shows so many entries, and counts the rest. */
const mostEntries = 25;

const day = 24 * 3600;

/** What follows a count of 1 in a template, as it is written for more. */
const afterOne = /^( more)? (van|route|driver|day|order|line|pin|trip|leg|row|customer|place)s\b(?: (have|are|count)\b)?/;

/** @type {Record<string, string>} */
const singularVerbs = { have: " has", are: " is", count: " counts" };

/** @param {unknown} text */
const quoted = (text) => `“${text}”`;

/**
 * Each writes one value, or one entry of a list.
 * @type {Record<string, (value: any, depot: Depot) => string>}
 */
const writers = {
  quoted,
  customer: (id, depot) => quoted(depot.label(id)),
  location: (id, depot) => quoted(depot.placeLabel(id)),
  route: (name) => routeTitle(`${name}`),
  role: (role) => quoted(roleName(role)),
  word: (role) => roleName(role).toLowerCase(),
  kindOfLoad: (kind) => (kind === "demand" ? "amount" : roleName(kind).toLowerCase()),
  unit: unitName,
  weekday: sentence,
  date: (iso) => date(iso),
  percent,
  clock: (seconds, depot) => (depot.clocked && seconds >= 2 * day ? `${depot.clock(seconds % day)}, ${Math.floor(seconds / day)} days later` : depot.clock(seconds)),
  duration: (seconds, depot) => depot.overrun(seconds),
  distance: (length, depot) => depot.distance(length),
  degrees: (value) => `${Number(value.toFixed(5))}`,
  exact: (value) => `${value}`,
};

/** The kind of each value whose name is not one. */
const kinds = new Map(Object.entries({
  quoted: "text header other_header headers address name sheet sheets skill skills vehicle_type vehicle_types place other_place id suggestion statuses unknown missing day_type day_types",
  customer: "customers next", location: "locations usual_location depot depots", role: "roles", percent: "risk share stated allowed overload_risk",
  clock: "arrival closes opens start ready return time", duration: "lateness service_time", degrees: "lat lon", exact: "line", word: "field",
}).flatMap(([kind, names]) => names.split(" ").map((name) => [name, kind])));

/**
 * @param {any} value
 * @param {string} kind
 * @param {Depot} depot
 * @param {number} [count] the length of a list before the service cut it short
 * @returns {string}
 */
function write(value, kind, depot, count) {
  if (Array.isArray(value)) {
    const more = (count ?? value.length) - Math.min(value.length, mostEntries);
    const areClauses = value.some((entry) => entry.code && !/order$|history$/.test(entry.code));
    return value.slice(0, mostEntries).map((entry) => write(entry, kind, depot)).join(areClauses ? "; " : ", ") + (more > 0 ? ` and ${fixed(more)} more` : "");
  }
  if (typeof value === "object") return say(value, depot);
  if (Object.hasOwn(writers, kind)) return writers[kind](value, depot);
  return typeof value === "number" ? number(value, 4) : `${value}`;
}

/** @param {{code?: string}} message */
export const isWorded = ({ code = "" }) => Object.hasOwn(wordings, code);

/**
 * Returns what a message says, as a clause with no capital and no full stop.
 * @param {{code?: string, values?: Values, message?: string, reason?: string}} message
 * @param {Depot} depot
 * @returns {string}
 */
export function say({ code = "", values = {}, message, reason }, depot) {
  const wording = isWorded({ code }) && wordings[code];
  // The text of a fault in a cell starts with its column's role.
  if (!wording) return (message ?? reason ?? "").replace(/^([a-z][\w.]*): (?=")/, (_, role) => `${roleName(role).toLowerCase()}: `);
  /** @param {string} part */
  const isComplete = (part) => [...part.matchAll(/\{(\w+)/g)].every(([, name]) => (values[name] ?? null) !== null);
  return (typeof wording === "function" ? wording(values) : wording)
    .replace(/\[([^\]]*)\]/g, (_, part) => (isComplete(part) ? part : ""))
    .replace(/(\{(\w+)[^}]*\})([^{]*)/g, (all, value, name, rest) =>
      (values[name] === 1 ? value + rest.replace(afterOne, (/** @type {string[]} */ ...[, more = "", noun, verb]) => `${more} ${noun}${singularVerbs[verb] ?? ""}`) : all))
    // A number that is too large, or is none, comes as null.
    .replace(/\{(\w+)(?::(\w+))?\}/g, (_, name, kind) => write(values[name] ?? "that", isComplete(`{${name}`) ? kind ?? kinds.get(name) ?? name : "", depot, values[`${name}_count`]));
}

/**
 * The service names a form's file as "part (file name)". A planner knows it by the name alone.
 * @param {string} file
 */
export const byFileName = (file) => file.replace(/^\w+(?: \((.+)\))?$/, "$1");

/**
 * Returns a message as a sentence, after its place in a file or the customer that it is about.
 * @param {Fault} fault
 * @param {Depot} depot
 */
export function describe(fault, depot) {
  const { file = "", sheet, line, column, pointer = "", values = {} } = fault;
  const subject = !values.customer && !line && depot.instance.customers[Number(pointer.match(/^(?:\/instance)?\/customers\/(\d+)/)?.[1])];
  const place = [byFileName(file), sheet, line && `line ${line}`, line && column && `column ${column}`, subject && depot.label(subject.id)].filter(Boolean).join(", ");
  // The page's own messages are sentences already, and may start with a file's name.
  if (!place) return fault.code ? sentence(say(fault, depot)) : say(fault, depot);
  return `${place}: ${say(fault, depot)}`;
}
