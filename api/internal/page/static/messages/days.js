// What the service says about one day: its orders, who moved, and who cannot be served.

/** @import {Wordings} from "./say.js" */

/** @type {Wordings} */
export const ofDays = {
  // The orders.
  amounts_not_read: "only the customers are read, and no amounts: {cause}",
  date_without_day_type: "{date} is a {weekday}, and the past orders have none. An order with no amount gets the customer's average",
  empty_orders: "the orders of {customers} come to 0, so no van goes there",
  negative_order: "the {field} for {customer} is below zero",
  new_customer_demand_guessed: "these are new and have no amount, so they are taken to order a typical {demand}: {customers}",
  new_customer_needs_coordinates: "{customer} is not among the customers, and it is not known where it is",
  new_customer_needs_location: "{customer} is not among the customers. This plan has distances and no map, so someone new must be at one of its places",
  new_customer_service_time_guessed: "these are new, so their stops are taken to last a typical {service_time}: {customers}",
  new_customer_with_wrong_coordinates: "{customer} is new, and needs a {first:word} and a {second:word} like the other customers",
  new_places_estimated: "the plan's distances do not have {locations}[, and {cause}]. The ways there are estimated from straight lines",
  no_orders_on_date: "it has no order for {date}. Its orders are from {first:date} until {last:date}",
  order_address_doubtful: "the address {address} of {customer} was found at {lat}, {lon}. Check that on the map, because {doubt}",
  order_address_found: "the address {address} of {customer} was found at {lat}, {lon}",
  order_address_not_found: "the address {address} of {customer} was not found",
  order_address_unplaced: "the orders of {customers} are for another address than usual, and it is not known where that is. The driver is sent there, but the times and distances are those to the usual place",
  order_at_unknown_location: "{location} is not among the places",
  order_coordinates_unused: "the orders of {customers} have another position than the customer, and are served at the usual place. To serve one there, give it that address too",
  order_locations_unknown: "in the column {header}, {locations} are not among their customers' places, so the column is not used",
  orders_of_several_dates: "it has orders for {count} dates, from {first:date} until {last:date}",
  plan_for_other_weekday: "{date} is a {weekday}, and this plan was made for {fitted_weekday:weekday}s",
  several_stops: "the orders of {customers} are for different places or hours, and get a stop each",
  too_many_new_places: "a day can have at most {limit} new places. Add them to the plan, with “Update from new sheets”",
  unknown_route_or_type: "the plan has no route called {name}",
  usual_order_added: "an order with no amount counts as the usual one, on top of the other orders of {customers}. If it adds nothing, type 0",

  // Who moved, and why.
  made_way: "{route} takes {customers} today, and with this stop too, {cause}",
  other_location_today: "{route}: to keep the rules, {customer} is served at {location} today, and not at {usual_location}",
  route_out: "{route} is out",
  spare_goes_out: "{route} is not in the plan: it needs a spare van and a driver",
  stops_reordered: "{route}: to keep the rules, {customer} comes before {next} today",
  would_break_rule: "with it on {route}, {cause}",

  // Who is not served.
  new_customer_not_added: "it is new, and you chose to move nobody",
  no_feasible_place_today: "a van has room for it, but no place was found that keeps the other rules, and {spares}",
  no_room_today: "no van that may serve it has room left, and {spares}",
  no_spare: "no further van can go out",
  no_suitable_spare: "no van that could take it is to spare",
  no_suitable_vehicle_today: "no van that goes out may serve it, and {spares}",
  not_in_plan: "it is on no route[: {cause}]",
  pinned_route_full_today: "it is pinned to {route}, which has no place for it[: {cause}]",
  pinned_route_out: "it is pinned to {route}, which is out",
  route_out_and_not_moved: "{route} is out, and you chose to move nobody",

  // Loads.
  heavy_day_would_overload: "{route}: some amounts are averages. On a {day_type:weekday} they are {factor} times as much, which is more than the van holds",
  order_takes_several_trips: "{route}: {customer} needs more than a van holds, which takes {trips} more trips from the depot",
  reload: "{route}: the load is more than the van holds, so it goes back to the depot before {customer}",

  // Past days that are driven again.
  orders_left_out: "{orders} orders are in no figure, because these customers are not in the plan, or did not fit that day: {customers}",
  orders_on_no_route: "{orders} orders are in no figure, because these customers are on no route: {customers}",
  usual_orders_added: "{orders} orders have a line with no amount beside lines with one. Such a line counts as the usual order, on top",
};
