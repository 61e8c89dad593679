package day

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"priori/internal/day/repair"
	"priori/model"
	"priori/solver"
)

// repairMinimally is the repair [Minimal].
func (d *Day) repairMinimally(ctx context.Context, out outage) {
	var regular []repair.Route
	for _, van := range d.Vans {
		regular = append(regular, repair.Route{Vehicle: van.Vehicle, Visits: van.Visits, Out: van.Out})
	}
	for van, route := range repair.Minimal(ctx, d.Problem, regular, repair.Spares{ByType: out.idle, Most: out.spares}) {
		if van == len(d.Vans) {
			d.addSpare()
		}
		d.Vans[van].Vehicle, d.Vans[van].Visits = route.Vehicle, route.Visits
	}
}

func (d *Day) addSpare() {
	van := Van{Spare: true}
	for number := 1; van.Name == "" || slices.ContainsFunc(d.Vans, func(other Van) bool { return other.Name == van.Name }); number++ {
		van.Name = fmt.Sprint("Spare ", number)
	}
	d.Vans = append(d.Vans, van)
}

// A free day's search takes freeSteps for each order, unless freeTime is over first.
const freeSteps, freeTime = 250, 5 * time.Second

// planAfresh is the repair [Free]. It starts from the routes of a minimal repair, so it serves as many and costs no more.
func (d *Day) planAfresh(ctx context.Context, out outage, given Options) error {
	in := d.freeInstance(out)
	if len(in.InitialPlan.Routes) == 0 {
		return nil
	}
	options := solver.DefaultOptions()
	options.Exact, options.Seed, options.Threads = false, given.Seed, cmp.Or(given.Threads, 1)
	options.TimeLimit, options.Iterations = cmp.Or(given.TimeLimit, freeTime), cmp.Or(given.Iterations, freeSteps*int64(len(in.Customers)))
	result, err := solver.Solve(ctx, in, options)
	if err != nil || result.Plan == nil {
		return err
	}
	// The solver names each route for the van that it shares most with.
	d.Vans = slices.DeleteFunc(d.Vans, func(van Van) bool { return van.Spare })
	byName := map[string]int{}
	for van := range d.Vans {
		d.Vans[van].Visits = nil
		if !d.Vans[van].Out {
			byName[freeName(van)] = van
		}
	}
	var unnamed []model.Route
	for _, route := range result.Plan.Routes {
		if van, named := byName[route.Name]; named {
			d.assign(van, route)
		} else {
			unnamed = append(unnamed, route)
		}
	}
	for _, route := range unnamed {
		d.assign(d.idleVan(route.VehicleType), route)
	}
	return nil
}

// freeName tells a van's route from any that the solver numbers.
func freeName(van int) string { return fmt.Sprint("van ", van) }

func (d *Day) assign(van int, route model.Route) {
	tour := d.Problem.Tour(route)
	d.Vans[van].Vehicle, d.Vans[van].Visits = tour.Vehicle, tour.Visits
}

// idleVan returns a van that has no stop yet: a regular one, of this type if it can be, or else a new spare.
func (d *Day) idleVan(vehicleType string) int {
	for _, anyType := range [...]bool{false, true} {
		if van := slices.IndexFunc(d.Vans, func(v Van) bool { return !v.Out && v.Visits == nil && (anyType || v.Vehicle.ID == vehicleType) }); van >= 0 {
			return van
		}
	}
	d.addSpare()
	return len(d.Vans) - 1
}

// freeInstance is the day's with the fleet that is left, and the vans' routes as its initial plan.
func (d *Day) freeInstance(out outage) *model.Instance {
	p := d.Problem
	in, counts, drivers := *p.Instance, make([]int, len(out.idle)), max(0, out.spares)
	for kind, idle := range out.idle {
		counts[kind] = max(0, min(idle, out.spares))
	}
	in.InitialPlan = &model.Plan{}
	for index, van := range d.Vans {
		if kind, _ := p.Vehicle(van.Vehicle.ID); !van.Out && !van.Spare {
			counts[kind]++
			drivers++
		}
		route := model.Route{Name: freeName(index), VehicleType: van.Vehicle.ID}
		if van.Spare {
			route.Name = van.Name
		}
		for _, visit := range van.Visits {
			route.Stops = append(route.Stops, model.Stop{Customer: d.id(visit.Customer), Location: in.Locations[visit.Location].ID})
		}
		if route.Stops != nil {
			in.InitialPlan.Routes = append(in.InitialPlan.Routes, route)
		}
	}
	in.Customers, in.VehicleTypes = d.freeCustomers(), nil
	if len(p.Instance.VehicleTypes) == 0 {
		in.Fleet.Vehicles = counts[0]
		return &in
	}
	in.Fleet.Drivers = drivers
	for kind, t := range p.Instance.VehicleTypes {
		if t.Count = counts[kind]; t.Count > 0 {
			in.VehicleTypes = append(in.VehicleTypes, t)
		}
	}
	return &in
}

// freeCustomers leaves out the pinned ones for whom their van has no place, and frees those who have no van to be pinned to.
func (d *Day) freeCustomers() (customers []model.Customer) {
	for c, van := range d.VanOf() {
		customer := d.Problem.Instance.Customers[c]
		customer.Pinned = d.pinned(c)
		if van != NoVan || !customer.Pinned {
			customers = append(customers, customer)
		}
	}
	return customers
}

func (d *Day) pinned(customer int) bool {
	return d.Problem.Instance.Customers[customer].Pinned && d.Calls[customer].Home != NoVan
}

// VanOf returns each customer's van, or [NoVan].
func (d *Day) VanOf() []int {
	vans := slices.Repeat([]int{NoVan}, len(d.Calls))
	for index, van := range d.Vans {
		for _, visit := range van.Visits {
			vans[visit.Customer] = index
		}
	}
	return vans
}
