// The start: saved plans to open, and a way into a new one.

import { call, faultOf, json } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts } from "../base/notices.js";
import { agrees, ask, button, card, dropZone, muted } from "../base/widgets.js";
import { facts, moment, plural } from "../base/words.js";
import { verdict } from "../routes/proof.js";
import { editsPart, hasChanges } from "../routes/work.js";
import { DraftEditor, fileNames, sheetsOf } from "../sheets/editor.js";
import { sheetsHint } from "../sheets/step.js";
import { session } from "../state/session.js";
import { offerOlderDraft } from "./upgrade.js";

/** @import {Job, PlanSummary} from "../base/types.js" */
/** @import {DraftValue} from "../sheets/draft.js" */

const pageSize = 8;

/** The lists are fetched again after this many milliseconds. */
const refreshEvery = 5000;

/** @type {{id: string, label: string, files: Record<string, string>, values: Partial<DraftValue>}[]} */
const examples = [
  {
    id: "wholesaler", label: "a wholesaler with 120 customers",
    files: { customers: "wholesaler/customers.csv", history: "wholesaler/orders.csv", plan: "wholesaler/current-routes.csv", orders: "wholesaler/today.csv" },
    values: { said: { vans: [{ capacity: "1000", hours: "7" }], options: { name: "Example wholesaler", overload_risk: "0.05", late_risk: "0.05" } }, seconds: 10 },
  },
  { id: "shops", label: "14 shops", files: { customers: "shops.json" }, values: { seconds: 10 } },
];

/** @param {PlanSummary} plan */
const planLine = ({ id, name, version, route_count, stop_count, broken_rules, updated_at }) => html("li", { class: "row" }, [
  html("a", { href: `#/plans/${id}/plan`, class: "grow entry" }, [
    html("strong", {}, [name]),
    html("small", {}, [facts([plural(route_count, "van"), plural(stop_count, "customer"), `version ${version}`, moment(updated_at)])]),
  ]),
  hasChanges(editsPart(`plans/${id}`).value) && html("span", { class: "tag warn" }, ["Unsaved changes"]),
  broken_rules > 0 && html("span", { class: "tag bad" }, [plural(broken_rules, "broken rule")]),
  html("a", { href: `#/plans/${id}/today`, class: "button" }, ["Today's orders"]),
]);

/** @param {Job} job */
function jobLine(job) {
  const [words, tone] = editsPart(`jobs/${job.id}`).value.savedAs ? ["Saved", "good"] : verdict(job);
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

/** Removes the workspaces of searches that the service no longer has. Their ids rise with time, and the oldest expire first. */
async function forgetExpiredJobs() {
  for (const scope of session.scopesWith("source").filter((name) => name.startsWith("jobs/")).sort()) {
    const isGone = await call(`/v1/${scope}`).then(() => false, (error) => Boolean(faultOf(error, "no_such_job")));
    if (!isGone) return;
    session.remove(scope);
  }
}

export class Home {
  editor = new DraftEditor();
  alerts = new Alerts();
  listAlerts = new Alerts();
  plans = new Listing("plans", planLine, "None yet. A plan that you save is kept here, for every morning.");
  jobs = new Listing("jobs", jobLine, "None yet.");

  /** @param {AbortSignal} signal */
  constructor(signal) {
    const [large, small] = examples.map((example) => button(example.label, () => this.alerts.attempt("The example was not opened", () => this.openExample(example)), { id: example.id, class: "link" }));
    const resume = html("p");
    this.editor.part.observe(() => redraw(resume, [
      !this.editor.draft.isBlank && html("a", { id: "resume", href: "#/new/sheets" }, [`Go on with ${fileNames(this.editor.part.value.sheets) || "your settings"}`]),
    ]), signal);
    const start = card("A new plan", [
      html("p", {}, ["Priori makes fixed routes for customers who order only on some days. It learns who orders when from your past orders, and each morning it fits that day's orders into the routes."]),
      dropZone("sheets", "Drop your sheets here, or choose them", sheetsHint, (files) => this.alerts.attempt("The files were not added", () => this.take(files))),
      this.alerts.element,
      html("p", { class: "muted" }, ["No sheets at hand? Try a made-up example: ", large, " or ", small, ". Or fill in ", html("a", { href: "/v1/template", download: true }, ["the Excel template"]), "."]),
      resume,
      session.key.id && offerOlderDraft(this.editor),
    ]);
    this.element = html("div", { class: "halves home" }, [
      html("div", { class: "stack" }, [this.listAlerts.element, card("Saved plans", [this.plans.element]), card("Recent searches", [this.jobs.element])]),
      start,
    ]);
    this.keepFresh(signal);
    forgetExpiredJobs();
  }

  /**
   * Files are added to the draft. If one would take the place of another there, they may be meant for a plan of their own.
   * @param {File[]} files
   */
  async take(files) {
    const [sheets, { draft }] = [await sheetsOf(files), this.editor];
    const replaces = !draft.value.example && sheets.some(({ kinds: [kind = "customers"] }) => draft.sheet(kind));
    const question = html("p", {}, [`You are working on ${fileNames(draft.value.sheets)}. Undo brings those back, whichever you choose.`]);
    const answer = replaces ? await ask("Are these for the same plan?", [question], { add: "Yes: keep my other files and settings", afresh: "No: start a new plan" }) : "add";
    if (!answer) return;
    this.editor.add(sheets, answer === "afresh");
    location.hash = "/new/sheets";
  }

  /** @param {typeof examples[0]} example */
  async openExample({ files, values }) {
    const { draft } = this.editor;
    const loss = `It takes the place of ${fileNames(draft.value.sheets) || "your settings"}. Undo brings that back.`;
    if (!draft.isBlank && !draft.value.example && !await agrees("Open the example?", loss, "Open it")) return;
    await this.editor.loadExample(files, values);
    location.hash = "/new/sheets";
  }

  /** @param {AbortSignal} signal */
  keepFresh(signal) {
    // A refusal stays on show, with its button. Asking again by itself could only ask for the key again and again.
    return this.listAlerts.attempt("The plans were not listed", async () => {
      await Promise.all([this.plans.refresh(signal), this.jobs.refresh(signal)]);
      setTimeout(() => signal.aborted || this.keepFresh(signal), refreshEvery);
    });
  }
}
