// A saved plan's vehicles, as a draft that brings the plan up to date takes them over.

import { csv } from "./vans.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Draft} from "./draft.js" */
/** @typedef {Depot["vehicles"][number]} Kind */

const hour = 3600;

/**
 * Returns the vehicles as entries of the form or, if they have more than the form can hold, as a sheet.
 * @param {Depot} depot
 * @returns {Partial<Draft>}
 */
export function fleetToRenew(depot) {
  const { fleet = {}, vehicle_types: types } = depot.instance;
  /** @type {Kind[]} */
  const kinds = types ?? [{ ...fleet, id: "", count: fleet.vehicles }];
  if (kinds.every((kind) => Object.values(rareCells(depot, kind)).every((cell) => cell === undefined))) return { vans: kinds.map((kind) => entries(depot, kind)) };
  const rows = kinds.map((kind) => ({ ...commonCells(depot, kind), ...rareCells(depot, kind) }));
  const columns = [...new Set(rows.flatMap(Object.keys))].filter((column) => column === "count" || rows.some((row) => row[column] !== undefined));
  return { sheets: [{ file: csv("the saved plan's vans", [columns, ...rows.map((row) => columns.map((column) => row[column]))]), kinds: ["vehicles"] }] };
}

/**
 * @param {Depot} depot
 * @param {Kind} kind
 */
function entries({ geographic, costed }, kind) {
  /** @type {(value: number | undefined, unit?: number) => string | undefined} */
  const typed = (value, unit = 1) => (value === undefined ? undefined : `${Number((value / unit).toPrecision(9))}`);
  const km = geographic ? 1000 : 1;
  return {
    name: kind.id, count: typed(kind.count), capacity: typed(kind.capacity), hours: typed(kind.max_duration, hour), speed: typed(kind.speed, km / hour),
    ...(costed && { perKm: typed(kind.distance_cost ?? 1, 1 / km), perHour: typed(kind.time_cost, 1 / hour), perDay: typed(kind.fixed_cost) }),
  };
}

/** @typedef {(depot: Depot, kind: Kind) => Record<string, string | number | undefined>} Cells by the header of their column */

/** @type {Cells} */
const commonCells = ({ geographic }, { id, count, capacity, max_duration, speed, fixed_cost, distance_cost, time_cost }) => ({
  id: id || "van", count, capacity, "max_duration (s)": max_duration, [geographic ? "speed (m/s)" : "speed"]: speed, fixed_cost, distance_cost, time_cost,
});

/** @type {Cells} */
const rareCells = ({ geographic, instance }, kind) => ({
  ...Object.fromEntries(Object.entries(kind.capacities ?? {}).map(([load, most]) => [`capacities.${load}`, most])),
  [geographic ? "max_distance (m)" : "max_distance"]: kind.max_distance,
  start: kind.start === instance.depot ? undefined : kind.start,
  end: kind.end,
  open: kind.open ? "yes" : undefined,
  skills: kind.skills?.join(", "),
  "shift_start (s)": kind.shift?.[0],
  "shift_end (s)": kind.shift?.[1],
  "break (s)": kind.break?.duration,
  "break_start (s)": kind.break?.window[0],
  "break_end (s)": kind.break?.window[1],
});
