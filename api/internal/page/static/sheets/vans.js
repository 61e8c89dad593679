// The vans as the planner types them in, and as the service is told of them.

import { html } from "../base/dom.js";
import { button, fold, textField } from "../base/widgets.js";
import { facts, number, percent, typedNumber } from "../base/words.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {DraftEditor} from "./editor.js" */

/** @typedef {Record<string, string | undefined>} Van what was typed, by the key of each entry below */

const limits = [
  { key: "count", label: "How many", column: "count", empty: "as needed" },
  { key: "capacity", label: "Each holds", column: "capacity", empty: "no limit" },
  { key: "hours", label: "Longest shift, hours", column: "max_duration (h)", empty: "no limit" },
  { key: "speed", label: "Average km/h", column: "speed (km/h)", empty: "30" },
];

const costs = [
  { key: "perKm", label: "Cost per km", column: "cost per km", empty: "" },
  { key: "perHour", label: "Cost per hour", column: "cost per hour", empty: "" },
  { key: "perDay", label: "Cost per van and day", column: "fixed_cost", empty: "" },
];

/** @param {Van} van */
const hasCosts = (van) => costs.some(({ key }) => van[key]);

/**
 * Returns what is wrong with an entry, or "".
 * @param {Van[]} vans
 * @param {Van} van
 * @param {string} key
 */
function mistake(vans, van, key) {
  const text = van[key];
  if (!text) return key === "perKm" && vans.some(hasCosts) ? "Needed once any cost is given." : "";
  const value = typedNumber(text);
  if (Number.isNaN(value)) return "Type a plain number, such as 1000 or 7.5.";
  if (key === "count" && !Number.isInteger(value)) return "Type a whole number.";
  return value > 0 || (value === 0 && costs.some((cost) => cost.key === key)) ? "" : "It must be above zero.";
}

/** @param {Van[]} vans */
export const areValid = (vans) => vans.every((van) => [...limits, ...costs].every(({ key }) => !mistake(vans, van, key)));

/**
 * Returns the vans as options, which leave the rest of a file's fleet as it is, or else as a sheet of vehicles.
 * @param {Van[]} vans
 * @param {string} longest the longest route, which holds for them all, or ""
 * @param {boolean} replace they must take the place of a saved plan's fleet
 * @returns {{options: Record<string, string>, sheet?: File}}
 */
export function fleetOf(vans, longest, replace) {
  /** @type {(text: string | undefined, unit?: string) => string} */
  const plain = (text, unit = "") => (text ? `${typedNumber(text)}${unit}` : "");
  const [first = {}] = vans;
  if (!replace && vans.length <= 1 && !hasCosts(first) && !first.speed) {
    return { options: { vehicles: plain(first.count), capacity: plain(first.capacity), max_duration: plain(first.hours, "h") } };
  }
  const given = [...limits, ...costs].filter(({ key }) => key === "count" || vans.some((van) => van[key]));
  const rows = vans.map((van, i) => [nameOf(van, i), ...given.map(({ key }) => plain(van[key])), longest]);
  return { options: { max_distance: "" }, sheet: csv("your vans", [["id", ...given.map(({ column }) => column), "max_distance (m)"], ...rows]) };
}

/** @type {(name: string, rows: (string | number | undefined)[][]) => File} */
const csv = (name, rows) => new File(rows.map((cells) => `${cells.map((cell) => `"${`${cell ?? ""}`.replaceAll('"', '""')}"`).join(",")}\n`), name);

/** @type {(van: Van, index: number) => string} */
const nameOf = (van, index) => van.name || (index ? `kind ${index + 1}` : "van");

/**
 * Returns a saved plan's vehicles as entries of the form, or none if they have more than the form can hold.
 * @param {Depot} depot
 * @returns {Van[]}
 */
export function vansOf({ instance, geographic, costed }) {
  const { fleet = {}, vehicle_types: types } = instance;
  /** @type {Depot["vehicles"]} */
  const kinds = types ?? [{ ...fleet, id: "", count: fleet.vehicles }];
  const hasMore = types?.some(({ capacities, max_distance, start = instance.depot, end, open, skills, shift, break: pause }) =>
    capacities || max_distance !== types[0].max_distance || start !== instance.depot || end || open || skills || shift || pause);
  if (hasMore) return [];
  /** @type {(value: number | undefined, unit?: number) => string | undefined} */
  const typed = (value, unit = 1) => (value ? `${Number((value / unit).toPrecision(9))}` : undefined);
  const [hour, km] = [3600, geographic ? 1000 : 1];
  return kinds.map((kind) => ({
    name: kind.id || undefined, count: typed(kind.count), capacity: typed(kind.capacity), hours: typed(kind.max_duration, hour), speed: typed(kind.speed, km / hour),
    ...(types && costed && { perKm: typed(kind.distance_cost ?? 1, 1 / km) ?? "0", perHour: typed(kind.time_cost, 1 / hour), perDay: typed(kind.fixed_cost) }),
  }));
}

/** @param {DraftEditor} editor */
export function vansForm(editor) {
  const { vans } = editor.draft.settings;
  const form = html("div", { class: "stack" });
  /** @type {(index: number, entry: typeof limits[0]) => HTMLElement} */
  const entry = (i, { key, label, empty }) => {
    const id = `van-${i}-${key}`;
    /** @param {string} text */
    const typed = (text) => {
      editor.change(`Changed “${label}”`, (settings) => { settings.vans[i][key] = text || undefined; }, id);
      // One cost makes another needed.
      for (const input of form.querySelectorAll("input")) input.dispatchEvent(new Event("check"));
    };
    const check = () => (key === "name" ? "" : mistake(editor.draft.settings.vans, editor.draft.settings.vans[i], key));
    return textField(label, { id, value: vans[i][key], placeholder: empty, inputmode: key !== "name" && "decimal" }, typed, { mistake: check });
  };
  const kinds = vans.map((_, i) => html("div", { class: "van stack" }, [
    html("div", { class: "fields" }, [
      vans.length > 1 && entry(i, { key: "name", label: "Kind", column: "id", empty: nameOf({}, i) }),
      ...limits.map((limit) => entry(i, limit)),
    ]),
    fold(`van-${i}-costs`, "Costs, to plan for money and not for distance", [html("div", { class: "fields" }, costs.map((cost) => entry(i, cost)))], vans.some(hasCosts)),
    vans.length > 1 && button("Remove this kind", () => editor.change("Removed a kind of van", (settings) => { settings.vans.splice(i, 1); }), { class: "link" }),
  ]));
  const add = () => editor.change("Added a kind of van", (settings) => { settings.vans.push({}); });
  form.append(...kinds, button(vans.length ? "Add another kind of van" : "Type other vans in their place", add, { id: "add-van", class: "link" }));
  return form;
}

/**
 * Describes the vans as the service understood them.
 * @param {Depot} depot
 */
export function describeFleet({ vehicles, instance: { fleet = {} }, duration, span, money, geographic }) {
  /** @type {typeof vehicles} */
  const kinds = vehicles.length ? vehicles : [{ ...fleet, id: "Vans", count: fleet.vehicles }];
  const risks = facts([
    fleet.overload_risk && `may be too full on ${percent(fleet.overload_risk)} of days`,
    fleet.late_risk && `may be late on ${percent(fleet.late_risk)} of days`,
  ]);
  const lines = kinds.map((kind) => `${kind.id}: ${facts([
    kind.count ? `up to ${kind.count}` : "as many as needed",
    kind.capacity ? `each holds ${number(kind.capacity, 6)}` : !kind.capacities && "no limit on the load",
    ...Object.entries(kind.capacities ?? {}).map(([load, most]) => `${number(most, 6)} ${load}`),
    kind.shift && span(kind.shift),
    kind.max_duration && `out for at most ${duration(kind.max_duration)}`,
    kind.break && `a break of ${duration(kind.break.duration)}`,
    geographic && kind.distance_cost !== undefined && kind.distance_cost !== 1 && `${money(1000 * kind.distance_cost)} per km`,
    geographic && kind.time_cost && `${money(3600 * kind.time_cost)} per hour`,
    kind.fixed_cost && `${money(kind.fixed_cost)} a day`,
  ])}`);
  return risks ? [...lines, `Each van ${risks}`] : lines;
}
