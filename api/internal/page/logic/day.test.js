import assert from "node:assert/strict";
import test from "node:test";
import { Depot } from "../static/base/depot.js";
import { typedNumber } from "../static/base/words.js";
import { addedUp, blankEntry, dateShown, dropPast, entryOf, isHandedOut, takeIn, typedAmount, unplaced, unsentDates } from "../static/day/entry.js";
import { madeUpOrders } from "../static/day/madeup.js";

test("a thousand is not taken for one", () => {
  assert.deepEqual(["1,000", "1.200", "1,5", "0,125", "1e3", "1.125"].map(typedNumber), [NaN, NaN, 1.5, 0.125, NaN, 1.125]);
});

test("an amount replaces, and one with a plus adds", () => {
  assert.deepEqual(["2", "+2", "+0,1", "", "+", "-2", "+-2", "2+2"].map((text) => typedAmount(text, 15.2)), [2, 17.2, 15.3, undefined, NaN, NaN, NaN, NaN]);
});

test("a chosen date holds until it has passed", () => {
  const shown = (date, on) => dateShown({ chosen: { date, on } }, "2026-07-03");
  assert.deepEqual([dateShown({}, "2026-07-03"), shown("2026-07-02", "2026-07-02"), shown("2026-07-01", "2026-07-03"), shown("2026-07-06", "2026-07-02")],
    ["2026-07-03", "2026-07-03", "2026-07-01", "2026-07-06"]);
});

test("past dates go, unless they have orders that are nowhere else", () => {
  const week = { id: "w", name: "week.csv" };
  const handed = (date) => entryOf({ id: "1", date, orders: [{ customer: "a" }], repair: "minimal" });
  const withLine = (line) => ({ ...blankEntry(), lines: [{ order: { customer: "a" }, ticked: true, ...line }] });
  const entries = { sheets: [{ file: week }], byDate: {
    "2026-06-28": handed("2026-06-28"), "2026-06-29": { ...handed("2026-06-29"), out: ["1"] }, "2026-06-30": withLine({}),
    "2026-07-01": withLine({ from: week }), "2026-07-02": withLine({ from: week, edited: true }), "2026-07-04": handed("2026-07-04"),
  } };
  assert.ok(isHandedOut("2026-06-28", entries.byDate["2026-06-28"]));
  assert.deepEqual(unsentDates(entries), ["2026-06-29", "2026-06-30", "2026-07-02"]);
  dropPast(entries, "2026-07-03");
  assert.deepEqual(Object.keys(entries.byDate), ["2026-06-29", "2026-06-30", "2026-07-02", "2026-07-04"]);
});

test("someone new needs a place on one of its orders", () => {
  const lines = [{ customer: "a" }, { customer: "b" }, { customer: "c" }, { customer: "c", address: "Mill Lane" }].map((order) => ({ order, ticked: true }));
  assert.deepEqual(unplaced({ lines }, new Depot({ locations: [], customers: [{ id: "a" }] })), ["b"]);
});

test("only orders that are alike share a line", () => {
  assert.equal(JSON.stringify(addedUp([
    { customer: "a", demand: 1 }, { customer: "a", demand: 2 }, { customer: "a" }, { customer: "a", demand: 4, window: [0, 9] },
    { customer: "b", demand: 1, loads: { kg: 2 } }, { customer: "b", demand: 1, loads: { kg: 3 } }, { customer: "b", demand: 1 },
  ])), JSON.stringify([
    { customer: "a", demand: 3 }, { customer: "a" }, { customer: "a", demand: 4, window: [0, 9] }, { customer: "b", demand: 2, loads: { kg: 5 } }, { customer: "b", demand: 1 },
  ]));
});

test("a made-up day is of its date's type", () => {
  const depot = new Depot({
    locations: [], day_types: [{ id: "monday", share: 0.99 }, { id: "friday", share: 0.01, demand_factor: 2 }],
    customers: [{ id: "a", probability: 0, probabilities: { friday: 1 }, demand: 5 }, { id: "b", probability: 1, probabilities: { friday: 0 } }],
  });
  assert.deepEqual(madeUpOrders(depot, "2026-01-09"), [{ customer: "a", demand: 10 }]);
});

test("a colleague's orders are taken in, and mine stay where we both changed them", () => {
  const orders = (amounts) => Object.entries(amounts).map(([customer, demand]) => ({ customer, demand }));
  const entry = entryOf({ id: "1", date: "2026-07-03", orders: orders({ a: 1, b: 1, c: 1, d: 1 }), out: ["1"] });
  entry.lines = orders({ a: 2, b: 2, c: 1, d: 1, e: 1 }).map((order) => ({ order, ticked: true }));
  assert.deepEqual(takeIn(entry, { orders: orders({ a: 1, b: 3, c: 3, f: 1 }), out: ["2"] }), { taken: ["c", "d", "f"], clashes: ["b"], vans: ["1", "2"] });
  assert.deepEqual([entry.lines.map(({ order }) => order), entry.out], [orders({ a: 2, b: 2, e: 1, c: 3, f: 1 }), ["2"]]);
});
