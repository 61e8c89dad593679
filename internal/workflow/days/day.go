// Package days follows a plan through single days: one that is given, or many
// that are drawn at random.
package days

import (
	"context"
	"fmt"
	"math"

	"priori/internal/numeric/tolerance"
	"priori/internal/spelling"
	"priori/model"
)

// Day is a plan with the absent customers skipped.
type Day struct {
	// Distance includes any returns to the depot.
	Distance float64  `json:"distance"`
	Routes   []Route  `json:"routes"`
	Warnings []string `json:"warnings"`
}

// Route is one vehicle's day.
type Route struct {
	// Route is its index in the plan.
	Route    int     `json:"route"`
	Distance float64 `json:"distance"`
	Load     float64 `json:"load"`
	// DepotReturns counts the extra trips to the depot on a day over capacity.
	DepotReturns int      `json:"depot_returns"`
	Departure    *float64 `json:"departure,omitempty"`
	Duration     *float64 `json:"duration,omitempty"`
	Stops        []Stop   `json:"stops"`
}

// Stop is a present customer.
type Stop struct {
	model.Stop
	// ReloadBefore means that the vehicle goes by way of the depot to get here.
	ReloadBefore bool `json:"reload_before,omitempty"`
}

// visit is a planned stop by index.
type visit struct{ customer, location int }

func visitsOf(p *model.Problem, route model.Route) []visit {
	visits := make([]visit, len(route.Stops))
	for i, stop := range route.Stops {
		visits[i].customer, _ = p.Customer(stop.Customer)
		visits[i].location, _ = p.Location(stop.Location)
	}
	return visits
}

// vehicle drives one day's stops. The day's orders are known when it is loaded,
// so it goes back to the depot just before the first stop that would not fit.
type vehicle struct {
	*model.Problem
	at                   int
	distance, load, used float64
	// detour is the part of the distance that the returns add.
	detour  float64
	returns int
}

// serve goes on to a stop. It reports whether that was by way of the depot, and
// how many more round trips a demand larger than the vehicle took.
func (v *vehicle) serve(stop visit) (reloaded bool, shuttles int) {
	demand, capacity := v.Instance.Customers[stop.customer].Demand, tolerance.Limit(v.Instance.Fleet.Capacity)
	depot, extra := v.Depot(), 0.0
	direct := v.Distance(v.at, stop.location)
	if reloaded = v.used > 0 && v.used+demand > capacity; reloaded {
		extra, v.used = v.Distance(v.at, depot)+v.Distance(depot, stop.location)-direct, 0
		v.returns++
	}
	if v.used += demand; v.used > capacity {
		shuttles = int(min(math.Ceil(demand/capacity)-1, math.MaxInt32))
		extra += float64(shuttles) * (v.Distance(stop.location, depot) + v.Distance(depot, stop.location))
		v.used, v.returns = demand-float64(shuttles)*v.Instance.Fleet.Capacity, v.returns+shuttles
	}
	v.at, v.load, v.distance, v.detour = stop.location, v.load+demand, v.distance+direct+extra, v.detour+extra
	return reloaded, shuttles
}

func (v *vehicle) finish() { v.distance += v.Distance(v.at, v.Depot()) }

// Drive returns a priced plan's routes for a day on which these customers are present.
func Drive(ctx context.Context, p *model.Problem, plan *model.Plan, present []string) (Day, error) {
	var faults model.Faults
	here, names := make([]bool, len(p.Instance.Customers)), spelling.Customers(p.Instance)
	for i, id := range present {
		if c, known := p.Customer(names.Usual(id)); known {
			here[c] = true
		} else if len(faults) < 100 {
			faults = append(faults, model.Fault{Pointer: fmt.Sprintf("/present/%d", i), Message: fmt.Sprintf("%.80q is not among the customers", id)})
		}
	}
	if faults != nil {
		return Day{}, faults
	}
	day := Day{Routes: []Route{}, Warnings: []string{}}
	for r, planned := range plan.Routes {
		if err := ctx.Err(); err != nil {
			return Day{}, err
		}
		if route := day.drive(p, r, planned, here); len(route.Stops) > 0 {
			day.Routes, day.Distance = append(day.Routes, route), day.Distance+route.Distance
		}
	}
	return day, nil
}

func (d *Day) drive(p *model.Problem, index int, planned model.Route, here []bool) Route {
	route, v, depot := Route{Route: index, Departure: planned.Departure}, vehicle{Problem: p, at: p.Depot()}, p.Depot()
	warn := func(format string, args ...any) {
		d.Warnings = append(d.Warnings, fmt.Sprintf("route %d: ", index+1)+fmt.Sprintf(format, args...))
	}
	now := 0.0
	if planned.Departure != nil {
		now = *planned.Departure
	}
	for i, stop := range visitsOf(p, planned) {
		if !here[stop.customer] {
			continue
		}
		today, from := Stop{Stop: model.Stop{Customer: planned.Stops[i].Customer, Location: planned.Stops[i].Location}}, v.at
		var shuttles int
		if today.ReloadBefore, shuttles = v.serve(stop); today.ReloadBefore {
			warn("the load is over capacity today, so the vehicle returns to the depot before customer %q", today.Customer)
			now, from = now+p.Duration(from, depot), depot
		}
		if shuttles > 0 {
			warn("customer %q needs more than a vehicle holds, which takes %d more trips from the depot", today.Customer, shuttles)
		}
		if planned.Departure != nil {
			arrival, window := now+p.Duration(from, stop.location), p.Window(stop.customer, stop.location)
			today.Arrival, today.Wait = &arrival, max(0, window[0]-arrival)
			if arrival > tolerance.Deadline(window[1]) {
				warn("customer %q is reached %.0f s after its window closes", today.Customer, arrival-window[1])
			}
			now = arrival + today.Wait + p.Instance.Customers[stop.customer].ServiceTime +
				float64(shuttles)*(p.Duration(stop.location, depot)+p.Duration(depot, stop.location))
		}
		route.Stops = append(route.Stops, today)
	}
	v.finish()
	route.Distance, route.Load, route.DepotReturns = v.distance, v.load, v.returns
	if planned.Departure != nil {
		back, fleet := now+p.Duration(v.at, depot), p.Instance.Fleet
		route.Duration = new(back - *planned.Departure)
		if end := min(p.Day()[1], *planned.Departure+tolerance.Limit(fleet.MaxDuration)); back > tolerance.Deadline(end) {
			warn("the vehicle is back %.0f s after its shift ends", back-end)
		}
		if route.Distance > tolerance.Limit(fleet.MaxDistance) {
			warn("the day's distance of %.6g is over max_distance", route.Distance)
		}
	}
	return route
}
