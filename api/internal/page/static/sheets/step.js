// Step 1: drop the sheets, see how they were read, and set the depot and the vans.

import { Depot } from "../base/depot.js";
import { html, redraw } from "../base/dom.js";
import { Alerts, notice, warnings } from "../base/notices.js";
import { button, card, dropZone, fold, muted } from "../base/widgets.js";
import { plural } from "../base/words.js";
import { RouteMap } from "../map/map.js";
import { checkDraft, findings } from "./check.js";
import { draft } from "./draft.js";
import { fileCard } from "./files.js";
import { optionField, rareOptions } from "./options.js";
import { areValid, describeFleet, vansForm } from "./vans.js";

/** @import {Check} from "./check.js" */

/** The sheets are read again once the typing has paused for this many milliseconds. */
const typingPause = 400;

export const sheetsHint = "Customers, past orders, current routes, vehicles: all at once, as Excel or CSV";

export class SheetsStep {
  alerts = new Alerts();
  files = html("ul", { id: "files", class: "stack" });
  findings = html("div", { id: "findings", class: "stack", "aria-live": "polite" });
  warnings = html("div", { class: "stack" });
  settings = html("div", { class: "stack" });
  preview = html("div", { id: "preview", class: "stack" });
  next = button("Next", () => { location.hash = "/new/history"; }, { id: "next", class: "primary", disabled: true });
  status = html("span", { id: "status", class: "muted grow", role: "status" });
  reading = new AbortController();
  timer = 0;

  /** @param {AbortSignal} signal */
  constructor(signal) {
    signal.addEventListener("abort", () => this.stopReading());
    const zone = dropZone("sheets", "Drop your sheets here, or choose them", sheetsHint, (files) =>
      this.alerts.attempt("The files were not added", async () => {
        await draft.add(files);
        this.reshaped();
      }));
    const clear = button("Start again", () => {
      draft.restart();
      this.reshaped();
    }, { id: "clear" });
    this.element = html("div", { class: "stack" }, [
      draft.renews && notice("info", `Bringing “${draft.renews.name}” up to date`, [
        "Drop the newest customers and orders. The routes change only where that pays.",
        "The vans carry over. Drop again any sheet of depots or distances that the plan was made with.",
      ]),
      html("div", { class: "halves" }, [
        html("div", { class: "stack" }, [zone, this.alerts.element, this.findings, this.files, this.warnings]),
        html("div", { class: "stack" }, [this.settings, this.preview]),
      ]),
      html("div", { class: "row actions sticks" }, [clear, this.status, this.next]),
    ]);
    this.drawSettings();
    this.read();
  }

  stopReading() {
    clearTimeout(this.timer);
    this.reading.abort();
  }

  changed = () => {
    draft.changed();
    this.stopReading();
    this.next.disabled = true;
    this.timer = setTimeout(() => this.read(), typingPause);
  };

  /** After a change that the settings did not make themselves. */
  reshaped = () => {
    draft.changed();
    this.drawSettings();
    this.read();
  };

  drawSettings() {
    /** @param {string} name */
    const option = (name) => optionField(name, this.changed);
    redraw(this.settings, [card("Depot and vans", [
      option("depot"),
      ...(draft.file("vehicles") ? [muted(`The vans are those in ${draft.file("vehicles")?.name}.`)] : vansForm(draft.vans, this.changed, this.reshaped)),
      html("div", { class: "fields" }, [option("overload_risk"), option("late_risk")]),
      muted("“No day” sizes each route for a day on which everyone orders. Allowing for a rare bad day often saves a van."),
      fold("rare", "More settings", [html("div", { class: "fields" }, rareOptions.map(option))]),
    ])]);
  }

  read() {
    this.stopReading();
    const { signal } = (this.reading = new AbortController());
    this.next.disabled = true;
    if (!draft.file("customers")) return this.show(undefined, draft.sheets.length ? "One of the files must be the customers." : "Start with a list of your customers.");
    if (!draft.file("vehicles") && !areValid(draft.vans)) return redraw(this.status, ["Correct the vans to go on."]);
    redraw(this.status, ["Reading the sheets…"]);
    if (!this.files.childElementCount) this.show(undefined, "Reading the sheets…");
    return this.alerts.attempt("The sheets were not read", async () => {
      const check = await checkDraft(signal);
      signal.throwIfAborted();
      const usable = check.instance && !check.obstacles.length;
      this.show(check, usable ? `${plural(check.instance?.customers.length ?? 0, "customer")} read.` : "Put right what is marked in red to go on.");
      this.next.disabled = !usable;
    });
  }

  /**
   * @param {Check | undefined} check
   * @param {string} status
   */
  show(check, status) {
    redraw(this.status, [status]);
    redraw(this.files, draft.sheets.map((sheet) => fileCard(sheet, check?.readings ?? [], this.reshaped)));
    redraw(this.findings, check ? findings(check, this.reshaped) : []);
    redraw(this.warnings, [warnings(check?.warnings ?? [])]);
    this.next.textContent = check?.instance && check.faults.some(({ question }) => question) ? "Go on as it was read" : "Next: the history";
    if (!check?.instance) return redraw(this.preview, []);
    const depot = new Depot(check.instance);
    const map = new RouteMap(depot);
    map.draw({ lines: [] });
    redraw(this.preview, [card("As it was understood", [...describeFleet(depot).map(muted), map.element], { class: "card small-map" })]);
  }
}
