// Finding a customer by what the planner types: its id, its name, or a part of its address.

import { nameOf } from "./depot.js";

/** @typedef {{id: string, metadata?: unknown}} Findable */

/** The letters that Unicode does not take apart into a plain letter and an accent. */
const plainLetters = new Map(Object.entries({ ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i" }));

/**
 * Returns a text without capitals, accents and punctuation, and with one space between its words.
 * @param {string} text
 */
export const plain = (text) => text.normalize("NFKD").toLowerCase().replace(/[\p{M}'’]/gu, "")
  .replace(/[ßæœøłđı]/g, (letter) => plainLetters.get(letter) ?? letter).replace(/[^\p{L}\p{N}]+/gu, " ").trim();

/** @param {string} text */
const withoutZeros = (text) => text.replace(/(?<!\d)0+(?=\d)/g, "");

/** The ways to match, best first. Those up to `name` are of the whole id or name. */
const ranks = { id: 0, idInAnyCase: 1, idWithoutZeros: 2, name: 3, start: 4, startsOfWords: 5, inside: 6, details: 7 };

/**
 * @param {Findable} customer
 * @param {string} typed
 * @param {string} text the same, made plain
 */
function rankOf(customer, typed, text) {
  if (customer.id === typed) return ranks.id;
  if (!text) return customer.id.includes(typed) ? ranks.inside : undefined;
  const [id, name, words] = [plain(customer.id), plain(nameOf(customer)), text.split(" ")];
  if (id === text) return ranks.idInAnyCase;
  if (withoutZeros(id) === withoutZeros(text)) return ranks.idWithoutZeros;
  if (name === text) return ranks.name;
  if (id.startsWith(text) || name.startsWith(text)) return ranks.start;
  const both = ` ${id} ${name}`;
  if (words.every((word) => both.includes(` ${word}`))) return ranks.startsOfWords;
  if (words.every((word) => both.includes(word))) return ranks.inside;
  const all = `${both} ${plain(Object.values(customer.metadata ?? {}).join(" "))}`;
  return words.every((word) => all.includes(word)) ? ranks.details : undefined;
}

/**
 * @template {Findable} T
 * @param {Iterable<T> | Map<string, T>} customers
 * @param {string} typed
 */
function ranked(customers, typed) {
  const text = plain(typed);
  return [...(customers instanceof Map ? customers.values() : customers)].flatMap((customer) => {
    const rank = rankOf(customer, typed.trim(), text);
    return rank === undefined ? [] : [{ customer, rank }];
  }).sort((a, b) => a.rank - b.rank);
}

/**
 * Returns the customers that a text finds, best first: by id, by id without leading zeros, by name, and then by address
 * or any other detail. Case and accents do not count. An empty text finds all.
 * @template {Findable} T
 * @param {Iterable<T> | Map<string, T>} customers
 * @param {string} text
 * @returns {T[]}
 */
export const matches = (customers, text) => ranked(customers, text).map(({ customer }) => customer);

/**
 * Returns the customers whose whole id or name a text is.
 * @template {Findable} T
 * @param {Iterable<T> | Map<string, T>} customers
 * @param {string} text
 * @returns {T[]}
 */
export const namesakes = (customers, text) => ranked(customers, text).filter(({ rank }) => rank <= ranks.name).map(({ customer }) => customer);

/**
 * Returns the customer that Enter may take: the only one with that id or name, or else the only one found.
 * If there is none, the planner has to choose.
 * @template {Findable} T
 * @param {Iterable<T> | Map<string, T>} customers
 * @param {string} text
 * @returns {T | undefined}
 */
export function onlyMatch(customers, text) {
  const [first, second] = text.trim() ? ranked(customers, text) : [];
  return first && (!second || (first.rank <= ranks.name && first.rank < second.rank)) ? first.customer : undefined;
}

/**
 * Counts the letters that must be changed, added or dropped to make one text into another.
 * @type {(a: string, b: string) => number}
 */
function editDistance(a, b) {
  let row = [...Array(b.length + 1).keys()];
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/**
 * Returns the customers that a text may be a slip for, the likeliest first. Numbers that differ are no slip: the next one is another customer.
 * @template {Findable} T
 * @param {Map<string, T>} customers
 * @param {string} typed
 */
export function lookalikes(customers, typed) {
  const text = plain(typed);
  /** @param {string} name */
  const slips = (name) => (Math.abs(name.length - text.length) > 2 || name.replace(/\D/g, "") !== text.replace(/\D/g, "") ? Infinity : editDistance(name, text));
  const near = [...customers.values()].map((customer) => ({ customer, count: Math.min(slips(plain(customer.id)), slips(plain(nameOf(customer)))) }))
    .filter(({ count }) => count <= Math.min(2, text.length / 4)).sort((a, b) => a.count - b.count);
  return [...new Set([...namesakes(customers, typed), ...near.map(({ customer }) => customer)])];
}
