// Package days follows a plan through single days: one that is given, or many
// that are drawn at random.
package days

import (
	"context"
	"fmt"
	"slices"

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
	// Load, Loads and Pickup are the mean amounts, with no type of day's factor.
	Load   float64            `json:"load"`
	Loads  map[string]float64 `json:"loads,omitempty"`
	Pickup float64            `json:"pickup,omitempty"`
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
		customer := &p.Instance.Customers[visit.Customer]
		route.add(customer)
		leg := v.Serve(visit, customer.Demand, 1)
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
		d.time(p, &route, tour.Vehicle, schedule.Departure, timeline(tour, present, schedule, detours))
	}
	d.warnOfHeavyDays(p, route, tour, present)
	if route.Distance > tolerance.Limit(tour.Vehicle.MaxDistance) {
		d.warn(route, "the day's distance of %s is over max_distance", p.FormatDistance(route.Distance))
	}
	return route
}

func (r *Route) add(c *model.Customer) {
	r.Pickup += c.Pickup
	for kind, amount := range c.Loads {
		if r.Loads == nil {
			r.Loads = map[string]float64{}
		}
		r.Loads[kind] += amount
	}
}

// warnOfHeavyDays names the heaviest type of day on which these stops can all order, if it would take more reloads than the mean amounts.
func (d *Day) warnOfHeavyDays(p *model.Problem, route Route, tour *model.Tour, present []int) {
	heaviest := model.DayType{DemandFactor: 1}
	for t, dayType := range p.DayTypes() {
		never := func(i int) bool { return p.Probability(tour.Visits[i].Customer, t) == 0 }
		if dayType.DemandFactor > heaviest.DemandFactor && !slices.ContainsFunc(present, never) {
			heaviest = dayType
		}
	}
	v, factor := driving.Start(p, tour.Vehicle), heaviest.DemandFactor
	for _, i := range present {
		v.Serve(tour.Visits[i], factor*p.Instance.Customers[tour.Visits[i].Customer].Demand, factor)
	}
	if v.Returns > route.DepotReturns {
		d.warn(route, "the loads are mean amounts; on a day of type %q they are %v times as much, which is over capacity", heaviest.ID, factor)
	}
}

// timeline drives a day. If its detours keep the vehicle out through the whole of
// the break's window, it takes the break on the leg that is under way when that opens.
func timeline(tour *model.Tour, present []int, s model.Schedule, detours []float64) model.Timeline {
	line, pause := tour.Timeline(present, s, detours), tour.Vehicle.Break
	if pause == nil || line.Break != nil || s.Departure > pause.Window[0] || line.Return < pause.Window[1] {
		return line
	}
	s.BreakLeg = 1 + len(present)
	if leg := slices.IndexFunc(line.Stops, func(stop model.StopTime) bool { return stop.Start >= pause.Window[0] }); leg >= 0 {
		s.BreakLeg = 1 + leg
	}
	return tour.Timeline(present, s, detours)
}

// time sets a route's times, and warns of those that are late.
func (d *Day) time(p *model.Problem, route *Route, v *model.Vehicle, departure float64, line model.Timeline) {
	route.Departure, route.Duration, route.Break = &departure, new(line.Return-departure), line.Break
	for i, times := range line.Stops {
		stop := &route.Stops[i]
		stop.Arrival, stop.Wait = &times.Arrival, times.Wait
		if times.Lateness > 0 {
			d.warn(*route, "customer %q is reached %s after its window closes", stop.Customer, p.FormatDuration(times.Lateness))
		}
	}
	if line.Break != nil && *line.Break > tolerance.Deadline(v.Break.Window[1]) {
		d.warn(*route, "the break starts %s after its window closes", p.FormatDuration(*line.Break-v.Break.Window[1]))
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
