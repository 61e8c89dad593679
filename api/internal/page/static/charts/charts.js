// What the page's three charts show.

import { svg } from "../base/dom.js";
import { date, number, plural } from "../base/words.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Job} from "../base/types.js" */
/** @import {Content} from "./plot.js" */

/**
 * Writes a distance or a cost on an axis, with no more digits than it has.
 * @type {(depot: Depot, money: boolean) => (value: number) => string}
 */
const onAxis = (depot, money) => (value) => (depot.geographic && !money ? `${number(value / 1000, 5)} km` : number(value, 5));

/**
 * Labels the first, middle and last of some dates.
 * @param {string[]} dates
 * @returns {Content["labels"]}
 */
const someDates = (dates) => [0, 1, 0.5].slice(0, dates.length).map((share) => [share, date(dates[Math.round(share * (dates.length - 1))], {})]);

/**
 * Returns a job's progress since its cost last rose. The plans before that left out more customers, and their costs cannot be compared.
 * @param {Job} job
 */
export const sinceLastRise = ({ progress: all = [] }) => all.slice(Math.max(0, all.findLastIndex(([, cost], i) => i > 0 && cost > all[i - 1][1])));

/**
 * The best plan so far, over the time spent.
 * @param {Job} job
 * @param {Depot} depot
 * @returns {Content | undefined}
 */
export function progress(job, depot) {
  const [samples, { statistics }] = [sinceLastRise(job), job];
  const last = samples.at(-1);
  if (!last) return undefined;
  const end = Math.max(statistics.seconds, last[0], 1e-3);
  const costs = samples.map(([, cost]) => cost);
  return {
    low: Math.min(...costs),
    // A first plan that is far off would flatten all that follows, and a gain of metres must not fill the chart.
    high: Math.max(Math.min(Math.max(...costs), 1.25 * last[1]), 1.02 * last[1]),
    write: onAxis(depot, depot.costed),
    labels: [[0, "0 s"], [1, `${number(end, 2)} s`]],
    marks: ({ x, y }) => {
      const steps = samples.map(([seconds, cost]) => `H${x(seconds / end)}V${y(cost)}`);
      return [svg("path", { class: "ours", d: `M${x(samples[0][0] / end)} ${y(costs[0])}${steps.join("")}H${x(1)}` })];
    },
  };
}

/**
 * A bar for each day of a history.
 * @param {{date: string, orders: number}[]} days
 * @returns {Content}
 */
export const ordersByDay = (days) => ({
  low: 0,
  high: Math.max(...days.map(({ orders }) => orders)),
  write: number,
  labels: someDates(days.map((day) => day.date)),
  marks: ({ x, y }) => days.map((day, i) => svg("rect", {
    class: "bar", x: x(i / days.length), y: y(day.orders), width: 0.75 * (x(1 / days.length) - x(0)), height: y(0) - y(day.orders),
  }, [svg("title", {}, [`${date(day.date, { weekday: "short" })}: ${plural(day.orders, "order")}`])])),
});

/**
 * Two plans through the same days. A day with trouble is marked.
 * @param {Record<"ours" | "theirs", {date: string, value: number, trouble: string}[]>} series
 * @param {Depot} depot
 * @returns {Content}
 */
export const replayedDays = (series, depot) => ({
  low: 0,
  high: Math.max(...[...series.ours, ...series.theirs].map(({ value }) => value)),
  write: onAxis(depot, depot.costed),
  labels: someDates(series.ours.map((day) => day.date)),
  marks: ({ x, y }) => Object.entries(series).flatMap(([kind, days]) => {
    const points = days.map(({ value }, i) => ({ cx: x((i + 0.5) / days.length), cy: y(value) }));
    return [
      svg("path", { class: kind, d: `M${points.map(({ cx, cy }) => `${cx} ${cy}`).join("L")}` }),
      ...days.map((day, i) => svg("circle", { class: day.trouble ? "trouble" : `day ${kind}`, r: day.trouble ? 4 : 2, ...points[i] }, [
        svg("title", {}, [`${date(day.date, { weekday: "short" })}: ${depot.objective(day.value)} ${day.trouble}`]),
      ])),
    ];
  }),
});
