package day

import (
	"fmt"
	"slices"
	"strings"

	"priori/model"
)

// explain lists who a repair has moved or left out, and why, and warns of what else it has changed.
func (d *Day) explain(out outage) {
	for c, van := range d.VanOf() {
		switch home := d.Calls[c].Home; {
		case van == NoVan:
			d.leaveOut(c, d.whyUnserved(c, out))
		case home != NoVan && home != van:
			d.Moved = append(d.Moved, Move{d.id(c), d.Name(home), d.Name(van), d.whyMoved(c)})
		}
	}
	for van := range d.Vans {
		if d.Vans[van].Spare {
			d.warn("route %s is not in the plan: it needs a spare vehicle and a driver", d.Label(van))
		} else if d.Repair == Minimal {
			d.warnOfChanges(van)
		}
	}
}

func (d *Day) whyMoved(customer int) string {
	home := d.Calls[customer].Home
	switch {
	case d.Vans[home].Out:
		return fmt.Sprintf("route %s is out", d.Label(home))
	case d.Repair == Free:
		return "the day was planned afresh"
	}
	var guests []string
	for _, visit := range d.Vans[home].Visits {
		if d.Calls[visit.Customer].Home != home {
			guests = append(guests, d.id(visit.Customer))
		}
	}
	trouble := d.troubleAtHome(customer)
	switch {
	case trouble == "":
		return "the route that it joins would break a rule without it"
	case guests != nil:
		return fmt.Sprintf("route %s takes %s today, and with this stop too, %s", d.Label(home), some(guests), trouble)
	}
	return fmt.Sprintf("with it on route %s, %s", d.Label(home), trouble)
}

// troubleAtHome names the first rule that a regular stop would break in its usual place on its route as that is today.
func (d *Day) troubleAtHome(customer int) string {
	call := d.Calls[customer]
	van := d.Vans[call.Home]
	at := slices.IndexFunc(van.Visits, func(v model.Visit) bool {
		return d.Calls[v.Customer].Home == call.Home && d.Calls[v.Customer].rank > call.rank
	})
	if at < 0 {
		at = len(van.Visits)
	}
	broken := van.Vehicle.Tour(slices.Insert(slices.Clone(van.Visits), at, model.Visit{Customer: customer, Location: call.location})).Violations("", call.Home)
	if len(broken) == 0 {
		return ""
	}
	return strings.TrimPrefix(broken[0].Message, "route : ")
}

func (d *Day) whyUnserved(customer int, out outage) string {
	p, home := d.Problem, d.Calls[customer].Home
	price := p.Instance.Customers[customer].SkipCost
	switch obstacle := p.Obstacle(customer); {
	case obstacle != "":
		return obstacle
	case d.pinned(customer) && d.Vans[home].Out:
		return fmt.Sprintf("it is pinned to route %s, which is out", d.Label(home))
	case d.pinned(customer):
		return fmt.Sprintf("it is pinned to route %s, which has no place for it%s", d.Label(home), after(": ", d.troubleAtHome(customer)))
	case price != nil:
		return fmt.Sprintf("left out at its skip_cost of %v an order", *price)
	}
	able, roomy := false, false
	for _, van := range d.Vans {
		if !van.Out && van.Vehicle.May(customer) {
			able, roomy = true, roomy || d.hasRoom(van, customer)
		}
	}
	spare := "no vehicle that could take it is to spare"
	if out.spares <= 0 {
		spare = "no further vehicle can go out"
	}
	switch {
	case !able:
		return "no vehicle that goes out may serve it, and " + spare
	case !roomy:
		return "no vehicle that may serve it has room left for its load, and " + spare
	}
	return "a vehicle has room for its load, but no place was found that keeps the route's other rules, and " + spare
}

func after(separator, text string) string {
	if text == "" {
		return ""
	}
	return separator + text
}

// hasRoom reports whether a van could set out with one more customer's loads.
func (d *Day) hasRoom(van Van, customer int) bool {
	for kind, load := range d.Problem.Amounts(customer) {
		for _, visit := range van.Visits {
			load += d.Problem.Amounts(visit.Customer)[kind]
		}
		if load > van.Vehicle.Limits[kind] {
			return false
		}
	}
	return true
}

// warnOfChanges tells a driver of regular stops that are out of their order, or at another of their locations.
func (d *Day) warnOfChanges(van int) {
	var previous *model.Visit
	for _, visit := range d.Vans[van].Visits {
		call, locations := d.Calls[visit.Customer], d.Problem.Instance.Locations
		if call.Home != van {
			continue
		}
		if previous != nil && d.Calls[previous.Customer].rank > call.rank {
			d.warn("route %s: to keep the rules, customer %q comes before %q today", d.Label(van), d.id(previous.Customer), d.id(visit.Customer))
		}
		if visit.Location != call.location {
			d.warn("route %s: to keep the rules, customer %q is served at %q today, not at %q", d.Label(van), d.id(visit.Customer), locations[visit.Location].ID, locations[call.location].ID)
		}
		previous = &visit
	}
}
