// Package day fits one day's orders into a plan that was made for all days.
//
// [Plan] first states the day as a problem of its own, in which everyone is present with
// today's amounts, and gives each van its regular stops. The [Repair] then says what else may change.
package day

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"priori/model"
)

// Options are what a day takes from the operator.
type Options struct {
	// Roads, if set, measures the ways to and from new places, on an instance that has a matrix.
	Roads Roads
	// TimeLimit, Iterations, Threads and Seed steer the search of a [Free] day. By default it takes five seconds at most, on one thread.
	TimeLimit  time.Duration
	Iterations int64
	Threads    int
	Seed       uint64
}

// Day is who serves whom today.
type Day struct {
	// Problem has only today's customers, all certain and with today's amounts.
	Problem *model.Problem
	// Type is the type of day. Its ID is empty if none was picked.
	Type   model.DayType
	Repair Repair
	// Vans are the plan's routes, in order, and then the spare vehicles that go out.
	Vans []Van
	// Calls are by customer of Problem.
	Calls    []Call
	Moved    []Move
	Unserved []model.Unserved
	Warnings []string
}

// Van is a driver and a vehicle.
type Van struct {
	// Name is empty if the plan's route has none.
	Name    string
	Vehicle *model.Vehicle
	Visits  []model.Visit
	// Departure is the plan's, if that has one.
	Departure *float64
	// Out means that it cannot go out, and Spare that it has no route in the plan.
	Out, Spare bool
}

// Call is what the plan says of one of today's customers.
type Call struct {
	// Home is the van that has it in the plan, or [NoVan].
	Home int
	// New means that it is not among the instance's customers, and Estimated that its order gave no demand.
	New, Estimated bool
	// rank is its place on its regular route, and location where it is served there.
	rank, location int
}

// NoVan is the van of a customer who is on no route.
const NoVan = -1

// Move is a regular stop that has another driver today. From and To are as in [Day.Name].
type Move struct {
	Customer string `json:"customer"`
	From     string `json:"from"`
	To       string `json:"to"`
	Reason   string `json:"reason"`
}

// Plan makes a day of a priced plan. Its errors are [model.Faults] that point into the request, those of the roads, or ctx's.
func Plan(ctx context.Context, p *model.Problem, plan *model.Plan, request Request, options Options) (*Day, error) {
	d := &Day{Repair: cmp.Or(request.Repair, Minimal), Moved: []Move{}, Unserved: []model.Unserved{}, Warnings: []string{}}
	var f faults
	if _, err := ParseRepair(string(d.Repair)); err != nil {
		f.add("/repair", "%v", err)
	}
	d.pickType(p, request, &f)
	orders := d.readOrders(p, request.Orders, &f)
	out := readOutage(p, plan, request, &f)
	if err := cmp.Or(f.err(), ctx.Err()); err != nil {
		return nil, err
	}
	if err := d.state(ctx, p, orders, options.Roads); err != nil {
		return nil, err
	}
	d.seat(plan, out)
	if d.Repair == None {
		d.skip(plan)
		return d, nil
	}
	d.repairMinimally(ctx, out)
	if d.Repair == Free {
		if err := d.planAfresh(ctx, out, options); err != nil {
			return nil, err
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	d.explain(out)
	return d, nil
}

// pickType finds the type of day.
func (d *Day) pickType(p *model.Problem, request Request, f *faults) {
	d.Type = model.DayType{DemandFactor: 1}
	date, err := time.Parse(time.DateOnly, request.Date)
	if err != nil && request.Date != "" {
		f.add("/date", "%.40q is not a date such as 2026-03-06", request.Date)
		return
	}
	names := []string{request.DayType}
	if request.DayType == "" {
		if request.Date == "" || len(p.Instance.DayTypes) == 0 {
			return
		}
		names = []string{request.Date, date.Weekday().String(), date.Weekday().String()[:3]}
	}
	for _, name := range names {
		for _, t := range p.DayTypes() {
			if strings.EqualFold(t.ID, name) {
				d.Type = t
				return
			}
		}
	}
	if request.DayType != "" {
		f.add("/day_type", "%.80q is not among the day_types", request.DayType)
		return
	}
	d.warn("%s is a %s, and no day type is named for either, so an order with no amount has the customer's mean; day_type picks one", request.Date, date.Weekday())
}

// seat gives each van those of its regular stops that ordered.
func (d *Day) seat(plan *model.Plan, out outage) {
	p := d.Problem
	for r, route := range plan.Routes {
		kind, _ := p.Vehicle(route.VehicleType)
		van := Van{Name: route.Name, Vehicle: p.Vehicles()[kind], Departure: route.Departure, Out: out.routes[r]}
		for _, stop := range route.Stops {
			c, ordered := p.Customer(stop.Customer)
			if !ordered || d.Calls[c].Home != NoVan {
				continue
			}
			call := &d.Calls[c]
			call.Home, call.rank, call.location = r, len(van.Visits), d.locationOf(c, stop.Location)
			van.Visits = append(van.Visits, model.Visit{Customer: c, Location: call.location})
		}
		d.Vans = append(d.Vans, van)
	}
}

// locationOf returns the location with this id if the customer may be served there today, and else its first.
func (d *Day) locationOf(customer int, id string) int {
	allowed := d.Problem.Instance.Customers[customer].Locations
	location, _ := d.Problem.Location(allowed[0])
	for _, other := range allowed {
		if other == id {
			location, _ = d.Problem.Location(id)
		}
	}
	return location
}

// skip is the repair [None]. It leaves out whoever has no regular van today.
func (d *Day) skip(plan *model.Plan) {
	planned := map[string]string{}
	for _, left := range plan.Unserved {
		planned[left.Customer] = ": " + left.Reason
	}
	for c, call := range d.Calls {
		switch {
		case call.New:
			d.leaveOut(c, "it is new, and repair=none adds no stop")
		case call.Home == NoVan:
			d.leaveOut(c, "it is on no route"+planned[d.id(c)])
		case d.Vans[call.Home].Out:
			d.leaveOut(c, fmt.Sprintf("route %s is out, and repair=none moves no stop", d.Label(call.Home)))
			d.Vans[call.Home].Visits = nil
		}
	}
}

func (d *Day) leaveOut(customer int, reason string) {
	d.Unserved = append(d.Unserved, model.Unserved{Customer: d.id(customer), Reason: reason})
}

func (d *Day) id(customer int) string { return d.Problem.Instance.Customers[customer].ID }

// Name returns a van's name or, if it has none, its number from 1.
func (d *Day) Name(van int) string { return cmp.Or(d.Vans[van].Name, strconv.Itoa(van+1)) }

// Label is what a message calls a van's route.
func (d *Day) Label(van int) string { return model.Route{Name: d.Vans[van].Name}.Label(van) }

func (d *Day) warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// some quotes the first few ids and counts the rest.
func some(ids []string) string {
	const shown = 5
	var quoted []string
	for _, id := range ids[:min(len(ids), shown)] {
		quoted = append(quoted, strconv.Quote(id))
	}
	if len(ids) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(ids)-shown)
	}
	return strings.Join(quoted, ", ")
}

// Violations lists the rules that a van's route breaks.
func (d *Day) Violations(van int) []model.Violation {
	return d.Vans[van].Vehicle.Tour(d.Vans[van].Visits).Violations(d.Label(van), van)
}
