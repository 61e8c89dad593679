// A draft: the sheets that were dropped, and all that the planner has said about them. It makes a new plan, or updates a saved one.

import { postForm, query, refusal } from "../base/api.js";
import { difference, same } from "../base/values.js";
import { date, today } from "../base/words.js";
import { session } from "../state/session.js";
import { columnsOption } from "./reading.js";
import { blankSettings } from "./settings.js";
import { areValid, fleetOf } from "./vans.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {FileRef} from "../state/workspace.js" */
/** @import {Settings} from "./settings.js" */

/** @typedef {{file: FileRef, kinds: string[]}} Sheet a file, with what it holds. The first kind is the main one. */

/**
 * @typedef {object} DraftValue the part "sheets" of a workspace
 * @property {Sheet[]} sheets
 * @property {Partial<Settings>} said only what differs from the start, so that an update does not take back what a colleague saves meanwhile
 * @property {number} seconds to search for
 * @property {string} [moveCost] what a change of van must save, as it was typed
 * @property {boolean} example the sheets are made up
 */

/** @typedef {{id: string, version: number, depot: Depot, settings: Settings}} Start the version of a saved plan that a draft updates */

/** @returns {DraftValue} */
export const blankDraft = () => ({ sheets: [], said: {}, seconds: 30, example: false });

/** @param {string} scope "new", or "plans/ID" for an update */
export const draftPart = (scope) => session.part(scope, "sheets", blankDraft());

/**
 * Replaces all of a draft, in a way that can be undone.
 * @param {string} scope
 * @param {string} label
 * @param {Partial<DraftValue>} [values]
 */
export const restartDraft = (scope, label, values) => draftPart(scope).change(label, (value) => Object.assign(value, { moveCost: undefined }, blankDraft(), values));

/** The option that corrects the columns of each kind of sheet. */
export const columnOptions = { customers: "columns", history: "history_columns", plan: "plan_columns", vehicles: "vehicle_columns" };

/** The options that say how to read any sheet, and not what the instance is. */
const ofAnySheet = ["encoding", "decimal", "date_order"];

/** The options that are about the customers' sheet, and mean nothing to an update without one. */
const ofCustomersSheet = ["depot", "capacities", "repeats", "day_start", "sheet"];

/** An update keeps what it is not told of. These values tell it that an option was emptied. */
const emptied = { overload_risk: "0", late_risk: "0", partial: "false", weekday: "all", working_hours: "00:00-24:00" };

/** @param {Record<string, string>} options */
export const optionsForAnySheet = (options) => Object.fromEntries(Object.entries(options).filter(([name, value]) => value && ofAnySheet.includes(name)));

/**
 * Returns the part of the form that a reading or a fault is of. The service names a file for it, as in "history (orders.csv)".
 * @param {{file?: string}} place
 */
export const partOf = ({ file = "" }) => file.split(" ")[0] || "instance";

/** @param {FileRef} ref */
export function fileOf(ref) {
  const file = session.file(ref);
  if (!file) throw refusal(`This browser no longer has ${ref.name}. Drop it again.`);
  return file;
}

/** Draft reads a draft's value. It never changes: `with` returns another. */
export class Draft {
  /**
   * @param {DraftValue} value
   * @param {Start} [start]
   */
  constructor(value, start) {
    this.value = value;
    this.start = start;
    this.before = start?.settings ?? blankSettings();
    /** @type {Settings} */
    this.settings = { ...this.before, ...value.said, options: { ...this.before.options, ...value.said.options } };
  }

  /** @param {(settings: Settings, value: DraftValue) => void} update changes the copies that it is given */
  with(update) {
    const [settings, value] = [structuredClone(this.settings), structuredClone(this.value)];
    update(settings, value);
    const options = Object.entries(settings.options).filter(([name, text]) => text !== (this.before.options[name] ?? ""));
    value.said = { ...difference(this.before, settings), options: options.length ? Object.fromEntries(options) : undefined };
    return new Draft(value, this.start);
  }

  get isBlank() { return !this.value.sheets.length && same(this.value.said, {}); }

  /** It has what it takes to be read. */
  get hasCustomers() { return Boolean(this.start || this.sheet("customers")); }

  get hasValidVans() { return Boolean(this.sheet("vehicles")) || areValid(this.settings.vans); }

  /**
   * Returns the sheet that is used for a kind: the one that was dropped last.
   * @param {string} kind
   */
  sheet(kind) {
    return this.value.sheets.findLast(({ kinds }) => kinds.includes(kind));
  }

  /**
   * Returns the sheet that a reading or a fault is of.
   * @param {{file?: string}} place
   */
  sheetAt(place) {
    const part = partOf(place);
    return this.sheet(part === "instance" ? "customers" : part);
  }

  /** @param {string} kind */
  file(kind) {
    const sheet = this.sheet(kind);
    return sheet && fileOf(sheet.file);
  }

  /** @returns {ReturnType<typeof fleetOf>} */
  get #fleet() {
    const [{ vans, options: { max_distance: longest = "" } }, { before }] = [this.settings, this];
    const hadLongest = before.options.max_distance ?? "";
    // A saved plan's limit is among its vehicles already.
    const isUnchanged = longest === hadLongest && (this.sheet("vehicles") || same(vans, before.vans));
    if (isUnchanged) return { options: { max_distance: "" } };
    if (this.sheet("vehicles") || !vans.length) return { options: {} };
    // Options change a fleet of one kind, and cannot take a limit away.
    const isEmptied = Boolean(hadLongest && !longest) || Object.entries(before.vans[0] ?? {}).some(([key, text]) => text && !vans[0]?.[key]);
    return fleetOf(vans, longest, isEmptied || Boolean(this.start?.depot.vehicles.length));
  }

  /** The form that makes the instance. The service finds what else the customers' workbook holds by itself. */
  get parts() {
    const instance = this.file("customers");
    const others = ["history", "depots", "vehicles", "distances", "durations"].map((kind) => [kind, this.file(kind) === instance ? undefined : this.file(kind)]);
    const { sheet: vehicles } = this.#fleet;
    return { instance, ...Object.fromEntries(others), ...(vehicles && { vehicles }) };
  }

  /** @returns {Record<string, string>} */
  get options() {
    const { options, columns } = this.settings;
    const corrections = Object.entries(columnOptions).flatMap(([kind, option]) => {
      const sheet = this.sheet(kind);
      return sheet ? [[option, columnsOption(columns[kind] ?? [], sheet.file.id)]] : [];
    });
    return { ...(this.start ? this.#forUpdate(options, this.start) : { name: `Routes of ${date(today())}`, ...options }), ...this.#fleet.options, ...Object.fromEntries(corrections) };
  }

  /**
   * @param {Record<string, string>} options
   * @param {Start} start
   */
  #forUpdate(options, { version }) {
    const before = this.before.options;
    /** @param {string} name */
    const applies = (name) => this.sheet("customers") || !(ofCustomersSheet.includes(name) || (name === "roads" && before.roads));
    const cleared = Object.entries(emptied).filter(([name]) => before[name] && !options[name]);
    return { ...Object.fromEntries([...Object.entries(options).filter(([name]) => applies(name)), ...cleared]), version: `${version}`, carry_over: "true" };
  }

  /**
   * Sends the draft to the service, to be read ("instances") or planned ("jobs").
   * @param {"instances" | "jobs"} route
   * @param {{options?: Record<string, string>, parts?: Record<string, unknown>, signal?: AbortSignal, idempotencyKey?: string}} [more]
   */
  send(route, { options, parts, signal, idempotencyKey } = {}) {
    const path = this.start ? `/v1/plans/${this.start.id}/${route}` : `/v1/${route}`;
    return postForm(`${path}?${query({ ...this.options, ...options })}`, { ...this.parts, ...parts }, signal, idempotencyKey);
  }
}
