// The dialog for an order of someone who is not among the plan's customers.

import { nameOf, windowsOf } from "../base/depot.js";
import { html } from "../base/dom.js";
import { namesakes } from "../base/find.js";
import { isRecord } from "../base/values.js";
import { ask, field } from "../base/widgets.js";
import { typedNumber } from "../base/words.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Order, Position, Window} from "../base/types.js" */

/**
 * Reads a place as a map's site gives it: "52.09, 5.12".
 * @param {string} text
 * @param {boolean} geographic
 * @returns {Position | undefined}
 */
function positionOf(text, geographic) {
  const [first, second, ...rest] = text.trim().split(/\s*;\s*|,?\s+|,(?=.*\.)/).map((part) => Number(part.replace(",", ".") || NaN));
  if (rest.length || !Number.isFinite(first + second)) return undefined;
  if (!geographic) return { x: first, y: second };
  return Math.abs(first) <= 90 && Math.abs(second) <= 180 ? { lat: first, lon: second } : undefined;
}

/** @param {string} time as a field of that type has it: "08:30" */
const secondsOf = (time) => 3600 * Number(time.slice(0, 2)) + 60 * Number(time.slice(3, 5));

/** @param {number | undefined} seconds */
const timeOf = (seconds) => (seconds && seconds < 24 * 3600 ? new Date(1000 * seconds).toISOString().slice(11, 16) : "");

/**
 * Returns the order as the planner fills it in, or none if she cancels.
 * @param {Depot} depot
 * @param {Order} order what is known of it
 * @param {string[]} others the new customers who are in the list already
 * @param {boolean} [isListed] the order has a line in the list
 * @returns {Promise<Order | undefined>}
 */
export async function askForOrder(depot, order, others, isListed = false) {
  const { geographic, clocked } = depot;
  const [metadata, windows] = [isRecord(order.metadata) ? order.metadata : {}, windowsOf(order)];
  const [from, until] = [windows[0]?.[0], windows[0]?.[1]].map(timeOf);
  const inputs = {
    name: html("input", { id: "new-name", value: order.customer, required: true, pattern: ".*\\S.*" }),
    amount: html("input", { id: "new-amount", value: order.demand, required: true, inputmode: "decimal" }),
    address: html("input", { id: "new-address", value: order.address }),
    place: html("input", { id: "new-place", value: [order.lat ?? order.x, order.lon ?? order.y].filter((n) => n !== undefined).join(", "), placeholder: geographic ? "52.0907, 5.1214" : "x, y" }),
    from: html("input", { id: "new-from", type: "time", value: from }),
    until: html("input", { id: "new-until", type: "time", value: until }),
    phone: html("input", { id: "new-phone", type: "tel", value: metadata.phone }),
    note: html("input", { id: "new-note", value: metadata.note }),
  };
  /** @param {keyof inputs} name */
  const text = (name) => inputs[name].value.trim();
  const namesake = () => namesakes([...depot.customers.values(), ...others.map((id) => ({ id }))], text("name"))[0];
  const check = () => {
    const isPlaced = text("place") ? positionOf(text("place"), geographic) : namesake() || order.location || (geographic && text("address"));
    inputs.place.setCustomValidity(isPlaced ? "" : `Type two numbers, with a comma and a space between them${geographic && !text("place") ? ", or give an address" : ""}.`);
    inputs.amount.setCustomValidity(typedNumber(text("amount")) >= 0 ? "" : "Type a plain number.");
    inputs.until.setCustomValidity(text("until") && text("until") <= text("from") ? "The hours must end after they start." : "");
  };
  for (const input of Object.values(inputs)) input.oninput = check;
  check();
  const answer = await ask(isListed && depot.customers.has(order.customer) ? `The order of ${depot.label(order.customer)}` : "A new customer, for this day", [
    html("div", { class: "fields" }, [field("Name", inputs.name), field("Amount", inputs.amount)]),
    field("Address", inputs.address, geographic ? "The driver sees it. If this server can look addresses up, it is all that is needed." : ""),
    field(geographic ? "Latitude and longitude" : "Coordinates", inputs.place, geographic ? "On most online maps, a right click on the place copies them." : ""),
    html("div", { class: "fields" }, [clocked && field("Deliver from", inputs.from), clocked && field("Deliver until", inputs.until), field("Phone", inputs.phone)]),
    field("Note for the driver", inputs.note),
  ], { add: "Keep the order" });
  if (!answer) return undefined;
  const window = /** @type {Window | undefined} */ (text("from") || text("until") ? [secondsOf(text("from") || "00:00"), secondsOf(text("until") || "24:00")] : undefined);
  const notes = Object.entries({ ...metadata, phone: text("phone"), note: text("note") }).filter(([, value]) => value !== "");
  const filled = {
    ...order, customer: text("name"), demand: typedNumber(text("amount")), address: text("address") || undefined, metadata: notes.length ? Object.fromEntries(notes) : undefined,
    lat: undefined, lon: undefined, x: undefined, y: undefined, ...positionOf(text("place"), geographic),
    ...((text("from") !== from || text("until") !== until) && { window, windows: undefined }),
  };
  const twin = namesake();
  if (!twin || (isListed && twin.id === order.customer)) return filled;
  const choice = await ask(`${nameOf(twin) || twin.id} is in the list already`, [html("p", {}, ["Is this another order of that customer, or someone else? Any order that it has stays."])],
    { same: "Another order of that customer", other: "Someone else: change the name" });
  return choice === "same" ? { ...filled, customer: twin.id } : askForOrder(depot, { ...filled, customer: `${filled.customer} (2)` }, others);
}
