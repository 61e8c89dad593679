// Step 5: move stops by hand, see at once what that costs and breaks, pin, and re-plan the rest.

import { html, redraw } from "../base/dom.js";
import { Alerts, notice, warnings, warningsOf } from "../base/notices.js";
import { ask, button, fold, muted, select } from "../base/widgets.js";
import { facts, percent, plural, routeTitle, signed } from "../base/words.js";
import { RouteBoard, stopCells } from "../routes/board.js";
import { askName, describeChange } from "../routes/save.js";
import { entries, leftOut, planNotices, timeOf } from "../routes/summary.js";
import { changes, placesOf, toursOf } from "../routes/tours.js";
import { dragInList, MapDrag } from "./drag.js";
import { Edits } from "./edits.js";
import { moveCostField, replan } from "./replan.js";
import { stopCard } from "./stop.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Plan, Route} from "../base/types.js" */
/** @import {Work} from "../routes/work.js" */
/** @import {Handlers} from "./drag.js" */

/**
 * Says what an edit did to the cost of a day.
 * @param {Plan} before
 * @param {Plan} after
 * @param {Depot} depot
 */
function difference(before, after, depot) {
  const [change, noise] = [after.expected_cost - before.expected_cost, 1e-9 * before.expected_cost];
  if (Math.abs(change) <= noise) return html("span", { class: "muted" }, ["no change"]);
  const share = before.expected_cost ? ` (${percent(Math.abs(change) / before.expected_cost)})` : "";
  return html("span", { class: change < 0 ? "better" : "worse" }, [`${signed(change, depot.objective)} a day${share}`]);
}

export class AdjustStep {
  alerts = new Alerts();
  price = html("div", { id: "price", role: "status" });
  history = html("div", { class: "row" });
  rules = html("div", { id: "rules", class: "scrolls", "aria-live": "polite" });
  card = html("div");
  below = html("div", { class: "stack" });
  chosen = "";
  moveCost = 0;

  /**
   * @param {AbortSignal} signal
   * @param {Work} work
   */
  constructor(signal, work) {
    this.work = work;
    this.signal = signal;
    this.moveCostField = moveCostField(work.depot, (cost) => { this.moveCost = cost; });
    this.board = new RouteBoard(work.depot, signal);
    this.edits = new Edits(work, this.board.map.spot);
    this.board.side.prepend(this.finder(), this.card);
    /** @type {Handlers["drop"]} */
    const drop = (customer, target) => this.run(async () => {
      await ("location" in target ? this.edits.serveAt({ customer, ...target }) : this.edits.move(customer, target.route, target.index));
      this.choose(customer);
    });
    new MapDrag(this.board.map, work, { chosen: () => this.chosen, choose: (customer) => this.choose(customer), drop });
    this.halo = this.board.map.overlay.appendChild(this.board.map.dot("", { class: "chosen" }));
    dragInList(this.board.list, drop);
    this.element = html("div", { class: "stack" }, [
      html("div", { class: "toolbar" }, [this.price, this.rules, this.history]),
      this.alerts.element,
      this.board.element,
      this.below,
      html("div", { class: "row actions" }, [html("span", { class: "grow" }), html("a", { id: "next", class: "button primary", href: `#/${work.scope}/today` }, ["Next: today's orders"])]),
    ]);
    addEventListener("keydown", (event) => this.shortcut(event), { signal });
    work.observe(() => this.draw(), signal);
  }

  /** @param {() => Promise<unknown>} edit */
  run = (edit) => this.alerts.attempt("That change was not made", edit);

  /** @param {KeyboardEvent} event */
  shortcut(event) {
    if (event.target instanceof HTMLInputElement && event.target.type !== "checkbox") return;
    const steps = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z") this.undo(event.shiftKey ? 1 : -1);
    else if (event.altKey && steps && this.chosen && !(event.target instanceof HTMLSelectElement)) this.run(() => this.edits.shift(this.chosen, steps));
    else return;
    event.preventDefault();
  }

  /** @param {number} steps */
  async undo(steps) {
    await this.work.editing;
    this.work.step(steps);
  }

  finder() {
    const { customers } = this.work.depot;
    const input = html("input", { id: "find", type: "search", list: "customers", placeholder: "Find a customer", "aria-label": "Find a customer", autocomplete: "off" });
    input.onchange = () => {
      const text = input.value.trim().toLowerCase();
      const found = customers.has(input.value) ? input.value : text && [...customers.keys()].find((id) => id.toLowerCase().includes(text));
      if (!found) return;
      input.value = "";
      this.choose(found);
      document.getElementById("stop-title")?.focus();
    };
    return html("div", { class: "finder" }, [input, html("datalist", { id: "customers" }, [...customers.keys()].map((value) => html("option", { value })))]);
  }

  async askToReplan() {
    const explanation = html("p", {}, ["Pinned customers stay on their routes. The others may move, to mend a broken rule or where it pays. You can undo it."]);
    if (!await ask("Re-plan the rest", [explanation, this.moveCostField], { start: "Re-plan" })) return;
    redraw(this.price, [html("p", { class: "row" }, [html("i", { class: "spinner" }), "Re-planning, for a few seconds…"])]);
    await this.alerts.attempt("The routes were not re-planned", () => replan(this.work, this.moveCost, this.signal));
    this.draw();
  }

  /** @param {string} customer "" for none */
  choose(customer) {
    this.chosen = customer;
    this.drawBoard();
    if (this.location) this.board.map.view.reveal(this.board.map.spot(this.location));
  }

  /** Where the chosen customer is served. */
  get location() {
    return placesOf(this.work.tours).get(this.chosen)?.stop.location ?? this.work.depot.customers.get(this.chosen)?.locations[0];
  }

  draw() {
    const { work } = this;
    const { states, position, depot } = work;
    const [first, before, now] = [states[0], states[position - 1], states[position]];
    const total = facts([
      depot.costed && `costs ${depot.money(now.plan.expected_cost)}`, `${depot.distance(now.plan.expected_distance)} a day`,
      plural(now.plan.routes.length, "van"),
    ]);
    redraw(this.price, [
      html("p", {}, before ? [html("strong", {}, [`${now.label}: `]), difference(before.plan, now.plan, depot)]
        : [html("strong", {}, ["Drag a stop onto another route, or choose one to move it."])]),
      html("p", { class: "muted" }, [total, position > 1 && " · all your changes: ", position > 1 && difference(first.plan, now.plan, depot)]),
    ]);
    redraw(this.history, [
      button("Undo", () => this.undo(-1), { id: "undo", "aria-disabled": `${!before}` }),
      button("Redo", () => this.undo(1), { id: "redo", "aria-disabled": `${!states[position + 1]}` }),
      button("Re-plan…", () => this.askToReplan(), { id: "replan" }),
    ]);
    redraw(this.rules, [...planNotices(now, depot), !now.violations.length && html("p", { class: "better" }, ["✓ Every rule is kept"])]);
    const moves = changes(toursOf(first.plan.routes), work.tours);
    const [between, within] = [moves.filter(({ from, to }) => from !== to), moves.filter(({ from, to }) => from === to)];
    redraw(this.below, [
      notice("info", `${plural(between.length, "customer")} changed van`, between.map(describeChange)),
      within.length > 0 && fold("reordered", `${plural(within.length, "stop")} changed place within a route`, within.map((change) => muted(describeChange(change)))),
      warnings(warningsOf(now)),
    ]);
    this.drawBoard();
  }

  drawBoard() {
    const { work, board, chosen, location } = this;
    const customer = work.depot.customers.get(chosen);
    board.opened = placesOf(work.tours).get(chosen)?.tour.name ?? board.opened;
    board.show(entries(work, (route) => this.routeBody(route)), {
      missed: work.state && leftOut(work.state.plan, work.depot), marked: ({ customer }) => Boolean(work.state?.pins.has(customer)), markedLabel: "Pinned",
    });
    redraw(this.card, [customer && stopCard(customer, this.edits, this.run, () => {
      this.choose("");
      document.getElementById("find")?.focus();
    })]);
    this.halo.setAttribute("d", (location && board.map.dot(location, {}).getAttribute("d")) || "");
    this.revealLine();
  }

  /** Scrolls the list, and not the page, to the chosen stop if it is out of sight. */
  revealLine() {
    const { list } = this.board;
    const [line, head] = ["[aria-current=true]", "[aria-expanded=true]"].map((selector) => list.querySelector(selector)?.getBoundingClientRect());
    const box = list.getBoundingClientRect();
    if (line && head && (line.top < head.bottom || line.bottom > box.bottom)) list.scrollBy({ top: line.top - box.top - (box.height + head.height) / 2 });
  }

  /** @param {Route} route */
  routeBody({ name, vehicle_type, stops }) {
    const { edits, work: { depot, state } } = this;
    const customers = stops.map(({ customer }) => customer);
    const allPinned = customers.every((customer) => state?.pins.has(customer));
    const rename = async () => {
      const given = await askName("Name the route", name, "Drivers see it on their sheets.");
      if (!given || given === name) return;
      this.board.opened = given;
      await edits.rename(name, given);
    };
    const lines = stops.map((stop, i) => html("li", { draggable: "true", "data-customer": stop.customer }, [
      html("button", { id: `customer:${encodeURIComponent(stop.customer)}`, type: "button", class: "stop-line", "aria-current": stop.customer === this.chosen && "true", onclick: () => this.choose(stop.customer) },
        stopCells(i, stop, timeOf(stop, depot), [state?.pins.has(stop.customer) && html("span", { class: "tag" }, ["pinned"])])),
    ]));
    return [
      html("div", { class: "row screen" }, [
        button("Rename", () => this.run(rename), { id: "rename-route", class: "link" }),
        button(allPinned ? "Unpin all" : "Pin all", () => this.run(() => edits.pin(customers, !allPinned, `all of ${routeTitle(name)}`)), { id: "pin-route", class: "link" }),
        depot.vehicles.length > 1 && select(depot.vehicles.map(({ id }) => [id, id]), vehicle_type ?? "", (type) => this.run(() => edits.assign(name, type)), { id: "vehicle", "aria-label": "Its kind of van" }),
      ]),
      html("ol", { class: "stops" }, lines),
    ];
  }
}
