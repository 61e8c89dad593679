// Faults, broken rules and warnings. None is hidden: a long list scrolls, under its count.

import { Refusal } from "./api.js";
import { html, redraw } from "./dom.js";
import { percent, plural, sentence } from "./words.js";

/** @import {Child} from "./dom.js" */
/** @import {Fault, Violation} from "./types.js" */

/**
 * @param {"bad" | "warn" | "info"} tone
 * @param {string} title
 * @param {Child[]} lines
 */
export const notice = (tone, title, lines) => lines.length > 0 && html("div", { class: `notice ${tone}` }, [
  html("strong", {}, [title]),
  html("ul", {}, lines.map((line) => html("li", {}, [line]))),
]);

/**
 * The service names a form's file as "part (file name)". A planner knows it by the name alone.
 * @param {string} text
 */
export const byFileName = (text) => text.replace(/^(?:instance|history|plan|orders|depots|vehicles|distances|durations) \((.+?)\)(?=[:,]|$)/, "$1");

/** @param {string} text */
const remark = (text) => (byFileName(text) === text ? sentence(text) : byFileName(text));

/** @type {(all: string[], title?: string) => Child} */
export const warnings = (all, title = plural(new Set(all).size, "warning")) => notice("warn", title, [...new Set(all)].map(remark));

/**
 * Puts a broken rule in the words of this page. What it does not know stays in the service's.
 * @param {Violation} violation
 */
function plainly({ message }) {
  const risk = /: the chance of a (late day|day over capacity) is ([\d.e-]+) and \w+_risk is ([\d.e-]+)$/;
  return sentence(message
    .replace(/^route "(\d+)"/, "route $1")
    .replace(risk, (_, what, chance, limit) => ` would be ${what === "late day" ? "late" : "too full"} on ${percent(Number(chance))} of days, and you allow ${percent(Number(limit))}`)
    .replace(/ max_duration is /, " the longest shift is ")
    .replace(/ max_distance is /, " the longest route is "));
}

/**
 * Lists broken rules. The customers who are on no route share a line, or they would crowd out the rest.
 * @param {Violation[]} all
 * @param {string} [title]
 */
export function brokenRules(all, title = plural(all.length, "broken rule")) {
  const unserved = all.filter(({ rule, customers }) => rule === "unserved" && customers?.length === 1);
  const together = unserved.length > 1 ? [`${unserved.length} customers are on no route: ${unserved.map(({ customers }) => customers).join(", ")}`] : unserved.map(plainly);
  return notice("bad", title, [...all.filter((violation) => !unserved.includes(violation)).map(plainly), ...together]);
}

/** @param {Fault} fault */
export function describe({ file, sheet, line, column, pointer, message }) {
  const place = [file && byFileName(file), sheet, line && `line ${line}`, line && column && `column ${column}`].filter(Boolean).join(", ");
  return place ? `${place}: ${message}` : sentence(pointer?.match(/\d/) ? `${message} (at ${pointer})` : message);
}

/** Alerts is the place where an action's refusal is shown. */
export class Alerts {
  element = html("div", { class: "alerts", role: "alert" });

  /**
   * Runs an action, and shows why it was refused if it is.
   * @param {string} failure a title, such as "The plan was not saved"
   * @param {() => Promise<unknown>} action
   */
  async attempt(failure, action) {
    redraw(this.element, []);
    try {
      await action();
    } catch (error) {
      if (error instanceof DOMException && error.name === "AbortError") return;
      if (!(error instanceof Refusal)) throw error;
      redraw(this.element, [notice("bad", failure, error.faults.map(describe))]);
      this.element.scrollIntoView({ block: "nearest" });
    }
  }
}
