import assert from "node:assert/strict";
import test from "node:test";
import { merge } from "../static/routes/merge.js";
import { changes, freeNumber, moved, placesOf, readAlike } from "../static/routes/tours.js";
import { random } from "./memory.js";

// version("North:abc 2:de", "a") has two routes, and a is pinned.
const version = (routes, pins = "", more = {}) => ({
  name: "Plan", instance: "first", settings: {}, currentRoutes: [], pins: [...pins], ...more,
  tours: routes.split(" ").map((route) => route.split(":")).map(([name, stops]) => ({ name, stops: [...stops].map((id) => ({ customer: id, location: id })) })),
});
const written = ({ tours, pins }) => `${tours.map(({ name, stops }) => `${name}:${stops.map(({ customer }) => customer).join("")}`).join(" ")}${pins.length ? ` pins ${pins.join("")}` : ""}`;
const allOf = (side) => new Proxy({}, { get: () => side });

test("examples", () => {
  const base = version("1:abc 2:def");
  for (const [mine, theirs, ifMine, ifTheirs = ifMine, kinds = ""] of [
    [version("1:ac 2:debf"), version("1:abcd 2:ef"), "1:acd 2:ebf"],
    [version("1:cab 2:def"), version("Anna:abc 2:def", "e"), "Anna:cab 2:def pins e"],
    [version("1:ab 2:def 3:c"), version("1:abc 2:de 3:f"), "1:ab 2:de 3:f 4:c"],
    [version("1:ab 2:def 3:c"), version("1:ab 2:def 3:c"), "1:ab 2:def 3:c"],
    [version("1:ab 2:cdef"), version("1:ab 2:def 3:c"), "1:ab 2:cdef", "1:ab 2:def 3:c", "customer"],
    [version("1:ab 2:cdef"), version("1:abc 2:def", "c"), "1:ab 2:cdef", "1:abc 2:def pins c", "customer"],
    [version("North:abc 2:de 1:f"), version("1:abcd 2:ef"), "North:abcd 2:e 1:f"],
    [version("Anna:abc 2:def"), version("Ben:abc 2:def"), "Anna:abc 2:def", "Ben:abc 2:def", "routeName"],
    [version("Anna:abc 2:def"), version("1:abc anna:def"), "Anna:abc 2:def", "1:abc anna:def", "sharedName"],
  ]) {
    const [a, b] = ["mine", "theirs"].map((side) => merge([base, mine, theirs], allOf(side)));
    assert.deepEqual([written(a.contents), written(b.contents), a.clashes.map(({ kind }) => kind).join()], [ifMine, ifTheirs, kinds]);
  }
});

test("an update keeps a colleague's changes, and its own way of reading the sheets", () => {
  const base = version("1:abc 2:def", "", { settings: { sheets: { id: "old" }, rates: { km: "1" } } });
  const update = version("1:abg 2:def", "", { instance: "second", settings: { sheets: { id: "new" }, rates: { km: "1", van: "50" } } });
  const theirs = version("1:ab Ben:dcef", "ce", { name: "Winter", settings: { sheets: { id: "old" }, rates: { km: "2" } } });
  const { contents, instance, clashes } = merge([base, update, theirs], {}, (side, id) => id !== (side === "mine" ? "c" : "g"));
  assert.deepEqual([written(contents), contents.name, instance, clashes], ["1:abg Ben:def pins e", "Winter", "mine", []]);
  assert.deepEqual(contents.settings, { sheets: { id: "new" }, rates: { km: "2", van: "50" } });
  assert.equal(merge([base, theirs, update]).contents.settings.sheets.id, "new");
});

test("when both have updated the customers, all those of the list that stands are on a route", () => {
  const versions = [version("1:abcd"), version("1:cab", "", { instance: "mine" }), version("1:dbc", "", { instance: "theirs" })];
  const has = (side, id) => id !== (side === "mine" ? "d" : "a");
  assert.deepEqual(["mine", "theirs"].map((side) => written(merge(versions, allOf(side), has).contents)), ["1:cab", "1:dbc"]);
});

// edited makes a few edits as the page would, and returns the result with what was done to whom.
function edited(base, draw, side) {
  const result = structuredClone(base);
  const pick = (all) => all[draw(all.length)];
  for (let edits = draw(6); edits > 0; edits--) {
    const tour = pick(result.tours);
    const [stop, names] = [pick(tour.stops), result.tours.map(({ name }) => name)];
    const name = pick(["Anna", "Ben", "route 1", "2", "5"]);
    [
      () => { const to = pick(result.tours); result.tours = moved(result.tours, stop, to.name, draw(to.stops.length + 1)); },
      () => { result.tours = moved(result.tours, stop, freeNumber(names), 0); },
      () => { result.pins = result.pins.includes(stop.customer) ? result.pins.filter((id) => id !== stop.customer) : [...result.pins, stop.customer].sort(); },
      () => { if (!names.some((other) => readAlike(other, name))) tour.name = name; },
      () => { tour.vehicle_type = pick(["van", "lorry"]); },
      () => { stop.location = `${side} door`; },
      () => { result.settings = { rates: { ...result.settings.rates, [pick(["km", "hour"])]: `${draw(3)}` } }; },
      () => { result.name = pick(["Winter", "Summer"]); },
    ][pick([0, 0, 0, 0, 1, 2, 2, 3, 3, 4, 5, 6, 7])]();
    result.tours = result.tours.filter(({ stops }) => stops.length);
  }
  return result;
}

function* cases() {
  for (let seed = 1; seed <= 4000; seed++) {
    const [draw, base] = [random(seed), version("1:abcde 2:fghi North:jklmn 4:o", "ak")];
    const chosen = {};
    yield { seed, base, mine: edited(base, draw, "my"), theirs: edited(base, draw, "their"), chosen: new Proxy(chosen, { get: (_, id) => (chosen[id] ??= ["mine", "theirs"][draw(2)]) }) };
  }
}

const byName = ({ tours, pins, name, settings }) => JSON.stringify([tours.map((tour) => [tour.name, tour.vehicle_type, tour.stops]).sort(), pins, name, settings]);

test("with changes on one side only, or the same on both, the merge is that side", () => {
  for (const { seed, base, mine } of cases()) {
    for (const versions of [[base, mine, base], [base, base, mine], [base, mine, mine]]) {
      const { contents, clashes } = merge(versions);
      assert.deepEqual([byName(contents), clashes], [byName(mine), []], `seed ${seed}`);
    }
  }
});

test("every customer is on one route, and no two routes have one title", () => {
  for (const { seed, base, mine, theirs, chosen } of cases()) {
    const { tours } = merge([base, mine, theirs], chosen).contents;
    assert.equal(tours.flatMap(({ stops }) => stops.map(({ customer }) => customer)).sort().join(""), "abcdefghijklmno", `seed ${seed}`);
    assert.ok(tours.every((a) => tours.every((b) => a === b || !readAlike(a.name, b.name))), `seed ${seed}: ${written({ tours, pins: [] })}`);
  }
});

test("no change is lost, unless a question was answered against it", () => {
  let asked = 0;
  for (const { seed, base, mine, theirs, chosen } of cases()) {
    const { contents, clashes } = merge([base, mine, theirs], chosen);
    const at = placesOf(contents.tours);
    asked += clashes.length;
    for (const [side, own, other] of [["mine", mine, theirs], ["theirs", theirs, mine]]) {
      const lost = (kind, subject) => clashes.some((clash) => clash.kind === kind && (subject ?? clash.subject) === clash.subject && chosen[clash.id] !== side);
      const [ownPlaces, othersMoves] = [placesOf(own.tours), changes(base.tours, other.tours).map(({ customer }) => customer)];
      const ownMoves = changes(base.tours, own.tours).map(({ customer }) => customer);
      const stands = (id) => !lost("customer", id) && !othersMoves.includes(id);
      for (const id of ownMoves.filter((customer) => !lost("customer", customer))) {
        const { tour, stop, index } = ownPlaces.get(id);
        assert.equal(at.get(id).stop.location, stop.location, `seed ${seed}: ${id}`);
        // It is with the stops that it was put among, and in the same order with those that nobody moved.
        for (const { customer } of stands(id) ? tour.stops.filter((mate) => stands(mate.customer)) : []) {
          assert.equal(at.get(id).tour, at.get(customer).tour, `seed ${seed}: ${id} and ${customer}`);
          if (!ownMoves.includes(customer)) assert.equal(at.get(id).index < at.get(customer).index, index < ownPlaces.get(customer).index, `seed ${seed}: ${id} and ${customer}`);
        }
      }
      for (const id of [..."abcdefghijklmno"].filter((customer) => own.pins.includes(customer) !== base.pins.includes(customer) && !lost("customer", customer))) {
        assert.equal(contents.pins.includes(id), own.pins.includes(id), `seed ${seed}: the pin of ${id}`);
      }
      for (const { name, stops } of own.tours.filter((tour) => ["Anna", "Ben"].includes(tour.name) && !lost("routeName") && !lost("sharedName"))) {
        for (const { customer } of stops.filter((stop) => stands(stop.customer))) assert.equal(at.get(customer).tour.name, name, `seed ${seed}`);
      }
      if (own.name !== base.name && !lost("name")) assert.equal(contents.name, own.name, `seed ${seed}`);
      for (const [key, rate] of Object.entries(own.settings.rates ?? {})) assert.ok(lost("setting", `rates.${key}`) || contents.settings.rates[key] === rate, `seed ${seed}`);
    }
  }
  assert.ok(asked > 500, "the cases have clashes");
});

test("a stop that moves is one change, and a new name is none", () => {
  assert.deepEqual(changes(version("1:abcde 2:f").tours, version("1:bcdea 2:f").tours).map(({ customer }) => customer), ["a"]);
  assert.deepEqual(changes(version("1:ab").tours, version("Anna:ab").tours), []);
});
