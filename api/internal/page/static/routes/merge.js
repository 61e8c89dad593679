// The three-way merge of two people's changes to one plan. What only one of them changed is kept. What both changed, and
// differently, is a clash, which a choice settles.

import { isRecord, same } from "../base/values.js";
import { changes, freeNumber, moved, only, placesOf, readAlike, renamed, renamings, within } from "./tours.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Tour} from "../base/types.js" */
/** @import {KeptSettings} from "../sheets/settings.js" */

/**
 * @typedef {object} PlanSettings what the page keeps with a plan
 * @property {KeptSettings} [sheets] how the instance was made
 * @property {Record<string, string | undefined>} [rates] costs for the comparison, as they were typed
 * @property {Record<string, true | undefined>} [placedByHand] the customers whose place in their route's order the planner has set
 */

/**
 * @typedef {object} Contents all of a version that the planner can change, but for its instance
 * @property {string} name
 * @property {Tour[]} tours
 * @property {string[]} pins sorted
 * @property {PlanSettings} settings
 * @property {Tour[]} currentRoutes
 */

/** @typedef {Contents & {instance: string}} Version its instance is any text that is the same for the same instance */
/** @typedef {"mine" | "theirs"} Side */

/**
 * @typedef {object} Clash
 * @property {string} id
 * @property {"instance" | "name" | "currentRoutes" | "setting" | "customer" | "routeName" | "vehicle" | "sharedName"} kind
 * @property {string} subject a customer, a route's name, or a setting's key
 * @property {any} mine what choosing that side gives
 * @property {any} theirs
 */

/** Choices settles clashes, and lists them. One that has no choice yet goes my way. */
class Choices {
  /** @type {Clash[]} */
  clashes = [];

  /** @param {Record<string, Side>} chosen by the clash's id */
  constructor(chosen) {
    this.chosen = chosen;
  }

  /** @param {Omit<Clash, "id">} clash */
  settle(clash) {
    const id = `${clash.kind} ${clash.subject}`;
    this.clashes.push({ ...clash, id });
    return this.chosen[id] ?? "mine";
  }

  /**
   * Returns the side whose value stands.
   * @param {Clash["kind"]} kind
   * @param {string} subject
   * @param {unknown[]} values in the base, in mine and in theirs
   * @returns {Side}
   */
  sideFor(kind, subject, [base, mine, theirs]) {
    if (same(mine, base) || same(mine, theirs)) return "theirs";
    return same(theirs, base) ? "mine" : this.settle({ kind, subject, mine, theirs });
  }

  /** @type {<T>(kind: Clash["kind"], subject: string, values: T[]) => T} */
  value = (kind, subject, values) => values[this.sideFor(kind, subject, values) === "mine" ? 1 : 2];

  /**
   * Merges objects field by field, at any depth.
   * @param {any[]} values
   * @param {string} path
   * @returns {any}
   */
  fields(values, path) {
    if (!values.slice(1).some(isRecord) || !values.every((value) => value === undefined || isRecord(value))) return this.value("setting", path, values);
    const keys = [...new Set(values.flatMap((value) => Object.keys(value ?? {})))];
    const entries = keys.map((key) => [key, this.fields(values.map((value) => (value && Object.hasOwn(value, key) ? value[key] : undefined)), path ? `${path}.${key}` : key)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
}

/**
 * Gives each route of the three versions an id that is the same in all of them, whatever it is called there.
 * Routes that both sides added are two routes, even with one name, unless they are the same in every way.
 * @param {Tour[][]} versions the base, mine and theirs
 * @returns {Map<string, string>[]} for each version, its routes' ids by their names
 */
function routeIds([base, mine, theirs]) {
  /** @type {(tours: Tour[], added: (tour: Tour) => string) => Map<string, string>} */
  const idsOf = (tours, added) => {
    const newNames = renamings(base, tours);
    const oldNames = new Map([...newNames].map(([old, name]) => [name, old]));
    return new Map(tours.map((tour) => {
      const old = oldNames.get(tour.name) ?? base.find(({ name }) => name === tour.name && !newNames.has(name))?.name;
      return [tour.name, old === undefined ? added(tour) : `base ${old}`];
    }));
  };
  const theirIds = idsOf(theirs, ({ name }) => `theirs ${name}`);
  /** @param {Tour} tour */
  const isTheirsToo = (tour) => theirIds.get(tour.name) === `theirs ${tour.name}` && theirs.some((other) => same(other, tour));
  return [idsOf(base, () => ""), idsOf(mine, (tour) => `${isTheirsToo(tour) ? "theirs" : "mine"} ${tour.name}`), theirIds];
}

/**
 * Returns the customers who are to be moved as in my version, those as in theirs, and all the pins.
 * @param {Tour[][]} tours named by their ids
 * @param {Version[]} versions
 * @param {Choices} choices
 * @param {(customer: string) => Side | false} decider the side that alone has a say in where a customer goes, if there is one
 */
function mergeCustomers(tours, versions, choices, decider) {
  const [myMoves, theirMoves] = [tours[1], tours[2]].map((side) => new Set(changes(tours[0], side, new Map()).map(({ customer }) => customer)));
  const [places, named, pinned] = [tours.map(placesOf), versions.map((version) => placesOf(version.tours)), versions.map(({ pins }) => new Set(pins))];
  const [mine, pins] = [new Set(myMoves), new Set(pinned[2])];
  for (const customer of new Set([...myMoves, ...theirMoves, ...pinned[0], ...pinned[1], ...pinned[2]])) {
    const [routes, isPinned] = [places.map((at) => at.get(customer)?.tour.name), pinned.map((set) => set.has(customer))];
    const [myPlace, theirPlace] = places.slice(1).map((at) => at.get(customer)).map((at) => at && [at.tour.name, at.stop.location, at.tour.stops[at.index - 1]?.customer]);
    const bothMoved = myMoves.has(customer) && theirMoves.has(customer) && !same(myPlace, theirPlace);
    // Whoever pins a customer wants it on the route where it is.
    const pinIsBroken = routes[1] !== routes[2] && [1, 2].some((side) => isPinned[side] && !isPinned[0] && routes[3 - side] !== routes[0]);
    let pinsFrom = isPinned[1] === isPinned[0] ? 2 : 1;
    const onlySide = decider(customer);
    if (onlySide || bothMoved || pinIsBroken) {
      const [my, their] = [1, 2].map((side) => ({ route: named[side].get(customer)?.tour.name, index: named[side].get(customer)?.index, pinned: isPinned[side] }));
      pinsFrom = (onlySide || choices.settle({ kind: "customer", subject: customer, mine: my, theirs: their })) === "mine" ? 1 : 2;
      mine[pinsFrom === 1 ? "add" : "delete"](customer);
    }
    pins[isPinned[pinsFrom] ? "add" : "delete"](customer);
  }
  return { mine, theirs: new Set([...theirMoves].filter((customer) => !mine.has(customer))), pins: [...pins].sort() };
}

/**
 * Puts some customers where I have them, in their routes. Each follows the nearest stop before it in my route that the other side has not moved.
 * @param {Tour[]} mine
 * @param {Tour[]} theirs
 * @param {{mine: Set<string>, theirs: Set<string>}} movers
 */
function withMyMoves(mine, theirs, movers) {
  let result = only(theirs, (customer) => !movers.mine.has(customer));
  for (const { name, stops } of mine) {
    for (const [index, stop] of stops.entries()) {
      if (!movers.mine.has(stop.customer)) continue;
      const others = result.find((tour) => tour.name === name)?.stops.map(({ customer }) => customer) ?? [];
      const before = stops.slice(0, index).findLast(({ customer }) => others.includes(customer) && !movers.theirs.has(customer));
      result = moved(result, stop, name, before ? others.indexOf(before.customer) + 1 : 0);
    }
  }
  return result;
}

/**
 * Gives the merged routes their names and vehicles. No two get names that read alike.
 * @param {Tour[]} merged named by their ids
 * @param {Map<string, Tour>[]} byId the routes of the three versions
 * @param {Choices} choices
 */
function nameRoutes(merged, byId, choices) {
  const routes = merged.map(({ name: id, stops }) => {
    const [base, mine, theirs] = byId.map((tours) => tours.get(id));
    // A side that has emptied a route has changed neither its name nor its vehicle.
    const sides = base ? [base, mine ?? base, theirs ?? base] : Array(3).fill(mine ?? theirs);
    const name = choices.value("routeName", sides[0].name, sides.map((tour) => tour.name));
    const tour = { name, vehicle_type: choices.value("vehicle", name, sides.map(({ vehicle_type }) => vehicle_type)), stops };
    return { tour, oldName: base?.name, isMyName: name !== theirs?.name };
  });
  const names = () => routes.map(({ tour }) => tour.name);
  for (const my of routes.filter(({ isMyName }) => isMyName)) {
    const their = routes.find(({ tour, isMyName }) => !isMyName && readAlike(tour.name, my.tour.name));
    if (!their) continue;
    // A new route's number means nothing yet, so it takes the next one with no question.
    const isNumbered = my.oldName === undefined && /^\d+$/.test(my.tour.name);
    const keeper = isNumbered ? "theirs" : choices.settle({ kind: "sharedName", subject: my.tour.name, mine: my.oldName, theirs: their.oldName });
    const { tour, oldName } = keeper === "mine" ? their : my;
    tour.name = oldName !== undefined && !names().some((name) => readAlike(name, oldName)) ? oldName : freeNumber([...names(), ...[...byId[0].values()].map(({ name }) => name)]);
  }
  return routes.map(({ tour }) => tour);
}

/**
 * @param {[base: Version, mine: Version, theirs: Version]} versions
 * @param {Record<string, Side>} [chosen] for each clash's id, the side that is to stand
 * @param {(side: Side, customer: string) => boolean} [has] whether a side's instance has a customer
 * @returns {{contents: Contents, instance: Side, clashes: Clash[]}}
 */
export function merge(versions, chosen = {}, has = () => true) {
  const choices = new Choices(chosen);
  const instance = choices.sideFor("instance", "", versions.map((version) => version.instance));
  /** @param {string} customer */
  const exists = (customer) => has(instance, customer);
  const ids = routeIds(versions.map(({ tours }) => tours));
  const kept = /** @type {Version[]} */ (versions.map((version) => ({ ...version, tours: only(version.tours, exists), pins: version.pins.filter(exists) })));
  const tours = kept.map((version, i) => renamed(version.tours, ids[i]));
  const [base, mine, theirs] = versions;
  const [bothUpdated, other] = [choices.clashes.some(({ kind }) => kind === "instance"), instance === "mine" ? theirs : mine];
  // A side has no say about a customer that its instance lacks. Nor do the moves stand that a search made for an instance that does not.
  const movers = mergeCustomers(tours, kept, choices, (customer) =>
    (has("mine", customer) !== has("theirs", customer) || (bothUpdated && other.pins.includes(customer) === base.pins.includes(customer))) && instance);
  const merged = withMyMoves(tours[1], tours[2], movers).filter(({ stops }) => stops.length);
  const byId = versions.map((version, i) => new Map(version.tours.map((tour) => [`${ids[i].get(tour.name)}`, tour])));
  // How the sheets were read belongs to the instance that they made.
  const theyUpdated = theirs.instance !== base.instance || !same(theirs.settings.sheets, base.settings.sheets);
  const { sheets } = (instance === "mine" || !theyUpdated ? mine : theirs).settings;
  const settings = { ...choices.fields(versions.map((version) => ({ ...version.settings, sheets: undefined })), ""), sheets };
  const contents = {
    name: choices.value("name", "", versions.map(({ name }) => name)), tours: nameRoutes(merged, byId, choices), pins: movers.pins, settings,
    currentRoutes: choices.value("currentRoutes", "", versions.map(({ currentRoutes }) => currentRoutes)),
  };
  return { contents, instance, clashes: choices.clashes };
}

/**
 * Makes the changes that led from one state of a plan to another in a version that has just been saved. They are the planner's own and the later, so they win any clash.
 * @param {Contents} before
 * @param {Contents} after
 * @param {{contents: Contents, depot: Depot}} saved
 */
export function carriedOnto(before, after, { contents, depot }) {
  if (same(before, after)) return contents;
  const versions = /** @type {[Version, Version, Version]} */ ([before, after, contents].map((state, i) => ({ ...state, instance: `${i === 2}` })));
  const known = placesOf(after.tours);
  const merged = merge(versions, {}, (side, customer) => (side === "mine" ? known.has(customer) : depot.customers.has(customer))).contents;
  return { ...merged, tours: same(merged.tours, contents.tours) ? contents.tours : within(merged.tours, depot) };
}
