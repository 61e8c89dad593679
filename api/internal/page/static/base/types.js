// The parts of the API's replies that the page reads. openapi.yaml has them all.

/**
 * @typedef {{message: string, parameter?: string, pointer?: string, file?: string, sheet?: string, line?: number, column?: number, question?: boolean}} Fault
 * @typedef {{column: number, header: string, as: string, unit?: string, samples?: string[]}} Column
 * @typedef {{file?: string, sheet?: string, kind: string, rows: number, columns?: Column[], option?: string, roles?: string[], notes?: string[]}} Reading
 * @typedef {{rule: string, cause?: string, route?: number, customers?: string[], message: string}} Violation
 * @typedef {[from: number, until: number]} Window
 * @typedef {Record<string, number>} Amounts
 * @typedef {{x?: number, y?: number, lat?: number, lon?: number}} Position
 * @typedef {Position & {id: string, window?: Window, windows?: Window[]}} Place
 */

/**
 * @typedef {object} Customer
 * @property {string} id
 * @property {string[]} locations
 * @property {number} [probability]
 * @property {Amounts} [probabilities]
 * @property {number} [demand]
 * @property {number} [demand_spread]
 * @property {number} [skip_cost]
 * @property {Window} [window]
 * @property {Window[]} [windows]
 * @property {boolean} [pinned]
 * @property {unknown} [metadata]
 */

/**
 * @typedef {object} Vehicle
 * @property {string} id
 * @property {number} [count]
 * @property {number} [capacity]
 * @property {Amounts} [capacities]
 * @property {string} [start]
 * @property {string} [end]
 * @property {boolean} [open]
 * @property {Window} [shift]
 * @property {{duration: number, window: Window}} [break]
 * @property {number} [max_duration]
 * @property {number} [max_distance]
 * @property {number} [speed]
 * @property {string[]} [skills]
 * @property {number} [fixed_cost]
 * @property {number} [distance_cost]
 * @property {number} [time_cost]
 */

/**
 * @typedef {object} Instance
 * @property {string} [name]
 * @property {string} depot
 * @property {Place[]} locations
 * @property {Customer[]} customers
 * @property {{vehicles?: number, capacity?: number, max_duration?: number, overload_risk?: number, late_risk?: number}} [fleet]
 * @property {Vehicle[]} [vehicle_types]
 * @property {{id: string, share: number, demand_factor?: number}[]} [day_types]
 * @property {number} [day_spread]
 * @property {number[][]} [distances]
 * @property {string} [fitted_until]
 * @property {boolean} [clock]
 * @property {boolean} [partial]
 */

/**
 * @typedef {{customer: string, location: string, arrival?: number, usual_arrival?: Window, reload_before?: boolean}} Stop
 * @typedef {{name: string, vehicle_type?: string, stops: Stop[]}} Tour a route as it is edited, with no figures
 * @typedef {{load: number, loads?: Amounts, pickup?: number, departure?: number, duration?: number, break?: number}} Trip
 * @typedef {Tour & Trip & {expected_distance: number, expected_cost: number, overload_risk?: number, late_risk?: number}} Route
 * @typedef {{customer: string, reason: string}} Unserved
 * @typedef {{expected_distance: number, expected_cost: number, full_distance: number, routes: Route[], unserved?: Unserved[], move_cost?: number}} Plan
 * @typedef {{plan: Plan, violations: Violation[], warnings: string[]}} Priced
 * @typedef {Priced & {id: string, name: string, version: number, updated_at: string}} SavedPlan
 * @typedef {{id: string, name: string, version: number, route_count: number, stop_count: number, broken_rules: number, updated_at: string}} PlanSummary
 * @typedef {{distance: {p5: number, p95: number}, overloaded: number, late?: number, return_distance: number}} Variation
 */

/**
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
 * @property {{customer: string, from: string, to: string}[]} [moved]
 * @property {string} [reason]
 * @property {string} [error]
 * @property {Violation[]} [violations]
 * @property {string[]} warnings
 * @property {Reading[]} [readings]
 * @property {{seconds: number}} statistics
 * @property {Variation} [variation]
 * @property {[seconds: number, cost: number, bound: number][]} [progress]
 * @property {string} created_at
 * @property {string | null} finished_at
 */

/**
 * @typedef {object} Fit
 * @property {number} days
 * @property {{date: string, orders: number}[]} [dates]
 * @property {{id: string, observed: {stops: number, load: number}, fitted: {stops: number, load: number}}[]} [weekdays]
 * @property {{id: string, days_ordered: number, probability: number, demand?: number, joined?: string, left?: string}[]} customers
 * @property {Instance} instance
 * @property {string[]} warnings
 */

/**
 * @typedef {{cost: number, distance: number, return_distance: number, duration: number, unplanned: number}} Driven
 * @typedef {Driven & {date: string, stops: number, overloaded: boolean, late: boolean}} ReplayedDay
 * @typedef {Driven & {vehicles: number, days: ReplayedDay[], contradictions: string[], warnings: string[]}} Replay
 */

/**
 * @typedef {Position & {customer: string, demand?: number, pickup?: number, loads?: Amounts, location?: string}} Order it may have further fields, which are passed on
 * @typedef {Stop & Position & {demand: number, wait?: number, windows?: Window[], lateness?: number, estimated?: boolean, new?: boolean, moved_from?: string}} DayStop
 * @typedef {Trip & {route: number, name: string, vehicle_type?: string, spare?: boolean, distance: number, capacity?: number, return?: number, stops: DayStop[]}} DayRoute
 */

/**
 * @typedef {object} Day
 * @property {string} [id] once it is handed out
 * @property {string} [date] a day that was made through the API may have none
 * @property {string} repair
 * @property {number} plan_version
 * @property {number} distance
 * @property {DayRoute[]} routes
 * @property {{customer: string, from: string, to: string, reason: string}[]} moved
 * @property {Unserved[]} unserved
 * @property {Violation[]} violations
 * @property {string[]} warnings
 * @property {Order[]} [orders]
 * @property {string[]} [out]
 * @property {number} [spares]
 * @property {{route: string, url: string}[]} [links]
 * @property {string} [print_link]
 * @property {string} [links_expire_at]
 */

export {};
