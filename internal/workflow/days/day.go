// Package days is single days as users meet them: it reads a day's orders, has package
// day make the day, and describes that. It also simulates a plan on many random days.
package days

import (
	"context"
	"encoding/json"
	"slices"

	"priori/internal/base/units"
	"priori/internal/day"
	"priori/internal/text/fault"
	"priori/model"
)

// What a day is asked with, and what it moved, are as in package day.
type (
	// Request is a date, its orders, the vans that are out, and the repair.
	Request = day.Request
	// Order is what a customer needs today.
	Order = day.Order
	// Options are what a day takes from the operator.
	Options = day.Options
	// Move is a regular stop that has another driver today.
	Move = day.Move
)

// Day is the routes that are driven on one day. It has all that a driver's sheet or a map needs.
type Day struct {
	Date    string `json:"date,omitempty"`
	DayType string `json:"day_type,omitempty"`
	// Distance includes any returns to the depot, which add ReturnDistance.
	Distance       float64 `json:"distance"`
	ReturnDistance float64 `json:"return_distance,omitempty"`
	// Duration is the time that all vehicles are out, and Cost is as in [day.Totals].
	Duration float64 `json:"duration,omitempty"`
	Cost     float64 `json:"cost,omitempty"`
	// Routes are those with a stop.
	Routes   []Route          `json:"routes"`
	Repair   day.Repair       `json:"repair"`
	Moved    []Move           `json:"moved"`
	Unserved []model.Unserved `json:"unserved"`
	// Violations name a route as [Route.Route] does. Only the repair none leaves any.
	Violations []model.Violation `json:"violations"`
	fault.Warned
	// Readings say how a sheet of orders was read.
	Readings []model.Reading `json:"readings,omitempty"`
	// Scale says how to print the times and distances.
	Scale units.Scale `json:"-"`
}

// Route is one vehicle's day.
type Route struct {
	// Route is its index in the plan. Those of spare vehicles follow the plan's.
	Route          int     `json:"route"`
	Name           string  `json:"name,omitempty"`
	VehicleType    string  `json:"vehicle_type,omitempty"`
	Spare          bool    `json:"spare,omitempty"`
	Distance       float64 `json:"distance"`
	ReturnDistance float64 `json:"return_distance,omitempty"`
	Cost           float64 `json:"cost,omitempty"`
	// Load, Loads and Pickup are its stops' totals. Capacity is 0 if there is no limit.
	Load     float64            `json:"load"`
	Loads    map[string]float64 `json:"loads,omitempty"`
	Pickup   float64            `json:"pickup,omitempty"`
	Capacity float64            `json:"capacity,omitempty"`
	// DepotReturns counts the extra trips to the depot on a day over capacity.
	DepotReturns int `json:"depot_returns"`
	// The times are set where the instance has a time rule.
	Departure *float64 `json:"departure,omitempty"`
	Return    *float64 `json:"return,omitempty"`
	Duration  *float64 `json:"duration,omitempty"`
	Break     *float64 `json:"break,omitempty"`
	// Lateness is the most by which a time rule is missed.
	Lateness float64 `json:"lateness,omitempty"`
	// End is nil if the route ends at its last stop.
	Start Terminal  `json:"start"`
	End   *Terminal `json:"end,omitempty"`
	Stops []Stop    `json:"stops"`
}

// Label is as for a [model.Route].
func (r Route) Label() string { return model.Route{Name: r.Name}.Label(r.Route) }

// Terminal is where a route starts or ends.
type Terminal struct {
	Location string `json:"location"`
	Place
}

// Place is what the instance says of a location.
type Place struct {
	Lat              *float64        `json:"lat,omitempty"`
	Lon              *float64        `json:"lon,omitempty"`
	X                *float64        `json:"x,omitempty"`
	Y                *float64        `json:"y,omitempty"`
	LocationMetadata json.RawMessage `json:"location_metadata,omitempty"`
}

// Stop is an order, where and when it is served.
type Stop struct {
	model.Stop
	Place
	Demand float64            `json:"demand"`
	Loads  map[string]float64 `json:"loads,omitempty"`
	Pickup float64            `json:"pickup,omitempty"`
	// Estimated means that an order gave no demand, so this includes the usual one for the type of day.
	Estimated   bool    `json:"estimated,omitempty"`
	ServiceTime float64 `json:"service_time,omitempty"`
	// LocationServiceTime is the part of Wait that the location's own service time takes.
	LocationServiceTime float64 `json:"location_service_time,omitempty"`
	// Windows are when service may start, if that is limited. Lateness is by how much it misses the last.
	Windows  []model.Window `json:"windows,omitempty"`
	Lateness float64        `json:"lateness,omitempty"`
	// New means that the plan has no place for it, and MovedFrom names its regular route if that is another.
	New       bool   `json:"new,omitempty"`
	MovedFrom string `json:"moved_from,omitempty"`
	// ReloadBefore means that the vehicle goes by way of the depot to get here.
	ReloadBefore bool `json:"reload_before,omitempty"`
	// RoundTrips are those to the depot and back here that follow, for an order that is larger than the vehicle.
	RoundTrips int `json:"round_trips,omitempty"`
	// Address is the order's, unless that is known to be the customer's own. Unplaced means that Place may then be somewhere else.
	Address  string `json:"address,omitempty"`
	Unplaced bool   `json:"unplaced,omitempty"`
	// Metadata is the customer's, with the order's.
	Metadata json.RawMessage `json:"metadata,omitempty"`
}

// Run fits a day's orders into a priced plan. Its errors are [model.Faults] that point into the request, or ctx's.
func Run(ctx context.Context, p *model.Problem, plan *model.Plan, request Request, options Options) (Day, error) {
	request.Orders = slices.Clone(request.Orders)
	MarkOtherAddresses(p, request.Orders)
	today, err := day.NewDispatcher(p, plan).Dispatch(ctx, request, options)
	if err != nil {
		return Day{}, atLines(err, request.Orders)
	}
	result := Day{
		Date: request.Date, DayType: today.Type.ID, Repair: today.Repair, Routes: []Route{}, Moved: today.Moved, Unserved: today.Unserved, Violations: []model.Violation{},
		Distance: today.Distance, ReturnDistance: today.ReturnDistance, Duration: today.Duration, Cost: today.Cost, Scale: ScaleOf(p),
	}
	warnings, timed := today.Warnings, len(plan.Routes) > 0 && plan.Routes[0].Departure != nil
	for index, van := range today.Vans {
		if len(van.Visits) > 0 {
			result.Routes, result.Violations = append(result.Routes, routeOf(today, index, request.Orders, timed)), append(result.Violations, today.Violations(index)...)
			warnings = append(warnings, today.LoadWarnings(index, p)...)
		}
	}
	result.Warned = fault.Warnings(warnings)
	return result, ctx.Err()
}

// ScaleOf returns what a problem's numbers mean.
func ScaleOf(p *model.Problem) units.Scale {
	in := p.Instance
	return units.Scale{OnMap: slices.ContainsFunc(in.Locations, func(l model.Location) bool { return l.Lat != nil }), Clock: in.Clock}
}
