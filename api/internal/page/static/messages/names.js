// What the planner calls the roles of columns, the fields of an instance, and units.

import { sentence } from "../base/words.js";

/** Those whose own names would puzzle her. */
const roles = new Map(Object.entries({
  lat: "Latitude", lon: "Longitude", x: "x", y: "y", id: "Name", demand: "Amount", quantity: "Amount", probability: "Chance of ordering",
  window: "Delivery hours", earliest: "Deliver from", latest: "Deliver until", service_time: "Time at the stop",
  location_service_time: "Time at the place", pickup: "Amount taken back", loads: "Further loads", skills: "Needs a van with", skip_cost: "Cost of leaving out",
  demand_spread: "Spread of the amount", stop: "Stop number", metadata: "Names and notes", unused: "Ignore", is_depot: "Is a depot",
  depot_lat: "Depot's latitude", depot_lon: "Depot's longitude", vehicle_type: "Kind of van", max_duration: "Longest shift", max_distance: "Longest route",
  fixed_cost: "Cost per van and day", distance_cost: "Cost per distance", time_cost: "Cost per time", overload_risk: "Share of days too full", late_risk: "Share of days late",
}));

/** @param {string} role */
export const roleName = (role) => roles.get(role) ?? sentence(role.replaceAll("_", " ").replace(".", ": "));

const units = new Map(Object.entries({
  s: "seconds", min: "minutes", h: "hours", day: "fractions of a day", hhmm: "clock times", "hh.mm": "clock times with a point",
  m: "metres", km: "kilometres", mi: "miles", "m/s": "metres a second",
}));

/** @param {string} unit */
export const unitName = (unit) => units.get(unit) ?? unit;
