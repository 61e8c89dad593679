// A comparison in words, tables and a chart. A saving is never stated without what qualifies it.

import { html } from "../base/dom.js";
import { notice, warnings, warningsOf } from "../base/notices.js";
import { card, muted, table } from "../base/widgets.js";
import { date, fixed, number, percent, plural, sentence, sum } from "../base/words.js";
import { replayedDays } from "../charts/charts.js";
import { legend, Plot } from "../charts/plot.js";
import { worstRisk } from "../routes/summary.js";
import { describe } from "../messages/say.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Child} from "../base/dom.js" */
/** @import {Driven, Plan, Replay} from "../base/types.js" */
/** @import {Trial} from "./fair.js" */

/**
 * @template T
 * @typedef {{ours: T, theirs?: T}} Pair
 */

/** @typedef {Pair<Replay> & {trial: Trial}} Tested */

/** A test on fewer days than this proves little. */
const fewDays = 20;

/** A difference of less than this share is called none. */
const negligible = 0.005;

/**
 * A replay's cost, duration and lateness include the trips back to reload. Only its distance has them apart.
 * @param {Driven} driven
 */
const allDistance = ({ distance, return_distance }) => distance + return_distance;

/** @type {(replay: Replay, trouble: "overloaded" | "late") => number} */
const daysWith = ({ days }, trouble) => days.filter((day) => day[trouble]).length;

/** @typedef {(before: number, after: number) => string} Change the size of one, in words */

/** @type {Change} */
const relative = (before, after) => (before ? percent(Math.abs(after / before - 1)) : "");

/** @type {Change} */
const points = (before, after) => `${number(100 * Math.abs(after - before), 2)} points`;

/**
 * Returns a table with a row for each measure, of which less is better.
 * @template T
 * @param {string} name of our side
 * @param {Pair<T>} pair
 * @param {([label: string, measure: (of: T) => number, write: (value: number) => string, change?: Change] | false)[]} measures
 */
function sideBySide(name, { ours, theirs }, measures) {
  const rows = measures.flatMap((row) => {
    if (!row) return [];
    const [label, measure, write, change = (before, after) => write(Math.abs(after - before))] = row;
    if (!theirs) return [[label, write(measure(ours))]];
    const [before, after] = [measure(theirs), measure(ours)];
    const [sign, tone] = after < before ? ["−", "better"] : ["+", "worse"];
    return [[label, write(before), write(after), write(before) === write(after) ? "same" : html("span", { class: tone }, [sign + change(before, after)])]];
  });
  return table(theirs ? ["", "Current routes", name, "Change"] : ["", name], rows, { class: "numbers" });
}

/**
 * @param {Depot} depot
 * @param {number} ours
 * @param {number} theirs
 */
function saving(depot, ours, theirs) {
  const [verb, change] = [depot.costed ? "costs" : "drives", theirs ? ours / theirs - 1 : 0];
  if (Math.abs(change) < negligible) return `${verb} about as much as the current routes`;
  return `${verb} ${percent(Math.abs(change))} ${change < 0 ? "less" : "more"} than the current routes`;
}

/** @type {(depot: Depot, replay: Replay) => number} */
const measureOf = (depot, replay) => (depot.costed ? replay.cost : allDistance(replay));

/**
 * Returns the finding about the planner's own plan: from real days if it has been tested on any, and else from the forecast.
 * @param {Depot} depot
 * @param {Pair<Plan>} forecast
 * @param {Tested | undefined} tested
 * @returns {{title: string, basis: string, caveats: string[]} | undefined}
 */
export function finding(depot, forecast, tested) {
  if (tested?.theirs) {
    const { ours, theirs } = tested;
    const [after, before] = [ours, theirs].map((replay) => measureOf(depot, replay));
    const caveats = /** @type {const} */ ([["overloaded", "too full"], ["late", "late"]]).flatMap(([trouble, words]) => {
      const [planned, current] = [daysWith(ours, trouble), daysWith(theirs, trouble)];
      return planned > current ? [`With your plan, some van was ${words} on ${plural(planned, "day")} of ${ours.days.length}, against ${current || "none"} with the current routes.`] : [];
    });
    if (ours.days.length < fewDays) caveats.push("So few days prove little.");
    const days = plural(ours.days.length, "day") + (depot.instance.fitted_until ? " that it had not seen" : "");
    const basis = `${depot.objective(after)} a day against ${depot.objective(before)}, for the same orders on ${days}.`;
    return { title: `Your plan ${saving(depot, after, before)}`, basis, caveats };
  }
  if (!forecast.theirs) return undefined;
  const [after, before] = [forecast.ours.expected_cost, forecast.theirs.expected_cost];
  const basis = `${depot.objective(after)} on an average day against ${depot.objective(before)}, for the same customers.`;
  return { title: `Forecast: your plan ${saving(depot, after, before)}`, basis, caveats: ["This is not tested on real days, and leaves out any trips back to reload."] };
}

/**
 * @param {Depot} depot
 * @param {Pair<Plan>} forecast
 */
export const forecastCard = (depot, forecast) => card("Forecast for an average day", [sideBySide("Your plan", forecast, [
  depot.costed && ["Cost", (plan) => plan.expected_cost, depot.money, relative],
  ["Distance", (plan) => plan.expected_distance, depot.distance, relative],
  ["Vans", (plan) => plan.routes.length, fixed],
  ["Days too full, worst route", (plan) => worstRisk(plan, "overload_risk"), percent, points],
  ["Days late, worst route", (plan) => worstRisk(plan, "late_risk"), percent, points],
])], { id: "forecast" });

/**
 * Says what was tested, and for a test of the method, what came of it.
 * @param {Depot} depot
 * @param {Tested} tested
 */
function whatWasTested(depot, { ours, theirs, trial: { learnt } }) {
  if (!learnt) return depot.instance.fitted_until ? "This is your plan, on the orders that came after those it was made from." : "This is your plan. If its chances came from these same orders, the test flatters it.";
  const result = theirs ? ` On the later days, it ${saving(depot, measureOf(depot, ours), measureOf(depot, theirs))}.` : "";
  return `This is not your plan, which has seen all the past orders. It is a second plan, made with the same settings from the first ${learnt} days alone, without any changes of yours.${result}`;
}

/**
 * @param {Depot} depot
 * @param {Pair<Replay>} tested
 * @param {string} name of our side
 * @param {string} id
 */
function chart(depot, { ours, theirs }, name, id) {
  /** @param {Replay} [replay] */
  const series = (replay) => (replay?.days ?? []).map((day) => ({
    date: day.date,
    value: depot.costed ? day.cost : allDistance(day),
    trouble: [day.overloaded && "(too full)", day.late && "(late)"].filter(Boolean).join(" "),
  }));
  const plot = new Plot(`${id}-chart`, `The ${depot.costed ? "cost" : "distance"} on each day`).draw(replayedDays({ theirs: series(theirs), ours: series(ours) }, depot));
  /** @type {[string, string][]} */
  const keys = [["ours", name], ["theirs", "Current routes"], ["trouble", "Some van too full or late"]];
  return html("div", { class: "stack tight" }, [plot.element, legend(keys.filter(([kind]) => theirs || kind !== "theirs"))]);
}

/**
 * @param {Depot} depot
 * @param {Tested} tested
 * @param {Child} money
 */
export function replayCard(depot, tested, money) {
  const { ours, theirs, trial } = tested;
  const { days } = ours;
  const reloads = ours.return_distance > 0 || Boolean(theirs?.return_distance);
  const [id, name, title] = trial.learnt ? ["method", "Second plan", "A test of the method"] : ["replay", "Your plan", "Your plan"];
  const { fitted_weekday: weekday } = trial.instance;
  /** @param {Replay | undefined} replay */
  const contradictions = (replay) => replay?.contradiction_details.map((detail) => describe(detail, depot)) ?? [];
  return card(`${title} on ${plural(days.length, weekday ? `real ${sentence(weekday)}` : "real day")}, ${date(days[0].date)} to ${date(days[days.length - 1].date)}`, [
    muted(`${whatWasTested(depot, tested)} Each van keeps to its own route, whatever the day brings.`),
    html("div", { class: "halves" }, [
      sideBySide(name, tested, [
        depot.costed && [reloads ? "Cost a day, with reloading" : "Cost a day", (replay) => replay.cost, depot.money, relative],
        [reloads ? "Distance a day, with reloading" : "Distance a day", allDistance, depot.distance, relative],
        ["Hours a day, all vans", (replay) => replay.duration, depot.duration, relative],
        ["Vans out", (replay) => replay.vehicles, (vans) => fixed(vans, 1)],
        ["Orders served", (replay) => sum(replay.days.map(({ stops }) => stops)), fixed],
        ["Days with a van too full", (replay) => daysWith(replay, "overloaded"), fixed],
        ["Days with a van late", (replay) => daysWith(replay, "late"), fixed],
      ]),
      chart(depot, tested, name, id),
    ]),
    money,
    notice("bad", `These days show the risks of ${trial.learnt ? "the second" : "your"} plan to be too low`, contradictions(ours)),
    notice("warn", "These days show the current routes' risks to be too low", contradictions(theirs)),
    warnings(warningsOf(ours, theirs), depot),
  ], { id, class: "card replay" });
}
