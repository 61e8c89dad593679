// Having the service read a draft, and finding out whether planning can go ahead. Sheets and History both go by this.

import { postForm, query, Refusal } from "../base/api.js";
import { Depot } from "../base/depot.js";
import { warningsOf } from "../base/notices.js";
import { same } from "../base/values.js";
import { workingHoursQuestion } from "../messages/ways.js";
import { toursOf } from "../routes/tours.js";
import { columnOptions, optionsForAnySheet } from "./draft.js";
import { lostColumns } from "./reading.js";
import { answersInForce } from "./settings.js";

/** @import {Fault, Fit, Reading, Tour} from "../base/types.js" */
/** @import {Draft} from "./draft.js" */

/**
 * @typedef {object} Check
 * @property {Draft} draft as it was read, which is without any corrections to columns that its sheets no longer have
 * @property {Depot} [depot] if the sheets could be read
 * @property {Fit} [fit] if they have past orders
 * @property {Tour[]} [currentRoutes] if there is a sheet of them
 * @property {Reading[]} readings
 * @property {Fault[]} warnings
 * @property {Fault[]} faults with the questions
 * @property {Fault[]} obstacles why no plan can keep the rules
 */

/** With most questions, the likelier reading is harmless. With these it would make a plan that is of no use. */
const mustBeAnswered = ["history_ends_thinly", "history_ends_late", "history_starts_early", "history_replaces_earlier", workingHoursQuestion.code];

/** @param {Fault} fault */
export const blocks = ({ question, code = "" }) => !question || mustBeAnswered.includes(code);

/** @param {Check} check */
export const isUsable = ({ depot, faults, obstacles }) => Boolean(depot) && !obstacles.length && !faults.some(blocks);

/** @param {Fault} fault */
const meaning = ({ code, values }) => JSON.stringify([code, values]);

/**
 * Reads strictly, to learn the questions. If there are only questions, it reads again, in the likelier way.
 * @param {(strict: string) => Promise<any>} read
 * @returns {Promise<Pick<Check, "readings" | "warnings" | "faults"> & {reply?: any}>}
 */
async function readWithQuestions(read) {
  /** @type {Pick<Check, "readings" | "warnings" | "faults">} */
  const found = { readings: [], warnings: [], faults: [] };
  for (const strict of ["true", "false"]) {
    try {
      const reply = await read(strict);
      // The second reading has each question again, as a warning. It can have more, about the sheets that the first did not get to.
      const asked = new Set(found.faults.map(meaning));
      const unasked = warningsOf(reply).filter((warning) => !asked.has(meaning(warning)));
      const faults = [...found.faults, ...unasked.filter(({ question }) => question)];
      return { reply, faults, readings: reply.readings ?? [], warnings: unasked.filter(({ question }) => !question) };
    } catch (error) {
      if (!(error instanceof Refusal) || lostColumns(error) || !error.status || error.status >= 500 && error.faults.every(({ parameter }) => !parameter)) throw error;
      Object.assign(found, { faults: error.faults, readings: error.readings });
      if (error.faults.some(({ question }) => !question)) break;
    }
  }
  return found;
}

/**
 * @param {Draft} draft
 * @param {AbortSignal} signal
 * @returns {Promise<Check>}
 */
async function read(draft, signal) {
  const { reply, ...found } = await readWithQuestions((strict) => draft.send("instances", { options: { strict }, signal }));
  // The service names no file for a line of the customers' own.
  const name = draft.sheet("customers")?.file.name;
  for (const fault of [...found.faults, ...found.warnings]) fault.file ??= fault.line && name ? `instance (${name})` : undefined;
  if (!reply) return { ...found, draft, obstacles: [] };
  const check = { ...found, draft, depot: new Depot(reply.instance), fit: reply.fit, obstacles: reply.obstacles };
  if (!check.depot.customers.size) check.faults.push({ message: "The list has no customers." });
  const isAnswered = answersInForce(draft.settings).some(({ code }) => code === workingHoursQuestion.code);
  if (check.depot.lacksWorkingHours && !isAnswered && !draft.start?.depot.lacksWorkingHours) check.faults.push(workingHoursQuestion);
  const plan = draft.file("plan");
  if (!plan) return check;
  const options = { ...optionsForAnySheet(draft.options), plan_columns: draft.options.plan_columns };
  const routes = await readWithQuestions((strict) => postForm(`/v1/evaluations?${query({ ...options, strict })}`, { instance: reply.instance, plan }, signal));
  return {
    ...check, readings: [...check.readings, ...routes.readings], faults: [...check.faults, ...routes.faults], currentRoutes: routes.reply && toursOf(routes.reply.plan.routes),
  };
}

/** @type {{of: unknown, check: Check} | undefined} Looking up addresses and roads is slow, so the next step does not do it again. */
let lastUsable;

/**
 * @param {Draft} draft
 * @param {AbortSignal} signal
 * @returns {Promise<Check>}
 */
export async function checkDraft(draft, signal) {
  const of = [draft.value.sheets, draft.settings, draft.start?.id, draft.start?.version];
  if (lastUsable && same(lastUsable.of, of)) return lastUsable.check;
  const check = await read(draft, signal).catch((error) => {
    const lost = lostColumns(error);
    const [kind = ""] = Object.entries(columnOptions).find(([, option]) => option === lost?.option) ?? [];
    if (!lost || (draft.settings.columns[kind] ?? []).every(lost.stays)) throw error;
    return checkDraft(draft.with(({ columns }) => { columns[kind] = columns[kind]?.filter(lost.stays); }), signal);
  });
  if (isUsable(check)) lastUsable = { of, check };
  return check;
}
