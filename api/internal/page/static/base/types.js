// The page's own types, and its names for the API's. Those are in openapi.d.ts, which is generated from openapi.yaml.

/** @import * as api from "./openapi.js" */

/**
 * The spec calls some fields optional that the page can count on: every server that has this page sends them.
 * @template T
 * @template {keyof T} K
 * @typedef {T & Required<Pick<T, K>>} Always
 */

/**
 * @typedef {Omit<api.Message, "code"> & {code?: string}} Fault a fault, a question or a warning. The page's own have no code.
 * @typedef {api.Values} Values
 * @typedef {{warnings: string[], warning_details?: api.Message[]}} Warned
 * @typedef {api.Readings[number]} Reading
 * @typedef {api.Violation} Violation
 * @typedef {api.Window} Window
 */

/**
 * @typedef {api.UnderstoodInstance} Instance
 * @typedef {Instance["customers"][number]} Customer
 * @typedef {Instance["locations"][number]} Place
 * @typedef {Pick<Place, "x" | "y" | "lat" | "lon">} Position
 */

/**
 * @typedef {api.Stop} Stop
 * @typedef {{name: string, vehicle_type?: string, stops: Stop[]}} Tour a route as it is edited, with no figures
 * @typedef {Always<api.Plan["routes"][number], "name" | "expected_cost">} Route
 * @typedef {Always<Omit<api.Plan, "routes">, "expected_cost"> & {routes: Route[]}} Plan
 * @typedef {Omit<api.Replies["priceOnPlan"], "plan"> & {plan: Plan}} Priced
 * @typedef {api.PlanSummary} PlanSummary
 * @typedef {Omit<api.SavedPlan, "plan"> & Priced} SavedPlan
 * @typedef {api.Variation} Variation
 * @typedef {Omit<api.Job, "plan"> & {plan: Plan | null}} Job
 */

/**
 * @typedef {api.Fit} Fit
 * @typedef {Always<api.Replay["days"][number], "cost">} ReplayedDay
 * @typedef {Always<Omit<api.Replay, "days">, "cost"> & {days: ReplayedDay[]}} Replay
 * @typedef {Replay | ReplayedDay} Driven
 */

/**
 * @typedef {api.Order} Order
 * @typedef {api.DaySummary} DaySummary
 * @typedef {api.DayStop} DayStop
 * @typedef {Always<api.DayRoute, "name">} DayRoute
 * @typedef {Omit<api.PlanDay, "routes"> & {routes: DayRoute[]}} Day
 */

export {};
