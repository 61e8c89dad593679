package model

import (
	"cmp"
	"math"
	"slices"

	"priori/internal/base/message"
	"priori/internal/base/numeric/tolerance"
)

// maxExplained is the most unserved customers whose reason is worked out from the plan's routes.
const maxExplained = 200

// checkUnserved charges for the customers who may be left out, and adds a violation for each of the others.
func (e *evaluator) checkUnserved(tours []*Tour) {
	plan := e.result.Plan
	for i, c := range e.Instance.Customers {
		switch {
		case e.served[i]:
		case !e.optional(i):
			e.planBreaks(RuleUnserved, []string{c.ID}, "customer_on_no_route", "customer {customer:q} is on no route", c.ID)
		default:
			plan.ExpectedCost += e.MeanProbability(i) * *cmp.Or(e.SkipCost(i), new(0.0))
			why := e.whyUnserved(i, tours)
			plan.Unserved = append(plan.Unserved, Unserved{Customer: c.ID, Reason: why.Text, Code: string(why.Code), Values: Values(why.Values)})
		}
	}
}

func (e *evaluator) whyUnserved(customer int, tours []*Tour) message.Message {
	if obstacles := e.obstacles()[customer]; obstacles != nil {
		return obstacles[0].message()
	}
	if price := e.SkipCost(customer); price != nil {
		return message.New("skipped_at_cost", "left out at its skip_cost of {skip_cost} an order", *price)
	}
	if pin := e.pinnedTo(customer); pin != noRoute {
		return message.New("pinned_route_full", "it is pinned to route {route:q}, which has no place for it", e.initialRoutes().names[pin])
	}
	if !e.describe || len(e.result.Plan.Unserved) >= maxExplained || e.ctx.Err() != nil {
		return message.New("on_no_route", "it is on no route")
	}
	idle := func(v *Vehicle) bool {
		used := 0
		for _, t := range tours {
			if t.Vehicle == v {
				used++
			}
		}
		return v.May(customer) && (v.Count == 0 || used < v.Count) && len(tours) < cmp.Or(e.Instance.Fleet.Drivers, math.MaxInt) && e.roomFor(customer, v.Tour(nil))
	}
	switch able := slices.DeleteFunc(slices.Clone(tours), func(t *Tour) bool { return !t.Vehicle.May(customer) }); {
	case slices.ContainsFunc(e.vehicles, idle):
		return message.New("on_no_route_with_idle_vehicle", "it is on no route, and a vehicle that has room for it is idle")
	case len(able) == 0:
		return message.New("no_suitable_route", "no route has a vehicle with its skills and a road to it, and there is no vehicle or driver to spare")
	case !slices.ContainsFunc(able, func(t *Tour) bool { return e.roomFor(customer, t) }):
		return message.New("no_room", "no vehicle that may serve it has room left for its load")
	}
	return message.New("no_feasible_place", "a route has room for its load, but no place was found that keeps the route's other rules")
}

// roomFor reports whether a tour's loads would fit with one more customer at its end.
func (e *evaluator) roomFor(customer int, t *Tour) bool {
	longer := t.Vehicle.Tour(append(slices.Clip(t.Visits), Visit{Customer: customer}))
	if limit := e.Instance.Fleet.OverloadRisk; limit > 0 {
		return longer.LeastOverloadRisk(e.ctx) <= tolerance.Limit(limit)
	}
	for kind, peak := range longer.peaks() {
		if peak.heavy > t.Vehicle.Limits[kind] {
			return false
		}
	}
	return true
}
