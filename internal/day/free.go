package day

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"priori/internal/base/routenames"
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
	served := d.servedStops()
	err := d.search(ctx, allowed{d.stopsToSearch(), true, spares, max(0, fleet.spares)}, options)
	dropsPin := slices.ContainsFunc(served, func(s int) bool { return d.pinned(s) && d.Stops[s].Van == NoVan })
	if err != nil || !dropsPin && len(d.Vans)-len(fleet.out) <= max(0, fleet.spares) {
		return err
	}
	// The solver cannot be told two things: to leave out others before a pinned stop, and a limit on the spares
	// of several types together. It has got one wrong, so it gets only the stops and the spares of the minimal repair.
	d.Vans = minimal
	d.locateStops()
	clear(spares)
	for _, van := range d.Vans[len(fleet.out):] {
		spares[slices.Index(d.Problem.Vehicles(), van.Vehicle)]++
	}
	return d.search(ctx, allowed{served, false, spares, len(d.Vans) - len(fleet.out)}, options)
}

// allowed is what a search has to work with.
type allowed struct {
	// stops are those that it plans. If partial is set, it may leave some out.
	stops   []int
	partial bool
	// spares are by vehicle type, and allSpares is their limit together.
	spares    []int
	allSpares int
}

// search improves the vans' routes.
func (d *Day) search(ctx context.Context, with allowed, given Options) error {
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
	options.TimeLimit, options.Iterations = cmp.Or(given.TimeLimit, freeTime), cmp.Or(given.Iterations, freeSteps*int64(len(in.Customers)))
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

// stopsToSearch returns all but the pinned stops for which their van has no place.
func (d *Day) stopsToSearch() []int {
	return d.stopsWhere(func(s int) bool { return d.Stops[s].Van != NoVan || !d.pinned(s) })
}

func (d *Day) servedStops() []int {
	return d.stopsWhere(func(s int) bool { return d.Stops[s].Van != NoVan })
}

// pinned reports whether a stop must stay on its regular van. A pin means nothing if the plan gives it none.
func (d *Day) pinned(stop int) bool {
	return d.Problem.Instance.Customers[stop].Pinned && d.Stops[stop].RegularVan != NoVan
}

// initialRoute returns a van's route as the search takes it.
func (d *Day) initialRoute(van Van) model.Route {
	in, route := d.Problem.Instance, model.Route{VehicleType: d.searchType(van.Vehicle, van.Spare)}
	for _, visit := range van.Visits {
		route.Stops = append(route.Stops, model.Stop{Customer: in.Customers[visit.Customer].ID, Location: in.Locations[visit.Location].ID})
	}
	return route
}

// handOut gives the vans new routes. Each goes to the driver whose regular stops it has most of, among those who have its type of vehicle.
func (d *Day) handOut(tours []*model.Tour) {
	d.clearRoutes()
	routes, names := make([]routenames.Route, len(tours)), make([]string, len(d.Vans))
	for van := range names {
		names[van] = strconv.Itoa(van)
	}
	for i, tour := range tours {
		routes[i].Shared = map[int]int{}
		for _, visit := range tour.Visits {
			if van := d.Stops[visit.Customer].RegularVan; d.pinned(visit.Customer) {
				routes[i].Shared[van] += len(d.Stops) // A pin outweighs all other stops together.
			} else if van != NoVan {
				routes[i].Shared[van]++
			}
		}
	}
	vans := routenames.Match(routes, names, func(route, van int) bool { return d.Vans[van].Vehicle == tours[route].Vehicle && !d.Vans[van].Out })
	for i, van := range vans {
		if van != routenames.None {
			d.Vans[van].Visits = tours[i].Visits
		}
	}
	for i, van := range vans {
		if van == routenames.None {
			d.idleVan(tours[i].Vehicle).Visits = tours[i].Visits
		}
	}
	d.locateStops()
}
