// What makes a comparison fair: both sets of routes serve the same orders, on days that the plan never saw.

import { discard, json, outcome, postForm, query, refusal } from "../base/api.js";
import { dayAfter } from "../base/words.js";
import { only, placesOf, toursOf } from "../routes/tours.js";
import { draft } from "../sheets/draft.js";
import { fitDraft } from "../sheets/history.js";

/** @import {Instance, Job, Priced, Replay, Tour} from "../base/types.js" */

/**
 * @typedef {object} Trial routes, and the days on which they can be tested
 * @property {Instance} instance
 * @property {Tour[]} [tours] those of a plan that was made for the test; by default the open plan's
 * @property {string} [from] the first date that they have not seen; by default they have seen none
 * @property {number} [learnt] the days that such a plan was made from
 */

/** A trial learns from this share of the days, as `priori backtest` does. */
const learntShare = 2 / 3;

/** With fewer days, neither the trial's plan nor its test says anything. */
const fewestDays = 15;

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
 * Reads and prices the routes that are driven now, with every rule that they break.
 * @param {Instance} instance
 * @param {File} plan
 * @param {Record<string, string>} options
 * @param {AbortSignal} signal
 * @returns {Promise<Priced>}
 */
export const priceCurrent = (instance, plan, options, signal) =>
  postForm(`/v1/evaluations?${query(options)}`, { instance, plan }, signal);

/**
 * The open plan has seen all of the draft's orders, so they cannot test it. This makes a plan
 * in the same way from the earlier ones alone.
 * @param {AbortSignal} signal
 * @returns {Promise<Trial>}
 */
export async function trialOfDraft(signal) {
  const { dates = [] } = await fitDraft(signal);
  if (dates.length < fewestDays) throw refusal(`The past orders cover ${dates.length} days, and a test needs at least ${fewestDays}.`);
  const learnt = Math.round(learntShare * dates.length);
  const until = dates[learnt - 1].date;
  /** @type {Job} */
  const started = await draft.send("/v1/jobs", { until, exact: "false", time_limit: `${Math.min(draft.seconds, longestTrial)}s` });
  try {
    const { plan, reason, error } = await outcome(started, signal);
    if (!plan) throw refusal(`No plan was found for the earlier orders alone: ${reason ?? error ?? "it was stopped"}`);
    return { instance: await json(`/v1/jobs/${started.id}/instance`, { signal }), tours: toursOf(plan.routes), from: dayAfter(until), learnt };
  } finally {
    discard(started);
  }
}

/**
 * Other orders test the open plan itself, from the day after the last that it was fitted to.
 * @param {Instance} instance
 * @returns {Trial}
 */
export const trialOfPlan = (instance) => ({ instance, from: instance.fitted_until && dayAfter(instance.fitted_until) });

/**
 * @param {Trial} trial
 * @param {Tour[]} routes
 * @param {File} history
 * @param {Record<string, string>} options
 * @param {AbortSignal} signal
 * @returns {Promise<Replay>}
 */
export const replay = ({ instance, from }, routes, history, options, signal) =>
  postForm(`/v1/replays?${query({ ...options, from })}`, { instance, plan: { routes }, history }, signal);
