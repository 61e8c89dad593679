// The page. The address's fragment says what is shown:
//
//   #/                              home/      saved plans, and the way into a new one
//   #/new/sheets, history           sheets/    a draft: files, corrections, vans, and the fit. Under #/plans/ID, it updates that plan.
//   #/jobs/ID/plan                  routes/    a job's plan; with #/plans/ID a saved one; with #/plans/ID/versions/N one as it was
//   …/compare, adjust, today        compare/, adjust/, day/
//
// They stand on state/ (all that is stored in the browser), messages/ (the service's messages in the planner's words),
// base/ (the API, words and widgets), map/ and charts/. A new step needs a class, a line here and in frame.js, and a part for its state.

import { AdjustStep } from "./adjust/step.js";
import { html, part, redraw } from "./base/dom.js";
import { Alerts, notice } from "./base/notices.js";
import { acceptDrops } from "./base/widgets.js";
import { CompareStep } from "./compare/step.js";
import { DayStep } from "./day/step.js";
import { draftSteps, drawFrame, drawKeyHolder, steps } from "./frame.js";
import { Home } from "./home/home.js";
import { upgradeStoredWork } from "./home/upgrade.js";
import { finishSaving, save } from "./routes/save.js";
import { PlanStep } from "./routes/step.js";
import { versionBanner } from "./routes/upkeep.js";
import { Work } from "./routes/work.js";
import { draftPart } from "./sheets/draft.js";
import { HistoryStep } from "./sheets/history.js";
import { SheetsStep } from "./sheets/step.js";
import { openSession, session } from "./state/session.js";

/** @type {Record<string, new (signal: AbortSignal, work: Work) => {element: HTMLElement}>} */
const views = { sheets: SheetsStep, history: HistoryStep, plan: PlanStep, compare: CompareStep, adjust: AdjustStep, today: DayStep };

/** While a saved plan is open, the page looks for a later version after this many milliseconds, and whenever it gets the focus. */
const lookEvery = 60_000;

/** The first is for what the planner asked for, and the second for what the page does by itself. */
const [alerts, background] = [new Alerts(), new Alerts()];
let visit = new AbortController();

/** @type {Work | undefined} It stays open from one of its steps to the next. */
let open;

const saveOpen = () => alerts.attempt("The plan was not saved", async () => open && save(open));

/** Reads the address. A job's id by itself is its link too. */
function whereTo() {
  const address = location.hash.slice(1).replace(/^[0-9a-f-]{36}$/, "/jobs/$&");
  const [, scope = "", step = ""] = address.match(/^\/(new|jobs\/[\w-]+|plans\/[\w-]+(?:\/versions\/\d+)?)(?:\/(\w+))?/) ?? [];
  if (scope === "new") return { scope, step: draftSteps.includes(step) ? step : "sheets" };
  const isReachable = Object.hasOwn(views, step) && !scope.includes("/versions/") && !(scope.startsWith("jobs/") && draftSteps.includes(step));
  return { scope, step: scope && (isReachable ? step : "plan") };
}

/**
 * @param {string} scope
 * @param {AbortSignal} signal
 */
async function workOf(scope, signal) {
  if (open?.scope === scope) return open;
  const work = await Work.open(scope, (action) => background.attempt("What is on show may be out of date", action));
  await background.attempt("Your last save may not have gone through", () => finishSaving(work));
  if (signal.aborted) work.close();
  signal.throwIfAborted();
  return (open = work);
}

/**
 * Shows a step of a plan. Until a job has ended with one, every step is the search.
 * @param {Work} work
 * @param {string} step
 * @param {AbortSignal} signal
 */
function workView(work, step, signal) {
  const isWaiting = () => step !== "plan" && (!work.state || work.running);
  // A step is made again when any of these changes under it.
  const footing = () => [work.scope, work.depot, isWaiting(), ...(step === "today" || draftSteps.includes(step) ? [work.saved?.version] : [])];
  const [madeOn, note] = [footing(), html("div", { class: "stack screen" })];
  const draw = () => {
    if (whereTo().scope !== work.scope) history.replaceState(null, "", `#/${work.scope}/${step}`);
    if (footing().some((value, i) => value !== madeOn[i])) return navigate();
    redraw(note, [versionBanner(work, alerts)]);
    return drawFrame(step, work, saveOpen);
  };
  work.observe(draw, signal);
  work.addEventListener("newer", draw, { signal });
  draftPart(work.scope).observe(() => drawFrame(step, work, saveOpen), signal);
  // Failing to look is no reason to trouble the planner: saving finds a later version in any case.
  const look = () => work.lookForNewer().catch(() => {});
  const timer = setInterval(look, lookEvery);
  signal.addEventListener("abort", () => clearInterval(timer));
  addEventListener("focus", look, { signal });
  look();
  alerts.depot = work.depot;
  return [note, new views[isWaiting() ? "plan" : step](signal, work).element];
}

/**
 * @param {string} step
 * @param {AbortSignal} signal
 */
function newPlanView(step, signal) {
  draftPart("new").observe(() => drawFrame(step, undefined, saveOpen), signal);
  return [new ({ sheets: SheetsStep, history: HistoryStep }[step] ?? Home)(signal).element];
}

function navigate() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const { scope, step } = whereTo();
  if (open?.scope !== scope) {
    open?.close();
    open = undefined;
    background.clear();
    drawFrame("", undefined, saveOpen);
  }
  const heading = html("h2", { id: "heading", tabindex: -1 }, [steps[step]?.[1] ?? "Plan your delivery routes"]);
  // Nothing of the step before is to be known again by its id.
  part("main").replaceChildren(heading, alerts.element, background.element);
  scrollTo(0, 0);
  heading.focus({ preventScroll: true });
  return alerts.attempt("This cannot be opened", async () => {
    if (!session) await openSession().then(upgradeStoredWork).then(drawKeyHolder);
    signal.throwIfAborted();
    part("main").append(...(["", "new"].includes(scope) ? newPlanView(step, signal) : workView(await workOf(scope, signal), step, signal)));
  }, { beside: () => [scope && html("a", { href: "#/" }, ["See all plans"])] });
}

acceptDrops();
addEventListener("hashchange", navigate);
addEventListener("not-stored", () => {
  redraw(part("top"), [notice("warn", "This browser is not keeping your work", ["Its store is full or switched off. What you have not saved or handed out is lost if you reload or close the page."])]);
  addEventListener("beforeunload", (event) => event.preventDefault());
}, { once: true });
navigate();
