// Routes as lists of stops: editing them, and telling two versions apart. Nothing here changes its arguments.

import { routeTitle } from "../base/words.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Stop, Tour} from "../base/types.js" */

/** @typedef {{customer: string, from?: string, to?: string}} Change routes' names: the same if it moved within one, and none if it is on no route */

/**
 * Returns routes without their figures. Those with no name get the first free numbers, so that each is known through every edit.
 * @param {(Omit<Tour, "name"> & {name?: string})[]} routes
 * @returns {Tour[]}
 */
export function toursOf(routes) {
  const taken = routes.map(({ name }) => name ?? "");
  return routes.map(({ name, vehicle_type, stops }) => {
    if (!name) taken.push(name = freeNumber(taken));
    return { name, vehicle_type, stops: stops.map(({ customer, location }) => ({ customer, location })) };
  });
}

/**
 * Tells whether a planner would take two routes' names for one, as with "2" and "route 2".
 * @type {(a: string, b: string) => boolean}
 */
export const readAlike = (a, b) => routeTitle(a).toLowerCase() === routeTitle(b).toLowerCase();

/** @param {string[]} taken */
export function freeNumber(taken) {
  const titles = new Set(taken.map((name) => routeTitle(name).toLowerCase()));
  let number = 1;
  while (titles.has(`route ${number}`)) number++;
  return `${number}`;
}

/**
 * Returns where each customer is.
 * @param {Tour[]} tours
 */
export const placesOf = (tours) => new Map(tours.flatMap((tour) => tour.stops.map((stop, index) => [stop.customer, { tour, stop, index }])));

/** @type {(tours: Tour[], keeps: (customer: string) => boolean) => Tour[]} */
export const only = (tours, keeps) => tours.map((tour) => ({ ...tour, stops: tour.stops.filter(({ customer }) => keeps(customer)) }));

/**
 * Takes a stop off its route, and puts it on a route of some name, which may be new.
 * @param {Tour[]} tours
 * @param {Stop} stop
 * @param {string} name
 * @param {number} index among that route's other stops
 */
export function moved(tours, stop, name, index) {
  const all = tours.some((tour) => tour.name === name) ? tours : [...tours, { name, stops: [] }];
  return only(all, (customer) => customer !== stop.customer)
    .map((tour) => (tour.name === name ? { ...tour, stops: tour.stops.toSpliced(index, 0, stop) } : tour));
}

/**
 * Returns the largest set of these different numbers that stand in rising order.
 * @param {number[]} values
 */
function longestRise(values) {
  /** @type {{value: number, before?: any}[]} the lowest end of a rise of each length */
  const ends = [];
  for (const value of values) {
    const length = ends.findLastIndex((end) => end.value < value) + 1;
    ends[length] = { value, before: ends[length - 1] };
  }
  const rise = new Set();
  for (let link = ends.at(-1); link; link = link.before) rise.add(link.value);
  return rise;
}

/**
 * Returns the routes' new names, by their old ones. A route was renamed if none of its stops is left under its name, and
 * over half of them are on a route that has none of its own name's. So a name can pass from one route to another.
 * @param {Tour[]} before
 * @param {Tour[]} after
 */
export function renamings(before, after) {
  const places = placesOf(after);
  const lasting = new Set(before.filter(({ name, stops }) => stops.some(({ customer }) => places.get(customer)?.tour.name === name)).map(({ name }) => name));
  const fresh = new Set(after.filter(({ name }) => !lasting.has(name)));
  /** @type {Map<string, string>} */
  const names = new Map();
  for (const { name, stops } of before.filter((tour) => !lasting.has(tour.name))) {
    const heir = [...fresh].find((tour) => stops.filter(({ customer }) => places.get(customer)?.tour === tour).length > stops.length / 2);
    if (!heir) continue;
    fresh.delete(heir);
    names.set(name, heir.name);
  }
  return names;
}

/**
 * Returns routes without the vehicles and the locations that an instance does not have, which the service then chooses anew.
 * @param {Tour[]} tours made for another version of the instance
 * @param {Depot} depot
 * @returns {Tour[]}
 */
export const within = (tours, depot) => tours.map(({ name, vehicle_type, stops }) => ({
  name, vehicle_type: depot.vehicles.find(({ id }) => id === vehicle_type)?.id,
  stops: stops.map(({ customer, location }) => ({ customer, location: depot.customers.get(customer)?.locations.includes(location) ? location : "" })),
}));

/** @type {(tours: Tour[], names: Map<string, string>) => Tour[]} */
export const renamed = (tours, names) => tours.map((tour) => ({ ...tour, name: names.get(tour.name) ?? tour.name }));

/**
 * Returns the fewest customers whose moves make one version of the routes into another.
 * @param {Tour[]} before
 * @param {Tour[]} after
 * @param {Map<string, string>} [newNames] of the routes that were renamed
 * @returns {Change[]}
 */
export function changes(before, after, newNames = renamings(before, after)) {
  const [was, is] = [placesOf(renamed(before, newNames)), placesOf(after)];
  const moves = after.flatMap(({ name, stops }) => {
    /** @param {Stop} stop */
    const oldIndex = ({ customer, location }) => {
      const old = was.get(customer);
      return old?.tour.name === name && old.stop.location === location ? old.index : -1;
    };
    const inOrder = longestRise(stops.map(oldIndex).filter((index) => index >= 0));
    return stops.filter((stop) => !inOrder.has(oldIndex(stop))).map(({ customer }) => ({ customer, from: was.get(customer)?.tour.name, to: name }));
  });
  return [...moves, ...[...was].filter(([customer]) => !is.has(customer)).map(([customer, { tour }]) => ({ customer, from: tour.name }))];
}

/**
 * @param {Change} change
 * @param {Depot} depot
 */
export function describeChange({ customer, from, to }, depot) {
  const who = depot.label(customer);
  if (!to) return `${who}: taken off the routes`;
  if (!from) return `${who}: added to ${routeTitle(to)}`;
  return from === to ? `${who}: moved within ${routeTitle(to)}` : `${who}: from ${routeTitle(from)} to ${routeTitle(to)}`;
}
