// The start: saved plans to open, and a way into a new one.

import { json } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts } from "../base/notices.js";
import { button, card, dropZone, muted } from "../base/widgets.js";
import { facts, moment, plural } from "../base/words.js";
import { verdict } from "../routes/proof.js";
import { draft } from "../sheets/draft.js";
import { sheetsHint } from "../sheets/step.js";

/** @import {Job, PlanSummary} from "../base/types.js" */
/** @import {Draft} from "../sheets/draft.js" */

const pageSize = 8;

/** The lists are fetched again after this many milliseconds. */
const refreshEvery = 5000;

/** @type {{id: string, label: string, files: Record<string, string>, values: Partial<Draft>}[]} */
const examples = [
  {
    id: "wholesaler", label: "a wholesaler with 120 customers",
    files: { customers: "wholesaler/customers.csv", history: "wholesaler/orders.csv", plan: "wholesaler/current-routes.csv", orders: "wholesaler/today.csv" },
    values: { vans: [{ capacity: "1000", hours: "7" }], options: { name: "Example wholesaler", overload_risk: "0.05", late_risk: "0.05" }, seconds: 10 },
  },
  { id: "shops", label: "14 shops", files: { customers: "shops.json" }, values: { seconds: 10 } },
];

/** @param {PlanSummary} plan */
const planLine = ({ id, name, version, route_count, stop_count, broken_rules, updated_at }) => html("li", { class: "row" }, [
  html("a", { href: `#/plans/${id}/plan`, class: "grow entry" }, [
    html("strong", {}, [name]),
    html("small", {}, [facts([plural(route_count, "van"), plural(stop_count, "customer"), `version ${version}`, moment(updated_at)])]),
  ]),
  broken_rules > 0 && html("span", { class: "tag bad" }, [plural(broken_rules, "broken rule")]),
  html("a", { href: `#/plans/${id}/today`, class: "button" }, ["Today's orders"]),
]);

/** @param {Job} job */
function jobLine(job) {
  const [words, tone] = verdict(job);
  return html("li", { class: "row" }, [
    html("a", { href: `#/jobs/${job.id}/plan`, class: "grow entry" }, [html("strong", {}, [job.name || "Unnamed"]), html("small", {}, [moment(job.created_at)])]),
    html("span", { class: `tag ${tone}` }, [words]),
  ]);
}

/** Listing is one of the two lists, which grows a page at a time. */
class Listing {
  limit = pageSize;
  shown = "";

  /**
   * @param {"plans" | "jobs"} kind
   * @param {(item: any) => HTMLElement} line
   * @param {string} none
   */
  constructor(kind, line, none) {
    this.kind = kind;
    this.line = line;
    this.none = none;
    this.element = html("div", { id: kind, class: "stack tight" });
  }

  /** @param {AbortSignal} signal */
  async refresh(signal) {
    const page = await json(`/v1/${this.kind}?limit=${this.limit}`, { signal });
    const lines = page[this.kind].map(this.line);
    const list = html("ul", { class: "listing" }, lines);
    // Drawing the same again would take the focus from a link.
    if (lines.length && list.textContent === this.shown) return;
    this.shown = list.textContent ?? "";
    redraw(this.element, [lines.length ? list : muted(this.none), page.next_cursor && button("Show more", () => {
      this.limit += pageSize;
      return this.refresh(signal);
    }, { id: `more-${this.kind}`, class: "link" })]);
  }
}

export class Home {
  alerts = new Alerts();
  listAlerts = new Alerts();
  plans = new Listing("plans", planLine, "None yet. A plan that you save is kept here, for every morning.");
  jobs = new Listing("jobs", jobLine, "None yet.");

  /** @param {AbortSignal} signal */
  constructor(signal) {
    /** @param {() => Promise<unknown>} fill */
    const begin = (fill) => this.alerts.attempt("The files were not added", async () => {
      await fill();
      location.hash = "/new/sheets";
    });
    const [large, small] = examples.map(({ id, label, files, values }) => button(label, () => begin(() => draft.loadExample(files, values)), { id, class: "link" }));
    const start = card("A new plan", [
      html("p", {}, ["Priori makes fixed routes for customers who order only on some days. It learns who orders when from your past orders, and each morning it fits that day's orders into the routes."]),
      dropZone("sheets", "Drop your sheets here, or choose them", sheetsHint, (files) => begin(() => {
        draft.restart();
        return draft.add(files);
      })),
      this.alerts.element,
      html("p", { class: "muted" }, ["No sheets at hand? Try a made-up example: ", large, " or ", small, ". Or fill in ", html("a", { href: "/v1/template", download: true }, ["the Excel template"]), "."]),
      draft.sheets.length > 0 && html("p", {}, [html("a", { id: "resume", href: "#/new/sheets" }, [`Go on with ${draft.sheets.map(({ file }) => file.name).join(", ")}`])]),
    ]);
    this.element = html("div", { class: "halves home" }, [
      html("div", { class: "stack" }, [this.listAlerts.element, card("Saved plans", [this.plans.element]), card("Recent searches", [this.jobs.element])]),
      start,
    ]);
    this.keepFresh(signal);
  }

  /** @param {AbortSignal} signal */
  async keepFresh(signal) {
    await this.listAlerts.attempt("The plans were not listed", () => Promise.all([this.plans.refresh(signal), this.jobs.refresh(signal)]));
    // A refusal stays on show. Asking again could only ask for the key again and again.
    if (!signal.aborted && !this.listAlerts.element.childElementCount) setTimeout(() => this.keepFresh(signal), refreshEvery);
  }
}
