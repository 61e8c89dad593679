// Saving a plan, and what happens when someone else has saved it meanwhile.

import { json, post, Refusal } from "../base/api.js";
import { Depot } from "../base/depot.js";
import { html } from "../base/dom.js";
import { notice } from "../base/notices.js";
import { ask, field, muted } from "../base/widgets.js";
import { moment, plural, routeTitle } from "../base/words.js";
import { draft } from "../sheets/draft.js";
import { changes, merged, toursOf } from "./tours.js";

/** @import {SavedPlan} from "../base/types.js" */
/** @import {Change} from "./tours.js" */
/** @import {Work} from "./work.js" */

const staleVersion = 412;

/** @param {Change} change */
export function describeChange({ customer, from, to }) {
  if (!to) return `${customer}: taken off the routes`;
  if (!from) return `${customer}: added to ${routeTitle(to)}`;
  return from === to ? `${customer}: moved within ${routeTitle(to)}` : `${customer}: from ${routeTitle(from)} to ${routeTitle(to)}`;
}

/**
 * Returns the name that the planner gives, or "".
 * @param {string} title
 * @param {string} suggestion
 * @param {string} [note]
 */
export async function askName(title, suggestion, note) {
  const input = html("input", { id: "name", value: suggestion, required: true, pattern: ".*\\S.*", onfocus: (event) => event.target.select() });
  return await ask(title, [field("Name", input, note)], { save: "Save" }) && input.value.trim();
}

/**
 * Has the plan stored, and makes what was stored the plan that is open. An edit that comes meanwhile is made on that.
 * @param {Work} work
 * @param {(contents: object) => Promise<SavedPlan>} send
 */
function store(work, send) {
  return work.inTurn(async () => {
    const { instance } = work.depot;
    const pins = work.state?.pins ?? new Set();
    const saved = await send({ plan: { routes: work.tours }, pinned: [...pins], job: work.job?.id });
    const customers = instance.customers.map((customer) => ({ ...customer, pinned: pins.has(customer.id) }));
    if (work.fromDraft) draft.led(`plans/${saved.id}`);
    work.forgetEdits();
    work.takeSaved(saved, new Depot({ ...instance, customers }));
  });
}

/**
 * @param {Work} work
 * @param {string} suggestion
 */
export async function saveAsNew(work, suggestion) {
  const name = await askName("Save the plan", suggestion, "A saved plan is kept, with every earlier version, until you delete it.");
  if (name) await store(work, (contents) => post("/v1/plans", { name, ...contents, instance: work.job ? undefined : work.depot.instance }));
}

/**
 * Saves the plan as its next version, or else as a new plan.
 * @param {Work} work
 * @param {{name?: string}} [more]
 * @returns {Promise<void>}
 */
export async function save(work, more = {}) {
  await work.editing;
  if (!work.saved) return saveAsNew(work, work.name);
  try {
    // The version is read in the save's turn, since a save just before it makes a new one.
    await store(work, (contents) => json(`/v1/plans/${work.saved?.id}`, { method: "PUT", headers: { "If-Match": `"${work.saved?.version}"` }, body: JSON.stringify({ ...contents, ...more }) }));
  } catch (error) {
    if (error instanceof Refusal && error.status === 404 && !work.job) return saveAsNew(work, work.name); // Someone has deleted it.
    if (!(error instanceof Refusal && error.status === staleVersion)) throw error;
    await resolveConflict(work);
  }
}

/** @param {Work} work */
async function resolveConflict(work) {
  const [[original], [latest, depot]] = await Promise.all([work.version(work.saved?.version), work.version()]);
  const [base, mine, theirs] = [toursOf(original.plan.routes), work.tours, toursOf(latest.plan.routes)];
  const [myChanges, theirChanges] = [changes(base, mine), changes(base, theirs)];
  const both = myChanges.filter(({ customer }) => theirChanges.some((change) => change.customer === customer));
  // A job brings its own customers, so its routes cannot be laid over another version's.
  /** @type {Record<string, string>} */
  const first = work.job ? { next: `Save mine as version ${latest.version + 1}` } : { merge: "Keep both sets of changes" };
  const answer = await ask("Someone else has saved this plan", [
    html("p", {}, [`You started from version ${original.version}, and version ${latest.version} was saved on ${moment(latest.updated_at)}. Yours is not saved yet. Nothing is lost, whichever you choose.`]),
    notice("info", `They changed ${plural(theirChanges.length, "stop")}`, theirChanges.map(describeChange)) || muted("They moved no stop."),
    notice("info", `You changed ${plural(myChanges.length, "stop")}`, myChanges.map(describeChange)),
    notice("warn", "You both moved these; your choice will stand", both.map(({ customer }) => customer)),
  ], { ...first, copy: "Save mine as a separate plan" });
  if (answer === "copy") await saveAsNew(work, `${work.name} (copy)`);
  if (answer === "next") {
    work.saved = latest;
    await save(work);
  }
  if (answer === "merge") {
    const [was, is] = [work.states[0].pins, work.states[work.position].pins];
    const pins = depot.instance.customers.filter(({ id, pinned }) => (was.has(id) === is.has(id) ? pinned : is.has(id))).map(({ id }) => id);
    const tours = merged(base, mine, theirs);
    // It is priced before anything is let go of, so that a failure leaves the edits as they were.
    const priced = await work.price(tours, { version: latest.version });
    work.takeSaved(latest, depot);
    work.push({ ...priced, pins: new Set(pins), label: `Added your changes to version ${latest.version}. Check the result, then save` });
  }
}
