// The page. The address's fragment says what is shown:
//
//   #/                          home/      saved plans, and the way into a new one
//   #/new/sheets, history       sheets/    the draft: files, corrections, vans, and the fit
//   #/jobs/ID/plan              routes/    a job's plan, or with #/plans/ID a saved one
//   …/compare, adjust, today    compare/, adjust/, day/
//
// They stand on base/ (the API, words and widgets), map/ and charts/.

import { AdjustStep } from "./adjust/step.js";
import { html, part } from "./base/dom.js";
import { Alerts } from "./base/notices.js";
import { acceptDrops } from "./base/widgets.js";
import { CompareStep } from "./compare/step.js";
import { DayStep } from "./day/step.js";
import { draftSteps, drawFrame, steps } from "./frame.js";
import { Home } from "./home/home.js";
import { save } from "./routes/save.js";
import { PlanStep } from "./routes/step.js";
import { Work } from "./routes/work.js";
import { draft } from "./sheets/draft.js";
import { HistoryStep } from "./sheets/history.js";
import { SheetsStep } from "./sheets/step.js";
import { openSession } from "./state/session.js";

/** @type {Record<string, new (signal: AbortSignal, work: Work) => {element: HTMLElement}>} */
const workSteps = { plan: PlanStep, compare: CompareStep, adjust: AdjustStep, today: DayStep };

const alerts = new Alerts();
let visit = new AbortController();

/** @type {{work: Work, following: AbortController} | undefined} It stays open while the planner looks back at the sheets. */
let open;

function close() {
  open?.following.abort();
  open = undefined;
}

/** A second click must not save again: it would meet the first one's version as someone else's. */
let saving = false;

/** @param {Work} work */
async function saveOnce(work) {
  if (saving) return;
  saving = true;
  await alerts.attempt("The plan was not saved", () => save(work)).finally(() => { saving = false; });
}

/** Reads the address. A job's id by itself is its link too. */
function whereTo() {
  const address = location.hash.slice(1).replace(/^[0-9a-f-]{36}$/, "/jobs/$&");
  const [, scope = "", step = ""] = address.match(/^\/(new|(?:jobs|plans)\/[\w-]+)(?:\/(\w+))?/) ?? [];
  if (scope === "new") return { scope: "", step: draftSteps.includes(step) && draft.file("customers") ? step : "sheets" };
  return { scope, step: scope && (Object.hasOwn(workSteps, step) ? step : "plan") };
}

/**
 * @param {string} scope
 * @param {AbortSignal} signal
 */
async function workOf(scope, signal) {
  if (open?.work.scope === scope) return open.work;
  const following = new AbortController();
  const work = await Work.open(scope, following.signal, (error) => alerts.attempt("The search was lost from sight", () => Promise.reject(error)));
  if (signal.aborted) following.abort();
  signal.throwIfAborted();
  close();
  open = { work, following };
  return work;
}

/**
 * Shows a step of a plan. Until a job has ended with one, every step is the search.
 * @param {Work} work
 * @param {string} step
 * @param {AbortSignal} signal
 */
function workView(work, step, signal) {
  const ready = () => Boolean(work.state) && !work.running;
  const { scope, depot } = work;
  const waiting = step !== "plan" && !ready();
  work.observe(() => {
    if (work.scope !== scope) history.replaceState(null, "", `#/${work.scope}/${step}`);
    if (work.depot !== depot || (waiting && ready())) return navigate();
    return drawFrame(step, work, () => saveOnce(work));
  }, signal);
  return new workSteps[waiting ? "plan" : step](signal, work).element;
}

function navigate() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const { scope, step } = whereTo();
  // A plan that is opened from the list is fetched again: someone else may have saved it.
  if (!step && !open?.work.edited) close();
  const heading = html("h2", { id: "heading", tabindex: -1 }, [steps[step]?.[1] ?? "Plan your delivery routes"]);
  const frame = () => drawFrame(scope ? "" : step, undefined, () => {});
  if (open?.work.scope !== scope) frame();
  if (!scope) addEventListener("draft", frame, { signal });
  // Nothing of the step before is to be known again by its id.
  part("main").replaceChildren(heading, alerts.element);
  scrollTo(0, 0);
  heading.focus({ preventScroll: true });
  return alerts.attempt("This cannot be opened", async () => {
    await openSession();
    signal.throwIfAborted();
    const DraftView = { sheets: SheetsStep, history: HistoryStep }[step] ?? Home;
    part("main").append(scope ? workView(await workOf(scope, signal), step, signal) : new DraftView(signal).element);
  });
}

acceptDrops();
addEventListener("hashchange", navigate);
addEventListener("beforeunload", (event) => open?.work.edited && event.preventDefault());
navigate();
