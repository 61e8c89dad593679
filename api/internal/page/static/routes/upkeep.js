// Looking after a saved plan: its earlier versions, its name, bringing it up to date, and deleting it.

import { call, json } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { ask, button, card, row, table } from "../base/widgets.js";
import { moment } from "../base/words.js";
import { draft } from "../sheets/draft.js";
import { fleetToRenew } from "../sheets/renewal.js";
import { askName, save } from "./save.js";
import { toursOf } from "./tours.js";

/** @import {Alerts} from "../base/notices.js" */
/** @import {PlanSummary} from "../base/types.js" */
/** @import {Work} from "./work.js" */

/**
 * An old version's routes come back as an edit, which can be undone, or saved as the next version.
 * @param {Work} work
 * @param {number} version
 */
async function restore(work, version) {
  const [old, depot] = await work.version(version);
  const pins = depot.instance.customers.filter(({ id, pinned }) => pinned && work.depot.customers.has(id)).map(({ id }) => id);
  await work.replace(`Went back to the routes of version ${version}`, toursOf(old.plan.routes), pins);
  location.hash = `/${work.scope}/adjust`;
}

/** @param {Work} work */
async function rename(work) {
  const name = await askName("Rename the plan", work.name, work.edited ? "This saves your other changes too." : "");
  if (name) await save(work, { name });
}

/**
 * Starts a draft that will be the plan's next version. The fleet carries over, since a list of customers has none.
 * @param {Work} work
 */
function renew(work) {
  const { fleet = {}, partial } = work.depot.instance;
  const options = { overload_risk: `${fleet.overload_risk ?? ""}`, late_risk: `${fleet.late_risk ?? ""}`, partial: partial ? "true" : "" };
  // The draft gets a copy, since it moves on to the latest version and the open plan does not.
  draft.restart({ renews: structuredClone(work.saved), ...fleetToRenew(work.depot), options });
  location.hash = "/new/sheets";
}

/** @param {Work} work */
async function remove(work) {
  const warning = html("p", {}, ["Its versions and its days go with it, and the drivers' links stop working. This cannot be undone."]);
  if (!await ask(`Delete “${work.name}”?`, [warning], { yes: "Delete it" })) return;
  await call(`/v1/${work.scope}`, { method: "DELETE" });
  work.step(-work.position);
  location.hash = "/";
}

/**
 * @param {Work} work
 * @param {Alerts} alerts
 * @param {AbortSignal} signal
 */
export function upkeep(work, alerts, signal) {
  const list = html("div", { id: "versions", class: "scrolls short" });
  work.observe(() => alerts.attempt("The versions were not listed", async () => {
    /** @type {{versions: (PlanSummary & {expected_cost: number})[]}} */
    const { versions } = await json(`/v1/${work.scope}/versions`, { signal });
    redraw(list, [table(["Version", "Saved", "A day", ""], versions.map(({ version, updated_at, expected_cost }) => [
      `${version}`, moment(updated_at), work.depot.objective(expected_cost),
      version === work.saved?.version ? "open" : button("Use these routes", () => alerts.attempt("They were not brought back", () => restore(work, version)), { id: `version-${version}`, class: "link" }),
    ]))]);
  }), signal);
  return card("The saved plan", [
    list,
    row([
      button("Update from new sheets", () => renew(work), { id: "renew" }),
      button("Rename", () => alerts.attempt("It was not renamed", () => rename(work)), { id: "rename" }),
      button("Delete", () => alerts.attempt("It was not deleted", () => remove(work)), { id: "delete" }),
    ]),
  ]);
}
