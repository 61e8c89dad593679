// How a sheet is to be read: the planner's corrections to its columns, and her answers to the questions about it.

import { faultOf } from "../base/api.js";

/** @import {Reading} from "../base/types.js" */
/** @import {Way} from "../messages/ways.js" */

/**
 * A correction names its column by the header, so that it holds for next week's file too. Where the header
 * cannot tell the column, it has the column's number, and holds only for the file of that id.
 * @typedef {{column: string, role: string, file?: string}} Correction
 */

/** Several columns can have one of these roles. */
const sharedRoles = ["metadata", "unused", "address"];

/**
 * Returns the corrections with one more. An earlier one for its column or its role gives way.
 * @param {Correction[]} corrections
 * @param {Correction} correction
 */
export const corrected = (corrections, correction) => [
  ...corrections.filter(({ column, role }) => column !== correction.column && (role !== correction.role || sharedRoles.includes(role))), correction,
];

/**
 * @param {Reading} reading
 * @param {number} number the column's
 * @param {string} role
 * @param {string} file
 * @returns {Correction}
 */
export function correctionOf({ columns = [] }, number, role, file) {
  const header = columns.find(({ column }) => column === number)?.header ?? "";
  /** @param {string} text */
  const letters = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const isUnique = columns.filter((other) => letters(other.header) === letters(header)).length === 1;
  return isUnique && !/:|^(column)?[\d\s]*$|^[A-Z]$/.test(header) ? { column: header, role } : { column: `${number}`, role, file };
}

/**
 * Returns corrections as the service takes them.
 * @param {Correction[]} corrections
 * @param {string | undefined} id the file's
 */
export const columnsOption = (corrections, id) =>
  corrections.filter(({ file = id }) => file === id).map(({ role, column }) => `${role}:${column}`).join(",");

/**
 * If a sheet was refused because it lacks a corrected column, this returns the option that named it, and a test for the corrections that can stay.
 * @param {unknown} error
 * @returns {{option: string, stays: (correction: Correction) => boolean} | undefined}
 */
export function lostColumns(error) {
  const { option, missing } = faultOf(error, "named_column_missing")?.values ?? {};
  return option && { option, stays: ({ column }) => !missing.includes(column) };
}

/**
 * Returns the options that a way out sets.
 * @param {Way} way
 * @param {Record<string, string>} options as they are now
 * @returns {Record<string, string>}
 */
export function optionsOf({ options: given = {}, unit }, options) {
  if (!unit) return given;
  return { ...given, units: [...withoutUnit(options.units, unit[0]), unit.join(":")].join(",") };
}

/** @type {(units: string | undefined, quantity: string) => string[]} */
export const withoutUnit = (units = "", quantity) => units.split(",").filter((unit) => unit && !unit.startsWith(`${quantity}:`));
