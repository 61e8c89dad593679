// The plan that is open: a job's or a saved one, with the planner's unsaved changes, priced by the service.

import { json, nothingIf, post, query, refusal, watch } from "../base/api.js";
import { difference, same } from "../base/values.js";
import { colour, facts, routeTitle } from "../base/words.js";
import { session } from "../state/session.js";
import { fetchJob, fetchVersion, forPlanner, withJob } from "./basis.js";
import { toursOf } from "./tours.js";

/** @import {PlanSummary, Priced, Tour} from "../base/types.js" */
/** @import {Basis} from "./basis.js" */
/** @import {Contents} from "./merge.js" */

/**
 * @typedef {object} Edits the part "routes" of a workspace
 * @property {Partial<Contents>} changes what is not saved
 * @property {number} version of the saved plan: the one that the changes were made to or, with none, the last that this browser saved
 * @property {string} [savedAs] for a job, the id of the plan that it has become
 */

/** @param {string} scope */
export const editsPart = (scope) => session.part(scope, "routes", /** @type {Edits} */ ({ changes: {}, version: 0 }));

/** @param {Edits} edits */
export const hasChanges = ({ changes }) => Object.keys(changes).length > 0;

/** So many sets of routes keep their price, for undo. */
const mostPrices = 30;

/** Work sends the event "change" whenever what it shows does. Its fields always belong together: they change once the new routes are priced. */
export class Work extends EventTarget {
  /** @type {Priced | undefined} the routes on show */
  state;
  /** @type {Priced | undefined} those before the last change */
  previous;
  /** @type {PlanSummary | undefined} the saved plan's latest version, if that is not the one that is open */
  newer;
  /** The job is running, and the server cannot be reached. */
  isCutOff = false;
  /** @type {Map<string, string>} by a route's name, so that it keeps its colour when another route goes */
  colours = new Map();
  /** @type {Map<string, Priced>} */
  #prices = new Map();
  /** @type {Promise<unknown>} */
  #turn = Promise.resolve();
  #watching = new AbortController();

  /**
   * @param {string} scope "jobs/ID", "plans/ID", or "plans/ID/versions/N" for a look at one version as it was
   * @param {Basis} basis
   * @param {(retry: () => Promise<unknown>) => void} run runs what the work does by itself, and shows any failure
   */
  constructor(scope, basis, run) {
    super();
    this.scope = scope;
    this.basis = basis;
    this.contents = basis.contents;
    this.run = run;
    this.part = editsPart(scope);
  }

  /**
   * Opens a plan, or a job, which it follows until it ends.
   * @param {string} scope
   * @param {Work["run"]} run
   * @returns {Promise<Work>}
   */
  static async open(scope, run) {
    const [kind, id, , version] = scope.split("/");
    const edits = editsPart(scope).value;
    if (edits.savedAs) {
      const work = await Work.open(`plans/${edits.savedAs}`, run).catch(nothingIf("no_such_plan"));
      if (work) return work;
      editsPart(scope).reset();
    }
    const work = new Work(scope, await (kind === "jobs" ? fetchJob(id) : fetchVersion(id, hasChanges(edits) ? edits.version : Number(version))), run);
    await work.#show();
    work.#listen();
    if (work.running) run(() => work.#follow(id));
    return work;
  }

  close() { this.#watching.abort(); }

  get depot() { return this.basis.depot; }
  get job() { return this.basis.job; }
  /** The version that is open or, for a job, the one that saving it replaces. */
  get saved() { return this.basis.saved; }
  get tours() { return this.contents.tours; }
  get name() { return this.contents.name; }
  get changes() { return difference(this.basis.contents, this.contents); }
  get running() { return this.job?.finished_at === null; }
  get edited() { return Object.keys(this.changes).length > 0; }
  get hasOtherRoutes() { return "tours" in this.changes || "pins" in this.changes; }
  get isSaved() { return !this.job && !this.edited; }
  get isOldVersion() { return this.scope.includes("/versions/"); }
  get orderedByHand() { return this.tours.filter(({ stops }) => stops.some(({ customer }) => this.contents.settings.placedByHand?.[customer] === true)); }

  /** Says which plan, which version and which days a figure is of. */
  get caption() {
    const version = this.job ? "not saved yet" : `version ${this.saved?.version}`;
    return facts([`“${this.name}”`, version + ("tours" in this.changes ? ", with your changes" : ""), this.depot.days]);
  }

  /**
   * Returns the address of one of the service's routes for the job, or for the version that is open, which someone else may have replaced.
   * @param {string} route
   * @param {Record<string, string | undefined>} [options]
   */
  path(route, options = {}) {
    return this.job ? `/v1/jobs/${this.job.id}/${route}?${query(options)}` : `/v1/plans/${this.saved?.id}/${route}?${query({ ...options, version: `${this.saved?.version}` })}`;
  }

  /** @param {string} name */
  colourOf(name) { return this.colours.get(name) ?? "currentColor"; }

  /** @param {string} name */
  titleOf(name) { return routeTitle(name, this.tours); }

  /**
   * Calls a listener now, and after each change.
   * @param {() => void} listener
   * @param {AbortSignal} signal
   */
  observe(listener, signal) {
    this.addEventListener("change", listener, { signal });
    listener();
  }

  /** @type {(routes: Tour[], signal?: AbortSignal) => Promise<Priced>} */
  price = (routes, signal) => post(this.path("evaluations"), { plan: { routes } }, { signal }).then(forPlanner);

  /**
   * Edits and saves wait their turn, so that each quick key press builds on the one before.
   * @template T
   * @param {() => Promise<T>} action
   */
  inTurn(action) {
    const turn = this.#turn.then(() => this.#show()).then(action);
    this.#turn = turn.catch(() => {});
    return turn;
  }

  /**
   * Makes an edit. If its routes cannot be priced, nothing changes.
   * @param {(contents: Contents) => Promise<string | undefined> | string | undefined} make it changes the copy that it is given, and returns the edit's label, or none for no edit
   * @param {string} [group]
   */
  edit(make, group) {
    return this.inTurn(async () => {
      const [contents, before] = [structuredClone(this.contents), this.part.value];
      const label = await make(contents);
      if (!label) return;
      const priced = await this.#priceOf(contents.tours);
      if (!same(before, this.part.value)) throw refusal("The plan was changed meanwhile, by Undo or in another tab. Make this change again.");
      const changes = difference(this.basis.contents, { ...contents, tours: toursOf(priced?.plan.routes ?? []), pins: [...new Set(contents.pins)].sort() });
      this.part.change(label, (edits) => Object.assign(edits, { changes, version: this.saved?.version ?? 0 }), { group });
      await this.#show();
    });
  }

  /**
   * Makes a version of a saved plan the one that is open. Call it in a turn.
   * @param {Basis} basis
   */
  async rebase(basis) {
    const scope = this.isOldVersion ? this.scope : `plans/${basis.saved?.id}`;
    // A step keeps its map and its place for as long as the depot is the same object.
    this.basis = basis.depot.fingerprint === this.depot.fingerprint ? { ...basis, depot: this.depot } : basis;
    this.#prices.clear();
    this.state = undefined;
    if ((this.newer?.version ?? 0) <= (basis.saved?.version ?? 0) || this.newer?.id !== basis.saved?.id) this.newer = undefined;
    if (scope !== this.scope) {
      Object.assign(this, { scope, part: editsPart(scope) });
      this.#listen();
    }
    await this.#show();
  }

  /** Finds out whether someone has saved a later version. */
  async lookForNewer() {
    if (!this.saved || this.job) return;
    const { versions: [latest] } = await json(`/v1/plans/${this.saved.id}/versions?limit=1`);
    // A save of this page's own may have ended meanwhile.
    await this.#turn;
    const newer = latest.id === this.saved.id && latest.version > this.saved.version ? latest : undefined;
    if (same(newer, this.newer)) return;
    this.newer = newer;
    this.dispatchEvent(new Event("newer"));
  }

  /** Undo and other tabs change the part, and the work follows it. */
  #listen() {
    this.#watching.abort();
    const { signal } = (this.#watching = new AbortController());
    this.part.addEventListener("change", () => this.run(() => this.inTurn(async () => {})), { signal });
  }

  /** @param {string} id */
  async #follow(id) {
    const broke = () => {
      this.isCutOff = true;
      this.#announce();
    };
    for await (const job of watch(id, this.#watching.signal, broke)) {
      this.isCutOff = false;
      await this.inTurn(async () => {
        this.basis = withJob(this.basis, job);
        this.colours.clear();
        await (job.plan ? this.#show() : this.#announce());
      });
    }
  }

  /** @param {Tour[]} tours */
  async #priceOf(tours) {
    if (same(tours, this.basis.contents.tours)) return this.basis.priced;
    const priced = this.#prices.get(JSON.stringify(tours)) ?? await this.price(tours);
    this.#prices.set(JSON.stringify(toursOf(priced.plan.routes)), priced);
    if (this.#prices.size > mostPrices) this.#prices.delete([...this.#prices.keys()][0]);
    return priced;
  }

  /**
   * Brings what is on show into line with the part.
   * @returns {Promise<void>}
   */
  async #show() {
    const edits = this.part.value;
    if (edits.savedAs) return this.rebase(await fetchVersion(edits.savedAs));
    const open = this.saved?.version ?? 0;
    if (!this.job && this.saved && (hasChanges(edits) ? edits.version !== open : edits.version > open)) return this.rebase(await fetchVersion(this.saved.id, edits.version));
    const contents = { ...this.basis.contents, ...(this.running ? {} : edits.changes) };
    const state = await this.#priceOf(contents.tours);
    if (state === this.state && same(contents, this.contents)) return undefined;
    Object.assign(this, { contents, state, previous: this.state });
    return this.#announce();
  }

  #announce() {
    for (const { name } of this.tours) {
      if (!this.colours.has(name)) this.colours.set(name, colour(this.colours.size));
    }
    this.dispatchEvent(new Event("change"));
  }
}
