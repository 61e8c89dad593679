import assert from "node:assert/strict";
import { test } from "node:test";
import { matches, namesakes, onlyMatch } from "../static/base/find.js";

const customers = [
  ["111", "Alder Café", "Dorpsstraat 120"], ["1200", "Birch Deli", "Kade 1"], ["120", "Pine Bistro", "Kade 2"], ["103", "Pine Bistro Two", "Kade 3"],
  ["7", "Oak Inn", "Kade 4"], ["8", "Oak Inn", "Straße 5"], ["C007", "Joe's", "Pine Lane 6"], ["&", "", ""],
].map(([id, name, address]) => ({ id, metadata: { name, address } }));
const found = (text) => matches(customers, text).map(({ id }) => id);

test("an id comes before a longer id, and both before a house number", () => {
  assert.deepEqual(found("120"), ["120", "1200", "111"]);
  assert.equal(onlyMatch(customers, " 120 ").id, "120");
});

test("case, accents, punctuation and leading zeros do not count", () => {
  for (const [text, id] of [["Cafe", "111"], ["CAFÉ alder", "111"], ["0103", "103"], ["c7", "C007"], ["joes", "C007"], ["strasse", "8"], ["&", "&"]]) {
    assert.deepEqual(found(text), [id], text);
  }
});

test("an exact id wins over one that differs in its zeros", () => {
  const both = new Map(["103", "0103"].map((id) => [id, { id }]));
  assert.equal(onlyMatch(both, "0103").id, "0103");
  assert.equal(onlyMatch(both, "103").id, "103");
  assert.equal(onlyMatch(both, "00103"), undefined);
});

test("names come before addresses", () => assert.deepEqual(found("pine"), ["120", "103", "C007"]));

test("a text that may mean two customers, or none, takes neither", () => {
  for (const text of ["pine", "Oak Inn", "kade", "nobody", "", "?"]) assert.equal(onlyMatch(customers, text), undefined, text);
  assert.equal(onlyMatch(customers, "pine bistro").id, "120");
  assert.equal(onlyMatch(customers, "birch").id, "1200");
  assert.deepEqual(found("nobody"), []);
  assert.equal(found("").length, customers.length);
});

test("namesakes have the whole name", () => {
  assert.deepEqual(namesakes(customers, "oak inn").map(({ id }) => id), ["7", "8"]);
  assert.deepEqual(namesakes(customers, "oak"), []);
});
