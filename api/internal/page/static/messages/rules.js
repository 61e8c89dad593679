// What the service says about plans: the rules that routes break, and why someone cannot be served.
// A rule that one route breaks reads after that route's name and a colon.

import { percentOver } from "../base/words.js";

/** @import {Wordings} from "./say.js" */

/** @type {(what: string) => (values: Record<string, number>) => string} */
const tooOften = (what) => ({ risk = 0, limit = 0 }) => `it would be ${what} on ${percentOver(risk, limit)} of days, and you allow {limit:percent}`;

/** @param {Record<string, string>} values */
const trouble = ({ risk }) => (risk === "late_risk" ? "late" : "too full");

const skipping = "{route}: some of the driving times are shorter by a detour, so skipping a stop can make";

/** @type {Wordings} */
export const ofRules = {
  // Broken rules.
  back_too_late: "it is back at {return}, and {limit}",
  break_late: "the break starts {lateness} too late",
  break_missed: "the break starts at {start}, and must start by {closes}",
  capacity: "the {capacity} that a van holds",
  capacity_for_kind: "the {capacity} {kind:kindOfLoad} that a van holds",
  customer_on_no_route: "{customer} is on no route",
  depot_closes: "the working day ends at {time}",
  end_closes: "{location} closes at {time}",
  late_risk_exceeded: tooOften("late"),
  load_over_capacity: "the load of {load} is over {limit}",
  overload_risk_exceeded: tooOften("too full"),
  pickups_over_capacity: "with what is taken back, the load comes to {load}, which is over {limit}",
  pin_broken: "{customer} is pinned to {route}",
  return_late: "the van is back {lateness} after its shift ends",
  route_takes_too_long: "it takes {duration}, and the longest shift is {limit:duration}",
  route_too_long: "it is {distance} long, and the longest route is {limit:distance}",
  served_twice: "{customer} is served more than once",
  shift_ends: "the shift ends at {time}",
  skill_missing: "{customer} needs a van with {skill}, which this one lacks",
  start_closes: "{location} closes at {time}",
  stop_at_unknown_location: "{customer} is served at {location}, which is not among the places",
  stop_at_wrong_location: "{customer} cannot be served at {location}",
  stop_late: "{customer} is reached {lateness} after its hours end",
  stop_windows_do_not_meet: "the hours of {customer} and those of its place do not meet",
  stop_without_road: "no road leads to {customer} and on to the route's end",
  too_few_drivers: "there are {routes} routes, and only {drivers} drivers",
  too_few_routes: "there are {routes} routes, and all {vehicles} vans are to go out",
  too_many_routes: "there are {routes} routes, and only {vehicles} vans[ of the kind {vehicle_type}]",
  unknown_customer: "{customer} is not among the customers",
  unknown_vehicle_type: "{vehicle_type} is not among the kinds of van",
  window_missed: "{customer} is served at {start}, and its hours end at {closes}",

  // Why there is no plan, or no place for someone.
  at_location: "at {location}, {reason}",
  closest_attempt: "in the closest attempt, {violation}[. {hint}]",
  customer_unreachable: "{customer} cannot be reached: {cause}",
  earliest_arrival_too_late: "a van can be there at {arrival} at the earliest, and its hours end at {closes}",
  earliest_return_too_late: "a van can be back at {return} at the earliest, and {limit}",
  fleet_too_often_overloaded: "the vans together hold {capacity}. The orders would be more than that on at least {risk} of days, and you allow {overload_risk} for each van",
  fleet_too_small: "the vans together hold {capacity}, and if everyone orders, the {kind:kindOfLoad} is {load}[. {hint}]",
  location_service_ends_too_late: "a van can be there at {arrival} at the earliest, and ready at {ready}, but its hours end at {closes}",
  no_feasible_place: "a van has room for it, but no place on a route was found that keeps the other rules",
  no_plan_found: "no plan that keeps every rule was found in time, though one may exist[; {closest}]",
  no_road: "no road leads to {locations} and on to the route's end",
  no_road_from_any_start: "no road leads from a depot to {locations} and back",
  no_road_to_depot: "no road joins the depot and {locations} both ways",
  no_room: "no van that may serve it has room left",
  no_suitable_route: "no van that goes out has what it needs and a road to it, and there is no van or driver to spare",
  no_vehicle_can_serve: "no van can serve {customer}: {reasons}",
  order_often_over_capacity: "the orders of {customer}, usually {demand}, are by themselves over {limit} on {risk} of days, and you allow {overload_risk}",
  order_over_capacity: "the {load} that {customer} orders is over {limit}",
  out_of_reach: "{reasons}",
  pickup_over_capacity: "the {load} that is taken back from {customer} is over {limit}",
  pinned_route_full: "it is pinned to {route}, which has no place for it",
  proved_infeasible: "it is proved that no plan with {vehicles} vans keeps every rule[; {closest}]",
  round_trip_takes_too_long: "the trip there and back takes {duration}, and the longest shift is {limit:duration}",
  round_trip_too_long: "the trip there and back is {distance} long, and the longest route is {limit:distance}",
  skilled_fleet_too_small: "the vans with {skill} together hold {capacity}, and if all who need them order, the {kind:kindOfLoad} is {load}",
  skipped_at_cost: "it is cheaper to leave it out, at {skip_cost} an order",
  use_all_with_optional_customers: "every van is to go out, so nobody can be left out",
  use_all_with_too_few_customers: "all {vehicles} vans are to go out, and there are only {customers:plain} customers",
  vehicle_lacks_skill: "the van[ {vehicle_type}] lacks {skill}",
  vehicle_type_cannot_serve: "[for {vehicle_type}, ]{reason}",
  windows_do_not_meet: "its hours and those of its place do not meet: one ends at {closes} and the other starts at {opens}",
  would_do_with_risk: "That is with everyone ordering, which is rare. It would do if a bad day were allowed on {risk} of days",
  would_fit_if_overbooked: "They seldom all order on one day, so they would fit if a van might be too full on {overload_risk} of days",

  // Roads, and what the figures rest on.
  leg_by_way_of_depot: "there is no road between {leg:location}, so that leg goes by way of a depot",
  legs_by_way_of_depot: "there is no road between {leg:location}, nor for {more} more legs, so those go by way of a depot",
  leg_without_road: "there is no road between {leg:location}, not even by way of a depot. Give that leg a length, however great",
  locations_dropped: "{cause}, so nobody is served there",
  locations_narrowed: "different kinds of van can reach the places of {customers}. Only those that the most kinds reach are used",
  may_serve_more: "a plan that leaves out fewer orders may exist. What is proved is about plans that serve as many",
  risks_contradicted: (values) => `on average a route was ${trouble(values)} on {share} of days, and the plan says {stated}`,
  route_risk_contradicted: (values) => `the route in place {number} of the list was ${trouble(values)} on {failures} of {days} days, which is {share}, and the plan says {stated}`,
  skip_can_delay_return: `${skipping} the return late: as late as {arrival}, against {limit:clock}`,
  skip_can_delay_route: `${skipping} it late, on up to {risk} of days`,
  skip_can_delay_stop: `${skipping} {customer} late: as late as {arrival}, against {limit:clock}`,
};
