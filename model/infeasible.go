package model

import (
	"cmp"
	"fmt"
	"slices"

	"priori/internal/base/message"
	"priori/internal/base/numeric/shortest"
	"priori/internal/base/numeric/tolerance"
)

// mostForQuadraticChecks is the most locations or customers for the checks that take quadratic
// time. Past it, they are left to the search.
const mostForQuadraticChecks = 5000

// Obstacles returns the reasons, short of a search, why no plan can keep every rule.
func (p *Problem) Obstacles() Faults {
	var faults Faults
	if in := p.Instance; in.Fleet.UseAll && in.Fleet.Vehicles > len(in.Customers) {
		faults.add("/fleet/vehicles", "use_all_with_too_few_customers", "use_all asks for {vehicles} routes, none empty, but there are only {customers} customers", in.Fleet.Vehicles, len(in.Customers))
	}
	for customer, reasons := range p.obstacles() {
		for i := 0; i < len(reasons) && !p.optional(customer); i++ {
			faults.addMessage(reasons[i].Pointer, reasons[i].message())
		}
	}
	if !p.Instance.Partial {
		p.checkTotals(&faults)
		p.checkSkilledTotals(&faults)
	}
	return faults
}

// Obstacle says why no vehicle can serve a customer even by itself, or returns "".
func (p *Problem) Obstacle(customer int) string {
	if faults := p.obstacles()[customer]; faults != nil {
		return faults[0].Message
	}
	return ""
}

// none is the reason where nothing is in the way.
var none message.Message

// findObstacles says, by customer, why no vehicle can serve it, if none can.
func (p *Problem) findObstacles() []Faults {
	// A message names the obstacles of so many vehicle types.
	const shown = 4
	obstacles, reach := make([]Faults, len(p.Instance.Customers)), newReach(p)
	for i, c := range p.Instance.Customers {
		var reasons message.List
		served := slices.ContainsFunc(p.vehicles, func(v *Vehicle) bool {
			skill, lacking := v.lacks(i)
			if lacking {
				reasons = append(reasons, message.New("vehicle_lacks_skill", "{vehicle_type} lacks the skill {skill:q}", v.name(), skill))
				return false
			}
			load, way := p.tooHeavy(i, v), reach.obstacle(i, v)
			if v.ID == "" {
				p.addObstacles(&obstacles[i], i, load, way)
			} else if reason := cmp.Or(load, way); reason != none {
				reasons = append(reasons, message.New("vehicle_type_cannot_serve", "for {vehicle_type}, {reason}", v.name(), reason))
			}
			return load == none && way == none
		})
		if !served && reasons != nil {
			obstacles[i].add(fmt.Sprintf("/customers/%d", i), "no_vehicle_can_serve", "no vehicle can serve customer {customer:q}: {reasons}", c.ID, reasons[:min(len(reasons), shown)])
		}
	}
	return obstacles
}

// addObstacles adds the reasons why a fleet of one kind cannot serve a customer.
func (p *Problem) addObstacles(faults *Faults, customer int, load, way message.Message) {
	if load != none {
		faults.addMessage(fmt.Sprintf("/customers/%d/demand", customer), load)
	}
	if way != none {
		faults.add(fmt.Sprintf("/customers/%d", customer), "no_vehicle_can_serve", "no vehicle can serve customer {customer:q}: {reasons}", p.Instance.Customers[customer].ID, message.List{way})
	}
}

func (v *Vehicle) name() message.Shown {
	if v.ID == "" {
		return message.As(nil, "the fleet")
	}
	return message.As(v.ID, fmt.Sprintf("type %q", v.ID))
}

// reach finds the customers that no route can serve within the time and length rules.
// Where the triangle inequality may fail, a way past other stops can beat the
// direct one, so a customer is refused only on the shortest ways.
type reach struct {
	*Problem
	shortest map[*Vehicle]roundTrip
}

// roundTrip measures the ways from a vehicle's start to a location, and from there to its end.
type roundTrip struct{ distanceOut, distanceBack, timeOut, timeBack func(location int) float64 }

func newReach(p *Problem) *reach { return &reach{p, map[*Vehicle]roundTrip{}} }

func (r *reach) obstacle(customer int, v *Vehicle) message.Message {
	if !v.hasRoadTo(customer) {
		return message.New("no_road", "no road leads to {locations:some} and on to the route's end", r.Instance.Customers[customer].Locations)
	}
	if !r.hasRules {
		return none
	}
	reason := r.outOfReach(customer, v, roundTrip{
		func(l int) float64 { return v.Distance(v.From, l) }, func(l int) float64 { return v.Distance(l, v.To) },
		func(l int) float64 { return v.Approach(v.From, l) }, func(l int) float64 { return v.Duration(l, v.To) },
	})
	locations := len(r.Instance.Locations)
	switch {
	case reason == none || r.metric():
		return reason
	case locations*locations*len(r.vehicles) > mostForQuadraticChecks*mostForQuadraticChecks:
		return none
	}
	if _, known := r.shortest[v]; !known {
		r.shortest[v] = roundTrip{
			shortest.From(locations, v.From, v.Distance), shortest.To(locations, v.To, v.Distance),
			shortest.From(locations, v.From, v.Approach), shortest.To(locations, v.To, v.Duration),
		}
	}
	return r.outOfReach(customer, v, r.shortest[v])
}

// outOfReach says what rules out each of a customer's locations, or returns none if one will do.
func (p *Problem) outOfReach(customer int, v *Vehicle, trip roundTrip) message.Message {
	c := &p.Instance.Customers[customer]
	// A customer who is always late may still order seldom enough.
	risk := p.Instance.Fleet.LateRisk
	timed := risk == 0 || p.MeanProbability(customer) > tolerance.Limit(risk)
	var reasons message.List
	for _, id := range c.Locations {
		l := p.locations[id]
		window := p.Window(customer, l)
		out, back := trip.timeOut(l), trip.timeBack(l)
		begin, busy := max(v.Day[0]+out, window[0]), out+c.ServiceTime+back
		length := trip.distanceOut(l) + trip.distanceBack(l)
		stay := v.Approach(v.From, l) - v.Duration(v.From, l)
		var reason message.Message
		switch {
		case window.empty():
			reason = message.New("windows_do_not_meet", "its window and the location's do not meet: one closes at {closes} and the other opens at {opens}", p.asTime(window[1]), p.asTime(window[0]))
		case timed && missed(begin, window[1]) > 0 && stay > 0:
			reason = message.New("location_service_ends_too_late", "the earliest arrival is {arrival}, the location's service_time lasts until {ready}, and the window closes at {closes}", p.asTime(begin-stay), p.asTime(begin), p.asTime(window[1]))
		case timed && missed(begin, window[1]) > 0:
			reason = message.New("earliest_arrival_too_late", "the earliest arrival is {arrival} and the window closes at {closes}", p.asTime(begin), p.asTime(window[1]))
		case timed && missed(begin+c.ServiceTime+back, v.Day[1]) > 0:
			reason = message.New("earliest_return_too_late", "the earliest return is {return} and {limit}", p.asTime(begin+c.ServiceTime+back), v.closing())
		case timed && missed(busy, tolerance.Limit(v.MaxDuration)) > 0:
			reason = message.New("round_trip_takes_too_long", "the round trip takes {duration} and max_duration is {limit}", p.asDuration(busy), p.asDuration(v.MaxDuration))
		case length > tolerance.Limit(v.MaxDistance):
			reason = message.New("round_trip_too_long", "the round trip is {distance} long and max_distance is {limit}", p.asDistance(length), p.asDistance(v.MaxDistance))
		default:
			return none
		}
		reasons = append(reasons, message.New("at_location", "at {location:q} {reason}", id, reason))
	}
	return message.New("out_of_reach", "{reasons}", reasons)
}
