import assert from "node:assert/strict";
import { test } from "node:test";
import { Depot } from "../static/base/depot.js";

const labels = (customers) => {
  const depot = new Depot({ locations: [], customers });
  return customers.map(({ id }) => depot.label(id));
};

test("a customer is called by its name, whatever the column's header", () => {
  const metadata = [{ Name: " Ash Café " }, { "Customer name": "Elm Deli" }, { Shop: "Oak", Naam: "Eik" }, { "Contact name": "Ann" }, { name: "" }, { name: 7 }, "text", null];
  assert.deepEqual(labels(metadata.map((fields, i) => ({ id: `${i}`, metadata: fields }))), ["Ash Café", "Elm Deli", "Eik", "3", "4", "5", "6", "7"]);
});

test("no two customers have one label", () => {
  const customers = [{ id: "1", metadata: { name: "Spar" } }, { id: "2", metadata: { name: "SPAR" } }, { id: "3", metadata: { name: "Oak" } }, { id: "Oak" }];
  assert.deepEqual(labels(customers), ["Spar (1)", "SPAR (2)", "Oak (3)", "Oak"]);
});

test("one who is not among the customers is called by its id", () => {
  assert.equal(new Depot({ locations: [], customers: [] }).label("17"), "17");
});
