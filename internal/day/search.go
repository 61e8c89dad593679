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

// allowed is what a search has to work with.
type allowed struct {
	// stops are those that it plans. If partial is set, it may leave some out.
	stops   []int
	partial bool
	// spares are by vehicle type, and allSpares is their limit together.
	spares    []int
	allSpares int
	time      time.Duration
	// iterations is 0 for the usual number.
	iterations int64
}

// search improves the vans' routes.
func (d *Day) search(ctx context.Context, with allowed) error {
	if !slices.ContainsFunc(d.Vans, func(van Van) bool { return len(van.Visits) > 0 }) {
		return nil
	}
	in := *d.Problem.Instance
	vehicles := d.setFleet(&in, with.spares, with.allSpares)
	in.Customers, in.Partial, in.InitialPlan = make([]model.Customer, len(with.stops)), with.partial, &model.Plan{}
	for i, s := range with.stops {
		in.Customers[i] = d.Problem.Instance.Customers[s]
		in.Customers[i].Pinned = d.pinned(s)
	}
	for _, van := range d.Vans {
		if len(van.Visits) > 0 {
			in.InitialPlan.Routes = append(in.InitialPlan.Routes, d.initialRoute(van))
		}
	}
	options := solver.DefaultOptions()
	options.Exact, options.Threads = false, 1
	options.TimeLimit, options.Iterations = with.time, cmp.Or(with.iterations, freeSteps*int64(len(in.Customers)))
	result, err := solver.Solve(ctx, &in, options)
	if err != nil || result.Plan == nil {
		return err
	}
	tours := make([]*model.Tour, len(result.Plan.Routes))
	for i, route := range result.Plan.Routes {
		route.VehicleType = vehicles[route.VehicleType].ID
		tours[i] = d.Problem.Tour(route)
	}
	d.handOut(tours)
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
		counts[d.searchType(v, true)] += spares[kind]
	}
	add := func(v *model.Vehicle, spare bool) {
		const mostTypes = 256 // the model's limit
		t := types[slices.Index(d.Problem.Vehicles(), v)]
		if t.ID = d.searchType(v, spare); !spare {
			t.FixedCost = 0
		}
		if t.Count = counts[t.ID]; t.Count > 0 && vehicles[t.ID] == nil && len(vehicles) < mostTypes {
			in.VehicleTypes, vehicles[t.ID] = append(in.VehicleTypes, t), v
		}
	}
	// The types that are in use come first, in case there is no room for all.
	for _, van := range d.Vans {
		add(van.Vehicle, van.Spare)
	}
	for _, v := range d.Problem.Vehicles() {
		add(v, true)
	}
	return vehicles
}

// initialRoute returns a van's route as the search takes it.
func (d *Day) initialRoute(van Van) model.Route {
	in, route := d.Problem.Instance, model.Route{VehicleType: d.searchType(van.Vehicle, van.Spare)}
	for _, visit := range van.Visits {
		route.Stops = append(route.Stops, model.Stop{Customer: in.Customers[visit.Customer].ID, Location: in.Locations[visit.Location].ID})
	}
	return route
}
