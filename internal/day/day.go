// Package day makes one day of a plan. A morning, a replay and a backtest all get their figures from it.
//
// [Dispatcher.Dispatch] takes four steps:
//
//  1. It adds the orders up to stops (orders.go, amounts.go).
//  2. It states the day as a problem of its own, in which everyone is present with today's amounts (problem.go).
//  3. It gives each van its regular stops, and changes them as far as the [Repair] allows (minimal.go, free.go).
//  4. It drives each van's route, and adds up the figures (figures.go, and package drive).
package day

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"priori/internal/base/message"
	"priori/internal/day/drive"
	"priori/internal/text/fault"
	"priori/internal/text/spelling"
	"priori/model"
)

// Options are what a day takes from the operator.
type Options struct {
	// Roads, if set, measures the ways to and from new places, on an instance that has a matrix.
	Roads Roads
	// TimeLimit and Iterations steer the search of a [Free] day. By default it takes five seconds at most.
	TimeLimit  time.Duration
	Iterations int64
	// Hire repairs a day again, with as many more vehicles as it needs, if it would leave an order out.
	Hire bool
}

// Day is who serves whom today, and what that comes to.
type Day struct {
	// Problem has a customer for each of the Stops, all certain and with today's amounts.
	Problem *model.Problem
	// Type is the type of day. Its ID is empty if none was picked.
	Type   model.DayType
	Repair Repair
	// Vans are the plan's routes, in order, and then the spare vehicles that go out.
	Vans     []Van
	Stops    []Stop
	Moved    []Move
	Unserved []model.Unserved
	Warnings []model.Fault
	Totals
}

// Van is a driver and a vehicle.
type Van struct {
	// Name is empty if the plan's route has none.
	Name    string
	Vehicle *model.Vehicle
	Visits  []model.Visit
	// Out means that it cannot go out, and Spare that it has no route in the plan.
	Out, Spare bool
	// Figures are zero if it has no visits.
	drive.Figures

	// regular are the visits that the plan gives it today.
	regular []model.Visit
	// usualDeparture is the plan's, if that has one.
	usualDeparture *float64
}

// Stop is one visit that today's orders call for. A customer has several if its orders cannot be served together.
type Stop struct {
	Customer string
	// Orders are indices into the request's.
	Orders []int
	// Van serves it today, and RegularVan in the plan. Either may be [NoVan].
	Van, RegularVan int
	// New means that the customer is not among the instance's, and Estimated that the demand includes its usual one.
	New, Estimated bool

	// position is its place on its regular route, and location where it is served there.
	position, location int
}

// NoVan is the van of a stop that is on no route.
const NoVan = -1

// Dispatcher makes days of one plan. It is not safe for concurrent use.
type Dispatcher struct {
	p                    *model.Problem
	plan                 *model.Plan
	customers, locations *spelling.Index
	// newcomer is what is assumed of someone new.
	newcomer model.Customer
	// hasDemands is false if all the instance's demands are 1, as when they were left out.
	hasDemands bool
}

// NewDispatcher returns the dispatcher of a plan that the problem has priced.
func NewDispatcher(p *model.Problem, plan *model.Plan) *Dispatcher {
	in := p.Instance
	return &Dispatcher{
		p: p, plan: plan, customers: spelling.Customers(in), locations: spelling.Locations(in), newcomer: TypicalCustomer(in),
		hasDemands: slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.Demand != 1 }),
	}
}

// Dispatch makes a day. Its errors are [model.Faults] that point into the request, those of the roads, or ctx's.
func (r *Dispatcher) Dispatch(ctx context.Context, request Request, options Options) (*Day, error) {
	d := &Day{Repair: cmp.Or(request.Repair, Minimal), Moved: []Move{}, Unserved: []model.Unserved{}}
	var f faults
	if _, err := ParseRepair(string(d.Repair)); err != nil {
		f.Faults = append(f.Faults, fault.With(model.Fault{Pointer: "/repair"}, err))
	}
	d.pickType(r.p, request, &f)
	orders := r.readOrders(request.Orders, &f)
	fleet := readFleet(r.p, r.plan, request, &f)
	if err := cmp.Or(f.err(), ctx.Err()); err != nil {
		return nil, err
	}
	if err := r.makeProblem(ctx, d, r.withoutEmptyOrders(d, orders), options.Roads); err != nil {
		return nil, err
	}
	d.assignRegularStops(r.plan, fleet)
	if d.Repair == None {
		d.explainSkipping(r.plan)
	} else if err := d.repair(ctx, fleet, options); err != nil {
		return nil, err
	}
	d.drive()
	return d, ctx.Err()
}

// assignRegularStops gives each van that can go out those of its regular stops that ordered.
func (d *Day) assignRegularStops(plan *model.Plan, fleet fleet) {
	p, stopsOf := d.Problem, make(map[string][]int, len(d.Stops))
	for s, stop := range d.Stops {
		stopsOf[stop.Customer] = append(stopsOf[stop.Customer], s)
	}
	for r, route := range plan.Routes {
		kind, _ := p.Vehicle(route.VehicleType)
		van := Van{Name: route.Name, Vehicle: p.Vehicles()[kind], usualDeparture: route.Departure, Out: fleet.out[r]}
		for _, planned := range route.Stops {
			for _, visit := range d.visitsAt(planned, stopsOf[planned.Customer]) {
				stop := &d.Stops[visit.Customer]
				stop.RegularVan, stop.position, stop.location = r, len(van.regular), visit.Location
				van.regular = append(van.regular, visit)
			}
			delete(stopsOf, planned.Customer) // A faulty plan may have it twice.
		}
		if !van.Out {
			van.Visits = van.regular
		}
		d.Vans = append(d.Vans, van)
	}
	d.locateStops()
}

// visitsAt returns the visits that take the place of one of the plan's, in the order in which their windows open.
// Each is at the plan's location if it may be served there today, and else at its first.
func (d *Day) visitsAt(planned model.Stop, stops []int) []model.Visit {
	p, visits := d.Problem, make([]model.Visit, len(stops))
	for i, s := range stops {
		allowed := p.Instance.Customers[s].Locations
		visits[i].Customer = s
		visits[i].Location, _ = p.Location(allowed[max(0, slices.Index(allowed, planned.Location))])
	}
	slices.SortStableFunc(visits, func(a, b model.Visit) int {
		return cmp.Compare(p.Window(a.Customer, a.Location)[0], p.Window(b.Customer, b.Location)[0])
	})
	return visits
}

// locateStops sets each stop's van from the vans' visits.
func (d *Day) locateStops() {
	for s := range d.Stops {
		d.Stops[s].Van = NoVan
	}
	for index, van := range d.Vans {
		for _, visit := range van.Visits {
			d.Stops[visit.Customer].Van = index
		}
	}
}

// Name returns a van's name or, if it has none, its number from 1.
func (d *Day) Name(van int) string { return cmp.Or(d.Vans[van].Name, strconv.Itoa(van+1)) }

// Label is a van's route as an argument of a message.
func (d *Day) Label(van int) message.Shown {
	return message.As(d.Name(van), model.Route{Name: d.Vans[van].Name}.Label(van))
}

func (d *Day) warn(code message.Code, template string, args ...any) {
	d.Warnings = append(d.Warnings, fault.New(code, template, args...))
}
