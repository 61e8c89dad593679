package day

import (
	"encoding/json"
	"slices"
	"strings"
	"sync"

	"priori/internal/base/message"
	"priori/model"
)

// Move is a regular stop that has another driver today. From and To are as in [Day.Name].
type Move struct {
	Customer string `json:"customer"`
	From     string `json:"from"`
	To       string `json:"to"`
	Reason   string `json:"reason"`
	// Code and Values are those of the reason.
	Code   string       `json:"code,omitempty"`
	Values model.Values `json:"values,omitempty"`
}

func (d *Day) leaveOut(stop int, why message.Message) {
	d.Unserved = append(d.Unserved, model.Unserved{Customer: d.Stops[stop].Customer, Reason: why.Text, Code: string(why.Code), Values: d.withCustomer(stop, model.Values(why.Values))})
}

// withCustomer puts a stop's customer into a message's values, where the model has put the id that the day gave to a further stop.
func (d *Day) withCustomer(stop int, values model.Values) model.Values {
	own, _ := json.Marshal(d.Problem.Instance.Customers[stop].ID) // Text always marshals.
	customer, _ := json.Marshal(d.Stops[stop].Customer)
	return model.Values(strings.ReplaceAll(string(values), `"customer":`+string(own), `"customer":`+string(customer)))
}

// explainSkipping lists who the repair [None] leaves out: whoever has no regular van today.
func (d *Day) explainSkipping(plan *model.Plan) {
	planned := map[string]message.Shown{}
	for _, left := range plan.Unserved {
		planned[left.Customer] = cause(reasonOf(left))
	}
	for s, stop := range d.Stops {
		switch {
		case stop.New:
			d.leaveOut(s, message.New("new_customer_not_added", "it is new, and repair=none adds no stop"))
		case stop.RegularVan == NoVan:
			d.leaveOut(s, message.New("not_in_plan", "it is on no route{cause}", planned[stop.Customer]))
		case stop.Van == NoVan:
			d.leaveOut(s, message.New("route_out_and_not_moved", "route {route} is out, and repair=none moves no stop", d.Label(stop.RegularVan)))
		}
	}
}

func reasonOf(left model.Unserved) message.Message {
	return message.Message{Code: message.Code(left.Code), Values: string(left.Values), Text: left.Reason}
}

// cause is an argument that ends another message with this one, if there is one.
func cause(m message.Message) message.Shown {
	if m.Text == "" {
		return message.Shown{}
	}
	return message.As(m, ": "+m.Text)
}

// explainRepair lists who a repair has moved or left out, and why, and warns of what else it has changed.
func (d *Day) explainRepair(fleet fleet) {
	// A plan with no routes leaves out everyone, and so has the reason of each stop that no vehicle can serve even by itself.
	obstacles := sync.OnceValue(func() []model.Unserved { return d.Problem.Check(&model.Plan{}).Plan.Unserved })
	for s, stop := range d.Stops {
		switch {
		case stop.Van == NoVan && d.Problem.Obstacle(s) != "":
			d.leaveOut(s, reasonOf(obstacles()[s]))
		case stop.Van == NoVan:
			d.leaveOut(s, d.whyUnserved(s, fleet))
		case stop.RegularVan != NoVan && stop.RegularVan != stop.Van:
			why := d.whyMoved(s)
			d.Moved = append(d.Moved, Move{stop.Customer, d.Name(stop.RegularVan), d.Name(stop.Van), why.Text, string(why.Code), d.withCustomer(s, model.Values(why.Values))})
		}
	}
	for van := range d.Vans {
		if d.Vans[van].Spare {
			d.warn("spare_goes_out", "route {route} is not in the plan: it needs a spare vehicle and a driver", d.Label(van))
		} else if d.Repair == Minimal {
			d.warnOfChanges(van)
		}
	}
}

func (d *Day) whyMoved(stop int) message.Message {
	regular := d.Stops[stop].RegularVan
	switch {
	case d.Vans[regular].Out:
		return message.New("route_out", "route {route} is out", d.Label(regular))
	case d.Repair == Free:
		return message.New("planned_afresh", "the day was planned afresh")
	}
	others := slices.DeleteFunc(slices.Clone(d.Vans[regular].Visits), func(v model.Visit) bool { return d.Stops[v.Customer].RegularVan == regular })
	switch broken := d.ruleBrokenOnRegularRoute(stop); {
	case broken.Code == "":
		return message.New("needed_on_other_route", "the route that it joins would break a rule without it")
	case len(others) > 0:
		return message.New("made_way", "route {route} takes {customers:some} today, and with this stop too, {cause}", d.Label(regular), d.customersOf(others), broken)
	default:
		return message.New("would_break_rule", "with it on route {route}, {cause}", d.Label(regular), broken)
	}
}

// ruleBrokenOnRegularRoute names the first rule, if any, that a stop would break in its usual place on its route as that is today.
func (d *Day) ruleBrokenOnRegularRoute(s int) message.Message {
	stop := d.Stops[s]
	van := d.Vans[stop.RegularVan]
	at := slices.IndexFunc(van.Visits, func(v model.Visit) bool {
		return d.Stops[v.Customer].RegularVan == stop.RegularVan && d.Stops[v.Customer].position > stop.position
	})
	if at < 0 {
		at = len(van.Visits)
	}
	broken := van.Vehicle.Tour(slices.Insert(slices.Clone(van.Visits), at, model.Visit{Customer: s, Location: stop.location})).Violations("", stop.RegularVan)
	if len(broken) == 0 {
		return message.Message{}
	}
	return message.Message{Code: message.Code(broken[0].Code), Values: string(broken[0].Values), Text: broken[0].Message}
}

func (d *Day) whyUnserved(stop int, fleet fleet) message.Message {
	regular, price := d.Stops[stop].RegularVan, d.skipCost(stop)
	switch {
	case d.pinned(stop) && d.Vans[regular].Out:
		return message.New("pinned_route_out", "it is pinned to route {route}, which is out", d.Label(regular))
	case d.pinned(stop):
		return message.New("pinned_route_full_today", "it is pinned to route {route}, which has no place for it{cause}", d.Label(regular), cause(d.ruleBrokenOnRegularRoute(stop)))
	case price != nil:
		return message.New("skipped_at_cost", "left out at its skip_cost of {skip_cost} an order", *price)
	}
	able, roomy := false, false
	for _, van := range d.Vans {
		if !van.Out && van.Vehicle.May(stop) {
			able, roomy = true, roomy || d.hasRoom(van, stop)
		}
	}
	spares := message.New("no_suitable_spare", "no vehicle that could take it is to spare")
	if fleet.spares <= 0 {
		spares = message.New("no_spare", "no further vehicle can go out")
	}
	switch {
	case !able:
		return message.New("no_suitable_vehicle_today", "no vehicle that goes out may serve it, and {spares}", spares)
	case !roomy:
		return message.New("no_room_today", "no vehicle that may serve it has room left for its load, and {spares}", spares)
	}
	return message.New("no_feasible_place_today", "a vehicle has room for its load, but no place was found that keeps the route's other rules, and {spares}", spares)
}

// hasRoom reports whether a van could set out with one more stop's loads.
func (d *Day) hasRoom(van Van, stop int) bool {
	for kind, load := range d.Problem.Amounts(stop) {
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
	var previous *Stop
	for _, visit := range d.Vans[van].Visits {
		stop, locations := &d.Stops[visit.Customer], d.Problem.Instance.Locations
		if stop.RegularVan != van {
			continue
		}
		if previous != nil && previous.position > stop.position {
			d.warn("stops_reordered", "route {route}: to keep the rules, customer {customer:q} comes before {next:q} today", d.Label(van), previous.Customer, stop.Customer)
		}
		if visit.Location != stop.location {
			d.warn("other_location_today", "route {route}: to keep the rules, customer {customer:q} is served at {location:q} today, not at {usual_location:q}",
				d.Label(van), stop.Customer, locations[visit.Location].ID, locations[stop.location].ID)
		}
		previous = stop
	}
}
