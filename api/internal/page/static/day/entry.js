// What has been entered for each date: the orders, and the vans that go out. It is the part "today" of a plan's workspace.

import { same } from "../base/values.js";
import { typedNumber } from "../base/words.js";
import { session } from "../state/session.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Day, Order} from "../base/types.js" */
/** @import {SheetInput} from "../sheets/reader.js" */
/** @import {FileRef} from "../state/workspace.js" */

/**
 * @typedef {object} Line
 * @property {Order} order it outlives its tick, so that ticking it again brings back its place and its other columns
 * @property {boolean} ticked
 * @property {string} [mistyped] what was typed for its amount, if that is no number
 * @property {FileRef} [from] the sheet that it came from
 * @property {boolean} [edited] since it came from there
 */

/** @typedef {{date: string, orders: Order[], out: string[], repair: string, spares?: number}} DayRequest */

/**
 * @typedef {object} Entry one date's
 * @property {Line[]} lines
 * @property {string[]} out the routes whose vans cannot go out
 * @property {string} repair
 * @property {number} [spares] by default, all that the fleet has
 * @property {string[]} taken the ids of the sheets of several dates whose orders have been taken
 * @property {{id: string, request: DayRequest}} [handedOut] the day that was stored last, and what it was made from
 * @property {Pick<DayRequest, "orders" | "out"> & {id: string}} [agreed] a later day of a colleague's, whose changes the planner has seen
 */

/**
 * @typedef {object} Entries
 * @property {{date: string, on: string}} [chosen] a date, and the day on which the planner chose it
 * @property {Record<string, Entry | undefined>} byDate
 * @property {(SheetInput & {first: string, last: string})[]} sheets those that have several dates
 * @property {Omit<SheetInput, "file">} [reading] how the last sheet had to be read, for the next morning's
 */

/** @param {string} scope */
export const entriesPart = (scope) => session.part(scope, "today", /** @type {Entries} */ ({ byDate: {}, sheets: [] }));

/** @returns {Entry} */
export const blankEntry = () => ({ lines: [], out: [], repair: "minimal", taken: [] });

/** @type {(entries: Entries, date: string) => Entry} It is made if there is none. */
export const entryOn = (entries, date) => (entries.byDate[date] ??= blankEntry());

/**
 * Returns the date to show. One that was chosen on an earlier day holds only until it has passed.
 * @param {Entries} entries
 * @param {string} today
 */
export const dateShown = ({ chosen }, today) => (chosen && (chosen.on === today || chosen.date > today) ? chosen.date : today);

/** @param {Entry} entry */
export const tickedLines = ({ lines }) => lines.filter(({ ticked }) => ticked);

/** @type {(date: string, entry: Entry) => DayRequest} */
export const requestOf = (date, entry) => ({ date, orders: tickedLines(entry).map(({ order }) => order), out: entry.out, repair: entry.repair, spares: entry.spares });

/** @type {(date: string, entry: Entry) => boolean} */
export const isHandedOut = (date, entry) => same(entry.handedOut?.request, requestOf(date, entry)) && !tickedLines(entry).some(({ mistyped }) => mistyped);

/**
 * Returns the dates with orders that are not handed out, and that no sheet at hand would give again.
 * @param {Entries} entries
 */
export const unsentDates = ({ byDate, sheets }) => Object.keys(byDate).sort().filter((date) => {
  const entry = byDate[date] ?? blankEntry();
  return !isHandedOut(date, entry) && tickedLines(entry).some(({ from, edited }) => edited || !sheets.some(({ file }) => file.id === from?.id));
});

/**
 * Drops what is of past dates and is safe elsewhere.
 * @param {Entries} entries it is changed
 * @param {string} today
 */
export function dropPast(entries, today) {
  const kept = [...unsentDates(entries), dateShown(entries, today)];
  for (const date of Object.keys(entries.byDate)) {
    if (date < today && !kept.includes(date)) delete entries.byDate[date];
  }
}

/**
 * Returns the entry that a stored day was made from.
 * @param {Day & {id: string, date: string}} day
 * @returns {Entry}
 */
export function entryOf({ id, date, orders = [], out = [], repair, spares }) {
  const entry = { ...blankEntry(), lines: orders.map((order) => ({ order, ticked: true })), out, repair, spares };
  return { ...entry, handedOut: { id, request: requestOf(date, entry) } };
}

/**
 * Reads a typed amount. One with a plus before it is added to what the order had. It is undefined if the text is empty, and NaN if it is no amount.
 * @param {string} text
 * @param {number} before
 */
export function typedAmount(text, before) {
  if (!text) return undefined;
  const amount = typedNumber(text.replace(/^\+/, ""));
  return amount >= 0 ? Number((amount + (text.startsWith("+") ? before : 0)).toPrecision(12)) : NaN;
}

/** @param {Order} order */
const hasPlace = ({ lat, x, location, address }) => lat !== undefined || x !== undefined || Boolean(location || address);

/**
 * Returns those who are new and have no place. One order's place holds for a customer's others.
 * @param {Entry} entry
 * @param {Depot} depot
 */
export function unplaced(entry, depot) {
  const orders = tickedLines(entry).map(({ order }) => order).filter(({ customer }) => !depot.customers.has(customer));
  return [...new Set(orders.map(({ customer }) => customer))].filter((customer) => !orders.some((order) => order.customer === customer && hasPlace(order)));
}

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
 * Takes a colleague's changes to a day into an entry, customer by customer. Where both changed a customer's orders, the entry's stay.
 * @param {Entry} entry it is changed
 * @param {Pick<DayRequest, "orders" | "out">} theirs what they handed out
 * @returns {{taken: string[], clashes: string[], vans: string[]}} the customers, and the routes whose vans they took out or put back
 */
export function takeIn(entry, theirs) {
  /** @type {typeof theirs} */
  const base = entry.agreed ?? entry.handedOut?.request ?? { orders: [], out: [] };
  const sides = [base.orders, tickedLines(entry).map(({ order }) => order), theirs.orders];
  /** @type {[string[], string[]]} */
  const [taken, clashes] = [[], []];
  for (const customer of new Set([...base.orders, ...theirs.orders].map((order) => order.customer))) {
    const [before, mine, their] = sides.map((orders) => orders.filter((order) => order.customer === customer));
    if (same(their, before) || same(their, mine)) continue;
    (same(mine, before) ? taken : clashes).push(customer);
    if (same(mine, before)) entry.lines = [...entry.lines.filter(({ order }) => order.customer !== customer), ...their.map((order) => ({ order, ticked: true, edited: true }))];
  }
  const vans = [...new Set([...base.out, ...theirs.out])].filter((name) => theirs.out.includes(name) !== base.out.includes(name) && theirs.out.includes(name) !== entry.out.includes(name));
  entry.out = [...entry.out.filter((name) => !vans.includes(name)), ...vans.filter((name) => theirs.out.includes(name))];
  return { taken, clashes, vans };
}
