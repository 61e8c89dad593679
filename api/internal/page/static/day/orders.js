// The day's orders as the planner enters them: ticked in a list, poured in from a sheet, or made up.

import { html, redraw } from "../base/dom.js";
import { ask, button, checkbox, field, muted, row } from "../base/widgets.js";
import { facts, number, plural, typedNumber, weekdayOf } from "../base/words.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Instance, Order, Position} from "../base/types.js" */

/** A longer list is slow to draw and no use to read. The search finds the rest. */
const mostLines = 400;

/**
 * Returns a lognormal factor with mean 1.
 * @param {number} spread its standard deviation
 */
function factor(spread = 0) {
  const variance = Math.log(1 + spread ** 2);
  const normal = Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
  return Math.exp(Math.sqrt(variance) * normal - variance / 2);
}

/**
 * Draws one of the types of day by its share.
 * @param {NonNullable<Instance["day_types"]>} types
 */
function drawnType(types) {
  let rest = Math.random();
  for (const type of types) {
    rest -= type.share;
    if (rest < 0) return type;
  }
  return types.at(-1);
}

/**
 * Draws a day from the instance's model: of the date's weekday if that is a type of day, and else of a type drawn by its share.
 * @param {Depot} depot
 * @param {string} date
 * @returns {Order[]}
 */
export function madeUpOrders(depot, date) {
  const { day_types: types = [], day_spread, customers } = depot.instance;
  const type = types.find(({ id }) => id.toLowerCase() === weekdayOf(date)) ?? drawnType(types);
  const ofDay = (type?.demand_factor ?? 1) * factor(day_spread);
  return customers.filter((customer) => Math.random() < depot.chance(customer, type?.id))
    .map(({ id, demand = 1, demand_spread }) => ({ customer: id, demand: Number((demand * ofDay * factor(demand_spread)).toPrecision(3)) }));
}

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

/** @param {Order} order */
const hasPlace = ({ lat, x, location }) => lat !== undefined || x !== undefined || Boolean(location);

/** @type {(a: Order, b: Order) => Order} */
function added(a, b) {
  /** @type {(x?: number, y?: number) => number | undefined} */
  const plus = (x, y) => (x === undefined ? y : x + (y ?? 0));
  const loads = a.loads && Object.fromEntries(Object.entries(a.loads).map(([kind, amount]) => [kind, amount + (b.loads?.[kind] ?? 0)]));
  return { ...a, demand: plus(a.demand, b.demand), pickup: plus(a.pickup, b.pickup), loads };
}

/**
 * Adds up the orders that differ only in the size of their amounts. The rest stay apart, since
 * each may have a window, a place or a note of its own, and the service decides which are one stop.
 * @param {Order[]} orders
 */
export function addedUp(orders) {
  /** @type {Map<string | number, Order>} */
  const sums = new Map();
  for (const [i, order] of orders.entries()) {
    const { demand, pickup, loads = {}, ...rest } = order;
    const likeness = demand === undefined ? i : JSON.stringify([rest, pickup === undefined, Object.keys(loads).sort()]);
    const earlier = sums.get(likeness);
    sums.set(likeness, earlier ? added(earlier, order) : order);
  }
  return [...sums.values()];
}

/**
 * Names a line of the list. Every customer has a line 0, and one more for each further order.
 * @type {(customer: string, index?: number) => string}
 */
const keyOf = (customer, index = 0) => `${index} ${customer}`;

/** @param {string} key */
const customerOf = (key) => key.slice(key.indexOf(" ") + 1);

export class OrderList {
  /** @type {Map<string, Order>} by the key of their line */
  orders = new Map();
  /** @type {Map<string, string>} amounts that were typed and are no numbers */
  mistyped = new Map();
  search = html("input", { id: "order-search", type: "search", class: "grow", placeholder: "Find a customer", "aria-label": "Find a customer" });
  lines = html("ul", { id: "orders", class: "orders scrolls" });
  count = html("span", { id: "order-count", class: "muted grow" });

  /**
   * @param {Depot} depot
   * @param {() => void} changed
   */
  constructor(depot, changed) {
    this.depot = depot;
    this.changed = changed;
    this.search.oninput = () => this.draw();
    // Typing a few letters, Enter, the amount and Enter again enters an order without the mouse.
    this.search.addEventListener("keydown", ({ key }) => key === "Enter" && this.lines.querySelectorAll("input")[1]?.focus());
    this.element = html("div", { class: "stack tight" }, [
      row([this.search, button("New customer", () => this.askForPlace({ customer: this.search.value.trim() }), { id: "new-customer" })]),
      this.lines,
      row([this.count, button("Clear", () => this.set([]), { id: "clear-orders", class: "link" })]),
    ]);
    this.draw();
  }

  /**
   * Someone new needs a place on its first order, which then holds for the others.
   * @param {Order} order
   */
  lacksPlace = (order) => !this.depot.customers.has(order.customer) && !hasPlace(order) &&
    !hasPlace([...this.orders.values()].find(({ customer }) => customer === order.customer) ?? order);

  /** The orders that cannot be planned as they stand, each with the reason. */
  get obstacles() {
    const unplaced = new Set([...this.orders.values()].filter(this.lacksPlace).map(({ customer }) => customer));
    return [
      ...[...unplaced].map((customer) => `${customer} is not among the customers. Say where it is, or untick it.`),
      ...[...this.mistyped].map(([key, text]) => `${customerOf(key)}: “${text}” is not an amount. Type a plain number, such as 1200 or 7.5.`),
    ];
  }

  /** @param {Order[]} orders */
  set(orders) {
    this.orders.clear();
    for (const order of addedUp(orders)) this.orders.set(this.freeKey(order.customer), order);
    this.mistyped.clear();
    this.draw();
    this.changed();
  }

  /** @param {string} customer */
  freeKey(customer) {
    let index = 0;
    while (this.orders.has(keyOf(customer, index))) index++;
    return keyOf(customer, index);
  }

  /**
   * @param {string} key
   * @param {Order | undefined} order
   */
  put(key, order) {
    if (order) this.orders.set(key, order);
    else this.orders.delete(key);
    this.drawCount();
    this.changed();
  }

  /**
   * @param {Order} order
   * @param {string} [key] that of its line
   */
  async askForPlace(order, key = keyOf(order.customer)) {
    const { geographic, customers } = this.depot;
    const name = html("input", { id: "new-name", value: order.customer, required: true, pattern: ".*\\S.*" });
    const place = html("input", { id: "new-place", required: true, placeholder: geographic ? "52.0907, 5.1214" : "x, y" });
    const amount = html("input", { id: "new-amount", value: order.demand, required: true, inputmode: "decimal" });
    const check = () => {
      name.setCustomValidity(customers.has(name.value.trim()) ? "That is a customer already: tick it in the list." : "");
      place.setCustomValidity(positionOf(place.value, geographic) ? "" : "Type two numbers, with a comma and a space between them.");
      amount.setCustomValidity(typedNumber(amount.value) >= 0 ? "" : "Type a plain number.");
    };
    name.oninput = place.oninput = amount.oninput = check;
    const where = field(geographic ? "Latitude and longitude" : "Coordinates", place, geographic ? "On most online maps, a right click on the place copies them." : "");
    if (!await ask("A new customer, for this day", [field("Name", name), where, field("Amount", amount)], { add: "Add the order" })) return;
    const customer = name.value.trim();
    if (customer !== order.customer && this.lacksPlace(order)) this.orders.delete(key);
    this.put(customer === order.customer ? key : keyOf(customer), { ...order, customer, demand: typedNumber(amount.value), ...positionOf(place.value, geographic) });
    this.search.value = "";
    this.draw();
  }

  drawCount() {
    redraw(this.count, [plural(this.orders.size, "order")]);
  }

  /** Lists the new customers, then those who have ordered, and then the rest. */
  draw() {
    const { customers } = this.depot;
    const text = this.search.value.trim().toLowerCase();
    /** @type {Map<string, string[]>} the lines of those who have ordered */
    const ordered = new Map();
    for (const [key, { customer }] of this.orders) ordered.set(customer, [...(ordered.get(customer) ?? []), key]);
    /** @param {string} id */
    const rank = (id) => Number(customers.has(id)) + Number(!ordered.has(id));
    const keys = [...new Set([...customers.keys(), ...ordered.keys()])]
      .filter((id) => [id, ...Object.values(customers.get(id)?.metadata ?? {})].join(" ").toLowerCase().includes(text))
      .sort((a, b) => rank(a) - rank(b))
      .flatMap((id) => ordered.get(id) ?? keyOf(id));
    redraw(this.lines, [
      ...keys.slice(0, mostLines).map((key) => this.line(key)),
      keys.length > mostLines && html("li", {}, [muted(`Search to find the other ${keys.length - mostLines}.`)]),
      !keys.length && html("li", {}, [muted("No customer has that name.")]),
    ]);
    this.drawCount();
  }

  /**
   * Names an order by its customer, and by its own place and hours, which tell it from that customer's others.
   * @param {Order} order
   */
  label({ customer, location, window, windows = window ? [window] : [] }) {
    return facts([customer, location !== customer && location, windows.map(this.depot.span).join(", ")]);
  }

  /** @param {string} key */
  line(key) {
    const customer = customerOf(key);
    const known = this.depot.customers.get(customer);
    // The order outlives its tick, so that ticking it again brings back its place and its other columns.
    let order = this.orders.get(key) ?? { customer };
    const amount = html("input", {
      class: "amount", inputmode: "decimal", "aria-label": `Amount for ${this.label(order)}`,
      value: this.mistyped.get(key) ?? order.demand, placeholder: known?.demand === undefined ? "" : number(known.demand),
    });
    /** @param {boolean} ordered */
    const update = (ordered) => {
      const text = amount.value.trim();
      const valid = !text || typedNumber(text) >= 0;
      if (valid || !ordered) this.mistyped.delete(key);
      else this.mistyped.set(key, text);
      amount.setAttribute("aria-invalid", `${!valid}`);
      order = { ...order, demand: text && valid ? typedNumber(text) : undefined };
      this.put(key, ordered ? order : undefined);
    };
    const tick = checkbox(this.label(order), this.orders.has(key), update);
    tick.classList.add("grow");
    amount.oninput = () => {
      tick.querySelectorAll("input")[0].checked = true;
      update(true);
    };
    amount.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      this.search.focus();
      this.search.select();
    });
    const mark = this.lacksPlace(order) ? button("Where is it?", () => this.askForPlace(order, key), { class: "link place" }) : !known && html("span", { class: "tag busy" }, ["new"]);
    return html("li", { class: "row" }, [tick, mark, amount]);
  }
}
