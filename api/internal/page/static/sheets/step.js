// Step 1: drop the sheets, see how they were read, and set the depot and the vans.

import { unknownDepot } from "../base/depot.js";
import { html, isTypedIn, redraw } from "../base/dom.js";
import { Alerts, notice, warnings } from "../base/notices.js";
import { agrees, button, card, dropZone, fold, muted } from "../base/widgets.js";
import { plural } from "../base/words.js";
import { RouteMap } from "../map/map.js";
import { undoBar } from "../state/undo.js";
import { checkDraft, isUsable } from "./check.js";
import { restartDraft } from "./draft.js";
import { DraftEditor, sheetsOf } from "./editor.js";
import { fileCards } from "./files.js";
import { answersCard, findings, followInDraft, reveal } from "./findings.js";
import { optionField, rareOptions } from "./options.js";
import { describeFleet, vansForm } from "./vans.js";

/** @import {Work} from "../routes/work.js" */
/** @import {Check} from "./check.js" */

/** The sheets are read again once the typing has paused for this many milliseconds. */
const typingPause = 400;

export const sheetsHint = "Customers, past orders, current routes, vehicles: all at once, as Excel or CSV";

export class SheetsStep {
  alerts = new Alerts();
  files = html("ul", { id: "files", class: "stack" });
  findings = html("div", { id: "findings", class: "stack", "aria-live": "polite", tabindex: -1 });
  answers = html("div", { id: "answers", class: "stack" });
  warnings = html("div", { class: "stack" });
  settings = html("div", { class: "stack" });
  preview = html("div", { id: "preview", class: "stack" });
  // It is never disabled: a click that comes during a reading waits for it, and one that cannot go on leads to the reason.
  next = button("Next: the history", () => this.goOn(), { id: "next", class: "primary" });
  status = html("span", { id: "status", class: "muted grow", role: "status" });
  reading = new AbortController();
  timer = 0;
  /** @type {Check | undefined} the one on show */
  check;

  /**
   * @param {AbortSignal} signal
   * @param {Work} [work] the saved plan to update
   */
  constructor(signal, work) {
    this.editor = new DraftEditor(work);
    signal.addEventListener("abort", () => this.stopReading());
    const zone = dropZone("sheets", "Drop your sheets here, or choose them", sheetsHint, (files) =>
      this.alerts.attempt("The files were not added", async () => this.editor.add(await sheetsOf(files))));
    this.element = html("div", { class: "stack" }, [
      work && notice("info", `Bringing “${work.name}” up to date`, [
        "Drop the newest list of customers, the last months of orders, or both, or change the vans. All that you do not replace carries over, and the routes change only where that pays.",
        work.edited && "Your unsaved changes carry over too.",
      ]),
      html("div", { class: "halves" }, [
        html("div", { class: "stack" }, [zone, this.alerts.element, this.findings, this.answers, this.files, this.warnings]),
        html("div", { class: "stack" }, [this.settings, this.preview]),
      ]),
      html("div", { class: "row actions sticks" }, [button("Start again", () => this.restart(), { id: "clear" }), undoBar(this.editor.part, signal), this.status, this.next]),
    ]);
    // Some buttons are offered only if the control that they lead to is in the document.
    queueMicrotask(() => this.editor.part.observe((group) => this.changed(group), signal));
  }

  async restart() {
    if (this.editor.draft.isBlank || await agrees("Start again?", "The files and all that you have typed here are cleared. Undo brings them back.", "Clear them")) {
      restartDraft(this.editor.scope, "Started again");
    }
  }

  async goOn() {
    const check = await this.read();
    if (check && isUsable(check)) location.hash = `/${this.editor.scope}/history`;
    else reveal(this.settings.querySelector("[aria-invalid=true]") ?? (check ? this.findings : null));
  }

  stopReading() {
    clearTimeout(this.timer);
    this.reading.abort();
  }

  /** @param {string} [group] */
  changed(group) {
    this.stopReading();
    redraw(this.answers, [answersCard(this.editor)]);
    redraw(this.status, ["Reading the sheets…"]);
    if (isTypedIn(this.settings, group)) {
      this.timer = setTimeout(() => this.read(), typingPause);
      return;
    }
    this.drawSettings();
    redraw(this.files, fileCards(this.editor, this.check));
    this.read();
  }

  drawSettings() {
    const { editor, editor: { draft } } = this;
    /** @param {string} name */
    const option = (name) => optionField(editor, name);
    const vehicles = draft.sheet("vehicles");
    // A plan that goes by road keeps its distances through any update.
    const rare = rareOptions.filter((name) => name !== "roads" || !draft.before.options.roads);
    redraw(this.settings, [card("Depot and vans", [
      html("div", { class: "fields" }, [(!draft.start || draft.sheet("customers")) && option("depot"), option("working_hours")]),
      !vehicles && !draft.settings.vans.length && muted("The vans are those of the saved plan. To change them, drop a sheet of vehicles."),
      vehicles ? muted(`The vans are those in ${vehicles.file.name}.`) : vansForm(editor),
      html("div", { class: "fields" }, [option("overload_risk"), option("late_risk"), option("weekday")]),
      muted("“No day” sizes each route for a day on which everyone orders. Allowing for a rare bad day often saves a van."),
      fold("rare", "More settings", [html("div", { class: "fields" }, rare.map(option))], rare.some((name) => draft.settings.options[name])),
    ])]);
  }

  /** Reads the draft as it is now. It returns no check if that could not be done, or a change has overtaken it. */
  async read() {
    this.stopReading();
    const { signal } = (this.reading = new AbortController());
    const { draft } = this.editor;
    if (!draft.hasCustomers) return this.show(undefined, draft.value.sheets.length ? "One of the files must be the customers." : "Start with a list of your customers.");
    // The files and their columns stay on show while an entry is put right.
    const readable = draft.hasValidVans ? draft : draft.with((settings) => { settings.vans = draft.before.vans; });
    /** @type {Check | undefined} */
    let check;
    await this.alerts.attempt("The sheets were not read", async () => {
      const found = await checkDraft(readable, signal).catch((error) => {
        if (!signal.aborted) this.show(undefined, "");
        throw error;
      });
      signal.throwIfAborted();
      const usable = isUsable(found) ? `${plural(found.depot?.customers.size ?? 0, "customer")} read.` : "Put right what is marked in red to go on.";
      this.show(found, draft.hasValidVans ? usable : "Correct the vans to go on.");
      check = draft.hasValidVans ? found : undefined;
    });
    return check;
  }

  /**
   * @param {Check | undefined} check
   * @param {string} status
   * @returns {undefined}
   */
  show(check, status) {
    const { editor } = this;
    const usable = Boolean(check && isUsable(check) && editor.draft.hasValidVans);
    redraw(this.status, [status]);
    this.next.setAttribute("aria-disabled", `${!usable}`);
    this.next.textContent = usable && check?.faults.length ? "Go on as it was read" : "Next: the history";
    if (check && check === this.check) return;
    this.check = check;
    redraw(this.files, fileCards(editor, check));
    redraw(this.findings, check ? findings(editor, check) : []);
    redraw(this.warnings, [check && warnings(check.warnings, check.depot ?? unknownDepot, followInDraft(editor, check))]);
    const map = check?.depot && editor.draft.hasValidVans ? new RouteMap(check.depot) : undefined;
    map?.draw({ lines: [] });
    redraw(this.preview, [map && card("As it was understood", [...describeFleet(map.depot).map(muted), map.element], { class: "card small-map" })]);
  }
}
