package day

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"priori/model"
)

// emptyDay returns an instance with no customers and no locations yet. It is a copy
// without what a known day lacks, so that any other field holds for the day too.
func emptyDay(given *model.Instance) *model.Instance {
	in := *given
	in.Customers, in.Locations, in.Distances, in.Durations = nil, nil, nil, nil
	in.DayTypes, in.DaySpread, in.Fleet.OverloadRisk, in.Fleet.LateRisk = nil, 0, 0, 0
	in.InitialPlan, in.MoveCost = nil, 0
	in.Fleet.UseAll, in.Partial = false, true // A van may stay in, and an order may be left out.
	return &in
}

// newPlace is a location that the instance does not have, and the index of the first order there.
type newPlace struct {
	model.Location
	order int
}

// makeProblem sets the day's stops and its problem. That has only the locations that today can call for, and the new ones come last.
func (r *Dispatcher) makeProblem(ctx context.Context, d *Day, orders []stopOrder, roads Roads) error {
	given, in := r.p.Instance, emptyDay(r.p.Instance)
	places := r.placeNewCustomers(orders)
	r.addCustomers(d, in, orders)
	kept := locationsOf(r.p, in.Customers)
	in.Locations = make([]model.Location, 0, len(kept)+len(places))
	for _, l := range kept {
		in.Locations = append(in.Locations, given.Locations[l])
	}
	for _, place := range places {
		in.Locations = append(in.Locations, place.Location)
	}
	in.Distances, in.Durations = submatrix(given.Distances, kept, len(places)), submatrix(given.Durations, kept, len(places))
	var err error
	d.Problem, err = model.NewProblem(in)
	if err == nil && len(places) > 0 && (in.Distances != nil || in.Durations != nil) {
		if err = d.measure(ctx, r.p, in, len(kept), roads); err == nil {
			d.Problem, err = model.NewProblem(in)
		}
	}
	if err != nil {
		return inRequest(err, orders, len(kept), places)
	}
	d.warnOfProblem(r.p, places)
	return nil
}

// placeNewCustomers gives a location to each stop that needs a new one and has only coordinates, and returns those locations.
func (r *Dispatcher) placeNewCustomers(orders []stopOrder) (places []newPlace) {
	taken, first := map[string]bool{}, map[string]model.Location{}
	for i := range orders {
		o := &orders[i]
		if !o.needsNewPlace(r.p) || o.Location != "" {
			continue
		}
		earlier, again := first[o.Customer]
		if again && !apart(earlier, o.coordinates("")) {
			o.Location = earlier.ID
			continue
		}
		o.Location = unusedID(o.Customer, "new", func(id string) bool { _, known := r.p.Location(id); return known || taken[id] })
		taken[o.Location], places = true, append(places, newPlace{o.coordinates(o.Location), o.indices[0]})
		if !again {
			first[o.Customer] = o.coordinates(o.Location)
		}
	}
	return places
}

// unusedID returns the first of "id", "id (mark)", "id (mark 2)" and so on that is not used.
func unusedID(id, mark string, used func(string) bool) string {
	next := id
	for number := 1; used(next); number++ {
		if next = fmt.Sprintf("%s (%s %d)", id, mark, number); number == 1 {
			next = fmt.Sprintf("%s (%s)", id, mark)
		}
	}
	return next
}

// addCustomers gives the day its stops, and the instance a customer for each. A customer's further stops have ids of their own.
func (r *Dispatcher) addCustomers(d *Day, in *model.Instance, orders []stopOrder) {
	d.Stops, in.Customers = make([]Stop, len(orders)), make([]model.Customer, len(orders))
	taken := make(map[string]bool, len(orders))
	for i := range orders {
		taken[orders[i].Customer] = true
	}
	for i := range orders {
		o := &orders[i]
		d.Stops[i] = Stop{Customer: o.Customer, Orders: o.indices, RegularVan: NoVan, New: o.usual == nil, Estimated: o.estimated()}
		in.Customers[i] = o.customer(*cmp.Or(o.usual, &r.newcomer), d.Type.DemandFactor, r.hasDemands)
		in.Customers[i].ID = o.Customer
		if o.number > 1 {
			in.Customers[i].ID = unusedID(o.Customer, fmt.Sprint("stop ", o.number), func(id string) bool { return taken[id] })
			taken[in.Customers[i].ID] = true
		}
	}
	r.warnOfGuesses(d, orders)
}

// locationsOf returns the depot, then the other starts and ends, and then those locations of a problem that these customers have.
func locationsOf(p *model.Problem, customers []model.Customer) []int {
	var kept []int
	seen := make(map[int]bool, len(customers))
	keep := func(l int) {
		if l >= 0 && !seen[l] {
			seen[l], kept = true, append(kept, l)
		}
	}
	keep(p.Depot())
	for _, v := range p.Vehicles() {
		keep(v.From)
		keep(v.To)
	}
	if locations := p.Instance.Locations; locations[p.Depot()].Lat == nil {
		// Beside a matrix, one location with lat and lon is enough to make the units those of a map.
		keep(slices.IndexFunc(locations, func(l model.Location) bool { return l.Lat != nil }))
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
func inRequest(err error, orders []stopOrder, known int, places []newPlace) error {
	faults, _ := errors.AsType[model.Faults](err)
	for i, fault := range faults {
		steps := strings.SplitN(fault.Pointer+"///", "/", 4)
		index, notIndex := strconv.Atoi(steps[2])
		rest := strings.TrimRight("/"+steps[3], "/")
		switch {
		case notIndex == nil && steps[1] == "customers":
			faults[i].Pointer = pointerTo(orders[index].indices[0], rest)
		case notIndex == nil && steps[1] == "locations" && index >= known:
			faults[i].Pointer = pointerTo(places[index-known].order, rest)
		default:
			faults[i].Pointer = "/orders"
		}
	}
	return err
}
