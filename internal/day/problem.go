package day

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"priori/model"
)

// state makes the day's problem. It has only the locations that today can call for, and the new ones come last.
func (d *Day) state(ctx context.Context, p *model.Problem, orders []order, roads Roads) error {
	given := p.Instance
	in := &model.Instance{Name: given.Name, Depot: given.Depot, Metric: given.Metric, Fleet: given.Fleet, VehicleTypes: given.VehicleTypes, Partial: true}
	in.Fleet.OverloadRisk, in.Fleet.LateRisk, in.Fleet.UseAll = 0, 0, false
	places, placed := d.addCustomers(p, in, orders)
	kept := locationsOf(p, in.Customers)
	for _, l := range kept {
		in.Locations = append(in.Locations, given.Locations[l])
	}
	in.Locations = append(in.Locations, places...)
	in.Distances, in.Durations = submatrix(given.Distances, kept, len(places)), submatrix(given.Durations, kept, len(places))
	var err error
	d.Problem, err = model.NewProblem(in)
	if err == nil && len(places) > 0 && (in.Distances != nil || in.Durations != nil) {
		if err = d.measure(ctx, p, in, len(kept), roads); err == nil {
			d.Problem, err = model.NewProblem(in)
		}
	}
	if err != nil {
		return inRequest(err, orders, len(kept), placed)
	}
	// What the instance was warned of when it was read is not said again every morning.
	for _, warning := range d.Problem.Warnings {
		names := func(l model.Location) bool { return strings.Contains(warning, strconv.Quote(l.ID)) }
		if slices.ContainsFunc(places, names) || strings.Contains(warning, "capacities") && !slices.Contains(p.Warnings, warning) {
			d.Warnings = append(d.Warnings, warning)
		}
	}
	return nil
}

// addCustomers gives an instance today's customers. It returns the new locations, and the order behind each.
func (d *Day) addCustomers(p *model.Problem, in *model.Instance, orders []order) (places []model.Location, placed []order) {
	// A demand that was left out is 1.
	realDemands := slices.ContainsFunc(p.Instance.Customers, func(c model.Customer) bool { return c.Demand != 1 })
	newcomer, taken := typical(p.Instance), map[string]bool{}
	var elsewhere, noDemand, noService []string
	for _, o := range orders {
		d.Calls = append(d.Calls, Call{Home: NoVan, New: o.usual == nil, Estimated: o.Demand == nil})
		if o.usual != nil {
			in.Customers = append(in.Customers, o.customer(*o.usual, d.Type.DemandFactor, realDemands))
			if o.elsewhere(p) {
				elsewhere = append(elsewhere, o.Customer)
			}
			continue
		}
		if o.Location == "" {
			o.Location = freshID(p, o.Customer, taken)
			places, placed = append(places, model.Location{ID: o.Location, X: o.X, Y: o.Y, Lat: o.Lat, Lon: o.Lon}), append(placed, o)
		}
		in.Customers = append(in.Customers, o.customer(newcomer, d.Type.DemandFactor, realDemands))
		if o.Demand == nil && realDemands {
			noDemand = append(noDemand, o.Customer)
		}
		if o.ServiceTime == nil && newcomer.ServiceTime > 0 {
			noService = append(noService, o.Customer)
		}
	}
	if elsewhere != nil {
		d.warn("the orders of %s have coordinates that are not the customer's, and are served at the usual place; for another, give the order a new name", some(elsewhere))
	}
	if noDemand != nil {
		d.warn("new and with no demand, so taken to order a typical %.4g: %s", d.Type.DemandFactor*newcomer.Demand, some(noDemand))
	}
	if noService != nil {
		d.warn("new and with no service_time, so taken to need a typical %s: %s", p.FormatDuration(newcomer.ServiceTime), some(noService))
	}
	return places, placed
}

// freshID returns an id for a new customer's location: its own, if no location has that.
func freshID(p *model.Problem, id string, taken map[string]bool) string {
	for {
		if _, known := p.Location(id); !known && !taken[id] {
			taken[id] = true
			return id
		}
		id += " (new)"
	}
}

// locationsOf returns the depot, then the other starts and ends, and then those locations of a problem that these customers have.
func locationsOf(p *model.Problem, customers []model.Customer) []int {
	var kept []int
	seen := map[int]bool{model.Nowhere: true}
	keep := func(l int) {
		if !seen[l] {
			seen[l], kept = true, append(kept, l)
		}
	}
	keep(p.Depot())
	for _, v := range p.Vehicles() {
		keep(v.From)
		keep(v.To)
	}
	for _, c := range customers {
		for _, id := range c.Locations {
			if l, known := p.Location(id); known {
				keep(l)
			}
		}
	}
	return kept
}

// submatrix returns some rows and columns of a matrix, and then so many more of zeros.
func submatrix(m model.Matrix, kept []int, more int) model.Matrix {
	if m == nil {
		return nil
	}
	part := make(model.Matrix, len(kept)+more)
	for i := range part {
		part[i] = make([]float64, len(part))
	}
	for i, from := range kept {
		for j, to := range kept {
			part[i][j] = m[from][to]
		}
	}
	return part
}

// inRequest points the faults of the day's instance at the orders that caused them.
func inRequest(err error, orders []order, known int, placed []order) error {
	faults, _ := errors.AsType[model.Faults](err)
	for i, fault := range faults {
		steps := strings.SplitN(fault.Pointer+"///", "/", 4)
		index, notIndex := strconv.Atoi(steps[2])
		rest := strings.TrimRight("/"+steps[3], "/")
		switch {
		case notIndex == nil && steps[1] == "customers":
			faults[i].Pointer = fmt.Sprintf("/orders/%d%s", orders[index].line, rest)
		case notIndex == nil && steps[1] == "locations" && index >= known:
			faults[i].Pointer = fmt.Sprintf("/orders/%d%s", placed[index-known].line, rest)
		default:
			faults[i].Pointer = "/orders"
		}
	}
	return err
}
