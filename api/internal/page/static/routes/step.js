// Step 3: the plan, and its improving while the job runs.

import { call, download } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts, brokenRules, notice, warnings, warningsOf, withWaysOut } from "../base/notices.js";
import { button, caption, card, fold, muted, nextLink, row } from "../base/widgets.js";
import { facts, number, percent, plural } from "../base/words.js";
import { progress, sinceLastRise } from "../charts/charts.js";
import { Plot } from "../charts/plot.js";
import { byFileName } from "../messages/say.js";
import { DraftEditor } from "../sheets/editor.js";
import { columnsTable } from "../sheets/files.js";
import { sourcePart } from "../sheets/start.js";
import { RouteBoard } from "./board.js";
import { proved } from "./proof.js";
import { entries, leftOut, planFigures, plannedStop, planNotices } from "./summary.js";
import { describeChange } from "./tours.js";
import { upkeep } from "./upkeep.js";
import { Work } from "./work.js";

/** @import {Follow} from "../base/notices.js" */
/** @import {Job} from "../base/types.js" */

const formats = { xlsx: "Excel", csv: "CSV", geojson: "GeoJSON", svg: "SVG", json: "JSON", sol: ".sol" };

/** @param {Job} job */
function gain(job) {
  const samples = sinceLastRise(job);
  const [first, last] = [samples[0], samples.at(-1)];
  return last && last[1] < first[1] ? `In ${number(job.statistics.seconds, 2)} s, the search has improved on its first plan by ${percent(1 - last[1] / first[1])}.` : "";
}

/**
 * A way out of a search that failed changes the draft that the search was started from, and leads back there.
 * @param {Work} work
 * @param {Alerts} alerts
 * @returns {Follow}
 */
const backToDraft = (work, alerts) => (way, fault) => {
  const { scope } = sourcePart(work.scope).value;
  return Boolean(scope) && (() => alerts.attempt("The sheets were not changed", async () => {
    if (way.options) {
      const plan = scope === "new" ? undefined : await Work.open(scope, work.run);
      new DraftEditor(plan).answer(way, fault, work.depot);
      plan?.close();
    }
    location.hash = `/${scope}/${way.options ? "history" : "sheets"}`;
  }));
};

/**
 * @param {Job} job
 * @param {Work} work
 * @param {Alerts} alerts
 */
function whyNoPlan({ error, error_detail, reason, reason_detail, stop_reason, violations = [] }, work, alerts) {
  const why = error_detail ?? reason_detail ?? { message: error ?? reason ?? "It was stopped before it found one." };
  const { scope } = sourcePart(work.scope).value;
  const again = scope && stop_reason !== "infeasible" && html("a", { class: "button", href: `#/${scope}/history` }, [stop_reason === "no_plan_found" ? "Search for longer" : "Search again"]);
  return [
    notice("bad", "There is no plan", [withWaysOut(why, work.depot, backToDraft(work, alerts)), again && row([again])]),
    brokenRules(violations, [], work.depot, "The closest attempt broke these rules"),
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
    this.alerts.depot = work.depot;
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
    const { job, state, depot, running, hasOtherRoutes, scope } = this.work;
    this.banner.hidden = !running;
    const doing = state ? "Looking for better routes…" : "Looking for a first plan…";
    redraw(this.news, [html("strong", {}, [this.work.isCutOff ? "The server cannot be reached. Trying again…" : doing]), job && muted(gain(job))]);
    redraw(this.top, [
      state && caption(this.work.caption),
      state && planFigures(state.plan, depot, hasOtherRoutes ? undefined : job?.variation),
      ...(state ? planNotices(state, depot) : []),
      !hasOtherRoutes && notice("info", `${plural(job?.moved?.length ?? 0, "customer")} changed van`, job?.moved?.map((change) => describeChange(change, depot)) ?? []),
      ...(job && !state && !running ? whyNoPlan(job, this.work, this.alerts) : []),
    ]);
    this.drawBoard();
    redraw(this.below, [
      warnings(warningsOf(job, state), depot),
      html("div", { class: "halves screen" }, running ? [] : [job && state && this.search(job), state && this.downloads(), this.upkeep]),
      job?.readings && fold("readings", "How the sheets were read", job.readings.flatMap((reading) =>
        [html("strong", {}, [facts([byFileName(reading.file ?? ""), reading.sheet])]), ...columnsTable(reading)])),
      state && !running && !this.work.isOldVersion && nextLink("Next: compare", `#/${scope}/compare`),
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
      html("ol", { class: "stops" }, route.stops.map((stop, i) => html("li", { class: "stop-line" }, plannedStop(depot, i, stop)))),
    ]), { missed: state && leftOut(state.plan, depot) });
  }

  /** @param {Job} job */
  search(job) {
    return card("The search", [muted(gain(job)), this.plot.element, html("p", { id: "proof", class: "muted" }, [
      this.work.basis.constrained ? "The search kept to the earlier routes, so it says nothing of plans made afresh." : proved(job, this.work.depot),
      "tours" in this.work.changes && " That is about the plan that the search found, without your changes.",
    ])]);
  }

  downloads() {
    const { name, hasOtherRoutes: edited } = this.work;
    const mapped = this.board.map.projection.drawable;
    const buttons = Object.entries(formats).filter(([format]) => mapped || !["geojson", "svg"].includes(format)).map(([format, label]) =>
      button(label, () => this.alerts.attempt("It was not downloaded", () => download(this.work.path("plan", { format }), `${name}.${format}`)),
        { id: `download-${format}`, disabled: edited }));
    return card("Take it with you", [row([button("Print", () => print(), { id: "print" }), ...buttons]), edited && muted("Save your changes to download them.")]);
  }
}
