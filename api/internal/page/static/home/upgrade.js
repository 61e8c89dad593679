// Takes over what the page of store format 2 left in the browser: one draft for all keys, and each tab's unsaved edits and orders.

import { html, redraw } from "../base/dom.js";
import { agrees, button, row } from "../base/widgets.js";
import { today } from "../base/words.js";
import { blankEntry, entriesPart } from "../day/entry.js";
import { editsPart } from "../routes/work.js";
import { restartDraft } from "../sheets/draft.js";
import { session } from "../state/session.js";
import { done } from "../state/storage.js";

/** @import {Order} from "../base/types.js" */
/** @import {DraftEditor} from "../sheets/editor.js" */

/**
 * @typedef {object} OlderDraft
 * @property {{file: File, kinds: string[], roles?: Record<string, Record<string, string>>}[]} sheets
 * @property {Record<string, string>} options
 * @property {Record<string, string>[]} vans
 * @property {number} seconds
 * @property {boolean} example
 * @property {{id: string}} [renews]
 */

/** @param {IDBTransactionMode} mode */
async function olderDrafts(mode) {
  const request = indexedDB.open("priori");
  request.onupgradeneeded = () => request.result.createObjectStore("drafts");
  return (await done(request)).transaction("drafts", mode).objectStore("drafts");
}

/** @type {() => Promise<OlderDraft | undefined>} */
const readOlderDraft = () => olderDrafts("readonly").then((drafts) => done(drafts.get("latest"))).then((draft) => (draft?.sheets.length ? draft : undefined), () => undefined);

const removeOlderDraft = () => olderDrafts("readwrite").then((drafts) => done(drafts.clear()));

/**
 * Returns the scope that it went to.
 * @param {OlderDraft} older
 */
async function takeOlderDraft({ sheets, options, vans, seconds, example, renews }) {
  const kept = sheets.map((sheet) => ({ ...sheet, file: session.keepFile(sheet.file) }));
  const columns = Object.fromEntries(kept.flatMap(({ file, roles = {} }) => Object.entries(roles).map(([kind, ofKind]) =>
    [kind, Object.entries(ofKind).map(([column, role]) => ({ column, role, file: file.id }))])));
  const draft = { sheets: kept.map(({ file, kinds }) => ({ file, kinds })), said: { options, vans, columns }, seconds, example };
  const scope = renews ? `plans/${renews.id}` : "new";
  restartDraft(scope, "Brought back the sheets that were left in this browser", draft);
  await removeOlderDraft();
  return scope;
}

/** A tab's own store belongs to its key. The draft is taken with no question only where there are no keys. */
export async function upgradeStoredWork() {
  for (const name of Object.keys(sessionStorage)) {
    const [, scope, isDay] = name.match(/^((?:jobs|plans)\/[\w-]+)(\/day)?$/) ?? [];
    if (!scope) continue;
    const { version = 0, tours, pins, date, orders, ...vans } = JSON.parse(sessionStorage.getItem(name) ?? "{}");
    if (isDay) {
      entriesPart(scope).change("Brought back your orders", ({ byDate }) => {
        byDate[date || today()] = { ...blankEntry(), ...vans, lines: orders.map((/** @type {Order} */ order) => ({ order, ticked: true })) };
      });
    } else {
      editsPart(scope).change("Brought back your unsaved changes", (edits) => Object.assign(edits, { version, changes: { tours, pins: pins.sort() } }));
    }
    sessionStorage.removeItem(name);
  }
  const older = !session.key.id && await readOlderDraft();
  if (older) await takeOlderDraft(older);
}

/**
 * Where there are keys, nothing says whose the older draft is. So it is offered, and nothing of it is shown.
 * @param {DraftEditor} editor
 */
export function offerOlderDraft(editor) {
  const offer = html("div", { id: "older-draft", class: "stack tight" });
  const erase = async () => {
    if (!await agrees("Erase those sheets?", "They are removed from this browser. Saved plans are not touched.", "Erase them")) return;
    await removeOlderDraft();
    redraw(offer, []);
  };
  readOlderDraft().then((older) => older && editor.draft.isBlank && redraw(offer, [
    html("p", { class: "muted" }, ["Someone left sheets in this browser before the page kept each key's work apart."]),
    row([button("They are mine: open them", async () => { location.hash = `/${await takeOlderDraft(older)}/sheets`; }, { class: "wraps" }), button("Erase them", erase)]),
  ]));
  return offer;
}
