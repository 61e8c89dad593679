// Package model defines the planning problem and prices plans for it.
//
// An [Instance] is what a user states. [NewProblem] checks one and returns a
// [Problem], which knows every distance and can [Problem.Evaluate] a [Plan].
// The types marshal to the JSON of the HTTP API.
package model

import (
	"encoding/json"
	"math"
	"strconv"
)

// Instance is a depot, a fleet, and the customers that it serves.
type Instance struct {
	Name string `json:"name,omitempty"`
	// Depot is the id of the location where routes start and end, unless their vehicle
	// type says otherwise. It may be empty if every type has a start.
	Depot string `json:"depot"`
	// Metric turns X and Y into distances. The default is [Euclidean].
	Metric Metric `json:"metric,omitempty"`
	Fleet  Fleet  `json:"fleet"`
	// VehicleTypes, if set, take the place of the fleet's count, capacity, speed and limits.
	VehicleTypes []VehicleType `json:"vehicle_types,omitempty"`
	Locations    []Location    `json:"locations"`
	Customers    []Customer    `json:"customers"`
	// DayTypes are the kinds of day, such as the weekdays. By default there is one.
	DayTypes []DayType `json:"day_types,omitempty"`
	// DaySpread is the standard deviation of a lognormal factor, with mean 1, on all of a day's orders.
	DaySpread float64 `json:"day_spread,omitempty"`
	// FittedUntil is the last date of the orders that the figures were fitted to, such as 2026-03-31.
	// Only later days can test a plan fairly. No plan depends on it.
	FittedUntil string `json:"fitted_until,omitempty"`
	// FittedWeekday, such as "friday", says that the figures are of that day of the week alone.
	FittedWeekday string `json:"fitted_weekday,omitempty"`
	// FittedDemands lists the customers whose demand a fit gave, and no one stated.
	FittedDemands []string `json:"fitted_demands,omitempty"`
	// Distances, if set, wins over coordinates.
	Distances Matrix `json:"distances,omitempty"`
	// Durations are travel times in seconds. The default is distance / speed.
	Durations Matrix `json:"durations,omitempty"`
	// Clock says that times are seconds of the day, so that messages show them as a clock does. With Lat and Lon they always are.
	Clock bool `json:"clock,omitempty"`
	// Partial allows a plan to leave out customers who do not fit. The best plan
	// then serves the most expected orders, and of those that do, costs least.
	Partial bool `json:"partial,omitempty"`
	// InitialPlan is where the search starts. It may be partial or infeasible,
	// and only its stops and its routes' names and vehicle types are read.
	InitialPlan *Plan `json:"initial_plan,omitempty"`
	// MoveCost is charged for each customer who is on another route than in InitialPlan.
	MoveCost float64         `json:"move_cost,omitempty"`
	Metadata json.RawMessage `json:"metadata,omitempty"`
}

// DayType is a kind of day. Given a day's type, customers order independently.
type DayType struct {
	ID string `json:"id"`
	// Share is its share of all days. The shares add up to 1.
	Share float64 `json:"share"`
	// DemandFactor multiplies every order. The default is 1.
	DemandFactor float64 `json:"demand_factor,omitempty"`
}

// Fleet describes the vehicles, if they are all alike, and the risks that any may run. A limit of zero is no limit.
type Fleet struct {
	Vehicles int     `json:"vehicles,omitempty"`
	Capacity float64 `json:"capacity,omitempty"`
	// UseAll asks for exactly Vehicles routes, none of them empty.
	UseAll bool `json:"use_all,omitempty"`
	// Speed is in distance per second. The default is 1, or 30 km/h where
	// locations have Lat and Lon.
	Speed float64 `json:"speed,omitempty"`
	// MaxDistance limits a route's length with everyone present.
	MaxDistance float64 `json:"max_distance,omitempty"`
	// MaxDuration limits a route's travel, service and waiting.
	MaxDuration float64 `json:"max_duration,omitempty"`
	// OverloadRisk is the greatest allowed chance that a route's load on one
	// day exceeds Capacity. At zero the load must fit with everyone present.
	OverloadRisk float64 `json:"overload_risk,omitempty"`
	// LateRisk is the greatest allowed chance, for each route, of a day on which no departure
	// time keeps its windows and MaxDuration. At zero they must hold with everyone present.
	LateRisk float64 `json:"late_risk,omitempty"`
	// Drivers is the most routes over all the vehicle types.
	Drivers int `json:"drivers,omitempty"`
}

// VehicleType is some vehicles that are alike. A limit of zero is no limit.
type VehicleType struct {
	ID       string  `json:"id"`
	Count    int     `json:"count,omitempty"`
	Capacity float64 `json:"capacity,omitempty"`
	// Capacities are for further kinds of load, by name. A kind that is left out has no limit.
	Capacities map[string]float64 `json:"capacities,omitempty"`
	// Start and End are ids of locations. The defaults are the depot, and Start.
	Start string `json:"start,omitempty"`
	End   string `json:"end,omitempty"`
	// Open ends a route at its last stop.
	Open bool `json:"open,omitempty"`
	// Shift is when a route may be out. The default is the window of its start.
	Shift *Window `json:"shift,omitempty"`
	Break *Break  `json:"break,omitempty"`
	// MaxDuration, MaxDistance and Speed are as for a [Fleet].
	MaxDuration float64  `json:"max_duration,omitempty"`
	MaxDistance float64  `json:"max_distance,omitempty"`
	Speed       float64  `json:"speed,omitempty"`
	Skills      []string `json:"skills,omitempty"`
	// FixedCost is for each route of the plan, and day. DistanceCost, by default 1, is for a
	// unit of expected distance, and TimeCost for an expected second of driving and service.
	FixedCost    float64  `json:"fixed_cost,omitempty"`
	DistanceCost *float64 `json:"distance_cost,omitempty"`
	TimeCost     float64  `json:"time_cost,omitempty"`
}

// Break is taken between stops, starting within its window, by a route that is out during all of that window.
type Break struct {
	Duration float64 `json:"duration"`
	Window   Window  `json:"window"`
}

// Location is a place. It has X and Y, or Lat and Lon in degrees, or neither
// if the instance has Distances.
type Location struct {
	ID     string   `json:"id"`
	X      *float64 `json:"x,omitempty"`
	Y      *float64 `json:"y,omitempty"`
	Lat    *float64 `json:"lat,omitempty"`
	Lon    *float64 `json:"lon,omitempty"`
	Window *Window  `json:"window,omitempty"`
	// Windows stands in place of Window where there are several, of which any will do.
	Windows []Window `json:"windows,omitempty"`
	// ServiceTime is spent once on arriving, however many customers are served here.
	ServiceTime float64         `json:"service_time,omitempty"`
	Metadata    json.RawMessage `json:"metadata,omitempty"`
}

// Customer needs a visit on some days, at any one of its locations.
type Customer struct {
	ID        string   `json:"id"`
	Locations []string `json:"locations"`
	// Probability is the chance of needing a visit on a given day. It and Demand
	// are 1 when JSON leaves them out; in Go, set both.
	Probability float64 `json:"probability"`
	Demand      float64 `json:"demand"`
	// Probabilities are by the id of a day type. A type that is left out has Probability.
	Probabilities map[string]float64 `json:"probabilities,omitempty"`
	// DemandSpread is the standard deviation of an order, which is lognormal, over
	// its mean. That mean is Demand times the day type's factor.
	DemandSpread float64 `json:"demand_spread,omitempty"`
	ServiceTime  float64 `json:"service_time,omitempty"`
	Window       *Window `json:"window,omitempty"`
	// Windows stands in place of Window where there are several, of which any will do.
	Windows []Window `json:"windows,omitempty"`
	// Loads are further kinds of load, by their names in [VehicleType.Capacities], and Pickup
	// is taken back, in Demand's unit. Both vary in step with the order.
	Loads  map[string]float64 `json:"loads,omitempty"`
	Pickup float64            `json:"pickup,omitempty"`
	// Skills are what its vehicle must have.
	Skills []string `json:"skills,omitempty"`
	// SkipCost, if set, allows a plan to leave it out at this cost for each order.
	SkipCost *float64 `json:"skip_cost,omitempty"`
	// Pinned keeps it on its route: that of the initial plan or, on a single day, of the plan.
	Pinned   bool            `json:"pinned,omitempty"`
	Metadata json.RawMessage `json:"metadata,omitempty"`
}

// UnmarshalJSON applies the defaults for probability and demand.
func (c *Customer) UnmarshalJSON(data []byte) error {
	type plain Customer
	*c = Customer{Probability: 1, Demand: 1}
	return json.Unmarshal(data, (*plain)(c))
}

// Window is the earliest and the latest start of service, in seconds. The
// depot's window is the working day, which otherwise starts at 0 and has no end.
type Window [2]float64

// Matrix is square, in the order of the locations, with a row for each origin.
// The diagonal is ignored. NaN, which is null in JSON, means that there is no road.
type Matrix [][]float64

// MarshalJSON writes a missing road as null.
func (m Matrix) MarshalJSON() ([]byte, error) {
	out := []byte{'['}
	for i, row := range m {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, '[')
		for j, cell := range row {
			if j > 0 {
				out = append(out, ',')
			}
			if math.IsNaN(cell) || math.IsInf(cell, 0) {
				out = append(out, "null"...)
			} else {
				out = strconv.AppendFloat(out, cell, 'f', -1, 64)
			}
		}
		out = append(out, ']')
	}
	return append(out, ']'), nil
}

// UnmarshalJSON reads null as a missing road, never as zero.
func (m *Matrix) UnmarshalJSON(data []byte) error {
	var rows [][]cell
	if err := json.Unmarshal(data, &rows); err != nil || rows == nil {
		return err
	}
	*m = make(Matrix, len(rows))
	for i, row := range rows {
		(*m)[i] = make([]float64, len(row))
		for j, value := range row {
			(*m)[i][j] = float64(value)
		}
	}
	return nil
}

type cell float64

func (c *cell) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		*c = cell(math.NaN())
		return nil
	}
	value, err := strconv.ParseFloat(string(data), 64)
	*c = cell(value)
	return err
}
