package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"priori/internal/base/numeric/shortest"
	"priori/internal/base/numeric/tolerance"
)

// quickToCheck is the most locations or customers for the checks that take quadratic
// time. Past it, they are left to the search.
const quickToCheck = 5000

// Obstacles returns the reasons, short of a search, why no plan can keep every rule.
func (p *Problem) Obstacles() Faults {
	var faults Faults
	if in := p.Instance; in.Fleet.UseAll && in.Fleet.Vehicles > len(in.Customers) {
		faults.add("/fleet/vehicles", "use_all asks for %d routes, none empty, but there are only %d customers", in.Fleet.Vehicles, len(in.Customers))
	}
	for customer, reasons := range p.barred() {
		for i := 0; i < len(reasons) && !p.optional(customer); i++ {
			faults.add(reasons[i].Pointer, "%s", reasons[i].Message)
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
	if faults := p.barred()[customer]; faults != nil {
		return faults[0].Message
	}
	return ""
}

// findBarred says, by customer, why no vehicle can serve it, if none can.
func (p *Problem) findBarred() []Faults {
	// A message names the obstacles of so many vehicle types.
	const shown = 4
	barred, reach := make([]Faults, len(p.Instance.Customers)), newReach(p)
	for i, c := range p.Instance.Customers {
		var reasons []string
		served := slices.ContainsFunc(p.vehicles, func(v *Vehicle) bool {
			skill, lacking := v.lacks(i)
			if lacking {
				reasons = append(reasons, fmt.Sprintf("%s lacks the skill %q", v.name(), skill))
				return false
			}
			load, way := p.tooHeavy(i, v), reach.obstacle(i, v)
			if v.ID == "" {
				p.blame(&barred[i], i, load, way)
			} else if reason := cmp.Or(load, way); reason != "" {
				reasons = append(reasons, fmt.Sprintf("for %s, %s", v.name(), reason))
			}
			return load == "" && way == ""
		})
		if !served && reasons != nil {
			barred[i].add(fmt.Sprintf("/customers/%d", i), "no vehicle can serve customer %q: %s", c.ID, strings.Join(reasons[:min(len(reasons), shown)], "; "))
		}
	}
	return barred
}

// blame adds what keeps a customer off a fleet of one kind.
func (p *Problem) blame(faults *Faults, customer int, load, way string) {
	if load != "" {
		faults.add(fmt.Sprintf("/customers/%d/demand", customer), "%s", load)
	}
	if way != "" {
		faults.add(fmt.Sprintf("/customers/%d", customer), "no vehicle can serve customer %q: %s", p.Instance.Customers[customer].ID, way)
	}
}

func (v *Vehicle) name() string {
	if v.ID == "" {
		return "the fleet"
	}
	return fmt.Sprintf("type %q", v.ID)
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

func (r *reach) obstacle(customer int, v *Vehicle) string {
	if !v.hasRoadTo(customer) {
		return fmt.Sprintf("no road leads to %s and on to the route's end", some(r.Instance.Customers[customer].Locations))
	}
	if !r.hasRules {
		return ""
	}
	reason := r.outOfReach(customer, v, roundTrip{
		func(l int) float64 { return v.Distance(v.From, l) }, func(l int) float64 { return v.Distance(l, v.To) },
		func(l int) float64 { return v.Approach(v.From, l) }, func(l int) float64 { return v.Duration(l, v.To) },
	})
	locations := len(r.Instance.Locations)
	switch {
	case reason == "" || r.metric():
		return reason
	case locations*locations*len(r.vehicles) > quickToCheck*quickToCheck:
		return ""
	}
	if _, known := r.shortest[v]; !known {
		r.shortest[v] = roundTrip{
			shortest.From(locations, v.From, v.Distance), shortest.To(locations, v.To, v.Distance),
			shortest.From(locations, v.From, v.Approach), shortest.To(locations, v.To, v.Duration),
		}
	}
	return r.outOfReach(customer, v, r.shortest[v])
}

// outOfReach says what rules out each of a customer's locations, or returns "" if one will do.
func (p *Problem) outOfReach(customer int, v *Vehicle, trip roundTrip) string {
	c := &p.Instance.Customers[customer]
	// A customer who is always late may still order seldom enough.
	risk := p.Instance.Fleet.LateRisk
	timed := risk == 0 || p.MeanProbability(customer) > tolerance.Limit(risk)
	var reasons []string
	for _, id := range c.Locations {
		l := p.locations[id]
		window := p.Window(customer, l)
		out, back := trip.timeOut(l), trip.timeBack(l)
		begin, busy := max(v.Day[0]+out, window[0]), out+c.ServiceTime+back
		length := trip.distanceOut(l) + trip.distanceBack(l)
		stay := v.Approach(v.From, l) - v.Duration(v.From, l)
		var reason string
		switch {
		case window.empty():
			reason = fmt.Sprintf("its window and the location's do not meet: one closes at %s and the other opens at %s", p.moment(window[1]), p.moment(window[0]))
		case timed && missed(begin, window[1]) > 0 && stay > 0:
			reason = fmt.Sprintf("the earliest arrival is %s, the location's service_time lasts until %s, and the window closes at %s", p.moment(begin-stay), p.moment(begin), p.moment(window[1]))
		case timed && missed(begin, window[1]) > 0:
			reason = fmt.Sprintf("the earliest arrival is %s and the window closes at %s", p.moment(begin), p.moment(window[1]))
		case timed && missed(begin+c.ServiceTime+back, v.Day[1]) > 0:
			reason = fmt.Sprintf("the earliest return is %s and %s %s", p.moment(begin+c.ServiceTime+back), v.closing(), p.moment(v.Day[1]))
		case timed && missed(busy, tolerance.Limit(v.MaxDuration)) > 0:
			reason = fmt.Sprintf("the round trip takes %s and max_duration is %s", p.length(busy), p.length(v.MaxDuration))
		case length > tolerance.Limit(v.MaxDistance):
			reason = fmt.Sprintf("the round trip is %s long and max_distance is %s", p.span(length), p.span(v.MaxDistance))
		default:
			return ""
		}
		reasons = append(reasons, fmt.Sprintf("at %q %s", id, reason))
	}
	return strings.Join(reasons, "; ")
}
