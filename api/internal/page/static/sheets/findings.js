// What a check of the draft found, with the buttons that answer it, and the answers that were given.

import { unknownDepot } from "../base/depot.js";
import { html } from "../base/dom.js";
import { notice, withWaysOut } from "../base/notices.js";
import { button, card } from "../base/widgets.js";
import { plural } from "../base/words.js";
import { blocks } from "./check.js";
import { columnOptions, partOf } from "./draft.js";
import { answersInForce, takeBack } from "./settings.js";

/** @import {Follow} from "../base/notices.js" */
/** @import {Fault} from "../base/types.js" */
/** @import {Check} from "./check.js" */
/** @import {DraftEditor} from "./editor.js" */

/**
 * Opens any fold that a control is in, and puts the focus on it.
 * @param {Element | null} control
 */
export function reveal(control) {
  for (let fold = control?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
  if (control instanceof HTMLElement) control.focus();
  control?.scrollIntoView({ block: "center" });
}

/**
 * Returns the kind of the sheet that a fault is in. One workbook can hold several.
 * @param {Fault} fault
 * @param {Check} check
 */
function kindOf({ parameter, values, file, sheet }, { readings }) {
  const [named] = Object.entries(columnOptions).find(([, option]) => [parameter, values?.option].includes(option)) ?? [];
  return named ?? readings.find((reading) => partOf(reading) === partOf({ file }) && reading.sheet === sheet)?.kind ?? "customers";
}

/**
 * @param {DraftEditor} editor
 * @param {Check} check
 * @returns {Follow}
 */
export const followInDraft = (editor, check) => (way, fault) => {
  const [kind, sheet] = [kindOf(fault, check), check.draft.sheetAt(fault)];
  if (way.removesFile) return sheet && (() => editor.remove(sheet));
  if (way.focus) {
    const control = () => document.querySelector(way.focus === "columns" ? `#reading-${kind} select` : `[id="${way.focus}"]`);
    return Boolean(control()) && (() => reveal(control()));
  }
  return !way.placesCustomer && (() => editor.answer(way, fault, check.depot ?? unknownDepot, kind));
};

/**
 * Call it once the files and the settings are on show, since some buttons lead there.
 * @param {DraftEditor} editor
 * @param {Check} check
 */
export function findings(editor, check) {
  const { faults, obstacles, depot = unknownDepot } = check;
  /** @param {Fault[]} some */
  const lines = (some) => some.map((fault) => withWaysOut(fault, depot, followInDraft(editor, check)));
  const [mistakes, questions] = [faults.filter(({ question }) => !question), faults.filter(({ question }) => question)];
  const [needed, others] = [questions.filter(blocks), questions.filter((question) => !blocks(question))];
  return [
    notice("bad", `${plural(mistakes.length, "thing")} to put right`, lines(mistakes)),
    notice("bad", "No plan can keep these rules", lines(obstacles)),
    notice("bad", `${plural(needed.length, "question")} to answer first`, lines(needed)),
    notice("info", `${plural(others.length, "question")} about the sheets`, lines(others)),
  ];
}

/** @param {DraftEditor} editor */
export function answersCard(editor) {
  const lines = answersInForce(editor.draft.settings).map((answer, i) => html("li", { class: "row answer" }, [
    html("span", { class: "grow" }, [html("span", { class: "muted" }, [`${answer.question} `]), html("strong", {}, [answer.way.label])]),
    button("Change", () => editor.change(`Took back “${answer.way.label}”`, (settings) => takeBack(settings, answer)), { id: `change-${i}`, class: "link" }),
  ]));
  return lines.length > 0 && card("Your answers", [html("ul", { class: "stack tight" }, lines)]);
}
