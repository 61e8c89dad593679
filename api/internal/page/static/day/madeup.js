// A made-up day of orders, for trying the page out.

import { weekdayOf } from "../base/words.js";

/** @import {Depot} from "../base/depot.js" */
/** @import {Instance, Order} from "../base/types.js" */

/**
 * Returns a lognormal factor with mean 1.
 * @param {number} spread its standard deviation
 */
function factor(spread = 0) {
  const variance = Math.log(1 + spread ** 2);
  const normal = Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
  return Math.exp(Math.sqrt(variance) * normal - variance / 2);
}

/**
 * Draws one of the types of day by its share.
 * @param {NonNullable<Instance["day_types"]>} types
 */
function drawnType(types) {
  let rest = Math.random();
  for (const type of types) {
    rest -= type.share;
    if (rest < 0) return type;
  }
  return types.at(-1);
}

/**
 * Draws a day from the instance's model: of the date's weekday if that is a type of day, and else of a type drawn by its share.
 * @param {Depot} depot
 * @param {string} date
 * @returns {Order[]}
 */
export function madeUpOrders(depot, date) {
  const { day_types: types = [], day_spread, customers } = depot.instance;
  const type = types.find(({ id }) => id.toLowerCase() === weekdayOf(date)) ?? drawnType(types);
  const ofDay = (type?.demand_factor ?? 1) * factor(day_spread);
  return customers.filter((customer) => Math.random() < depot.chance(customer, type?.id))
    .map(({ id, demand = 1, demand_spread }) => ({ customer: id, demand: Number((demand * ofDay * factor(demand_spread)).toPrecision(3)) }));
}
