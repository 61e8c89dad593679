package model

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"priori/internal/numeric/overload"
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

func (p *Problem) checkLoads(faults *Faults) {
	fleet := p.Instance.Fleet
	capacity, risk := tolerance.Limit(fleet.Capacity), fleet.OverloadRisk
	orders := make([]overload.Order, len(p.Instance.Customers))
	total := 0.0
	for i, c := range p.Instance.Customers {
		orders[i] = overload.Order{Demand: c.Demand, Probability: c.Probability}
		total += c.Demand
		if c.Demand <= capacity {
			continue
		}
		at := fmt.Sprintf("/customers/%d/demand", i)
		if risk == 0 {
			faults.add(at, "demand %v of customer %q is over the capacity of %v", c.Demand, c.ID, fleet.Capacity)
		} else if c.Probability > tolerance.Limit(risk) {
			faults.add(at, "demand %v of customer %q is over the capacity of %v, and its probability %v is over the overload_risk of %v",
				c.Demand, c.ID, fleet.Capacity, c.Probability, risk)
		}
	}
	vehicles := float64(fleet.Vehicles)
	if vehicles == 0 || total <= vehicles*capacity {
		return
	}
	room := fmt.Sprintf("the fleet's capacity of %s (%d × %v)", figure(vehicles*fleet.Capacity), fleet.Vehicles, fleet.Capacity)
	if risk == 0 {
		faults.add("/fleet", "the total demand of %s is over %s", figure(total), room)
		return
	}
	if len(orders) > quickToCheck {
		return
	}
	// Routes overflow independently, and one must whenever the whole fleet does.
	allowed := 1 - math.Pow(1-risk, vehicles)
	if chance, _ := overload.Chance(orders, vehicles*capacity); chance > allowed+1e-8 {
		faults.add("/fleet", "the total demand, at most %s, is over %s on %.3g%% of days; an overload_risk of %v per route allows %.3g%%",
			figure(total), room, 100*chance, risk, 100*allowed)
	}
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
		if reasons != nil {
			if p.geographic {
				reasons = append(reasons, "times are in seconds and distances in metres")
			}
			faults.add(fmt.Sprintf("/customers/%d", i), "no vehicle can serve customer %q: %s", c.ID, strings.Join(reasons, "; "))
		}
	}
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
