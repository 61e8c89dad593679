// Faults, broken rules and warnings. None is hidden: a long list scrolls, under its count.

import { describe, isWorded, say } from "../messages/say.js";
import { waysOut } from "../messages/ways.js";
import { isInDoubt, Refusal } from "./api.js";
import { unknownDepot } from "./depot.js";
import { html, redraw } from "./dom.js";
import { button, row } from "./widgets.js";
import { plural, routeTitle, sentence } from "./words.js";

/** @import {Way} from "../messages/ways.js" */
/** @import {Depot} from "./depot.js" */
/** @import {Child} from "./dom.js" */
/** @import {Fault, Violation, Warned} from "./types.js" */

/** @typedef {(way: Way, fault: Fault) => (() => unknown) | undefined | false} Follow returns what a way's button does, if the way can be taken here */

/**
 * @param {"bad" | "warn" | "info"} tone
 * @param {string} title
 * @param {Child[]} lines
 */
export const notice = (tone, title, lines) => lines.some(Boolean) && html("div", { class: `notice ${tone}` }, [
  html("strong", {}, [title]),
  html("ul", {}, lines.map((line) => line && html("li", {}, [line]))),
]);

/**
 * Returns the warnings of some replies. Where the spec does not require the details, the texts will do.
 * @param {(Warned | undefined)[]} replies
 * @returns {Fault[]}
 */
export const warningsOf = (...replies) => replies.flatMap((reply) => reply?.warning_details ?? reply?.warnings.map((message) => ({ message })) ?? []);

/**
 * Returns a message, with a button for each way out that can be taken.
 * @param {Fault} fault
 * @param {Depot} depot
 * @param {Follow} [follow]
 */
export function withWaysOut(fault, depot, follow) {
  const buttons = waysOut(fault).flatMap((way) => {
    const action = follow?.(way, fault);
    return action ? [button(way.label, action, { class: "way" })] : [];
  });
  return html("div", { class: "stack tight" }, [html("span", {}, [describe(fault, depot)]), buttons.length > 0 && row(buttons)]);
}

/**
 * @param {Fault[]} all
 * @param {Depot} depot
 * @param {Follow} [follow]
 */
export function warnings(all, depot, follow) {
  const distinct = [...new Map(all.map((warning) => [describe(warning, depot), warning])).values()];
  return notice("warn", plural(distinct.length, "warning"), distinct.map((warning) => withWaysOut(warning, depot, follow)));
}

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
  const plainly = (violation) => {
    const [{ route }, words] = [violation, say(violation, depot)];
    // The service's own text names the route already.
    return route !== undefined && isWorded(violation) ? `${routeTitle(names.get(route) ?? `${route + 1}`, routes)}: ${words}` : sentence(words);
  };
  const unserved = all.filter(({ rule, customers }) => rule === "unserved" && customers?.length === 1);
  const who = unserved.flatMap(({ customers = [] }) => customers).map(depot.label);
  const together = unserved.length > 1 ? [`${who.length} customers are on no route: ${who.join(", ")}`] : unserved.map(plainly);
  return notice("bad", title, [...all.filter((violation) => !unserved.includes(violation)).map(plainly), ...together]);
}

/** Alerts is the place where an action's refusal is shown, with the ways out of it. */
export class Alerts {
  element = html("div", { class: "alerts stack tight", role: "alert" });

  /** @param {Depot} [depot] */
  constructor(depot = unknownDepot) {
    this.depot = depot;
  }

  clear() { redraw(this.element, []); }

  /**
   * Runs an action, and shows why it was refused if it is.
   * @param {string} failure a title, such as "The plan was not saved"
   * @param {() => Promise<unknown>} action
   * @param {{follow?: Follow, beside?: (refusal: Refusal) => Child[]}} [options]
   * @returns {Promise<void>}
   */
  async attempt(failure, action, options = {}) {
    this.clear();
    try {
      await action();
    } catch (error) {
      if (error instanceof DOMException && error.name === "AbortError") return;
      if (!(error instanceof Refusal)) throw error;
      const again = isInDoubt(error) && button("Try again", () => this.attempt(failure, action, options), { class: "again" });
      const lines = error.faults.map((fault) => withWaysOut(fault, this.depot, options.follow));
      redraw(this.element, [notice("bad", failure, [...lines, again]), ...options.beside?.(error) ?? []]);
      this.element.scrollIntoView({ block: "nearest" });
    }
  }
}
