// Saving a plan: as a new one, or as the next version. A save whose reply was lost is sent again, and never made twice.

import { faultOf, once } from "../base/api.js";
import { difference, same } from "../base/values.js";
import { askName } from "../base/widgets.js";
import { blankDraft, draftPart } from "../sheets/draft.js";
import { sourcePart } from "../sheets/start.js";
import { Outbox } from "../state/outbox.js";
import { session } from "../state/session.js";
import { basisOf, fetchVersion } from "./basis.js";
import { askToMerge } from "./conflict.js";
import { merge } from "./merge.js";
import { editsPart } from "./work.js";

/** @import {SavedPlan} from "../base/types.js" */
/** @import {Contents, Version} from "./merge.js" */
/** @import {Work} from "./work.js" */

/**
 * @typedef {object} Save
 * @property {{id: string, version: number}} [after] the version that it is to follow. With none, it makes a new plan.
 * @property {object} body
 * @property {Contents} shown what the planner had on screen
 */

/** @type {(work: Work) => Outbox<Save>} */
const outboxOf = (work) => new Outbox(work.scope, "save");

/**
 * @param {Contents} contents
 * @param {SavedPlan | undefined} earlier the version whose other settings are to stay
 */
const bodyOf = ({ name, tours, pins, settings, currentRoutes }, earlier) =>
  ({ name, plan: { routes: tours }, pinned: pins, settings: { ...earlier?.settings, page: settings }, current_routes: currentRoutes });

/**
 * Moves a job's workspace to the plan that it has become, and clears what the job has used up: its draft, and the changes that it took over.
 * @param {string} job its scope
 * @param {SavedPlan} saved
 */
function handOver(job, saved) {
  const [plan, source] = [`plans/${saved.id}`, sourcePart(job).value];
  if (source.scope && same(draftPart(source.scope).value, source.typed)) {
    draftPart(source.scope).change(`Cleared the sheets, since “${saved.name}” is saved`, (value) => Object.assign(value, { moveCost: undefined }, blankDraft()));
  }
  if (source.scope && same(editsPart(source.scope).value.changes, source.carried)) editsPart(source.scope).reset();
  session.copy(job, plan, ["source", "compare"].filter((name) => session.scopesWith(name).includes(job)));
}

/**
 * Sends a save, and makes what was stored the plan that is open. Call it in the work's turn.
 * @param {Work} work
 * @param {Save} request
 */
async function send(work, request) {
  const { after, body, shown } = request;
  const how = after && { method: "PUT", headers: { "If-Match": `"${after.version}"` } };
  // The request stays in the outbox until the new version is at hand, so that a failure to fetch that cannot save it twice.
  const basis = await outboxOf(work).send(request, async (idempotencyKey) =>
    basisOf(await once(after ? `/v1/plans/${after.id}` : "/v1/plans", { ...how, body: JSON.stringify(body), idempotencyKey })));
  const saved = /** @type {SavedPlan} */ (basis.saved);
  // She may have gone on editing while the reply was lost.
  const versions = /** @type {[Version, Version, Version]} */ ([shown, work.contents, basis.contents].map((contents) => ({ ...contents, instance: "" })));
  const later = same(shown, work.contents) ? {} : difference(basis.contents, merge(versions, {}, (_, id) => basis.depot.customers.has(id)).contents);
  const [from, to] = [work.part, editsPart(`plans/${saved.id}`)];
  if (work.job) handOver(work.scope, saved);
  if (from !== to) from.reset(work.job && { savedAs: saved.id });
  // Changes that were made to the plan while a job of it ran are still hers to save.
  if (from === to || same(to.value.changes, {})) to.reset({ changes: later, version: saved.version });
  await work.rebase(basis);
}

/**
 * Sends again a save whose outcome is not known. If the service refuses it now, it was never made.
 * @param {Work} work
 */
async function settle(work) {
  const { inDoubt } = outboxOf(work);
  if (inDoubt) await send(work, inDoubt).catch((error) => outboxOf(work).inDoubt && Promise.reject(error));
}

/** @param {Work} work */
export const finishSaving = (work) => work.inTurn(() => settle(work));

/**
 * @param {Work} work
 * @param {string} suggestion
 * @param {string} [note]
 */
async function saveAsNew(work, suggestion, note = "A saved plan is kept, with every earlier version, until you delete it.") {
  const name = await askName("Save the plan", suggestion, note);
  const instance = work.job ? { job: work.job.id } : { instance: work.depot.instance };
  if (name) await send(work, { shown: work.contents, body: { ...bodyOf({ ...work.contents, name }, work.saved), ...instance } });
}

/**
 * @param {Work} work
 * @param {SavedPlan} saved the version that the work began from
 * @returns {Promise<void>}
 */
async function saveMerged(work, saved) {
  const [base, latest] = await Promise.all([fetchVersion(saved.id, saved.version), fetchVersion(saved.id)]);
  const merged = await askToMerge(base, work, latest);
  if (merged === "copy") return saveAsNew(work, `${work.name} (copy)`);
  if (!merged) return undefined;
  const body = { ...bodyOf(merged.contents, latest.saved), job: merged.instance === "mine" ? work.job?.id : undefined };
  return send(work, { after: { id: saved.id, version: latest.saved?.version ?? 0 }, shown: work.contents, body })
    .catch((error) => (faultOf(error, "stale_version") ? saveMerged(work, saved) : Promise.reject(error)));
}

/**
 * Saves the plan as its next version, or else as a new plan.
 * @param {Work} work
 */
export const save = (work) => work.inTurn(async () => {
  await settle(work);
  const { saved, contents } = work;
  if (work.isSaved) return;
  if (!saved) return saveAsNew(work, work.name);
  try {
    await send(work, { after: { id: saved.id, version: saved.version }, shown: contents, body: { ...bodyOf(contents, saved), job: work.job?.id } });
  } catch (error) {
    if (faultOf(error, "stale_version")) return saveMerged(work, saved);
    if (faultOf(error, "no_such_plan")) return saveAsNew(work, work.name, "Someone has deleted the plan. Yours can be saved as a new one.");
    if (faultOf(error, "too_many_versions")) return saveAsNew(work, `${work.name} (continued)`, "The plan has as many versions as it may. Yours can be saved as a new plan.");
    throw error;
  }
});
