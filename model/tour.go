package model

import (
	"context"
)

// Visit is a stop by index.
type Visit struct{ Customer, Location int }

// Tour is one route by index. It answers what a search, a simulation and a
// replay ask about single routes and single days. It is not safe for concurrent use.
type Tour struct {
	Vehicle *Vehicle
	Visits  []Visit

	p         *Problem
	customers []int
	timetable *timetable // made when first needed
}

// Tour returns the vehicle's tour of these visits, which it keeps.
func (v *Vehicle) Tour(visits []Visit) *Tour {
	t := &Tour{Vehicle: v, Visits: visits, p: v.p, customers: make([]int, len(visits))}
	for i, visit := range visits {
		t.customers[i] = visit.Customer
	}
	return t
}

// Tour returns the tour of a route that [Problem.Evaluate] has priced.
func (p *Problem) Tour(route Route) *Tour {
	visits := make([]Visit, len(route.Stops))
	for i, stop := range route.Stops {
		visits[i] = Visit{p.customers[stop.Customer], p.locations[stop.Location]}
	}
	index, _ := p.Vehicle(route.VehicleType)
	return p.vehicles[index].Tour(visits)
}

// price returns the tour's expected distance and cost.
func (t *Tour) price(ctx context.Context) (distance, cost float64) {
	v := t.Vehicle
	distance = t.expected(ctx, v.Distance, v.Distance)
	cost = v.FixedCost + *v.DistanceCost*distance
	if v.TimeCost == 0 {
		return distance, cost
	}
	time := t.expected(ctx, v.Approach, v.Duration)
	for _, c := range t.customers {
		time += t.p.MeanProbability(c) * t.p.Instance.Customers[c].ServiceTime
	}
	return distance, cost + v.TimeCost*time
}

// DayCost returns what the distance and the time cost on a day when the stops at these positions are served.
func (t *Tour) DayCost(present []int) float64 {
	v := t.Vehicle
	at, distance, time := v.From, 0.0, 0.0
	for _, i := range present {
		visit := t.Visits[i]
		distance += v.Distance(at, visit.Location)
		time += v.Approach(at, visit.Location) + t.p.Instance.Customers[visit.Customer].ServiceTime
		at = visit.Location
	}
	if len(present) > 0 {
		distance, time = distance+v.Distance(at, v.To), time+v.Duration(at, v.To)
	}
	return *v.DistanceCost*distance + v.TimeCost*time
}

// expected sums a measure over every leg that a day can call for; toEnd measures
// those to the end. With the start and the end (p = 1) around the stops s, and
// q = 1 − p, it is the mean over the day types of
//
//	E = Σ_{i<j} p_i · p_j · Π_{i<t<j} q_t · d(s_i, s_j)
//
// but for the leg from the start to the end: on a day with no stop, the vehicle stays.
func (t *Tour) expected(ctx context.Context, measure, toEnd func(from, to int) float64) float64 {
	// A chance this small cannot change a float64 sum, whatever distance it weighs.
	const vanishing = 1e-40
	types := t.p.orders.Types
	total, chances := 0.0, make([]float64, len(types))
	for i := -1; i < len(t.Visits) && ctx.Err() == nil; i++ {
		from, remaining := t.Vehicle.From, 0.0
		for k, dayType := range types {
			chances[k] = dayType.Share
			if i >= 0 {
				from = t.Visits[i].Location
				chances[k] *= dayType.Probabilities[t.customers[i]]
			}
			remaining += chances[k]
		}
		for _, to := range t.Visits[i+1:] {
			if remaining < vanishing {
				remaining = 0
				break
			}
			leg := 0.0
			remaining = 0
			for k := range types {
				present := types[k].Probabilities[to.Customer]
				leg += chances[k] * present
				chances[k] *= 1 - present
				remaining += chances[k]
			}
			total += leg * measure(from, to.Location)
		}
		if i >= 0 {
			total += remaining * toEnd(from, t.Vehicle.To)
		}
	}
	return total
}

// fullDistance is the tour's length with everyone present.
func (t *Tour) fullDistance() float64 {
	at, total := t.Vehicle.From, 0.0
	for _, v := range t.Visits {
		at, total = v.Location, total+t.p.Distance(at, v.Location)
	}
	return total + t.Vehicle.Distance(at, t.Vehicle.To)
}

// Violations lists the rules that the tour breaks by itself. They name it as the route with this
// label and index. If the label is empty, their messages name no route.
func (t *Tour) Violations(label string, index int) []Violation {
	e := t.p.newEvaluator(context.Background(), maxViolations, false)
	if label != "" {
		e.prefix = "route " + label + ": "
	}
	e.price(t)
	for i := range e.result.Violations {
		e.result.Violations[i].Route = &index
	}
	return e.result.Violations
}
