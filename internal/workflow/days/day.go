// Package days follows a plan through single days: one that is given, or many
// that are drawn at random.
package days

import (
	"context"
	"fmt"

	"priori/internal/driving"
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
	visits := driving.Visits(p, planned)
	route, v, depot := Route{Route: index, Departure: departure(p, planned, visits, here)}, driving.Start(p), p.Depot()
	warn := func(format string, args ...any) {
		d.Warnings = append(d.Warnings, fmt.Sprintf("route %d: ", index+1)+fmt.Sprintf(format, args...))
	}
	now := 0.0
	if route.Departure != nil {
		now = *route.Departure
	}
	for i, stop := range visits {
		if !here[stop.Customer] {
			continue
		}
		today, from := Stop{Stop: model.Stop{Customer: planned.Stops[i].Customer, Location: planned.Stops[i].Location}}, v.At
		var shuttles int
		today.ReloadBefore, shuttles = v.Serve(stop.Location, p.Instance.Customers[stop.Customer].Demand)
		if today.ReloadBefore {
			warn("the load is over capacity today, so the vehicle returns to the depot before customer %q", today.Customer)
			now, from = now+p.Duration(from, depot), depot
		}
		if shuttles > 0 {
			warn("customer %q needs more than a vehicle holds, which takes %d more trips from the depot", today.Customer, shuttles)
		}
		if route.Departure != nil {
			arrival, window := now+p.Duration(from, stop.Location), p.Window(stop.Customer, stop.Location)
			today.Arrival, today.Wait = &arrival, max(0, window[0]-arrival)
			if arrival > tolerance.Deadline(window[1]) {
				warn("customer %q is reached %.0f s after its window closes", today.Customer, arrival-window[1])
			}
			now = arrival + today.Wait + p.Instance.Customers[stop.Customer].ServiceTime +
				float64(shuttles)*(p.Duration(stop.Location, depot)+p.Duration(depot, stop.Location))
		}
		route.Stops = append(route.Stops, today)
	}
	v.Finish()
	route.Distance, route.Load, route.DepotReturns = v.Distance, v.Load, v.Returns
	if route.Departure != nil {
		back, fleet := now+p.Duration(v.At, depot), p.Instance.Fleet
		route.Duration = new(back - *route.Departure)
		if end := min(p.Day()[1], *route.Departure+tolerance.Limit(fleet.MaxDuration)); back > tolerance.Deadline(end) {
			warn("the vehicle is back %.0f s after its shift ends", back-end)
		}
		if route.Distance > tolerance.Limit(fleet.MaxDistance) {
			warn("the day's distance of %.6g is over max_distance", route.Distance)
		}
	}
	return route
}

// departure is the plan's, which suits every day, unless there is a late_risk. Then it is the day's own.
func departure(p *model.Problem, planned model.Route, visits []model.Visit, here []bool) *float64 {
	if p.Instance.Fleet.LateRisk == 0 {
		return planned.Departure
	}
	var present []int
	for i, v := range visits {
		if here[v.Customer] {
			present = append(present, i)
		}
	}
	return new(p.Tour(visits).Schedule(present).Departure)
}
