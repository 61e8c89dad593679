// Telling the planner that someone else has saved her plan: what each of them changed, and the clashes that she has to settle.

import { html, redraw } from "../base/dom.js";
import { notice } from "../base/notices.js";
import { same } from "../base/values.js";
import { ask, muted } from "../base/widgets.js";
import { moment, plural, routeTitle } from "../base/words.js";
import { merge } from "./merge.js";
import { changes, describeChange, renamings } from "./tours.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Basis} from "./basis.js" */
/** @import {Clash, Contents, Side, Version} from "./merge.js" */

/**
 * Lists what one side has changed.
 * @param {Version} before
 * @param {Version} after
 * @param {Depot} depot
 */
function describeChanges(before, after, depot) {
  const names = renamings(before.tours, after.tours);
  /** @type {(some: Version, others: Version, verb: string) => string[]} */
  const pins = (some, others, verb) => some.pins.filter((id) => !others.pins.includes(id)).map((id) => `${depot.label(id)}: ${verb}`);
  const reassigned = after.tours.filter(({ name, vehicle_type }) => before.tours.some((old) => (names.get(old.name) ?? old.name) === name && old.vehicle_type !== vehicle_type));
  return [
    before.instance !== after.instance && "Updated the customers, the orders or the vans",
    before.name !== after.name && `Renamed the plan to “${after.name}”`,
    !same(before.currentRoutes, after.currentRoutes) && "Changed the current routes to compare with",
    !same(before.settings.rates ?? {}, after.settings.rates ?? {}) && "Changed the costs for the comparison",
    ...[...names].map(([old, name]) => `Renamed ${routeTitle(old)} to ${name}`),
    ...reassigned.map(({ name, vehicle_type }) => `${routeTitle(name)}: driven by ${vehicle_type}`),
    ...changes(before.tours, after.tours).map((change) => describeChange(change, depot)),
    ...pins(after, before, "pinned"), ...pins(before, after, "unpinned"),
  ].filter(Boolean);
}

/**
 * For each kind of clash: the question, and the words for one side's answer.
 * @type {Record<Clash["kind"], (subject: string, depot: Depot) => [question: string, answer: (value: any) => string]>}
 */
const wordings = {
  instance: () => ["You both updated the plan from sheets. Whose update is to stand? To have both, choose theirs, and then make yours again.", () => "customers, orders, vans and routes"],
  name: () => ["What is the plan called?", (name) => name],
  currentRoutes: () => ["Which current routes are to be compared with?", (routes) => plural(routes.length, "route")],
  setting: () => ["Which cost is right, for the comparison?", (text) => text || "none"],
  customer: (id, depot) => [`Where is ${depot.label(id)} to be?`,
    ({ route, index, pinned }) => (route ? `${routeTitle(route)}, stop ${index + 1}${pinned ? ", pinned" : ""}` : "on no route")],
  routeName: (old) => [`What is ${routeTitle(old)} called now?`, (name) => name],
  vehicle: (name) => [`Which kind of van drives ${routeTitle(name)}?`, (type) => type],
  sharedName: (name) => [`Two routes are called ${name}. Which keeps the name?`, (old) => (old ? `the one that was ${routeTitle(old)}` : "the new route")],
};

/**
 * @param {Clash} clash
 * @param {Depot} depot
 * @param {Record<string, Side>} chosen
 * @param {() => void} changed
 */
function clashField(clash, depot, chosen, changed) {
  const [question, answer] = wordings[clash.kind](clash.subject, depot);
  const choices = /** @type {const} */ ([["mine", "Yours"], ["theirs", "Theirs"]]).map(([side, whose]) => html("label", { class: "check" }, [
    html("input", { id: `${side} ${clash.id}`, type: "radio", name: clash.id, value: side, required: true, checked: chosen[clash.id] === side, onchange: () => {
      chosen[clash.id] = side;
      changed();
    } }),
    `${whose}: ${answer(clash[side])}`,
  ]));
  return html("fieldset", { class: "clash stack tight" }, [html("legend", {}, [question]), ...choices]);
}

/**
 * Asks what is to be done. It returns the merged plan, "copy" for a separate plan, or "" if the planner cancels.
 * @param {Basis} base the version that both started from
 * @param {{contents: Contents, depot: Depot}} mine
 * @param {Basis} theirs the latest version
 * @returns {Promise<ReturnType<typeof merge> | "copy" | "">}
 */
export async function askToMerge(base, mine, theirs) {
  const versions = /** @type {[Version, Version, Version]} */ ([base, mine, theirs].map(({ contents, depot }) => ({ ...contents, instance: depot.fingerprint })));
  /** @type {Record<string, Side>} */
  const chosen = {};
  const merged = () => merge(versions, chosen, (side, customer) => ({ mine, theirs })[side].depot.customers.has(customer));
  const [myChanges, theirChanges] = [describeChanges(versions[0], versions[1], mine.depot), describeChanges(versions[0], versions[2], theirs.depot)];
  const clashes = html("div", { id: "clashes", class: "stack" });
  // One choice can bring up another clash, such as a name that two routes would then have.
  const draw = () => {
    const { clashes: all, instance } = merged();
    const kept = ({ mine, theirs })[instance].depot;
    const movers = [mine, theirs].flatMap(({ contents }) => changes(base.contents.tours, contents.tours)).filter(({ to }) => to).map(({ customer }) => customer);
    const gone = [...new Set(movers)].filter((customer) => !kept.customers.has(customer));
    redraw(clashes, [
      ...all.map((clash) => clashField(clash, kept, chosen, draw)),
      notice("warn", "These are not among the customers that stand, so their moves fall away", gone.map((id) => (mine.depot.customers.has(id) ? mine : theirs).depot.label(id))),
    ]);
  };
  draw();
  const answer = await ask("Someone else has saved this plan", [
    html("p", {}, [`You started from version ${base.saved?.version}, and version ${theirs.saved?.version} was saved on ${moment(`${theirs.saved?.updated_at}`)}. Yours is not saved yet.`]),
    notice("info", "Their changes", theirChanges) || muted("They changed nothing that shows here."),
    notice("info", "Your changes", myChanges),
    clashes,
  ], { merge: "Save with both sets of changes", copy: "Save mine as a separate plan" });
  return answer === "merge" ? merged() : /** @type {"copy" | ""} */ (answer);
}
