// The plan that is open: a job's or a saved one, with the edits that have been made to it.

import { json, post, watch } from "../base/api.js";
import { Depot } from "../base/depot.js";
import { colour } from "../base/words.js";
import { draft } from "../sheets/draft.js";
import { toursOf } from "./tours.js";

/** @import {Job, Priced, SavedPlan, Tour} from "../base/types.js" */

/**
 * @typedef {{label: string, tours?: Tour[]}} Edit with no tours, only the pins change
 * @typedef {Priced & {pins: Set<string>, label: string}} State the plan after one edit, which the label describes
 */

/**
 * Names the routes, and leaves out what only steered a re-planning job: its price for moves, which nobody pays, and its pins, which are the planner's to move.
 * @type {(priced: Priced) => Priced}
 */
function forPlanner({ plan, violations, warnings, warning_details }) {
  const tours = toursOf(plan.routes);
  const routes = plan.routes.map((route, i) => ({ ...route, name: tours[i].name }));
  return {
    plan: { ...plan, routes, expected_cost: plan.expected_cost - (plan.move_cost ?? 0) },
    violations: violations.filter(({ cause }) => cause !== "pinned"), warnings, warning_details,
  };
}

/** Work sends the event "change" whenever its job or its plan does. */
export class Work extends EventTarget {
  /** @type {Job | undefined} */
  job;
  /** @type {{id: string, name: string, version: number} | undefined} what saving replaces */
  saved;
  /** @type {State[]} the first is the plan as it was opened or last saved */
  states = [];
  position = 0;
  /** Its job had to respect earlier routes, so what it proved holds only among such plans. */
  constrained = false;
  /** @type {Map<string, string>} by a route's name, so that it keeps its colour when another route goes */
  colours = new Map();
  /** @type {Promise<unknown>} */
  editing = Promise.resolve();

  /**
   * @param {string} scope "jobs/ID" or "plans/ID"
   * @param {Depot} depot
   */
  constructor(scope, depot) {
    super();
    this.scope = scope;
    this.depot = depot;
  }

  /**
   * Opens a plan, or a job, which it follows until it ends.
   * @param {string} scope
   * @param {AbortSignal} signal
   * @param {(error: unknown) => void} lost hears if the job cannot be followed to its end
   */
  static async open(scope, signal, lost) {
    /** @type {Job & SavedPlan} */
    const found = await json(`/v1/${scope}`, { signal });
    const isJob = scope.startsWith("jobs/");
    const instance = await json(`/v1/${scope}/instance${isJob ? "" : `?version=${found.version}`}`, { signal });
    const work = new Work(scope, new Depot({ ...instance, initial_plan: undefined, move_cost: undefined }));
    work.constrained = Boolean(instance.initial_plan && (instance.move_cost || work.depot.instance.customers.some(({ pinned }) => pinned)));
    if (isJob) {
      work.saved = work.fromDraft ? draft.renews : undefined;
      work.takeJob(found);
      if (work.running) work.follow(found.id, signal).catch(lost);
    } else {
      work.takeSaved(found, work.depot);
    }
    if (work.state && !work.running) await work.restoreEdits();
    return work;
  }

  /** @returns {State | undefined} */
  get state() { return this.states[this.position]; }
  get tours() { return toursOf(this.state?.plan.routes ?? []); }
  get name() { return this.saved?.name || this.job?.name || "Unnamed plan"; }
  get running() { return this.job?.finished_at === null; }
  get edited() { return this.position > 0; }
  get isSaved() { return !this.job && !this.edited; }
  /** The sheets that it was made from are still at hand. */
  get fromDraft() { return draft.made.includes(this.scope); }

  /** @param {string} name */
  colourOf(name) {
    return this.colours.get(name) ?? "currentColor";
  }

  /**
   * @param {string} old
   * @param {string} name
   */
  shareColour(old, name) {
    this.colours.set(name, this.colourOf(old));
  }

  /**
   * Calls a listener now, and after each change.
   * @param {() => void} listener
   * @param {AbortSignal} signal
   */
  observe(listener, signal) {
    this.addEventListener("change", listener, { signal });
    listener();
  }

  /**
   * @param {string} id
   * @param {AbortSignal} signal
   */
  async follow(id, signal) {
    for await (const job of watch(id, signal)) this.takeJob(job);
  }

  /** @param {Job} job */
  takeJob(job) {
    this.job = job;
    this.begin(job.plan && { plan: job.plan, violations: [], warnings: job.warnings, warning_details: job.warning_details });
  }

  /**
   * @param {SavedPlan} saved
   * @param {Depot} depot that version's
   */
  takeSaved(saved, depot) {
    const { id, name, version } = saved;
    Object.assign(this, { scope: `plans/${id}`, saved: { id, name, version }, job: undefined, depot });
    this.begin(saved);
  }

  /** @param {Priced | null} priced */
  begin(priced) {
    const pins = new Set(this.depot.instance.customers.filter(({ pinned }) => pinned).map(({ id }) => id));
    this.states = priced ? [{ ...forPlanner(priced), pins, label: "" }] : [];
    this.position = 0;
    this.colours.clear();
    this.announce();
  }

  announce() {
    for (const { name } of this.tours) {
      if (!this.colours.has(name)) this.colours.set(name, colour(this.colours.size));
    }
    this.dispatchEvent(new Event("change"));
  }

  /**
   * Prices routes on the job's customers, or on those of a version of the saved plan: by default the open one, which someone else may have replaced.
   * @type {(routes: Tour[], options?: {version?: number, signal?: AbortSignal}) => Promise<Priced>}
   */
  price = (routes, { version = this.saved?.version, signal } = {}) =>
    post(`/v1/${this.scope}/evaluations${this.job ? "" : `?version=${version}`}`, { plan: { routes } }, { signal }).then(forPlanner);

  /**
   * Edits and saves wait their turn, so that each quick key press builds on the one before.
   * @param {() => Promise<void>} action
   */
  inTurn(action) {
    const turn = this.editing.then(action);
    this.editing = turn.catch(() => {});
    return turn;
  }

  /**
   * Makes an edit and prices it.
   * @param {(tours: Tour[], pins: Set<string>) => Promise<Edit | undefined> | Edit | undefined} make it may change the pins that it is given
   */
  edit(make) {
    return this.inTurn(async () => {
      const before = this.states[this.position];
      const pins = new Set(before.pins);
      const edit = await make(this.tours, pins);
      if (!edit) return;
      const priced = edit.tours ? await this.price(edit.tours) : before;
      this.push({ ...priced, pins, label: edit.label });
    });
  }

  /** @param {State} state */
  push(state) {
    this.states = [...this.states.slice(0, this.position + 1), state];
    this.step(1);
  }

  /** @param {number} steps −1 undoes, and 1 redoes */
  step(steps) {
    if (!this.states[this.position + steps]) return;
    this.position += steps;
    this.keepEdits();
    this.announce();
  }

  /** Keeps unsaved edits for as long as the tab is open, through a reload or a look at another plan. */
  keepEdits() {
    const edits = { version: this.saved?.version, tours: this.tours, pins: [...(this.state?.pins ?? [])] };
    try {
      if (this.edited) sessionStorage.setItem(this.scope, JSON.stringify(edits));
      else this.forgetEdits();
    } catch {
      // The store is full. The page still warns before it is left.
    }
  }

  forgetEdits() {
    sessionStorage.removeItem(this.scope);
  }

  /** Goes back to the version that the edits were made on, so that saving meets any conflict. */
  async restoreEdits() {
    const edits = JSON.parse(sessionStorage.getItem(this.scope) ?? "null");
    if (!edits) return;
    if (!this.job && edits.version !== this.saved?.version) this.takeSaved(...await this.version(edits.version));
    await this.replace("Brought back your unsaved changes", edits.tours, edits.pins);
  }

  /**
   * @param {string} label
   * @param {Tour[]} tours
   * @param {Iterable<string>} pinned
   */
  replace(label, tours, pinned) {
    return this.edit((_, pins) => {
      pins.clear();
      for (const customer of pinned) pins.add(customer);
      return { label, tours };
    });
  }

  /**
   * Fetches a version of the saved plan: by default the latest.
   * @param {number} [number]
   * @returns {Promise<[SavedPlan, Depot]>}
   */
  async version(number) {
    const path = `/v1/plans/${this.saved?.id}`;
    const saved = await json(number ? `${path}?version=${number}` : path);
    return [saved, new Depot(await json(`${path}/instance?version=${saved.version}`))];
  }
}
