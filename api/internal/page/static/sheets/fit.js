// What the past orders say, and who joined or left.

import { html } from "../base/dom.js";
import { card, figures, fold, muted, table } from "../base/widgets.js";
import { date, fixed, number, percent, plural, sentence, sum } from "../base/words.js";
import { ordersByDay } from "../charts/charts.js";
import { Plot } from "../charts/plot.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Fit} from "../base/types.js" */

/** @type {(headers: string[], rows: string[][]) => HTMLElement} */
const shortTable = (headers, rows) => html("div", { class: "scrolls short", tabindex: 0 }, [table(headers, rows, { class: "numbers" })]);

/** @param {Fit} fit */
function weekdays({ weekdays: all = [] }) {
  const busiest = Math.max(...all.map(({ fitted }) => fitted.load));
  const rows = all.map(({ id, observed, fitted }) => [
    sentence(id), fixed(observed.stops), fixed(fitted.stops), number(fitted.load),
    html("meter", { value: fitted.load, max: busiest, "aria-label": "Share of the heaviest day's load" }),
  ]);
  return rows.length > 0 && card("The week", [
    table(["Day", "Orders seen", "Expected", "Expected load", ""], rows, { class: "numbers" }),
    muted("The expected figures count those who joined, and not those who left."),
  ]);
}

/**
 * @param {Fit} fit
 * @param {Depot} depot
 * @param {"joined" | "left"} event
 * @param {[title: string, column: string, effect: string]} words
 */
function turnover({ customers }, depot, event, [title, column, effect]) {
  const rows = customers.filter((customer) => customer[event])
    .toSorted((a, b) => `${b[event]}`.localeCompare(`${a[event]}`))
    .map((customer) => [depot.label(customer.id), date(customer[event] ?? ""), number(customer.days_ordered)]);
  return card(`${title}: ${rows.length || "nobody"}`, rows.length ? [muted(effect), shortTable(["Customer", column, "Orders"], rows)] : [], { id: event });
}

/** @param {Fit} fit */
const unlistedCard = ({ unlisted = [] }) => unlisted.length > 0 && card(`Ordered, but are not in your list: ${unlisted.length}`, [
  muted("They will be on no route. Add any who still order to the customers' sheet."),
  shortTable(["Customer", "Last order", "Orders"], unlisted.map(({ id, last_order, days_ordered }) => [id, date(last_order), number(days_ordered)])),
], { id: "unlisted" });

/**
 * @param {Fit} fit
 * @param {Depot} depot
 */
export function fitReport(fit, depot) {
  const { days, dates = [], customers } = fit;
  const { fitted_weekday: weekday } = depot.instance;
  const everyone = customers.toSorted((a, b) => b.probability - a.probability)
    .map(({ id, days_ordered, probability, demand }) => [depot.label(id), number(days_ordered), percent(probability), demand ? number(demand) : ""]);
  return [
    weekday && muted(`These figures are of ${sentence(weekday)}s only. The chart has every day.`),
    figures([
      [weekday ? `${sentence(weekday)}s with orders` : "Days with orders", number(days), dates.length ? `${date(dates[0].date)} to ${date(dates[dates.length - 1].date)}` : ""],
      ["Orders a day", number(sum(customers.map(({ days_ordered }) => days_ordered)) / days), `from ${plural(customers.length, "customer")}`],
      ["Regulars", number(customers.filter(({ probability }) => probability >= 0.5).length), "order on half the days or more"],
      ["Rare", number(customers.filter(({ probability }) => probability < 0.1).length), "order on under one day in ten"],
    ]),
    html("div", { class: "halves" }, [
      dates.length > 0 && card("Orders on each day", [new Plot("orders-chart", "The number of orders on each day").draw(ordersByDay(dates)).element]),
      weekdays(fit),
      turnover(fit, depot, "joined", ["New customers", "First order", "They are counted from their first order."]),
      html("div", { class: "stack" }, [
        turnover(fit, depot, "left", ["In your list, but seem to have left", "Last order", "They keep a place on a route, but are no longer counted on."]),
        unlistedCard(fit),
      ]),
    ]),
    fold("everyone", "Every customer", [table(["Customer", "Orders", "Chance on a day", "Usual amount"], everyone, { class: "numbers" })]),
  ];
}
