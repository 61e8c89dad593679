// The parts of the API's replies that the page reads. openapi.yaml has them all.

/**
 * @typedef {{parameter?: string, pointer?: string, line?: number, column?: number, message: string, file?: string, sheet?: string, question?: boolean}} Fault
 * @typedef {{file?: string, sheet?: string, kind: string, rows: number, columns?: {header: string, as: string, unit?: string}[], notes?: string[]}} Reading
 * @typedef {{id: string, x?: number, y?: number, lat?: number, lon?: number}} Place
 * @typedef {{id: string, locations: string[], probability: number}} Customer
 * @typedef {{depot: string, locations: Place[], customers: Customer[]}} Instance
 * @typedef {{customer: string, location: string, arrival?: number, reload_before?: boolean}} Stop
 * @typedef {{expected_distance: number, load: number, stops: Stop[], duration?: number, departure?: number, overload_risk?: number, late_risk?: number}} Route
 * @typedef {{expected_distance: number, full_distance: number, routes: Route[]}} Plan
 * @typedef {{p5: number, p95: number}} Spread
 * @typedef {{distance: Spread, overloaded: number, return_distance: number, routes: {stops: Spread, load: Spread}[]}} Variation
 * @typedef {{distance: number, routes: {route: number, stops: Stop[]}[], warnings: string[]}} Day
 * @typedef {object} Job
 * @property {string} id
 * @property {string} name
 * @property {string} status
 * @property {string} stage
 * @property {string | null} stop_reason
 * @property {Plan | null} plan
 * @property {number | null} expected_distance
 * @property {number} lower_bound
 * @property {number | null} gap
 * @property {boolean} optimal
 * @property {string} [reason]
 * @property {string} [error]
 * @property {{message: string}[]} [violations]
 * @property {string[]} warnings
 * @property {Reading[]} [readings]
 * @property {{seconds: number}} statistics
 * @property {Variation} [variation]
 * @property {[number, number, number][]} [progress]
 * @property {string} created_at
 * @property {string | null} finished_at
 */

export {};
