package model

import (
	"cmp"
	"slices"
)

// unnamed is a route that names no known vehicle type.
type unnamed struct {
	index  int
	visits []Visit
	load   float64
	// ranked has the types by how few rules they break, and then by cost. The first fitting of them break none.
	ranked  []*Vehicle
	fitting int
}

// assignVehicles returns the vehicle of each route of a plan. Of the routes that name none, as
// many as can be get one that keeps every rule. The fullest chooses first, and takes the cheapest.
func (e *evaluator) assignVehicles(plan *Plan) []*Vehicle {
	m := matching{assigned: make([]*Vehicle, len(plan.Routes)), used: map[*Vehicle]int{}, holders: map[*Vehicle][]*unnamed{}, tried: map[*Vehicle]bool{}}
	var open, unfit []*unnamed
	trial := e.newEvaluator(e.ctx, 0, false)
	for r, route := range plan.Routes {
		index, known := e.Vehicle(route.VehicleType)
		if !known && route.VehicleType != "" {
			e.planBreaks(RuleVehicleType, nil, "unknown_vehicle_type", "{vehicle_type:q} is not among the vehicle types", route.VehicleType)
		}
		v := e.vehicles[index]
		m.assigned[r] = v
		if known || len(route.Stops) == 0 {
			m.used[v] += min(1, len(route.Stops))
			continue
		}
		visits := trial.resolve(route.Stops)
		open = append(open, &unnamed{index: r, visits: visits, load: v.Tour(visits).peaks()[0].mean})
	}
	slices.SortStableFunc(open, func(a, b *unnamed) int { return cmp.Compare(b.load, a.load) })
	for _, route := range open {
		if e.ctx.Err() != nil {
			return m.assigned
		}
		trial.rank(route)
		if m.augment(route) {
			clear(m.tried)
		} else {
			unfit = append(unfit, route)
		}
	}
	for _, route := range unfit {
		v := route.ranked[max(0, slices.IndexFunc(route.ranked, m.spare))]
		m.assigned[route.index] = v
		m.used[v]++
	}
	if len(open) > 0 && len(e.vehicles) > 1 {
		e.warn("vehicle_types_assigned", "{routes} of the routes name no known vehicle_type, and were given those that suit them best", len(open))
	}
	return m.assigned
}

// rank prices a route on each vehicle type.
func (e *evaluator) rank(route *unnamed) {
	broken, cost := map[*Vehicle]int{}, map[*Vehicle]float64{}
	for i := 0; i < len(e.vehicles) && e.ctx.Err() == nil; i++ {
		v := e.vehicles[i]
		e.broken = 0
		cost[v] = e.price(v.Tour(route.visits)).ExpectedCost
		broken[v] = e.broken
		if e.broken == 0 {
			route.fitting++
		}
	}
	route.ranked = slices.SortedStableFunc(slices.Values(e.vehicles), func(a, b *Vehicle) int {
		return cmp.Or(cmp.Compare(broken[a], broken[b]), cmp.Compare(cost[a], cost[b]))
	})
}

// matching pairs routes with vehicle types that fit them, within the types' counts.
type matching struct {
	assigned []*Vehicle // by route
	used     map[*Vehicle]int
	// holders are the unnamed routes that have each type.
	holders map[*Vehicle][]*unnamed
	// tried has the types that were asked to make room since the matching last grew.
	tried map[*Vehicle]bool
}

func (m *matching) spare(v *Vehicle) bool { return v.Count == 0 || m.used[v] < v.Count }

// augment finds a route a type that fits it, if need be by moving other routes along an augmenting path.
func (m *matching) augment(route *unnamed) bool {
	fitting := route.ranked[:route.fitting]
	if i := slices.IndexFunc(fitting, m.spare); i >= 0 {
		v := fitting[i]
		m.assigned[route.index], m.holders[v] = v, append(m.holders[v], route)
		m.used[v]++
		return true
	}
	for _, v := range fitting {
		if m.tried[v] {
			continue
		}
		m.tried[v] = true
		if i := slices.IndexFunc(m.holders[v], m.augment); i >= 0 {
			m.assigned[route.index], m.holders[v][i] = v, route
			return true
		}
	}
	return false
}

func (e *evaluator) checkCounts(tours []*Tour) {
	used := map[*Vehicle]int{}
	for _, t := range tours {
		used[t.Vehicle]++
	}
	for _, v := range e.vehicles {
		if v.Count > 0 && used[v] > v.Count {
			e.planBreaks(RuleVehicles, nil, "too_many_routes", "{routes} routes for {vehicles} vehicles{vehicle_type}", used[v], v.Count, v.ofType())
		}
	}
	switch fleet := e.Instance.Fleet; {
	case fleet.UseAll && len(tours) < fleet.Vehicles:
		e.planBreaks(RuleUseAll, nil, "too_few_routes", "{routes} routes, but use_all asks for {vehicles}", len(tours), fleet.Vehicles)
	case fleet.Drivers > 0 && len(tours) > fleet.Drivers:
		e.planBreaks(RuleVehicles, nil, "too_few_drivers", "{routes} routes for {drivers} drivers", len(tours), fleet.Drivers)
	}
}
