// An instance as the page asks about it: who is where, and in what units.

import { date, fixed, number, sentence, sum } from "./words.js";

/** @import {Customer, Instance, Stop, Window} from "./types.js" */

/** The headers of a column of names, best first. A sheet's other columns are a customer's metadata, under their own headers. */
const nameHeaders = [
  /^((customer|client|account|company|business|shop|store|outlet|site|location|place|trading|klant|kunden?|firmen)[\s_.-]*)?(name|naam|nom|nombre|nome)$/i,
  /^(customer|client|company|business|shop|store|outlet|klant|kunde|firma|cliente)$/i,
];

/**
 * Returns the name that a customer or a location has beside its id, or "".
 * @param {{id: string, metadata?: unknown} | undefined} owner
 */
export function nameOf(owner) {
  const fields = Object.entries(owner?.metadata ?? {}).filter(([, value]) => typeof value === "string" && value.trim());
  return nameHeaders.map((pattern) => fields.find(([header]) => pattern.test(header.trim()))?.[1].trim()).find(Boolean) ?? "";
}

/** @param {Customer[]} customers */
function labelsOf(customers) {
  const names = customers.map((customer) => nameOf(customer) || customer.id);
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const name of names) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  return new Map(customers.map(({ id }, i) => [id, names[i] === id || counts.get(names[i].toLowerCase()) === 1 ? names[i] : `${names[i]} (${id})`]));
}

/** @type {(owner: {window?: Window, windows?: Window[]} | undefined) => Window[]} */
export const windowsOf = (owner) => owner?.windows ?? (owner?.window ? [owner.window] : []);

export class Depot {
  /** @type {Map<string, string> | undefined} */
  #labels;

  /** @param {Instance} instance */
  constructor(instance) {
    this.instance = instance;
    this.customers = new Map(instance.customers.map((customer) => [customer.id, customer]));
    this.places = new Map(instance.locations.map((place) => [place.id, place]));
    this.vehicles = instance.vehicle_types ?? [];
    /** On a real map, distances are metres and times are seconds. */
    this.geographic = instance.locations[0]?.lat !== undefined;
    this.clocked = this.geographic || Boolean(instance.clock);
    /** With costs, a plan minimises money and not distance. */
    this.costed = this.vehicles.some((v) => v.fixed_cost || v.time_cost || (v.distance_cost ?? 1) !== 1) ||
      instance.customers.some((customer) => customer.skip_cost !== undefined);
  }

  /**
   * Returns what a customer is called on screen: its name, with its id where names repeat. With no name, it is the id.
   * @param {string} id
   */
  label = (id) => (this.#labels ??= labelsOf([...this.customers.values()])).get(id) ?? id;

  /**
   * The same for a location, which has the id of its customer unless it was given one.
   * @param {string} id
   */
  placeLabel = (id) => (this.customers.has(id) ? this.label(id) : nameOf(this.places.get(id)) || id);

  /** @param {string | undefined} type */
  vehicle(type) {
    return this.vehicles.find(({ id }) => id === type) ?? this.vehicles[0];
  }

  /** @param {string | undefined} type */
  capacity(type) {
    return this.vehicle(type)?.capacity ?? this.instance.fleet?.capacity;
  }

  /** The locations where vehicles start or end. */
  get bases() {
    const ways = this.vehicles.map(({ id }) => this.way(id, []));
    return [...new Set(ways.length ? ways.flat() : [this.instance.depot])];
  }

  /**
   * Returns the locations that a vehicle passes: its own start, the stops, and its own end unless its routes are open.
   * @param {string | undefined} type
   * @param {Stop[]} stops
   */
  way(type, stops) {
    const vehicle = this.vehicle(type);
    const start = vehicle?.start || this.instance.depot;
    const end = vehicle?.open ? [] : [vehicle?.end || start];
    return [start, ...stops.flatMap((stop) => (stop.reload_before ? [start, stop.location] : [stop.location])), ...end];
  }

  /**
   * Returns a customer's chance of ordering, on a type of day or over all days.
   * @param {Customer | undefined} customer
   * @param {string} [dayType]
   * @returns {number}
   */
  chance(customer, dayType) {
    const types = this.instance.day_types ?? [];
    if (dayType === undefined && types.length) return sum(types.map(({ id, share }) => share * this.chance(customer, id))) / sum(types.map(({ share }) => share));
    const own = Object.entries(customer?.probabilities ?? {}).find(([id]) => id === dayType);
    return own?.[1] ?? customer?.probability ?? 1;
  }

  /**
   * Writes the hours that both a stop's customer and its location allow, or "" if neither has any.
   * @param {Stop} stop
   */
  openHours({ customer, location }) {
    const [own, place] = [this.customers.get(customer), this.places.get(location)].map(windowsOf);
    if (!own.length || !place.length) return [...own, ...place].map(this.span).join(", ");
    const both = own.flatMap((a) => place.map((b) => /** @type {Window} */ ([Math.max(a[0], b[0]), Math.min(a[1], b[1])])));
    return both.filter(([from, until]) => from <= until).map(this.span).join(", ") || "at no time that its place is";
  }

  /** A text that tells two instances apart, but for their pins and their names, which a plan changes by itself. */
  get fingerprint() {
    return JSON.stringify({ ...this.instance, name: undefined, customers: this.instance.customers.map((customer) => ({ ...customer, pinned: undefined })) });
  }

  /** Which days the figures are of, and which orders they were learnt from. */
  get days() {
    const { fitted_weekday: weekday, fitted_until: until } = this.instance;
    return [weekday ? `${sentence(weekday)}s only` : "all days", until && `learnt from the orders until ${date(until)}`].filter(Boolean).join(", ");
  }

  /** Some stops have delivery hours, and nothing says when the vans may be out. */
  get lacksWorkingHours() {
    const { customers, locations } = this.instance;
    const isLimited = this.vehicles.some(({ shift }) => shift) || this.bases.some((id) => windowsOf(this.places.get(id)).length);
    return this.clocked && !isLimited && [...customers, ...locations].some((owner) => windowsOf(owner).length);
  }

  /** What a planner must know about the distances, or "". */
  get caveat() {
    return this.instance.distances ? "" : "Distances are straight lines: by road they are longer.";
  }

  /** @type {(value: number, decimals?: number) => string} */
  distance = (value, decimals = 1) => {
    if (!this.geographic) return number(value, 5);
    return value > 0 && value < 999.5 ? `${fixed(value)}\u00a0m` : `${fixed(value / 1000, decimals)}\u00a0km`;
  };

  /** @param {number} value */
  money = (value) => fixed(value, 2);

  /** Writes what a plan minimises, such as a bound. */
  objective = (/** @type {number} */ value) => (this.costed ? this.money(value) : this.distance(value));

  /**
   * Drops the seconds as a driver's sheet does, with the same millisecond of allowance for arithmetic.
   * @param {number} seconds
   */
  clock = (seconds) => {
    const [minutesInDay, minutes] = [24 * 60, Math.floor((seconds + 1e-3) / 60)];
    if (!this.clocked || minutes < 0 || minutes >= 2 * minutesInDay) return number(seconds, 5);
    const time = [Math.floor(minutes / 60) % 24, minutes % 60].map((n) => String(n).padStart(2, "0")).join(":");
    return minutes > minutesInDay ? `${time} next day` : time;
  };

  /** @param {Window} window */
  span = ([from, until]) => {
    const never = 1e9;
    if (until >= never) return `from ${this.clock(from)}`;
    return this.clock(from) === this.clock(until) ? this.clock(from) : `${this.clock(from)}–${this.clock(until)}`;
  };

  /** @param {number} seconds */
  duration = (seconds) => {
    if (!this.clocked) return number(seconds, 5);
    const minutes = Math.round(seconds / 60);
    return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")}`;
  };

  /**
   * Writes the time by which a limit is missed, which is never "0 min".
   * @param {number} seconds
   */
  overrun = (seconds) => this.duration(this.clocked ? Math.max(seconds, 60) : seconds);
}

/** Stands in until the sheets have been read. Its times are a clock's, and its distances are metres. */
export const unknownDepot = new Depot({ depot: "", locations: [{ id: "", lat: 0, lon: 0 }], customers: [] });
