package day

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"priori/model"
	"priori/solver"
)

// A free day's search takes freeSteps for each stop, unless freeTime is over first.
const freeSteps, freeTime = 250, 5 * time.Second

// planAfresh is the repair [Free]. It starts from the routes of a minimal repair, so it serves more orders, or costs no more.
func (d *Day) planAfresh(ctx context.Context, fleet fleet, options Options) error {
	minimal, spares := slices.Clone(d.Vans), make([]int, len(fleet.idle))
	for kind, idle := range fleet.idle {
		spares[kind] = max(0, min(idle, fleet.spares, len(d.Stops)))
	}
	err := d.search(ctx, spares, max(0, fleet.spares), options)
	if used := len(d.Vans) - len(fleet.out); err != nil || used <= max(0, fleet.spares) {
		return err
	}
	// The solver can limit each type, and all vehicles, but not the spares of several types together.
	// It has taken too many, so it gets only those that the minimal repair took.
	d.Vans = minimal
	d.locateStops()
	clear(spares)
	for _, van := range d.Vans[len(fleet.out):] {
		spares[slices.Index(d.Problem.Vehicles(), van.Vehicle)]++
	}
	return d.search(ctx, spares, len(d.Vans)-len(fleet.out), options)
}

// search improves the vans' routes, with so many spares of each type, and in all.
func (d *Day) search(ctx context.Context, spares []int, allSpares int, given Options) error {
	if !slices.ContainsFunc(d.Vans, func(van Van) bool { return len(van.Visits) > 0 }) {
		return nil
	}
	in := *d.Problem.Instance
	vehicles := d.setFleet(&in, spares, allSpares)
	in.Customers, in.InitialPlan = d.freeCustomers(), &model.Plan{}
	for index, van := range d.Vans {
		if len(van.Visits) > 0 {
			in.InitialPlan.Routes = append(in.InitialPlan.Routes, d.route(index, d.searchType(van.Vehicle, van.Spare), van.Visits))
		}
	}
	options := solver.DefaultOptions()
	options.Exact, options.Threads = false, cmp.Or(given.Threads, 1)
	options.TimeLimit, options.Iterations = cmp.Or(given.TimeLimit, freeTime), cmp.Or(given.Iterations, freeSteps*int64(len(in.Customers)))
	result, err := solver.Solve(ctx, &in, options)
	if err != nil || result.Plan == nil {
		return err
	}
	routes := map[*model.Vehicle][]model.Route{}
	for _, route := range result.Plan.Routes {
		v := vehicles[route.VehicleType]
		routes[v] = append(routes[v], model.Route{VehicleType: v.ID, Stops: route.Stops})
	}
	d.clearRoutes()
	for _, v := range d.Problem.Vehicles() {
		if err := d.handOut(v, routes[v]); err != nil {
			return err
		}
	}
	d.locateStops()
	return nil
}

// searchType names a van's type for the search. The plan's vehicles are paid for whether they go out or not
// (see [Van.Cost]), so to the search they have no fixed cost, and the spares that do have one are another type.
func (d *Day) searchType(v *model.Vehicle, spare bool) string {
	switch kind := slices.Index(d.Problem.Vehicles(), v); {
	case len(d.Problem.Instance.VehicleTypes) == 0:
		return ""
	case spare && v.FixedCost > 0:
		return fmt.Sprint("spare ", kind)
	default:
		return fmt.Sprint("paid ", kind)
	}
}

// setFleet gives an instance the vehicles that can go out. It returns the day's type for each of its own.
func (d *Day) setFleet(in *model.Instance, spares []int, allSpares int) map[string]*model.Vehicle {
	counts, regular := map[string]int{}, 0
	for _, van := range d.Vans {
		if !van.Out && !van.Spare {
			counts[d.searchType(van.Vehicle, false)]++
			regular++
		}
	}
	vehicles, types := map[string]*model.Vehicle{}, in.VehicleTypes
	if len(types) == 0 {
		in.Fleet.Vehicles, vehicles[""] = regular+spares[0], d.Problem.Vehicles()[0]
		return vehicles
	}
	in.VehicleTypes, in.Fleet.Drivers = nil, regular+min(allSpares, len(d.Stops))
	for kind, v := range d.Problem.Vehicles() {
		paid, spare := types[kind], types[kind]
		paid.ID, paid.FixedCost, spare.ID = d.searchType(v, false), 0, d.searchType(v, true)
		counts[spare.ID] += spares[kind]
		for _, t := range [...]model.VehicleType{paid, spare} {
			if t.Count = counts[t.ID]; t.Count > 0 && vehicles[t.ID] == nil {
				in.VehicleTypes, vehicles[t.ID] = append(in.VehicleTypes, t), v
			}
		}
	}
	return vehicles
}

// freeCustomers leaves out the pinned ones for whom their van has no place, and frees those who have no van to be pinned to.
func (d *Day) freeCustomers() (customers []model.Customer) {
	for s, stop := range d.Stops {
		customer := d.Problem.Instance.Customers[s]
		customer.Pinned = d.pinned(s)
		if stop.Van != NoVan || !customer.Pinned {
			customers = append(customers, customer)
		}
	}
	return customers
}

func (d *Day) pinned(stop int) bool {
	return d.Problem.Instance.Customers[stop].Pinned && d.Stops[stop].RegularVan != NoVan
}

// route returns some visits as a route of a plan, named for a van.
func (d *Day) route(van int, vehicleType string, visits []model.Visit) model.Route {
	in, route := d.Problem.Instance, model.Route{Name: vanName(van), VehicleType: vehicleType}
	for _, visit := range visits {
		route.Stops = append(route.Stops, model.Stop{Customer: in.Customers[visit.Customer].ID, Location: in.Locations[visit.Location].ID})
	}
	return route
}

// vanName differs from the numbers that the model gives to new routes.
func vanName(van int) string { return fmt.Sprint("van ", van) }

// handOut gives routes of one vehicle type to the vans of that type, so that drivers keep their vehicles.
// As in a re-plan, each goes to the driver whose regular stops it has most of.
func (d *Day) handOut(v *model.Vehicle, routes []model.Route) error {
	if len(routes) == 0 {
		return nil
	}
	in, byName := *d.Problem.Instance, map[string]int{}
	in.InitialPlan, in.VehicleTypes = &model.Plan{}, slices.Clone(in.VehicleTypes)
	for kind := range in.VehicleTypes {
		in.VehicleTypes[kind].Count = 0 // Each of the plan's routes has its vehicle, even if they are too many.
	}
	for index, van := range d.Vans {
		if van.Vehicle == v && !van.Out {
			in.InitialPlan.Routes, byName[vanName(index)] = append(in.InitialPlan.Routes, d.route(index, v.ID, van.regular)), index
		}
	}
	regular, err := model.NewProblem(&in)
	if err != nil {
		return err
	}
	// The routes that carry on none of the regular ones come last.
	named, _ := regular.Succeed(&model.Plan{Routes: routes})
	for _, route := range named.Routes {
		if van, ok := byName[route.Name]; ok {
			d.Vans[van].Visits = d.Problem.Tour(route).Visits
		} else {
			d.idleVan(v).Visits = d.Problem.Tour(route).Visits
		}
	}
	return nil
}
