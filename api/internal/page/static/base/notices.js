// Faults, broken rules and warnings. None is hidden: a long list scrolls, under its count.

import { Refusal } from "./api.js";
import { html, redraw } from "./dom.js";
import { percent, plural, routeTitle, sentence } from "./words.js";

/** @import {Depot} from "./depot.js" */
/** @import {Child} from "./dom.js" */
/** @import {Fault, Values, Violation, Warned} from "./types.js" */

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
 * @param {string} file
 */
export const byFileName = (file) => file.replace(/^\w+ \((.+)\)$/, "$1");

/**
 * Returns the warnings of some replies. Where the spec does not require the details, the texts will do.
 * @param {(Warned | undefined)[]} replies
 * @returns {Fault[]}
 */
export const warningsOf = (...replies) => replies.flatMap((reply) => reply?.warning_details ?? reply?.warnings.map((message) => ({ message })) ?? []);

/** @param {Fault[]} all */
export function warnings(all) {
  const lines = [...new Set(all.map(describe))];
  return notice("warn", plural(lines.length, "warning"), lines);
}

/**
 * The broken rules that the service words by the names of its options, in the words of this page. Each follows its route's name.
 * @type {Record<string, ((values: Values, depot: Depot) => string) | undefined>}
 */
const wordings = {
  overload_risk_exceeded: ({ risk, limit }) => `would be too full on ${percent(risk)} of days, and you allow ${percent(limit)}`,
  late_risk_exceeded: ({ risk, limit }) => `would be late on ${percent(risk)} of days, and you allow ${percent(limit)}`,
  route_too_long: ({ distance, limit }, depot) => `is ${depot.distance(distance - limit)} longer than the longest route, which is ${depot.distance(limit)}`,
  route_takes_too_long: ({ duration, limit }, depot) => `takes ${depot.overrun(duration - limit)} more than the longest shift, which is ${depot.duration(limit)}`,
};

/**
 * Lists broken rules. The customers who are on no route share a line, or they would crowd out the rest.
 * @param {Violation[]} all
 * @param {{name?: string, route?: number}[]} routes a plan's, or a day's, which say their index
 * @param {Depot} depot
 * @param {string} [title]
 */
export function brokenRules(all, routes, depot, title = plural(all.length, "broken rule")) {
  const names = new Map(routes.map(({ name, route }, i) => [route ?? i, name]));
  /** @param {Violation} violation */
  const plainly = ({ code = "", values = {}, route = 0, message }) => {
    const words = wordings[code]?.(values, depot);
    return words ? `${routeTitle(names.get(route) ?? `${route + 1}`)} ${words}` : sentence(message);
  };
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
