// How numbers and dates are put into words.

/** @type {(value: number, decimals?: number) => string} */
export const fixed = (value, decimals = 0) => value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** @type {(value: number, digits?: number) => string} */
export const number = (value, digits = 3) =>
  (Math.abs(value) >= 10 ** digits ? fixed(value) : value.toLocaleString("en", { maximumSignificantDigits: digits }));

/** @param {number} share */
export function percent(share) {
  if (share > 0 && share < 0.0005) return "under 0.1%";
  return `${(100 * share).toLocaleString("en", { maximumFractionDigits: share < 0.1 || share > 0.99 ? 1 : 0 })}%`;
}

/**
 * Writes a share that is over a limit, with enough digits to show that it is.
 * @param {number} share
 * @param {number} limit
 */
export function percentOver(share, limit) {
  /** @param {number} decimals */
  const write = (decimals) => `${Number((100 * share).toFixed(decimals))}%`;
  return [percent(share), ...[2, 3, 4].map(write)].find((text) => text !== percent(limit)) ?? `just over ${percent(limit)}`;
}

/** @type {(count: number, noun: string) => string} */
export const plural = (count, noun) => `${fixed(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {(string | false | 0 | undefined)[]} all */
export const facts = (all) => all.filter(Boolean).join(" · ");

/** @type {(change: number, write: (size: number) => string) => string} */
export const signed = (change, write) => `${change < 0 ? "−" : "+"}${write(Math.abs(change))}`;

/** @type {(iso: string, options?: Intl.DateTimeFormatOptions) => string} */
export const date = (iso, options = { year: "numeric" }) =>
  new Date(`${iso}T12:00`).toLocaleDateString("en-GB", { day: "numeric", month: "short", ...options });

/** @param {string} iso */
export const dayName = (iso) => date(iso, { weekday: "long" });

/** @param {string} iso */
export const longDate = (iso) => date(iso, { weekday: "long", month: "long", year: "numeric" });

/** @param {string} instant */
export const moment = (instant) => new Date(instant).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** @param {string} iso */
export const weekdayOf = (iso) => new Date(`${iso}T12:00`).toLocaleDateString("en", { weekday: "long" }).toLowerCase();

/** @param {string} iso */
export const dayAfter = (iso) => new Date(Date.parse(iso) + 24 * 3600 * 1000).toISOString().slice(0, 10);

/** Returns the date where the planner is. */
export const today = () => new Date(Date.now() - new Date(Date.now()).getTimezoneOffset() * 60_000).toISOString().slice(0, 10);

/** 1,250 is over a thousand in London and not in Berlin, and 1.250 the reverse. A decimal point seldom has a zero at the end. */
const ambiguous = /^[1-9]\d{0,2}(,\d{3}|\.\d\d0)$/;

/**
 * Reads a number as it was typed, with either decimal mark. It is NaN if it is none, or could be read in two ways.
 * @param {string} text
 */
export const typedNumber = (text) => (/^-?\d*[.,]?\d+$/.test(text.trim()) && !ambiguous.test(text.trim()) ? Number(text.replace(",", ".")) : NaN);

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/**
 * Returns what a route is called on screen. A number gets a word before it, unless another route has that very name.
 * @param {string} name
 * @param {{name?: string}[]} [routes] those that are shown with it
 */
export const routeTitle = (name, routes = []) => (/^\d+$/.test(name) && !routes.some((other) => other.name === `Route ${name}`) ? `Route ${name}` : name);

const colours = ["#2563eb", "#ea580c", "#059669", "#c026d3", "#ca8a04", "#0891b2", "#dc2626", "#7c3aed", "#65a30d", "#db2777"];

/** @param {number} route */
export const colour = (route) => colours[route % colours.length];
