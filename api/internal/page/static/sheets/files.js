// The dropped files: what each is, and how its columns were read. The planner can correct both.

import { html } from "../base/dom.js";
import { button, fold, muted, select, table } from "../base/widgets.js";
import { facts, plural, sentence } from "../base/words.js";
import { draft } from "./draft.js";

/** @import {Reading} from "../base/types.js" */
/** @import {Sheet} from "./draft.js" */

/** @type {Record<string, string>} */
const kinds = {
  customers: "Customers", history: "Past orders", plan: "Current routes", orders: "One day's orders",
  vehicles: "Vehicles", depots: "Depots", distances: "Distances", durations: "Driving times",
};

/** @type {Record<string, string | undefined>} those roles whose own names would puzzle a planner */
const roles = {
  lat: "Latitude", lon: "Longitude", x: "x", y: "y", id: "Name", demand: "Amount", quantity: "Amount", probability: "Chance of ordering",
  window: "Delivery hours", earliest: "Deliver from", latest: "Deliver until", service_time: "Time at the stop",
  location_service_time: "Time at the place", pickup: "Amount taken back", skills: "Needs a van with", skip_cost: "Cost of leaving out",
  demand_spread: "Spread of the amount", stop: "Stop number", metadata: "Keep as a note", unused: "Ignore",
};

/** @param {string} role */
const roleLabel = (role) => roles[role] ?? sentence(role.replaceAll("_", " ").replace(".", ": "));

/**
 * Returns a table of a sheet's columns. If `corrected` is given, each role can be changed.
 * @param {Reading} reading
 * @param {(column: number, role: string) => void} [corrected]
 */
export function columnsTable({ kind, columns = [], roles: allowed = [], notes = [] }, corrected) {
  const rows = columns.map(({ column, header, as, unit, samples = [] }) => {
    const choices = [...new Set([as, ...allowed])].map((role) => /** @type {[string, string]} */ ([role, roleLabel(role) + (role === as && unit ? ` (${unit})` : "")]));
    const role = corrected && allowed.length
      ? select(choices, as, (chosen) => corrected(column, chosen), { id: `role-${kind}-${column}`, "aria-label": `What the column ${header} is` })
      : choices[0][1];
    return [header, html("span", { class: "muted" }, [samples.join(" · ")]), role];
  });
  return [rows.length > 0 && table(["Column", "First values", "Read as"], rows, { class: "columns" }), ...notes.map((note) => muted(sentence(note)))];
}

/**
 * Notes a column's role. Most roles belong to one column, so an earlier correction gives way.
 * @param {Record<number, string>} corrections
 * @param {number} column
 * @param {string} role
 */
export function correct(corrections, column, role) {
  const kept = Object.entries(corrections).filter(([, other]) => other !== role || ["metadata", "unused", "address"].includes(role));
  return { ...Object.fromEntries(kept), [column]: role };
}

/**
 * @param {Sheet} owner
 * @param {Reading} reading
 * @param {() => void} changed
 */
function readingFold(owner, reading, changed) {
  const { kind, sheet, rows, option } = reading;
  const title = facts([sheet, rows && `${plural(rows, "row")} of ${(kinds[kind] ?? kind).toLowerCase()}`, rows ? "how the columns were read" : "Say what each column is"]);
  return fold(`reading-${kind}`, title, columnsTable(reading, option && kind !== "depots" ? (column, role) => {
    owner.roles = { ...owner.roles, [kind]: correct(owner.roles?.[kind] ?? {}, column, role) };
    changed();
  } : undefined), kind === "customers" || !rows);
}

/**
 * @param {Sheet} sheet
 * @param {Reading[]} readings those of all the sheets
 * @param {() => void} changed
 */
export function fileCard(sheet, readings, changed) {
  const { name } = sheet.file;
  const index = draft.sheets.indexOf(sheet);
  const used = draft.sheet(sheet.kinds[0]);
  // A reading's file is named for its part of the form, as in "history (orders.csv)".
  /** @type {Record<string, File | undefined>} */
  const parts = { ...draft.parts, plan: draft.file("plan") };
  const own = readings.filter(({ file = "" }) => parts[file.split(" ")[0]] === sheet.file);
  return html("li", { class: "file" }, [
    html("div", { class: "row" }, [
      html("strong", { class: "grow" }, [name]),
      select([...Object.entries(kinds), ["", "Not used"]], sheet.kinds[0] ?? "", (kind) => {
        sheet.kinds = kind ? [kind] : [];
        changed();
      }, { id: `kind-${index}`, "aria-label": `What ${name} is` }),
      button("×", () => {
        draft.sheets.splice(index, 1);
        changed();
      }, { class: "quiet", "aria-label": `Remove ${name}` }),
    ]),
    ...own.map((reading) => readingFold(sheet, reading, changed)),
    used && used !== sheet && html("p", { class: "worse" }, [`Not used: ${used.file.name} takes its place. Only one file of a kind is read.`]),
    sheet.kinds[0] === "orders" && muted("Kept for the last step, Today."),
    !sheet.kinds.length && muted("This file is not used. Say what it is, if it should be."),
  ]);
}
