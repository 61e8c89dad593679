import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { Depot } from "../static/base/depot.js";
import { describe, say, wordings } from "../static/messages/say.js";
import { waysByCode } from "../static/messages/ways.js";

const codes = new Map(readFileSync(new URL("../../../../codes.tsv", import.meta.url), "utf8").trim().split("\n").slice(1)
  .map((line) => line.split("\t")).map(([code, values, text]) => [code, { values: values.split(" "), text }]));

// An option's or a field's name, a flag, or the name of a program.
const jargon = /\w_\w|\w=|--\w|\{options?\}|LAT,LON|\b(OSRM|LP|instance|demand|metadata|geocoder|lat|lon)\b/;

// These speak of the fields of a JSON or benchmark file to whoever wrote it, or answer a request that the page never makes.
const notForPlanners = new RegExp(`^(vrplib|vroom|solomon|sol|json|body|query|option|part|not_an?)_|^(${`
  break_incomplete customers_required depots_need_customer_sheet demand_factor_out_of_range drivers_without_vehicle_types instance_is_a_list metric_on_map
  open_route_with_end probability_for_unknown_day_type share_out_of_range unknown_metric use_all_without_vehicles unknown_day_type
  customers_only_smoothed form_parts_unclear job_or_instance_required present_customer_is_new present_customer_on_no_route roads_need_instance unknown_option
  no_seeds stored_text too_many_day_types whole_number_out_of_range unknown_field customer_at_unknown_location customer_without_location
`.trim().split(/\s+/).join("|")})$`);

test("a message with no wording is plain already", () => {
  const needsWords = ({ text, values }) => jargon.test(text.replace(/\{(?!option)[^}]*\}/g, "")) || values.some((name) => ["cause", "reason", "customer"].includes(name));
  const missing = [...codes].filter(([code, message]) => !wordings[code] && !notForPlanners.test(code) && needsWords(message));
  assert.deepEqual(missing.map(([code, { text }]) => `${code}: ${text}`), []);
});

test("a wording is plain, and has only the values of its code", () => {
  for (const [code, wording] of Object.entries(wordings)) {
    assert.ok(codes.has(code), `there is no code ${code}`);
    const used = [];
    const template = typeof wording === "function" ? wording(new Proxy({}, { get: (_, name) => void used.push(name) })) : wording;
    used.push(...[...template.matchAll(/\{(\w+)/g)].map(([, name]) => name));
    assert.deepEqual(used.filter((name) => !codes.get(code).values.includes(name)), [], code);
    assert.doesNotMatch(template.replace(/\{[^}]*\}|“lon, lat”/g, ""), jargon, code);
  }
});

test("each way out belongs to a code", () => {
  assert.deepEqual(Object.keys(waysByCode).filter((code) => !codes.has(code)), []);
});

const depot = new Depot({ locations: [{ id: "17", lat: 52, lon: 5 }], customers: [{ id: "17", locations: ["17"], metadata: { Name: "Ash [Cafe] {x}" } }] });

test("values are written as the planner knows them, and stay text", () => {
  const late = { code: "earliest_arrival_too_late", values: { arrival: 45601, closes: 32400 } };
  assert.equal(say({ code: "no_vehicle_can_serve", values: { customer: "17", reasons: [{ code: "vehicle_type_cannot_serve", values: { reason: late } }] } }, depot),
    "no van can serve “Ash [Cafe] {x}”: a van can be there at 12:40 at the earliest, and its hours end at 09:00");
  assert.equal(say({ code: "overload_risk_exceeded", values: { risk: 0.05003, limit: 0.05 } }, depot), "it would be too full on 5.003% of days, and you allow 5%");
  assert.equal(say({ code: "load_over_capacity", values: { load: 12, limit: { code: "capacity_for_kind", values: { capacity: 10, kind: "volume" } } } }, depot),
    "the load of 12 is over the 10 volume that a van holds");
  assert.match(say({ code: "orders_on_no_route", values: { orders: 1, customers: ["17"] } }, depot), /^1 order is in no figure/);
  assert.match(say({ code: "empty_orders", values: { customers: Array(100).fill("17"), customers_count: 130 } }, depot), / and 105 more come to 0/);
  assert.equal(describe({ code: "number_out_of_range", pointer: "/customers/0/demand", values: { field: "demand", value: null, most: 1000 } }, depot),
    "Ash [Cafe] {x}: the amount of that is not between 0 and 1,000");
  assert.equal(describe({ code: "from_a_later_release", file: "history (a.csv)", line: 3, message: "as it is" }, depot), "a.csv, line 3: as it is");
});
