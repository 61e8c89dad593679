import assert from "node:assert/strict";
import test from "node:test";
import { Depot } from "../static/base/depot.js";
import { sinceLastRise } from "../static/charts/charts.js";
import { likeForLike } from "../static/compare/fair.js";
import { blankDraft, Draft } from "../static/sheets/draft.js";
import { columnsOption, corrected, correctionOf } from "../static/sheets/reading.js";
import { answersInForce, blankSettings, settingsOfPlan, settingsToKeep, takeAnswer, takeBack } from "../static/sheets/settings.js";

const given = (options) => Object.fromEntries(Object.entries(options).filter(([, value]) => value));

test("a correction goes by its header where that tells the column, and else holds for one file", () => {
  const reading = { columns: ["Deb#", "T", "Note", "note", "a:b", "7"].map((header, i) => ({ header, column: i + 1 })) };
  const all = [[1, "customer"], [2, "earliest"], [4, "metadata"], [5, "metadata"], [6, "earliest"]].reduce((some, [column, role]) => corrected(some, correctionOf(reading, column, role, "f")), []);
  assert.deepEqual([columnsOption(all, "f"), columnsOption(all, "g")], ["customer:Deb#,metadata:4,metadata:5,earliest:6", "customer:Deb#"]);
});

test("each answer can be taken back, and leaves the others", () => {
  const settings = { ...blankSettings(), options: { depot: "Yard" } };
  const ways = [{ unit: ["window", "min"] }, { unit: ["distances", "km"] }, { options: { depot: "Hub" } }, { columns: [["Mins", "service_time"]] }, { options: { until: "2026-07-01" } }];
  ways.forEach((way, i) => takeAnswer(settings, { code: "", question: `${i}`, kind: "customers", way }));
  assert.deepEqual(given(settingsToKeep(settings, "id").options), { depot: "Hub", units: "window:min,distances:km" });
  for (const i of [3, 2, 0]) takeBack(settings, settings.answers[i]);
  assert.deepEqual([given(settings.options), settings.columns], [{ depot: "Yard", units: "distances:km", until: "2026-07-01" }, { customers: [] }]);
  settings.options.until = "2026-08-01";
  assert.deepEqual(answersInForce(settings).map(({ question }) => question), ["1"]);
});

test("an update sends what was changed or emptied, over whichever version is open", () => {
  const startOf = (fleet) => {
    const depot = new Depot({ depot: "d", fleet, fitted_weekday: "friday", locations: [{ id: "d", lat: 52, lon: 5 }], customers: [] });
    return { id: "p", version: 3, depot, settings: settingsOfPlan(depot, { options: { depot: "52,5", decimal: "comma" } }) };
  };
  const untouched = new Draft(blankDraft(), startOf({ capacity: 1000, overload_risk: 0.05 }));
  assert.ok(untouched.isBlank);
  assert.deepEqual(given(untouched.options), { decimal: "comma", overload_risk: "0.05", weekday: "friday", version: "3", carry_over: "true" });
  const { value } = untouched.with(({ options, vans }) => {
    options.weekday = "";
    vans[0].capacity = "1200";
  });
  const { weekday, capacity, overload_risk } = new Draft(value, startOf({ capacity: 1000, overload_risk: 0.1 })).options;
  assert.deepEqual([weekday, capacity, overload_risk], ["all", "1200", "0.1"]);
});

test("both sides of a comparison serve the same customers, once", () => {
  const routes = (...texts) => texts.map((text) => ({ stops: [...text].map((customer) => ({ customer })) }));
  const { ours, theirs } = likeForLike(routes("abc", "d"), routes("dxa", "ba"));
  assert.deepEqual([ours, theirs], [routes("ab", "d"), routes("da", "b")]);
});

test("the search's chart starts after its last rise", () => {
  assert.deepEqual(sinceLastRise({ progress: [[0, 5], [1, 4], [2, 9], [3, 8], [4, 8]] }), [[2, 9], [3, 8], [4, 8]]);
});

test("a stop's hours are those that its customer and its place both allow", () => {
  const depot = new Depot({ clock: true, locations: [{ id: "l", windows: [[0, 36000], [50400, 72000]] }], customers: [{ id: "c", window: [28800, 54000] }] });
  assert.equal(depot.openHours({ customer: "c", location: "l" }), "08:00–10:00, 14:00–15:00");
});
