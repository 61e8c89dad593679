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
	// Readings say how a sheet of those who are present was read.
	Readings []model.Reading `json:"readings,omitempty"`
}

// Route is one vehicle's day.
type Route struct {
	// Route is its index in the plan.
	Route       int     `json:"route"`
	Name        string  `json:"name,omitempty"`
	VehicleType string  `json:"vehicle_type,omitempty"`
	Distance    float64 `json:"distance"`
	Load        float64 `json:"load"`
	// DepotReturns counts the extra trips to the depot on a day over capacity.
	DepotReturns int      `json:"depot_returns"`
	Departure    *float64 `json:"departure,omitempty"`
	Duration     *float64 `json:"duration,omitempty"`
	Break        *float64 `json:"break,omitempty"`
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
	for _, left := range plan.Unserved {
		if c, _ := p.Customer(left.Customer); here[c] {
			day.Warnings = append(day.Warnings, fmt.Sprintf("customer %q is on no route: %s", left.Customer, left.Reason))
		}
	}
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
	tour := p.Tour(planned)
	route, v := Route{Route: index, Name: planned.Name, VehicleType: planned.VehicleType}, driving.Start(p, tour.Vehicle)
	var present []int
	detours := []float64{0} // the time added to each leg
	for i, visit := range tour.Visits {
		if !here[visit.Customer] {
			continue
		}
		stop := model.Stop{Customer: planned.Stops[i].Customer, Location: planned.Stops[i].Location}
		leg := v.Serve(visit, p.Instance.Customers[visit.Customer].Demand, 1)
		if leg.Reloaded {
			d.warn(route, "the load is over capacity today, so the vehicle returns to the depot before customer %q", stop.Customer)
		}
		if leg.Shuttles > 0 {
			d.warn(route, "customer %q needs more than a vehicle holds, which takes %d more trips from the depot", stop.Customer, leg.Shuttles)
		}
		detours[len(present)] += leg.Delay
		present, detours, route.Stops = append(present, i), append(detours, leg.ShuttleTime), append(route.Stops, Stop{stop, leg.Reloaded})
	}
	v.Finish()
	route.Distance, route.Load, route.DepotReturns = v.Distance, v.Load, v.Returns
	if planned.Departure != nil && present != nil {
		schedule := tour.Usual(present, *planned.Departure)
		d.time(p, &route, schedule.Departure, tour.Timeline(present, schedule, detours))
	}
	if route.Distance > tolerance.Limit(tour.Vehicle.MaxDistance) {
		d.warn(route, "the day's distance of %s is over max_distance", p.FormatDistance(route.Distance))
	}
	return route
}

// time sets a route's times, and warns of those that are late.
func (d *Day) time(p *model.Problem, route *Route, departure float64, line model.Timeline) {
	route.Departure, route.Duration, route.Break = &departure, new(line.Return-departure), line.Break
	for i, times := range line.Stops {
		stop := &route.Stops[i]
		stop.Arrival, stop.Wait = &times.Arrival, times.Wait
		if times.Lateness > 0 {
			d.warn(*route, "customer %q is reached %s after its window closes", stop.Customer, p.FormatDuration(times.Lateness))
		}
	}
	if line.Overtime > 0 {
		d.warn(*route, "the vehicle is back %s after its shift ends", p.FormatDuration(line.Overtime))
	}
}

// Label is as for a [model.Route].
func (r Route) Label() string { return model.Route{Name: r.Name}.Label(r.Route) }

func (d *Day) warn(route Route, format string, args ...any) {
	d.Warnings = append(d.Warnings, "route "+route.Label()+": "+fmt.Sprintf(format, args...))
}
