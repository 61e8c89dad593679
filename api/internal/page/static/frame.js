// What stands around every step: the plan's name, whether it is saved, and the way to the other steps.

import { html, part, redraw } from "./base/dom.js";
import { button } from "./base/widgets.js";
import { verdict } from "./routes/proof.js";
import { draft } from "./sheets/draft.js";

/** @import {Work} from "./routes/work.js" */

/** @type {Record<string, [label: string, heading: string]>} */
export const steps = {
  sheets: ["Sheets", "Your sheets"],
  history: ["History", "What the past orders say"],
  plan: ["Plan", "The plan"],
  compare: ["Compare", "Against your current routes"],
  adjust: ["Adjust", "Adjust the routes"],
  today: ["Today", "Today's routes"],
};

/** The steps that belong to the draft. The others belong to a job or a saved plan. */
export const draftSteps = ["sheets", "history"];

/**
 * Returns a step's address, if it can be reached from here.
 * @param {string} step
 * @param {Work | undefined} work
 */
function addressOf(step, work) {
  if (!draftSteps.includes(step)) {
    const scope = work?.scope ?? draft.made.at(-1);
    return scope && `#/${scope}/${step}`;
  }
  return (!work || work.fromDraft) && (step === "sheets" || draft.file("customers")) && `#/new/${step}`;
}

/**
 * @param {Work} work
 * @returns {[words: string, tone: string]}
 */
function standing(work) {
  if (work.job && (work.running || !work.state)) return verdict(work.job);
  if (work.isSaved) return [`Saved, version ${work.saved?.version}`, "good"];
  return [work.job ? "Not saved" : "Unsaved changes", "warn"];
}

/**
 * @param {string} current the step, or "" at the start
 * @param {Work | undefined} work
 * @param {() => unknown} save
 */
export function drawFrame(current, work, save) {
  const name = work?.name ?? (current && (draft.renews?.name ?? "New plan"));
  const [words, tone] = work ? standing(work) : [];
  document.title = [name, "Priori"].filter(Boolean).join(" · ");
  redraw(part("open"), [
    html("span", { id: "plan-name" }, [name]),
    words && html("span", { id: "standing", class: `tag ${tone}`, role: "status" }, [words]),
    work?.state && !work.running && !work.isSaved && button("Save", save, { id: "save", class: "primary" }),
  ]);
  part("steps").hidden = !current;
  redraw(part("steps"), [html("ol", {}, Object.entries(steps).map(([step, [label]], i) => html("li", {}, [
    html("a", { id: `step-${step}`, href: addressOf(step, work), "aria-current": step === current && "step" }, [html("i", {}, [`${i + 1}`]), label]),
  ])))]);
}
