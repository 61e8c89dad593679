// Comparing plain values, such as JSON holds.

/** @type {(value: unknown) => value is Record<string, any>} */
export const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * Tells whether two values are alike. The order of an object's fields does not count, nor does a field that is undefined.
 * @param {any} a
 * @param {any} b
 * @returns {boolean}
 */
export function same(a, b) {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((entry, i) => same(entry, b[i]));
  if (isRecord(a) && isRecord(b)) return [...new Set([...Object.keys(a), ...Object.keys(b)])].every((key) => same(a[key], b[key]));
  return a === b;
}

/**
 * Returns those of an object's fields that another does not have alike.
 * @template {object} T
 * @param {T} before
 * @param {T} after
 * @returns {Partial<T>}
 */
export const difference = (before, after) =>
  /** @type {Partial<T>} */ (Object.fromEntries(Object.entries(after).filter(([key, value]) => !same(value, before[/** @type {keyof T} */ (key)]))));
