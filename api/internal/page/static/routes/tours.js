// Routes as lists of stops: editing them, telling two versions apart, and merging. Nothing here changes its arguments.

/** @import {Stop, Tour} from "../base/types.js" */

/** @typedef {{customer: string, from?: string, to?: string}} Change routes' names: the same if it moved within one, and none if it is on no route */

/**
 * Returns routes without their figures. Those with no name get the first free numbers, so that each is known through every edit.
 * @param {(Omit<Tour, "name"> & {name?: string})[]} routes
 * @returns {Tour[]}
 */
export function toursOf(routes) {
  const taken = new Set(routes.map(({ name }) => name));
  let last = 0;
  const free = () => {
    last++;
    while (taken.has(`${last}`)) last++;
    return `${last}`;
  };
  return routes.map(({ name, vehicle_type, stops }) =>
    ({ name: name || free(), vehicle_type, stops: stops.map(({ customer, location }) => ({ customer, location })) }));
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
 * Returns the routes' new names, by their old ones. A route was renamed if its name is gone, and over half its stops are on a route whose name is new.
 * @param {Tour[]} before
 * @param {Tour[]} after
 */
function renamings(before, after) {
  /** @type {(some: Tour[], others: Tour[]) => Tour[]} */
  const notIn = (some, others) => some.filter(({ name }) => !others.some((other) => other.name === name));
  const [places, fresh] = [placesOf(after), new Set(notIn(after, before))];
  /** @type {Map<string, string>} */
  const names = new Map();
  for (const { name, stops } of notIn(before, after)) {
    const heir = [...fresh].find((tour) => stops.filter(({ customer }) => places.get(customer)?.tour === tour).length > stops.length / 2);
    if (!heir) continue;
    fresh.delete(heir);
    names.set(name, heir.name);
  }
  return names;
}

/** @type {(tours: Tour[], names: Map<string, string>) => Tour[]} */
const renamed = (tours, names) => tours.map((tour) => ({ ...tour, name: names.get(tour.name) ?? tour.name }));

/**
 * Returns the fewest customers whose moves make one version of the routes into another.
 * @param {Tour[]} before
 * @param {Tour[]} after
 * @returns {Change[]}
 */
export function changes(before, after) {
  const [was, is] = [placesOf(renamed(before, renamings(before, after))), placesOf(after)];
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
 * Makes the changes that led from `base` to `mine` in `theirs` too. Where both moved a customer or renamed a route, mine wins.
 * @param {Tour[]} base
 * @param {Tour[]} mine
 * @param {Tour[]} theirs
 */
export function merged(base, mine, theirs) {
  const [myNames, theirNames] = [renamings(base, mine), renamings(base, theirs)];
  const names = new Map([...theirNames, ...myNames]);
  const fromTheirNames = new Map([...names].map(([old, name]) => [theirNames.get(old) ?? old, name]));
  return withMyMoves(renamed(base, names), renamed(mine, names), renamed(theirs, fromTheirNames));
}

/** @type {(base: Tour[], mine: Tour[], theirs: Tour[]) => Tour[]} */
function withMyMoves(base, mine, theirs) {
  const changed = new Set(changes(base, mine).map(({ customer }) => customer));
  let result = only(theirs, (customer) => !changed.has(customer));
  for (const { name, vehicle_type, stops } of mine) {
    stops.forEach((stop, index) => {
      if (!changed.has(stop.customer)) return;
      // It follows the nearest of its forerunners that is still on the route.
      const others = result.find((tour) => tour.name === name)?.stops.map(({ customer }) => customer) ?? [];
      const forerunner = stops.slice(0, index).findLast(({ customer }) => others.includes(customer));
      result = moved(result, stop, name, forerunner ? others.indexOf(forerunner.customer) + 1 : 0);
    });
    if (vehicle_type !== base.find((tour) => tour.name === name)?.vehicle_type) {
      result = result.map((tour) => (tour.name === name ? { ...tour, vehicle_type } : tour));
    }
  }
  return result;
}
