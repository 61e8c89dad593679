// Step 5: move stops by hand, see at once what that costs and breaks, pin, and re-plan the rest.

import { html, redraw } from "../base/dom.js";
import { Alerts, notice, warnings, warningsOf } from "../base/notices.js";
import { askName, button, caption, fold, muted, nextLink, select } from "../base/widgets.js";
import { facts, percent, plural, signed } from "../base/words.js";
import { RouteBoard } from "../routes/board.js";
import { entries, leftOut, plannedStop, planNotices } from "../routes/summary.js";
import { changes, describeChange, placesOf } from "../routes/tours.js";
import { undoBar } from "../state/undo.js";
import { dragInList, MapDrag } from "./drag.js";
import { Edits } from "./edits.js";
import { finder } from "./finder.js";
import { askToReplan, replan } from "./replan.js";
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
  caption = html("div");
  rules = html("div", { id: "rules", class: "scrolls", "aria-live": "polite" });
  card = html("div");
  below = html("div", { class: "stack" });
  chosen = "";

  /**
   * @param {AbortSignal} signal
   * @param {Work} work
   */
  constructor(signal, work) {
    this.work = work;
    this.signal = signal;
    this.alerts.depot = work.depot;
    this.board = new RouteBoard(work.depot, signal);
    this.edits = new Edits(work, this.board.map.spot);
    this.board.side.prepend(finder(work.depot, (customer) => {
      this.choose(customer);
      document.getElementById("stop-title")?.focus();
    }), this.card);
    /** @type {Handlers["drop"]} */
    const drop = (customer, target) => this.run(async () => {
      await ("location" in target ? this.edits.serveAt({ customer, ...target }) : this.edits.move(customer, target.route, target.index));
      this.choose(customer);
    });
    new MapDrag(this.board.map, work, { chosen: () => this.chosen, choose: (customer) => this.choose(customer), drop });
    this.halo = this.board.map.overlay.appendChild(this.board.map.dot("", { class: "chosen" }));
    dragInList(this.board.list, drop);
    this.element = html("div", { class: "stack" }, [
      this.caption,
      html("div", { class: "toolbar" }, [this.price, this.rules, html("div", { class: "row" }, [
        undoBar(work.part, signal, { labelled: false }), button("Re-plan…", () => this.replan(), { id: "replan" }),
      ])]),
      this.alerts.element,
      this.board.element,
      this.below,
      nextLink("Next: today's orders", `#/${work.scope}/today`),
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
    if (!event.altKey || !steps || !this.chosen || event.target instanceof HTMLSelectElement) return;
    event.preventDefault();
    this.run(() => this.edits.shift(this.chosen, steps));
  }

  async replan() {
    const wishes = await askToReplan(this.work);
    if (!wishes) return;
    await this.alerts.attempt("The routes were not re-planned", () => {
      redraw(this.price, [html("p", { class: "row" }, [html("i", { class: "spinner" }), "Re-planning, for a few seconds…"])]);
      const { state } = this.work;
      return replan(this.edits, wishes, this.signal).finally(() => this.draw()).then(() => {
        if (this.work.state === state) this.price.firstChild?.replaceWith(html("p", {}, [html("strong", {}, ["Re-planned: no better routes were found."])]));
      });
    });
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
    const { depot, state: now, previous: before, basis: { priced: first }, part } = work;
    if (!now || !first) return;
    // After an undo, the price is that of taking the change back.
    const label = before && part.wasUndone ? "Took back the last change" : part.undoLabel;
    const total = facts([
      depot.costed && `costs ${depot.money(now.plan.expected_cost)}`, `${depot.distance(now.plan.expected_distance)} a day`,
      plural(now.plan.routes.length, "van"),
    ]);
    redraw(this.price, [
      html("p", {}, label ? [html("strong", {}, [before ? `${label}: ` : label]), before && difference(before.plan, now.plan, depot)]
        : [html("strong", {}, ["Drag a stop onto another route, or choose one to move it."])]),
      html("p", { class: "muted" }, [total, ...(now !== first && before !== first ? [" · all your changes: ", difference(first.plan, now.plan, depot)] : [])]),
    ]);
    redraw(this.caption, [caption(work.caption)]);
    redraw(this.rules, [...planNotices(now, depot), !now.violations.length && html("p", { class: "better" }, ["✓ Every rule is kept"])]);
    const moves = changes(work.basis.contents.tours, work.tours);
    const [between, within] = [moves.filter(({ from, to }) => from !== to), moves.filter(({ from, to }) => from === to)];
    redraw(this.below, [
      notice("info", `${plural(between.length, "customer")} changed van`, between.map((change) => describeChange(change, depot))),
      within.length > 0 && fold("reordered", `${plural(within.length, "stop")} changed place within a route`, within.map((change) => muted(describeChange(change, depot)))),
      warnings(warningsOf(now), depot),
    ]);
    this.drawBoard();
  }

  drawBoard() {
    const { work, board, chosen, location } = this;
    const [customer, pins] = [work.depot.customers.get(chosen), new Set(work.contents.pins)];
    board.opened = placesOf(work.tours).get(chosen)?.tour.name ?? board.opened;
    board.show(entries(work, (route) => this.routeBody(route)), {
      missed: work.state && leftOut(work.state.plan, work.depot), marked: ({ customer }) => pins.has(customer), markedLabel: "Pinned",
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
    const { edits, work, work: { depot } } = this;
    const pins = new Set(work.contents.pins);
    const customers = stops.map(({ customer }) => customer);
    const allPinned = customers.every((customer) => pins.has(customer));
    const rename = async () => {
      const given = await askName("Name the route", name, "Drivers see it on their sheets.");
      if (!given || given === name) return;
      this.board.opened = given;
      await edits.rename(name, given);
    };
    const lines = stops.map((stop, i) => html("li", { draggable: "true", "data-customer": stop.customer }, [
      html("button", { id: `customer:${encodeURIComponent(stop.customer)}`, type: "button", class: "stop-line", "aria-current": stop.customer === this.chosen && "true", onclick: () => this.choose(stop.customer) },
        plannedStop(depot, i, stop, [pins.has(stop.customer) && html("span", { class: "tag" }, ["pinned"])])),
    ]));
    return [
      html("div", { class: "row screen" }, [
        button("Rename", () => this.run(rename), { id: "rename-route", class: "link" }),
        button(allPinned ? "Unpin all" : "Pin all", () => this.run(() => edits.pin(customers, !allPinned, `all of ${work.titleOf(name)}`)), { id: "pin-route", class: "link" }),
        depot.vehicles.length > 1 && select(depot.vehicles.map(({ id }) => [id, id]), vehicle_type ?? "", (type) => this.run(() => edits.assign(name, type)), { id: "vehicle", "aria-label": "Its kind of van" }),
      ]),
      html("ol", { class: "stops" }, lines),
    ];
  }
}
