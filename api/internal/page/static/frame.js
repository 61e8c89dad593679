// What stands around every step: the plan's name, whether it is saved, the way to the other steps, and whose key this is.

import { html, part, redraw, redrawIfOther } from "./base/dom.js";
import { ask, button } from "./base/widgets.js";
import { verdict } from "./routes/proof.js";
import { DraftEditor } from "./sheets/editor.js";
import { searchOf, sourcePart } from "./sheets/start.js";
import { session } from "./state/session.js";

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

/** The steps that belong to a draft. The others belong to a job or a saved plan. */
export const draftSteps = ["sheets", "history"];

/**
 * Returns a step's address, if it can be reached from here.
 * @param {string} step
 * @param {string} current the step on show
 * @param {Work | undefined} work
 */
function addressOf(step, current, work) {
  if (work?.isOldVersion) return step === "plan" && `#/${work.scope}/plan`;
  if (!draftSteps.includes(step)) {
    const scope = (draftSteps.includes(current) && searchOf(work?.scope ?? "new")) || work?.scope;
    return scope && `#/${scope}/${step}`;
  }
  if (work?.job) return sourcePart(work.scope).value.scope && `#/${sourcePart(work.scope).value.scope}/${step}`;
  const { draft, scope } = new DraftEditor(work);
  return (step === "sheets" || step === current || (draft.hasCustomers && draft.hasValidVans && !draft.isBlank)) && `#/${scope}/${step}`;
}

/**
 * @param {Work} work
 * @returns {[words: string, tone: string]}
 */
function standing(work) {
  if (work.job && (work.running || !work.state)) return verdict(work.job);
  if (work.isOldVersion) return [`Version ${work.saved?.version}, as it was`, ""];
  if (work.isSaved) return [`Saved, version ${work.saved?.version}`, "good"];
  return [work.job ? "Not saved" : "Unsaved changes", "warn"];
}

/**
 * @param {string} current the step, or "" at the start
 * @param {Work | undefined} work
 * @param {() => unknown} save
 */
export function drawFrame(current, work, save) {
  const name = work?.name ?? (current && "New plan");
  const [words, tone] = work ? standing(work) : [];
  document.title = [name, "Priori"].filter(Boolean).join(" · ");
  redrawIfOther(part("open"), [
    html("span", { id: "plan-name" }, [name]),
    words && html("span", { id: "standing", class: `tag ${tone}`, role: "status" }, [words]),
    work?.state && !work.running && !work.isSaved && !draftSteps.includes(current) && button("Save", save, { id: "save", class: "primary" }),
  ]);
  part("steps").hidden = !current;
  if (!current) return;
  redrawIfOther(part("steps"), [html("ol", {}, Object.entries(steps).map(([step, [label]], i) => html("li", {}, [
    html("a", { id: `step-${step}`, href: addressOf(step, current, work) || undefined, "aria-current": step === current && "step" }, [html("i", {}, [`${i + 1}`]), label]),
  ])))]);
}

async function signOut() {
  const note = html("p", {}, ["Sheets, changes and orders that are not saved or handed out are kept in this browser, for this key alone. On a computer that others use, erase them."]);
  const answer = await ask("Sign out", [note], { keep: "Sign out", erase: "Erase them, and sign out" });
  if (!answer) return;
  if (answer === "erase") session.erase();
  sessionStorage.removeItem("key");
  history.replaceState(null, "", "#/");
  location.reload();
}

export function drawKeyHolder() {
  const { id, name } = session.key;
  redraw(part("key-holder"), [id && button(name ? `Sign out ${name}` : "Sign out", signOut, { id: "sign-out", class: "link" })]);
}
