// Starting the search from a draft. The job's workspace gets a copy of the draft, which later changes to that do not touch.

import { same } from "../base/values.js";
import { moveCostOf } from "../adjust/replan.js";
import { only, within } from "../routes/tours.js";
import { Outbox } from "../state/outbox.js";
import { session } from "../state/session.js";
import { newId } from "../state/workspace.js";
import { draftPart } from "./draft.js";
import { settingsToKeep } from "./settings.js";

/** @import {Job} from "../base/types.js" */
/** @import {Contents} from "../routes/merge.js" */
/** @import {Check} from "./check.js" */
/** @import {DraftValue} from "./draft.js" */
/** @import {DraftEditor} from "./editor.js" */
/** @import {KeptSettings} from "./settings.js" */

/**
 * @typedef {object} Source the part "source" of a workspace: what its job or its plan was made from
 * @property {string} scope the draft's, or "" if it was not made in this browser
 * @property {DraftValue} [typed] the draft as it stood
 * @property {DraftValue} [read] the same, as it was read
 * @property {KeptSettings} [settings]
 * @property {Contents["currentRoutes"]} [currentRoutes] if the draft had a sheet of them
 * @property {Partial<Contents>} [carried] the saved plan's unsaved changes that the job took over
 */

/** @param {string} scope */
export const sourcePart = (scope) => session.part(scope, "source", /** @type {Source} */ ({ scope: "" }));

/** @param {string} scope a draft's */
const lastSearch = (scope) => session.part(scope, "search", { job: "" });

/**
 * Returns the scope of the job that was started from a draft as it now stands, or "".
 * @param {string} scope
 */
export function searchOf(scope) {
  const { job } = lastSearch(scope).value;
  return job && same(sourcePart(job).value.typed, draftPart(scope).value) ? job : "";
}

/**
 * Returns what an update's job is given besides the sheets: the routes and the pins as they are on screen, and what a move must save.
 * @param {DraftEditor} editor
 * @param {Check} check
 */
function ofUpdate({ work, part }, { depot }) {
  if (!work || !depot) return {};
  const moveCost = moveCostOf(depot, part.value.moveCost);
  /** @param {string} id */
  const stays = (id) => depot.customers.has(id);
  const parts = work.hasOtherRoutes ? { plan: { routes: within(only(work.tours, stays), depot) }, pinned: work.contents.pins.filter(stays) } : {};
  return { options: { move_cost: `${moveCost}`, name: work.name }, parts };
}

/**
 * Starts planning, and returns the job's scope.
 * @param {DraftEditor} editor
 * @param {Check} check of its draft
 */
export async function startSearch(editor, check) {
  const { scope, work, part: { value: typed } } = editor;
  const { draft, currentRoutes } = check;
  const update = ofUpdate(editor, check);
  const request = { options: { ...draft.options, ...update.options, time_limit: `${typed.seconds}s` }, parts: update.parts };
  /** @type {Job} */
  const job = await new Outbox(scope, "search").send({ request, typed }, (idempotencyKey) => draft.send("jobs", { ...request, idempotencyKey }));
  const read = { ...typed, said: draft.value.said };
  sourcePart(`jobs/${job.id}`).reset({ scope, typed, read, settings: settingsToKeep(draft.settings, newId()), currentRoutes, carried: work?.changes });
  lastSearch(scope).reset({ job: `jobs/${job.id}` });
  return `jobs/${job.id}`;
}
