// What makes a comparison fair: both sets of routes serve the same orders, on days that the plan never saw.

import { discard, json, outcome, postForm, query, Refusal, refusal } from "../base/api.js";
import { dayAfter, weekdayOf } from "../base/words.js";
import { only, placesOf, toursOf } from "../routes/tours.js";
import { checkDraft } from "../sheets/check.js";
import { Draft, fileOf, optionsForAnySheet } from "../sheets/draft.js";
import { readingOptions } from "../sheets/reader.js";
import { sourcePart } from "../sheets/start.js";
import { newId } from "../state/workspace.js";

/** @import {Instance, Job, Replay, Tour} from "../base/types.js" */
/** @import {Work} from "../routes/work.js" */
/** @import {SheetInput} from "../sheets/reader.js" */

/**
 * @typedef {object} Trial routes, and the days on which they can be tested
 * @property {Instance} instance
 * @property {Tour[]} tours
 * @property {SheetInput} orders its options say which days
 * @property {number} [learnt] if the routes were made for the test, the days that they were made from
 */

/** A trial learns from this share of the days, as `priori backtest` does. */
const learntShare = 2 / 3;

/** With fewer days, neither the trial's plan nor its test says anything. A plan for one weekday has less to learn. */
const [fewestDays, fewestWeekdays] = [15, 9];

/** The most seconds to search for a trial's plan. A shorter search tends to understate the saving. */
const longestTrial = 30;

/**
 * Cuts two sets of routes down to the customers that both serve, each once. Routes that
 * leave customers out would look cheaper than they are, and routes that repeat them dearer.
 * @param {Tour[]} ours
 * @param {Tour[]} theirs
 */
export function likeForLike(ours, theirs) {
  const [inOurs, inTheirs] = [placesOf(ours), placesOf(theirs)];
  /** @param {Tour[]} tours */
  const shared = (tours) => {
    const seen = new Set();
    return only(tours, (customer) => {
      const isRepeat = seen.has(customer);
      seen.add(customer);
      return !isRepeat && inOurs.has(customer) && inTheirs.has(customer);
    });
  };
  const both = [...inOurs.keys()].filter((customer) => inTheirs.has(customer));
  if (!both.length) throw refusal("The current routes have none of this plan's customers. Are the names or numbers the same in both sheets?");
  return {
    ours: shared(ours), theirs: shared(theirs), customers: both.length,
    onlyOurs: [...inOurs.keys()].filter((customer) => !inTheirs.has(customer)),
    onlyTheirs: [...inTheirs.keys()].filter((customer) => !inOurs.has(customer)),
  };
}

/**
 * Returns the sheets that a plan was made from, if they are at hand and have past orders. A plan that grew out of an
 * older one has none: it cannot be made again from the earlier orders alone.
 * @param {Work} work
 */
export function draftOf(work) {
  const { scope, read, settings } = sourcePart(work.scope).value;
  const draft = scope === "new" && read && settings?.id === work.contents.settings.sheets?.id ? new Draft(read) : undefined;
  return draft?.sheet("history") && draft;
}

/**
 * The planner's plan has seen all of its draft's orders, so they cannot test it. This makes a second plan, with the same settings, from the earlier ones alone.
 * @param {Draft} draft
 * @param {AbortSignal} signal
 * @returns {Promise<Trial>}
 */
export async function trialOfMethod(draft, signal) {
  const [{ fit, faults }, { options }, file] = [await checkDraft(draft, signal), draft, draft.sheet("history")?.file];
  if (!fit || !file) throw new Refusal(0, faults);
  const dates = (fit.dates ?? []).map(({ date }) => date).filter((date) => !options.weekday || weekdayOf(date) === options.weekday.toLowerCase());
  if (dates.length < (options.weekday ? fewestWeekdays : fewestDays)) throw refusal(`The past orders cover only ${dates.length} of this plan's days, which is too few for a test.`);
  const learnt = Math.round(learntShare * dates.length);
  const until = dates[learnt - 1];
  /** @type {Job} */
  const started = await draft.send("jobs", { options: { until, exact: "false", time_limit: `${Math.min(draft.value.seconds, longestTrial)}s` }, idempotencyKey: newId() });
  try {
    const { plan, reason_detail, error_detail } = await outcome(started, signal);
    if (!plan) throw new Refusal(0, [{ message: "No plan was found for the earlier orders alone." }, error_detail ?? reason_detail ?? { message: "It was stopped." }]);
    const days = { from: dayAfter(until), until: options.until, history_sheet: options.history_sheet };
    const orders = { file, columns: draft.settings.columns.history ?? [], options: { ...optionsForAnySheet(options), ...days } };
    return { instance: await json(`/v1/jobs/${started.id}/instance`, { signal }), tours: toursOf(plan.routes), orders, learnt };
  } finally {
    discard(started);
  }
}

/**
 * Other orders test the planner's own plan, from the day after the last that it was fitted to.
 * @param {Work} work
 * @param {SheetInput} orders
 * @returns {Trial}
 */
export function trialOfPlan({ depot: { instance }, tours }, orders) {
  const from = [instance.fitted_until && dayAfter(instance.fitted_until), orders.options.from].map((date) => date ?? "").sort()[1];
  return { instance, tours, orders: { ...orders, options: { ...orders.options, from } } };
}

/**
 * Drives a trial's routes and the current ones through its days. The service keeps to the weekday that the instance was fitted to.
 * @param {Trial} trial
 * @param {Tour[]} currentRoutes
 * @param {AbortSignal} signal
 * @returns {Promise<{ours: Replay, theirs?: Replay, trial: Trial}>}
 */
export async function replay(trial, currentRoutes, signal) {
  const { instance, tours, orders } = trial;
  const fair = currentRoutes.length ? likeForLike(tours, currentRoutes) : undefined;
  /** @param {Tour[]} routes */
  const drive = (routes) => postForm(`/v1/replays?${query(readingOptions(orders, "history_columns"))}`, { instance, plan: { routes }, history: fileOf(orders.file) }, signal);
  const [ours, theirs] = await Promise.all([drive(fair?.ours ?? tours), fair && drive(fair.theirs)]);
  return { ours, theirs, trial };
}
