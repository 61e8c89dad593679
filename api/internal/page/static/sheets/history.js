// Step 2: what the past orders say, and who joined or left. Planning starts from here.

import { postForm, query } from "../base/api.js";
import { Depot } from "../base/depot.js";
import { html, redraw } from "../base/dom.js";
import { Alerts, warnings, warningsOf } from "../base/notices.js";
import { button, card, figures, fold, muted, select, table } from "../base/widgets.js";
import { date, fixed, number, percent, plural, sentence, sum } from "../base/words.js";
import { ordersByDay } from "../charts/charts.js";
import { Plot } from "../charts/plot.js";
import { moveCostField } from "../adjust/replan.js";
import { draft } from "./draft.js";

/** @import {Fit} from "../base/types.js" */

/**
 * @param {AbortSignal} signal
 * @returns {Promise<Fit>}
 */
export const fitDraft = (signal) => draft.send("/v1/probabilities", {}, signal, { history: draft.file("history") });

/** @type {[string, string][]} */
const efforts = [["3", "3 seconds"], ["10", "10 seconds"], ["30", "30 seconds"], ["120", "2 minutes"], ["600", "10 minutes"]];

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
 * @param {"joined" | "left"} event
 * @param {[title: string, column: string, effect: string]} words
 */
function turnover({ customers }, event, [title, column, effect]) {
  const rows = customers.filter((customer) => customer[event])
    .toSorted((a, b) => `${b[event]}`.localeCompare(`${a[event]}`))
    .map((customer) => [customer.id, date(customer[event] ?? ""), number(customer.days_ordered)]);
  return card(`${title}: ${rows.length || "nobody"}`, rows.length ? [muted(effect), shortTable(["Customer", column, "Orders"], rows)] : [], { id: event });
}

/**
 * Returns those who ordered and are not among the customers. Ids that the service had to respell
 * cannot be matched here, so then it returns none, and the service's warning names them.
 * @param {Fit} fit
 * @param {AbortSignal} signal
 */
async function unlistedOf({ customers }, signal) {
  const listed = new Set(customers.map(({ id }) => id));
  /** @type {Fit} */
  const all = await postForm(`/v1/probabilities?${query({ ...draft.sheetOptions, from: draft.options.from })}`, { history: draft.file("history") }, signal);
  const unlisted = all.customers.filter(({ id }) => !listed.has(id));
  return all.customers.length - unlisted.length >= customers.filter(({ days_ordered }) => days_ordered).length ? unlisted : [];
}

/** @param {Fit["customers"]} unlisted */
const unlistedCard = (unlisted) => unlisted.length > 0 && card(`Ordered, but are not in your list: ${unlisted.length}`, [
  muted("They will be on no route. Add any who still order to the customers' sheet."),
  shortTable(["Customer", "Last order", "Orders"], unlisted.map(({ id, left, days_ordered }) => [id, left ? date(left) : "may still order", number(days_ordered)])),
], { id: "unlisted" });

/**
 * @param {Fit} fit
 * @param {Fit["customers"]} unlisted
 */
function report(fit, unlisted) {
  const { days, dates = [], customers } = fit;
  const everyone = customers.toSorted((a, b) => b.probability - a.probability)
    .map(({ id, days_ordered, probability, demand }) => [id, number(days_ordered), percent(probability), demand ? number(demand) : ""]);
  return [
    figures([
      ["Days with orders", number(days), dates.length ? `${date(dates[0].date)} to ${date(dates[dates.length - 1].date)}` : ""],
      ["Orders a day", number(sum(customers.map(({ days_ordered }) => days_ordered)) / days), `from ${plural(customers.length, "customer")}`],
      ["Regulars", number(customers.filter(({ probability }) => probability >= 0.5).length), "order on half the days or more"],
      ["Rare", number(customers.filter(({ probability }) => probability < 0.1).length), "order on under one day in ten"],
    ]),
    html("div", { class: "halves" }, [
      dates.length > 0 && card("Orders on each day", [new Plot("orders-chart", "The number of orders on each day").draw(ordersByDay(dates)).element]),
      weekdays(fit),
      turnover(fit, "joined", ["New customers", "First order", "They are counted from their first order."]),
      html("div", { class: "stack" }, [
        turnover(fit, "left", ["In your list, but seem to have left", "Last order", "They keep a place on a route, but are no longer counted on."]),
        unlistedCard(unlisted),
      ]),
    ]),
    warnings(warningsOf(fit)),
    fold("everyone", "Every customer", [table(["Customer", "Orders", "Chance on a day", "Usual amount"], everyone, { class: "numbers" })]),
  ];
}

export class HistoryStep {
  alerts = new Alerts();
  body = html("div", { id: "history", class: "stack" }, [muted("Reading the orders…")]);
  extra = html("div");

  /** @param {AbortSignal} signal */
  constructor(signal) {
    const start = button("Plan the routes", async () => {
      start.disabled = true;
      await this.alerts.attempt("Planning did not start", async () => { location.hash = `/${await draft.plan()}/plan`; });
      start.disabled = false;
    }, { id: "next", class: "primary" });
    const effort = select(efforts, `${draft.seconds}`, (seconds) => { draft.seconds = Number(seconds); }, { id: "effort" });
    this.element = html("div", { class: "stack" }, [
      this.body, this.alerts.element,
      html("div", { class: "row actions sticks" }, [html("span", { class: "grow" }), this.extra, html("label", { class: "check" }, ["Search for", effort]), start]),
    ]);
    // An update waits for what a move must save. Without that, it would move customers for any gain.
    start.disabled = Boolean(draft.renews);
    this.alerts.attempt("The sheets could not be read", async () => {
      await this.load(signal);
      if (draft.renews) start.disabled = false;
    });
  }

  /** @param {AbortSignal} signal */
  async load(signal) {
    /** @type {Fit} */
    const fit = await (draft.file("history") ? fitDraft(signal) : draft.send("/v1/instances", {}, signal)).finally(() => redraw(this.body, []));
    redraw(this.body, draft.file("history") ? report(fit, await unlistedOf(fit, signal)) : [card("There are no past orders", [
      html("p", {}, ["The plan will use the chances and amounts in the customers' file. A customer with none is taken to order every day."]),
      html("p", {}, ["With a few months of orders (a date, a customer and an amount on each line), Priori learns who orders when, and can test the plan on real days. ",
        html("a", { href: "#/new/sheets" }, ["Add them to the sheets."])]),
    ])]);
    if (draft.renews) redraw(this.extra, [moveCostField(new Depot(fit.instance), (cost) => { draft.moveCost = cost; })]);
  }
}
