// Step 3: the plan, and its improving while the job runs.

import { call, download } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts, brokenRules, byFileName, notice, warnings, warningsOf } from "../base/notices.js";
import { button, card, fold, muted, row } from "../base/widgets.js";
import { facts, number, percent, plural, sentence } from "../base/words.js";
import { progress } from "../charts/charts.js";
import { Plot } from "../charts/plot.js";
import { columnsTable } from "../sheets/files.js";
import { RouteBoard, stopCells } from "./board.js";
import { proved } from "./proof.js";
import { describeChange } from "./save.js";
import { entries, leftOut, planFigures, planNotices, timeOf } from "./summary.js";
import { upkeep } from "./upkeep.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Job} from "../base/types.js" */
/** @import {Work} from "./work.js" */

const formats = { xlsx: "Excel", csv: "CSV", geojson: "GeoJSON", svg: "SVG", json: "JSON", sol: ".sol" };

/** @param {Job} job */
function gain({ progress: samples = [], statistics }) {
  const [first, last] = [samples[0], samples.at(-1)];
  return last && last[1] < first[1] ? `In ${number(statistics.seconds, 2)} s, the search has improved on its first plan by ${percent(1 - last[1] / first[1])}.` : "";
}

/**
 * @param {Job} job
 * @param {Depot} depot
 */
function whyNoPlan({ error, reason, stop_reason, violations = [] }, depot) {
  const advice = stop_reason === "infeasible" ? "No plan can keep these rules." : "A longer search may find one.";
  return [
    notice("bad", "There is no plan", error ? [sentence(error)] : [
      sentence(reason ?? "It was stopped before it found one."),
      `${advice} More vans, a longer shift or some risk of a bad day would help; or serve the most and name the rest, under “More settings”.`,
    ]),
    brokenRules(violations, [], depot, "The closest attempt broke these rules"),
  ];
}

export class PlanStep {
  alerts = new Alerts();
  top = html("div", { id: "summary", class: "stack" });
  below = html("div", { class: "stack" });
  plot = new Plot("progress", "The best plan so far, over the time spent");
  livePlot = new Plot("live-progress", "The best plan so far, over the time spent");
  news = html("div", { class: "grow" });
  /** @type {unknown} what the board was last drawn from */
  drawn;

  /**
   * @param {AbortSignal} signal
   * @param {Work} work
   */
  constructor(signal, work) {
    this.work = work;
    this.board = new RouteBoard(work.depot, signal);
    this.upkeep = !work.job && upkeep(work, this.alerts, signal);
    // The banner is made once, since a button that is replaced between press and release takes no click.
    this.banner = html("div", { class: "banner row screen" }, [
      html("i", { class: "spinner" }), this.news, this.livePlot.element,
      button("Stop here", () => this.alerts.attempt("It was not stopped", () => call(`/v1/${work.scope}/cancel`, { method: "POST" })), { id: "stop" }),
    ]);
    this.element = html("div", { class: "stack" }, [this.alerts.element, this.banner, this.top, this.board.element, this.below]);
    work.observe(() => this.draw(), signal);
  }

  draw() {
    const { job, state, depot, running, edited, scope } = this.work;
    this.banner.hidden = !running;
    redraw(this.news, [html("strong", {}, [state ? "Looking for better routes…" : "Looking for a first plan…"]), job && muted(gain(job))]);
    redraw(this.top, [
      state && planFigures(state.plan, depot, edited ? undefined : job?.variation),
      ...(state ? planNotices(state, depot) : []),
      notice("info", `${plural(job?.moved?.length ?? 0, "customer")} changed van`, job?.moved?.map(describeChange) ?? []),
      ...(job && !state && !running ? whyNoPlan(job, depot) : []),
    ]);
    this.drawBoard();
    redraw(this.below, [
      warnings(warningsOf(job, state)),
      html("div", { class: "halves screen" }, running ? [] : [job && state && this.search(job), state && this.downloads(), this.upkeep]),
      job?.readings && fold("readings", "How the sheets were read", job.readings.flatMap((reading) =>
        [html("strong", {}, [facts([byFileName(reading.file ?? ""), reading.sheet])]), ...columnsTable(reading)])),
      state && !running && html("div", { class: "row actions" }, [
        html("span", { class: "grow" }),
        html("a", { id: "next", class: "button primary", href: `#/${scope}/compare` }, ["Next: compare"]),
      ]),
    ]);
    if (job) (running ? this.livePlot : this.plot).draw(progress(job, depot));
  }

  /** A better bound changes nothing on the board, and a large plan is slow to draw. */
  drawBoard() {
    const { state, depot, running } = this.work;
    const version = running ? `${state?.plan.expected_cost}` : state ?? "none";
    if (version === this.drawn) return;
    this.drawn = version;
    this.board.show(entries(this.work, (route) => [
      html("ol", { class: "stops" }, route.stops.map((stop, i) => html("li", { class: "stop-line" }, stopCells(i, stop, timeOf(stop, depot))))),
    ]), { missed: state && leftOut(state.plan, depot) });
  }

  /** @param {Job} job */
  search(job) {
    return card("The search", [muted(gain(job)), this.plot.element, html("p", { id: "proof", class: "muted" }, [
      this.work.constrained ? "The search kept to the earlier routes, so it says nothing of plans made afresh." : proved(job, this.work.depot),
    ])]);
  }

  downloads() {
    const { scope, name, edited } = this.work;
    const mapped = this.board.map.projection.drawable;
    const buttons = Object.entries(formats).filter(([format]) => mapped || !["geojson", "svg"].includes(format)).map(([format, label]) =>
      button(label, () => this.alerts.attempt("It was not downloaded", () => download(`/v1/${scope}/plan?format=${format}`, `${name}.${format}`)),
        { id: `download-${format}`, disabled: edited }));
    return card("Take it with you", [row([button("Print", () => print(), { id: "print" }), ...buttons]), edited && muted("Save your changes to download them.")]);
  }
}
