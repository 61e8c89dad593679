package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"priori/internal/numeric/shortest"
	"priori/internal/numeric/tolerance"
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
	p.checkLoads(&faults)
	if p.hasRules {
		p.checkReach(&faults)
	}
	return faults
}

// checkReach names each customer that no route can serve within the time and length rules.
func (p *Problem) checkReach(faults *Faults) {
	// Where the triangle inequality may fail, a way past other stops can beat
	// the direct one, so a customer is refused only on the shortest ways.
	distance, duration := p.Distance, p.Duration
	in := p.Instance
	settled := in.Distances == nil && in.Durations == nil && cmp.Or(in.Metric, Euclidean) == Euclidean
	for i, c := range in.Customers {
		reasons := p.outOfReach(i, distance, duration)
		if reasons != nil && !settled && len(in.Locations) > quickToCheck {
			return
		}
		if reasons != nil && !settled {
			distance = shortest.DepotWays(len(in.Locations), p.depot, p.Distance)
			duration = shortest.DepotWays(len(in.Locations), p.depot, p.Duration)
			reasons, settled = p.outOfReach(i, distance, duration), true
		}
		// A customer who is always late may still order seldom enough.
		if reasons != nil && !p.mayBeLate(i) {
			if p.geographic {
				reasons = append(reasons, "times are in seconds and distances in metres")
			}
			faults.add(fmt.Sprintf("/customers/%d", i), "no vehicle can serve customer %q: %s", c.ID, strings.Join(reasons, "; "))
		}
	}
}

func (p *Problem) mayBeLate(customer int) bool {
	risk := p.Instance.Fleet.LateRisk
	return risk > 0 && p.MeanProbability(customer) <= tolerance.Limit(risk) && slices.ContainsFunc(p.Instance.Customers[customer].Locations, func(id string) bool {
		window := p.Window(customer, p.locations[id])
		return window[0] <= tolerance.Deadline(window[1])
	})
}

// outOfReach says what rules out each of a customer's locations, or returns nil if one will do.
func (p *Problem) outOfReach(customer int, distance, duration shortest.Measure) []string {
	c, fleet, day := p.Instance.Customers[customer], p.Instance.Fleet, p.Day()
	var reasons []string
	for _, id := range c.Locations {
		l := p.locations[id]
		window := p.Window(customer, l)
		out, back := duration(p.depot, l), duration(l, p.depot)
		start := max(day[0]+out, window[0])
		length := distance(p.depot, l) + distance(l, p.depot)
		var reason string
		switch {
		case window[0] > tolerance.Deadline(window[1]):
			reason = fmt.Sprintf("its window and the location's do not meet: one closes at %s and the other opens at %s", figure(window[1]), figure(window[0]))
		case start > tolerance.Deadline(window[1]):
			reason = fmt.Sprintf("the earliest arrival is %s and the window closes at %s", figure(start), figure(window[1]))
		case start+c.ServiceTime+back > tolerance.Deadline(day[1]):
			reason = fmt.Sprintf("the earliest return is %s and the depot's window closes at %s", figure(start+c.ServiceTime+back), figure(day[1]))
		case out+c.ServiceTime+back > tolerance.Deadline(tolerance.Limit(fleet.MaxDuration)):
			reason = fmt.Sprintf("the round trip takes %s and max_duration is %s", figure(out+c.ServiceTime+back), figure(fleet.MaxDuration))
		case length > tolerance.Limit(fleet.MaxDistance):
			reason = fmt.Sprintf("the round trip is %s long and max_distance is %s", figure(length), figure(fleet.MaxDistance))
		default:
			return nil
		}
		reasons = append(reasons, fmt.Sprintf("at %q %s", id, reason))
	}
	return reasons
}
