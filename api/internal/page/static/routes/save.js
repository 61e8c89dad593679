// Saving a plan: as a new one, or as the next version. A save whose reply was lost is sent again, and never made twice.

import { faultOf, once } from "../base/api.js";
import { difference, same } from "../base/values.js";
import { askName } from "../base/widgets.js";
import { draftPart, restartDraft } from "../sheets/draft.js";
import { sourcePart } from "../sheets/start.js";
import { Outbox } from "../state/outbox.js";
import { session } from "../state/session.js";
import { basisOf, fetchVersion } from "./basis.js";
import { askToMerge } from "./conflict.js";
import { carriedOnto } from "./merge.js";
import { within } from "./tours.js";
import { editsPart, hasChanges } from "./work.js";

/** @import {SavedPlan} from "../base/types.js" */
/** @import {Basis} from "./basis.js" */
/** @import {Contents} from "./merge.js" */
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
 * Moves a job's workspace to the plan that it has become, and clears the draft that the job has used up.
 * @param {string} job its scope
 * @param {SavedPlan} saved
 */
function handOver(job, saved) {
  const source = sourcePart(job).value;
  if (source.scope && same(draftPart(source.scope).value, source.typed)) restartDraft(source.scope, `Cleared the sheets, since “${saved.name}” is saved`);
  session.copy(job, `plans/${saved.id}`, ["source", "compare"]);
}

/**
 * Returns a version that a job has become, with any changes that the planner made to the saved plan while the job ran.
 * @param {Work} work the job's
 * @param {Basis} basis
 */
async function withChangesMeanwhile(work, basis) {
  const [{ id = "" } = {}, { carried }] = [basis.saved, sourcePart(work.scope).value];
  const edits = editsPart(`plans/${id}`).value;
  const { changes, version } = edits;
  if (!hasChanges(edits) || same(changes, carried)) return basis.contents;
  const { contents } = await fetchVersion(id, version);
  return carriedOnto({ ...contents, ...(version === work.saved?.version && carried) }, { ...contents, ...changes }, basis);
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
  const [basis, contents] = await outboxOf(work).send(request, async (idempotencyKey) => {
    const stored = await basisOf(await once(after ? `/v1/plans/${after.id}` : "/v1/plans", { ...how, body: JSON.stringify(body), idempotencyKey }));
    return /** @type {const} */ ([stored, work.job ? await withChangesMeanwhile(work, stored) : stored.contents]);
  });
  const saved = /** @type {SavedPlan} */ (basis.saved);
  const [from, to] = [work.part, editsPart(`plans/${saved.id}`)];
  // She may have gone on editing, in another tab or while the reply was lost.
  const changes = difference(basis.contents, carriedOnto(shown, { ...work.basis.contents, ...from.value.changes }, { ...basis, contents }));
  if (work.job) handOver(work.scope, saved);
  if (from !== to) from.reset(work.job && { savedAs: saved.id });
  to.reset({ changes, version: saved.version });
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
  const tours = within(merged.contents.tours, (merged.instance === "mine" ? work : latest).depot);
  const body = { ...bodyOf({ ...merged.contents, tours }, latest.saved), job: merged.instance === "mine" ? work.job?.id : undefined };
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
    const why = (faultOf(error, "no_such_plan") && "Someone has deleted the plan.") || (faultOf(error, "too_many_versions") && "The plan has as many versions as it may.");
    if (!why) throw error;
    await saveAsNew(work, work.name, `${why} Yours can be saved as a new plan.`);
    // The new plan takes the old one's place, so the rest of her work goes with it.
    if (work.saved?.id !== saved.id) session.copy(`plans/${saved.id}`, work.scope, ["today", "sheets"]);
  }
});
