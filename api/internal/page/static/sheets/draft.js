// The draft: the sheets that were dropped, and all that the planner has said about them.

import { call, json, postForm, query, Refusal, refusal } from "../base/api.js";
import { keep, recall } from "../base/storage.js";
import { date, today } from "../base/words.js";
import { fleetOf } from "./vans.js";

/** @import {Job} from "../base/types.js" */
/** @import {Van} from "./vans.js" */

/**
 * @typedef {object} Sheet
 * @property {File} file
 * @property {string[]} kinds what it holds; the first is the main one
 * @property {Record<string, Record<number, string>>} [roles] corrections: for each kind, the roles of some columns
 */

/** The option that corrects the columns of each kind of sheet. */
const columnOptions = { customers: "columns", history: "history_columns", plan: "plan_columns", vehicles: "vehicle_columns" };

/** @param {Record<number, string>} roles */
export const columnsOption = (roles = {}) => Object.entries(roles).map(([column, role]) => `${role}:${column}`).join(",");

/** The options that say how to read any sheet, and not what the instance is. */
const ofAnySheet = ["encoding", "decimal", "date_order", "history_sheet", "history_columns", "plan_columns"];

/**
 * Asks the service what a file holds. It holds nothing if it cannot be opened.
 * @param {File} file
 * @returns {Promise<string[]>}
 */
export async function identify(file) {
  try {
    /** @type {{contents: {kind: string}[]}} */
    const { contents } = await json(`/v1/contents?${query({ filename: file.name })}`, { method: "POST", body: file });
    const kinds = [...new Set(contents.map(({ kind }) => kind))];
    return kinds.toSorted((a, b) => Number(b === "customers") - Number(a === "customers"));
  } catch (error) {
    if (error instanceof Refusal && [400, 422].includes(error.status)) return [];
    throw error;
  }
}

/**
 * A copy stays readable when the file on the disk is saved again.
 * @param {File} file
 */
const copyOf = (file) => file.arrayBuffer().then((contents) => new File([contents], file.name), () => {
  throw refusal(`${file.name} cannot be read. If it is a folder, drop the files in it.`);
});

export class Draft {
  /** @type {Sheet[]} */
  sheets = [];
  /** @type {Record<string, string>} the service's options, by their own names */
  options = {};
  /** @type {Van[]} */
  vans = [{}];
  seconds = 30;
  /** @type {{id: string, name: string, version: number} | undefined} the saved plan that these sheets bring up to date */
  renews;
  /** What moving a customer to another route must save, in the unit of the objective. */
  moveCost = 0;
  /** The sheets are made up. */
  example = false;
  /** @type {string[]} the jobs and plans that were made from the draft as it now is, as in "jobs/ID" */
  made = [];

  /** Keeps the draft in the browser, and tells the window of it with the event "draft". */
  store() {
    keep({ ...this });
    dispatchEvent(new Event("draft"));
  }

  /** @param {Partial<Draft>} [values] */
  restart(values = {}) {
    Object.assign(this, new Draft(), values);
    this.store();
  }

  /** Notes a change, after which earlier plans are no longer this draft's. */
  changed() {
    this.made = [];
    this.store();
  }

  /** @param {string} scope */
  led(scope) {
    this.made.push(scope);
    this.store();
  }

  /** @param {File[]} files */
  async add(files) {
    const copies = await Promise.all(files.map(copyOf));
    const kinds = await Promise.all(copies.map(identify));
    // An example's history and vans must not carry over to the planner's own customers.
    if (this.example && kinds.flat().includes("customers")) this.restart();
    const added = copies.map((file, i) => ({ file, kinds: kinds[i] }));
    this.sheets = [...this.sheets.filter(({ file }) => !copies.some(({ name }) => name === file.name)), ...added];
    const unknown = added.find((sheet) => !sheet.kinds.length);
    if (unknown && !this.file("customers")) unknown.kinds = ["customers"];
    this.changed();
  }

  /**
   * Returns the sheet that is used for a kind: the one that was dropped last.
   * @param {string} kind
   */
  sheet(kind) {
    return this.sheets.findLast(({ kinds }) => kinds.includes(kind));
  }

  /** @param {string} kind */
  file(kind) {
    return this.sheet(kind)?.file;
  }

  /** The form that makes the instance. The service finds what else the customers' workbook holds by itself. */
  get parts() {
    const instance = this.file("customers");
    const others = ["history", "depots", "vehicles", "distances", "durations"].map((kind) => [kind, this.file(kind) === instance ? undefined : this.file(kind)]);
    return { instance, ...Object.fromEntries(others), ...(this.fleet.sheet && { vehicles: this.fleet.sheet }) };
  }

  get fleet() {
    return fleetOf(this.file("vehicles") ? [] : this.vans);
  }

  /** @returns {Record<string, string>} */
  get allOptions() {
    const corrections = Object.entries(columnOptions).map(([kind, option]) => [option, columnsOption(this.sheet(kind)?.roles?.[kind])]);
    return { name: `Routes of ${date(today())}`, ...this.options, ...this.fleet.options, ...Object.fromEntries(corrections) };
  }

  /** The options for reading a history or routes beside an instance that has been read already. */
  get sheetOptions() {
    return Object.fromEntries(Object.entries(this.allOptions).filter(([name]) => ofAnySheet.includes(name)));
  }

  /**
   * Sends the draft to a route of the service.
   * @param {string} path
   * @param {Record<string, string>} [options]
   * @param {AbortSignal} [signal]
   * @param {Record<string, unknown>} [parts]
   */
  send(path, options, signal, parts) {
    return postForm(`${path}?${query({ ...this.allOptions, ...options })}`, { ...this.parts, ...parts }, signal);
  }

  /** Starts planning, and returns the job's scope. */
  async plan() {
    const time_limit = `${this.seconds}s`;
    if (this.renews) this.renews.version = (await json(`/v1/plans/${this.renews.id}`)).version;
    /** @type {Job} */
    const job = await (this.renews ? this.send(`/v1/plans/${this.renews.id}/jobs`, { time_limit, move_cost: `${this.moveCost}` }) : this.send("/v1/jobs", { time_limit }));
    this.led(`jobs/${job.id}`);
    return `jobs/${job.id}`;
  }

  /**
   * Starts again from some of the made-up files.
   * @param {Record<string, string>} paths by kind
   * @param {Partial<Draft>} values
   */
  async loadExample(paths, values) {
    const sheets = await Promise.all(Object.entries(paths).map(async ([kind, path]) => {
      const contents = await (await call(`/examples/${path}`)).blob();
      return { file: new File([contents], path.replace(/.*\//, "")), kinds: [kind] };
    }));
    this.restart({ ...structuredClone(values), sheets, example: true });
  }
}

/** @type {Draft} */
export const draft = Object.assign(new Draft(), await recall());
