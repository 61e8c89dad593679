// What the service has of a plan: a job's result, or one version of a saved plan. The planner's unsaved changes lie over it.

import { json, nothingIf } from "../base/api.js";
import { Depot } from "../base/depot.js";
import { isRecord } from "../base/values.js";
import { sourcePart } from "../sheets/start.js";
import { toursOf } from "./tours.js";

/** @import {Instance, Job, Priced, SavedPlan} from "../base/types.js" */
/** @import {Contents} from "./merge.js" */

/**
 * @typedef {object} Basis
 * @property {Depot} depot
 * @property {Contents} contents
 * @property {Priced} [priced] a job has none until it has found a plan
 * @property {Job} [job]
 * @property {SavedPlan} [saved] this version or, for a job, the version that it began from
 * @property {boolean} [constrained] the job had to respect earlier routes, so what it proved holds only among such plans
 */

/**
 * Names the routes, and leaves out what only steered a re-planning job: its price for moves, which nobody pays, and its pins, which are the planner's to move.
 * @type {(priced: Priced) => Priced}
 */
export function forPlanner({ plan, violations, warnings, warning_details }) {
  const tours = toursOf(plan.routes);
  const routes = plan.routes.map((route, i) => ({ ...route, name: tours[i].name }));
  return {
    plan: { ...plan, routes, expected_cost: plan.expected_cost - (plan.move_cost ?? 0) },
    violations: violations.filter(({ cause }) => cause !== "pinned"), warnings, warning_details,
  };
}

/** @param {Instance} instance */
const pinsOf = ({ customers }) => customers.filter(({ pinned }) => pinned).map(({ id }) => id).sort();

/**
 * The page's settings are under one key, since other programs can keep theirs with the plan too.
 * @param {SavedPlan | undefined} saved
 */
const keptWith = (saved) => ({ settings: isRecord(saved?.settings?.page) ? saved.settings.page : {}, currentRoutes: toursOf(saved?.current_routes ?? []) });

/**
 * @param {SavedPlan} saved
 * @returns {Promise<Basis>}
 */
export async function basisOf(saved) {
  const instance = await json(`/v1/plans/${saved.id}/instance?version=${saved.version}`);
  const priced = forPlanner(saved);
  return { depot: new Depot(instance), saved, priced, contents: { name: saved.name, tours: toursOf(priced.plan.routes), pins: pinsOf(instance), ...keptWith(saved) } };
}

/** @type {(id: string, version?: number) => Promise<SavedPlan>} */
const fetchSaved = (id, version) => json(`/v1/plans/${id}${version ? `?version=${version}` : ""}`);

/**
 * Fetches a version of a saved plan: by default the latest.
 * @type {(id: string, version?: number) => Promise<Basis>}
 */
export const fetchVersion = async (id, version) => basisOf(await fetchSaved(id, version));

/**
 * Returns a job's basis with its latest state.
 * @param {Basis} basis
 * @param {Job} job
 * @returns {Basis}
 */
export function withJob(basis, job) {
  const priced = job.plan ? forPlanner({ plan: job.plan, violations: [], warnings: job.warnings, warning_details: job.warning_details }) : undefined;
  return { ...basis, job, priced, contents: { ...basis.contents, tours: toursOf(priced?.plan.routes ?? []) } };
}

/**
 * @param {string} id
 * @returns {Promise<Basis>}
 */
export async function fetchJob(id) {
  /** @type {[Job, Instance]} */
  const [job, instance] = [await json(`/v1/jobs/${id}`), await json(`/v1/jobs/${id}/instance`)];
  // If the plan has been deleted since, the job is one for a new plan.
  const saved = job.based_on && await fetchSaved(job.based_on.plan, job.based_on.version).catch(nothingIf("no_such_plan"));
  const source = sourcePart(`jobs/${id}`).value;
  const { name, settings, currentRoutes } = { name: saved?.name || job.name || "Unnamed plan", ...keptWith(saved), ...source.carried };
  const contents = {
    name, tours: [], pins: pinsOf(instance), currentRoutes: source.currentRoutes ?? currentRoutes,
    settings: { ...settings, sheets: source.settings ?? settings.sheets, placedByHand: undefined },
  };
  const constrained = Boolean(instance.initial_plan && (instance.move_cost || contents.pins.length));
  return withJob({ depot: new Depot({ ...instance, initial_plan: undefined, move_cost: undefined }), contents, saved, constrained }, job);
}
