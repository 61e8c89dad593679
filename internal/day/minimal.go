package day

import (
	"context"
	"fmt"
	"slices"

	"priori/internal/day/repair"
	"priori/model"
)

// repair changes the vans' routes so that they keep every rule, and says what it changed.
func (d *Day) repair(ctx context.Context, fleet fleet, options Options) error {
	err := d.repairWith(ctx, fleet, options)
	if err == nil && options.Hire && len(d.LostStops()) > 0 {
		fleet = fleet.withHired()
		err = d.repairWith(ctx, fleet, options)
		d.serveLargeOrders()
	}
	if err != nil {
		return err
	}
	d.explainRepair(fleet)
	return nil
}

func (d *Day) repairWith(ctx context.Context, fleet fleet, options Options) error {
	d.repairMinimally(ctx, fleet)
	if d.Repair == Free {
		if err := d.planAfresh(ctx, fleet, options); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// repairMinimally is the repair [Minimal].
func (d *Day) repairMinimally(ctx context.Context, fleet fleet) {
	d.clearRoutes()
	regular := make([]repair.Route, len(d.Vans))
	for i, van := range d.Vans {
		regular[i] = repair.Route{Vehicle: van.Vehicle, Visits: van.regular, Out: van.Out}
	}
	for van, route := range repair.Minimal(ctx, d.Problem, regular, repair.Spares{ByType: fleet.idle, Most: fleet.spares}) {
		if van == len(d.Vans) {
			d.addSpare(route.Vehicle)
		}
		d.Vans[van].Visits = route.Visits
	}
	d.locateStops()
}

// clearRoutes leaves the plan's vans with no visits, and no spare.
func (d *Day) clearRoutes() {
	d.Vans = slices.DeleteFunc(d.Vans, func(van Van) bool { return van.Spare })
	for i := range d.Vans {
		d.Vans[i].Visits = nil
	}
}

func (d *Day) addSpare(vehicle *model.Vehicle) {
	van := Van{Vehicle: vehicle, Spare: true}
	for number := 1; van.Name == "" || slices.ContainsFunc(d.Vans, func(other Van) bool { return other.Name == van.Name }); number++ {
		van.Name = fmt.Sprint("Spare ", number)
	}
	d.Vans = append(d.Vans, van)
}

// idleVan returns a van of this type that has no stop yet: one of the plan's, or else a new spare.
func (d *Day) idleVan(vehicle *model.Vehicle) *Van {
	i := slices.IndexFunc(d.Vans, func(van Van) bool { return van.Vehicle == vehicle && !van.Out && len(van.Visits) == 0 })
	if i < 0 {
		i = len(d.Vans)
		d.addSpare(vehicle)
	}
	return &d.Vans[i]
}

// LostStops returns those that are on no route, and have no skip cost to excuse that.
func (d *Day) LostStops() []int {
	return d.stopsWhere(func(s int) bool { return d.Stops[s].Van == NoVan && d.skipCost(s) == nil })
}

// skipCost returns what it costs to leave a stop out, or nil if it must be served, as a pinned one must.
func (d *Day) skipCost(stop int) *float64 {
	if d.pinned(stop) {
		return nil
	}
	return d.Problem.Instance.Customers[stop].SkipCost
}

func (d *Day) stopsWhere(holds func(stop int) bool) (stops []int) {
	for s := range d.Stops {
		if holds(s) {
			stops = append(stops, s)
		}
	}
	return stops
}

// serveLargeOrders gives each order that only its size keeps off every vehicle the largest one to itself, which then makes several trips.
func (d *Day) serveLargeOrders() {
	p := d.Problem
	for _, s := range d.LostStops() {
		location, _ := p.Location(p.Instance.Customers[s].Locations[0])
		alone := []model.Visit{{Customer: s, Location: location}}
		var largest *model.Vehicle
		for _, v := range p.Vehicles() {
			unfit := slices.ContainsFunc(v.Tour(alone).Violations("", 0), func(broken model.Violation) bool { return broken.Rule != model.RuleCapacity })
			if !unfit && (largest == nil || v.Limits[0] > largest.Limits[0]) {
				largest = v
			}
		}
		if largest != nil && p.Obstacle(s) != "" {
			d.idleVan(largest).Visits = alone
		}
	}
	d.locateStops()
}
