// Looking after a saved plan: its versions, its name, bringing it up to date, and deleting it.

import { call, faultOf, json, nothingIf, once, query } from "../base/api.js";
import { html, redraw } from "../base/dom.js";
import { Alerts } from "../base/notices.js";
import { agrees, askName, banner, button, card, row, table } from "../base/widgets.js";
import { moment } from "../base/words.js";
import { session } from "../state/session.js";
import { fetchVersion } from "./basis.js";
import { save } from "./save.js";
import { editsPart, hasChanges } from "./work.js";

/** @import {PlanSummary} from "../base/types.js" */
/** @import {Work} from "./work.js" */

/** @param {Work} work */
async function rename(work) {
  const name = await askName("Rename the plan", work.name, work.edited ? "This saves your other changes too." : "");
  if (!name) return;
  await work.edit((contents) => {
    contents.name = name;
    return `Renamed the plan to “${name}”`;
  });
  await save(work);
}

/** @param {Work} work */
async function remove(work) {
  if (!await agrees(`Delete “${work.name}”?`, "Its versions and its days go with it, and the drivers' links stop working. This cannot be undone.", "Delete it")) return;
  await call(`/v1/${work.scope}`, { method: "DELETE" }).catch(nothingIf("no_such_plan"));
  work.close();
  session.remove(work.scope);
  location.hash = "/";
}

/**
 * Saves the version that is on show as the next one, with its own customers and settings.
 * @param {Work} work
 */
async function goBack(work) {
  const [{ id = "", version = 0 } = {}, latest] = [work.saved, work.newer?.version];
  const edits = editsPart(`plans/${id}`);
  const loss = hasChanges(edits.value) ? " Your unsaved changes are dropped." : "";
  if (!latest || !await agrees(`Go back to version ${version}?`, `It is saved as version ${latest + 1}, with its own customers and vans. The versions between stay in the list.${loss}`, "Go back to it")) return;
  const request = { method: "PUT", headers: { "If-Match": `"${latest}"` }, body: JSON.stringify({ from_version: version }), idempotencyKey: `${id} ${version} after ${latest}` };
  const saved = await once(`/v1/plans/${id}`, request).catch(async (error) => {
    if (faultOf(error, "stale_version")) await work.lookForNewer();
    throw error;
  });
  edits.reset({ version: saved.version });
  location.hash = `/plans/${id}/plan`;
}

/**
 * Returns a word about a later version than the one on show, if there is one.
 * @param {Work} work
 * @param {Alerts} alerts
 */
export function versionBanner(work, alerts) {
  const { saved, newer } = work;
  if (!saved || work.job) return undefined;
  if (work.isOldVersion) {
    return banner(`This is version ${saved.version}, as it was saved on ${moment(saved.updated_at)}.`, [
      newer && button("Go back to this version", () => alerts.attempt("The plan did not go back", () => goBack(work)), { id: "go-back", class: "wraps" }),
      html("a", { id: "open-latest", class: "button", href: `#/plans/${saved.id}/plan` }, ["Open the latest"]),
    ], { id: "version-note" });
  }
  const open = () => alerts.attempt("It was not opened", () => work.inTurn(async () => work.rebase(await fetchVersion(saved.id))));
  return newer && banner(`Version ${newer.version} was saved on ${moment(newer.updated_at)}. This is version ${saved.version}.${work.edited ? " When you save, you can keep both sets of changes." : ""}`,
    [!work.edited && button(`Open version ${newer.version}`, open, { id: "open-latest" })], { id: "version-note" });
}

/** VersionList shows a plan's versions, a page at a time. */
class VersionList {
  element = html("div", { id: "versions", class: "scrolls short stack tight" });
  /** @type {PlanSummary[]} */
  versions = [];

  /**
   * @param {Work} work
   * @param {Alerts} alerts
   * @param {AbortSignal} signal
   */
  constructor(work, alerts, signal) {
    this.work = work;
    this.alerts = alerts;
    this.signal = signal;
  }

  /** @param {string} [cursor] with none, it starts again from the latest */
  fetch(cursor) {
    const { work, signal } = this;
    return this.alerts.attempt("The versions were not listed", async () => {
      const { versions, next_cursor } = await json(`/v1/plans/${work.saved?.id}/versions?${query({ cursor })}`, { signal });
      this.versions = [...(cursor ? this.versions : []), ...versions];
      redraw(this.element, [
        table(["Version", "Saved", "A day", ""], this.versions.map(({ id, version, updated_at, expected_distance }) => [
          `${version}`, moment(updated_at), work.depot.distance(expected_distance),
          version === work.saved?.version ? "on show" : html("a", { id: `version-${version}`, href: `#/plans/${id}/versions/${version}/plan` }, ["Open"]),
        ])),
        next_cursor && button("Show earlier versions", () => this.fetch(next_cursor), { id: "more-versions", class: "link" }),
      ]);
    });
  }
}

/**
 * @param {Work} work
 * @param {Alerts} alerts
 * @param {AbortSignal} signal
 */
export function upkeep(work, alerts, signal) {
  const list = new VersionList(work, new Alerts(), signal);
  let listed = "";
  const refresh = () => {
    const state = `${work.saved?.version} ${work.newer?.version}`;
    if (state !== listed) list.fetch();
    listed = state;
  };
  work.observe(refresh, signal);
  work.addEventListener("newer", refresh, { signal });
  return card("The saved plan", [
    list.alerts.element, list.element,
    !work.isOldVersion && row([
      html("a", { id: "renew", class: "button", href: `#/${work.scope}/sheets` }, ["Update from new sheets"]),
      button("Rename", () => alerts.attempt("It was not renamed", () => rename(work)), { id: "rename" }),
      button("Delete", () => alerts.attempt("It was not deleted", () => remove(work)), { id: "delete" }),
    ]),
  ]);
}
