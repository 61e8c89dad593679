// Having the service read the draft, and putting its questions to the planner.

import { postForm, query, Refusal } from "../base/api.js";
import { html } from "../base/dom.js";
import { describe, notice, warningsOf } from "../base/notices.js";
import { button, row } from "../base/widgets.js";
import { plural, sentence } from "../base/words.js";
import { draft } from "./draft.js";
import { optionField } from "./options.js";
import { optionFor, unitChoices, unitName, withoutAdvice } from "./questions.js";

/** @import {Fault, Instance, Reading, Warned} from "../base/types.js" */

/**
 * @typedef {object} Check
 * @property {Instance} [instance] if the sheets could be read
 * @property {Reading[]} readings
 * @property {Fault[]} warnings
 * @property {Fault[]} faults with the questions
 * @property {Fault[]} obstacles why no plan can keep the rules
 */

/** @param {Fault} fault */
const meaning = ({ code, values }) => JSON.stringify([code, values]);

/**
 * Reads strictly, to learn the questions. If there are only questions, it reads again, in the likelier way.
 * @param {(strict: string) => Promise<Warned & Partial<Omit<Check, "warnings">>>} read
 * @returns {Promise<Check>}
 */
async function readWithQuestions(read) {
  /** @type {Check} */
  const check = { readings: [], warnings: [], faults: [], obstacles: [] };
  for (const strict of ["true", "false"]) {
    try {
      const reply = await read(strict);
      const { instance, readings = [], obstacles = [] } = reply;
      // The second reading has each question again, as a warning.
      const asked = new Set(check.faults.map(meaning));
      const unasked = warningsOf(reply).filter((warning) => !asked.has(meaning(warning)));
      return { ...check, instance, readings, warnings: unasked, obstacles };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      Object.assign(check, { faults: error.faults, readings: error.readings });
      if (error.faults.some(({ question }) => !question)) break;
    }
  }
  return check;
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<Check>}
 */
export async function checkDraft(signal) {
  const check = await readWithQuestions((strict) => draft.send("/v1/instances", { strict }, signal));
  const [{ instance }, plan] = [check, draft.file("plan")];
  if (!instance || !plan) return check;
  const ofRoutes = await readWithQuestions((strict) =>
    postForm(`/v1/evaluations?${query({ ...draft.sheetOptions, strict })}`, { instance, plan }, signal));
  return { ...check, readings: [...check.readings, ...ofRoutes.readings], faults: [...check.faults, ...ofRoutes.faults] };
}

/**
 * Returns a button for each unit that a question offers.
 * @param {Fault} fault
 * @param {() => void} changed
 */
function unitButtons(fault, changed) {
  const [quantity, units] = unitChoices(fault);
  return units.map((unit) => button(sentence(unitName(unit)), () => {
    const others = (draft.options.units ?? "").split(",").filter((given) => given && !given.startsWith(`${quantity}:`));
    draft.options.units = [...others, `${quantity}:${unit}`].join(",");
    changed();
  }, { "data-unit": unit }));
}

/**
 * Returns a fault with the means to answer it.
 * @param {Fault} fault
 * @param {number} index
 * @param {() => void} changed
 */
function answerable(fault, index, changed) {
  const parameter = optionFor(fault);
  const units = unitButtons(fault, changed);
  const control = units.length ? row(units) : optionField(parameter, changed, `answer-${index}`);
  const inColumns = parameter.endsWith("columns") && html("small", {}, ["Set it under “Read as”, in the file's columns."]);
  return html("div", { class: "stack tight" }, [html("span", {}, [withoutAdvice(fault)]), control, inColumns]);
}

/**
 * @param {Check} check
 * @param {() => void} changed
 */
export function findings({ faults, obstacles }, changed) {
  /** @param {boolean} asked */
  const lines = (asked) => faults.flatMap((fault, i) => (Boolean(fault.question) === asked ? [answerable(fault, i, changed)] : []));
  const [mistakes, questions] = [lines(false), lines(true)];
  return [
    notice("bad", `${plural(mistakes.length, "thing")} to put right`, mistakes),
    notice("info", `${plural(questions.length, "question")} about the sheets`, questions),
    notice("bad", "No plan can keep these rules", obstacles.map(describe)),
  ];
}
