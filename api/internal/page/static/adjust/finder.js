// The field in which a customer is found by its id, its name or its address.

import { html, redraw } from "../base/dom.js";
import { matches, onlyMatch } from "../base/find.js";
import { button } from "../base/widgets.js";

/** @import {Depot} from "../base/depot.js" */

const mostShown = 6;

/**
 * @param {Depot} depot
 * @param {(customer: string) => void} found
 */
export function finder(depot, found) {
  const input = html("input", { id: "find", type: "search", placeholder: "Find a customer", "aria-label": "Find a customer", autocomplete: "off" });
  const list = html("div", { id: "found", class: "stack tight", role: "status" });
  /** @param {string} customer */
  const take = (customer) => {
    input.value = "";
    redraw(list, []);
    found(customer);
  };
  input.oninput = () => {
    const all = input.value.trim() ? matches(depot.customers, input.value) : undefined;
    redraw(list, all ? [
      ...all.slice(0, mostShown).map(({ id }) => button(depot.label(id), () => take(id), { class: "link" })),
      all.length > mostShown && html("small", { class: "muted" }, [`and ${all.length - mostShown} more`]),
      !all.length && html("small", { class: "muted" }, ["No customer has that name or number."]),
    ] : []);
  };
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    const match = onlyMatch(depot.customers, input.value);
    if (match) take(match.id);
    else list.querySelector("button")?.focus();
  });
  return html("div", { class: "finder stack tight" }, [input, list]);
}
