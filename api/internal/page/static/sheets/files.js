// The dropped files: what each is, and how its columns were read. The planner can correct both.

import { html } from "../base/dom.js";
import { button, fold, muted, select, table } from "../base/widgets.js";
import { facts, plural, sentence } from "../base/words.js";
import { roleName } from "../messages/names.js";
import { corrected, correctionOf } from "./reading.js";

/** @import {Reading} from "../base/types.js" */
/** @import {Check} from "./check.js" */
/** @import {Sheet} from "./draft.js" */
/** @import {DraftEditor} from "./editor.js" */

/** @type {Record<string, string>} */
const kinds = {
  customers: "Customers", history: "Past orders", plan: "Current routes", orders: "One day's orders",
  vehicles: "Vehicles", depots: "Depots", distances: "Distances", durations: "Driving times",
};

/**
 * Returns a table of a sheet's columns. If `correct` is given, each role can be changed.
 * @param {Reading} reading
 * @param {(column: number, role: string) => void} [correct]
 */
export function columnsTable({ kind, columns = [], roles: allowed = [], notes = [] }, correct) {
  const rows = columns.map(({ column, header, as, unit, samples = [] }) => {
    const choices = [...new Set([as, ...allowed])].map((role) => /** @type {[string, string]} */ ([role, roleName(role) + (role === as && unit ? ` (${unit})` : "")]));
    const role = correct && allowed.length
      ? select(choices, as, (chosen) => correct(column, chosen), { id: `role-${kind}-${column}`, "aria-label": `What the column ${header} is` })
      : choices[0][1];
    return [header, html("span", { class: "muted" }, [samples.join(" · ")]), role];
  });
  return [rows.length > 0 && table(["Column", "First values", "Read as"], rows, { class: "columns" }), ...notes.map((note) => muted(sentence(note)))];
}

/**
 * @param {DraftEditor} editor
 * @param {Sheet} owner
 * @param {Reading} reading
 */
function readingFold(editor, { file }, reading) {
  const { kind, sheet, rows, option } = reading;
  const title = facts([sheet, rows && `${plural(rows, "row")} of ${(kinds[kind] ?? kind).toLowerCase()}`, rows ? "how the columns were read" : "Say what each column is"]);
  /** @type {(column: number, role: string) => void} */
  const correct = (column, role) => editor.change(`Set a column to “${roleName(role)}”`, ({ columns }) => {
    columns[kind] = corrected(columns[kind] ?? [], correctionOf(reading, column, role, file.id));
  });
  return fold(`reading-${kind}`, title, columnsTable(reading, option && kind !== "depots" ? correct : undefined), kind === "customers" || !rows);
}

/**
 * @param {DraftEditor} editor
 * @param {Check | undefined} check the last one, which may be of other files
 */
export function fileCards(editor, check) {
  const { draft } = editor;
  return draft.value.sheets.map((sheet, index) => {
    const { name, id } = sheet.file;
    const used = draft.sheet(sheet.kinds[0]);
    const readings = check?.readings.filter((reading) => check.draft.sheetAt(reading)?.file.id === id) ?? [];
    /** @param {string} kind */
    const call = (kind) => editor.change(`Said what ${name} is`, (_, { sheets }) => { sheets[index].kinds = kind ? [kind] : []; });
    return html("li", { class: "file" }, [
      html("div", { class: "row" }, [
        html("strong", { class: "grow" }, [name]),
        select([...Object.entries(kinds), ["", "Not used"]], sheet.kinds[0] ?? "", call, { id: `kind-${index}`, "aria-label": `What ${name} is` }),
        button("×", () => editor.remove(sheet), { class: "quiet", "aria-label": `Remove ${name}` }),
      ]),
      ...readings.map((reading) => readingFold(editor, sheet, reading)),
      used && used !== sheet && html("p", { class: "worse" }, [`Not used: ${used.file.name} takes its place. Only one file of a kind is read.`]),
      sheet.kinds[0] === "orders" && muted("Kept for the last step, Today."),
      !sheet.kinds.length && muted("This file is not used. Say what it is, if it should be."),
    ]);
  });
}
