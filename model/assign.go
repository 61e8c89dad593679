package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// assignVehicles returns the vehicle of each route of a plan. The routes that name
// none take, fullest first, the one that is left and breaks the fewest rules, and then costs least.
func (e *evaluator) assignVehicles(plan *Plan) []*Vehicle {
	assigned, used := make([]*Vehicle, len(plan.Routes)), map[*Vehicle]int{}
	type unnamed struct {
		index  int
		visits []Visit
		load   float64
	}
	var open []unnamed
	trial := e.newEvaluator(e.ctx, 0, false)
	for r, route := range plan.Routes {
		index, known := e.Vehicle(route.VehicleType)
		if !known && route.VehicleType != "" {
			e.planBreaks(RuleVehicleType, nil, "%q is not among the vehicle types", route.VehicleType)
		}
		assigned[r] = e.vehicles[index]
		if known || len(route.Stops) == 0 {
			used[assigned[r]] += min(1, len(route.Stops))
			continue
		}
		visits := trial.resolve(route.Stops)
		open = append(open, unnamed{r, visits, assigned[r].Tour(visits).peaks()[0]})
	}
	slices.SortStableFunc(open, func(a, b unnamed) int { return cmp.Compare(b.load, a.load) })
	for _, route := range open {
		fewest, cheapest := math.MaxInt, math.Inf(1)
		for i := 0; i < len(e.vehicles) && e.ctx.Err() == nil; i++ {
			v := e.vehicles[i]
			trial.broken = 0
			if v.Count > 0 && used[v] >= v.Count {
				trial.broken = math.MaxInt32
			}
			if cost := trial.price(v.Tour(route.visits)).ExpectedCost; trial.broken < fewest || trial.broken == fewest && cost < cheapest {
				assigned[route.index], fewest, cheapest = v, trial.broken, cost
			}
		}
		used[assigned[route.index]]++
	}
	if len(open) > 0 && len(e.vehicles) > 1 {
		e.result.Warnings = append(e.result.Warnings, fmt.Sprintf("%d of the routes name no known vehicle_type, and were given those that suit them best", len(open)))
	}
	return assigned
}

func (e *evaluator) checkCounts(tours []*Tour) {
	used := map[*Vehicle]int{}
	for _, t := range tours {
		used[t.Vehicle]++
	}
	for _, v := range e.vehicles {
		if v.Count > 0 && used[v] > v.Count {
			e.planBreaks(RuleVehicles, nil, "%d routes for %d vehicles%s", used[v], v.Count, strings.Replace(v.of(), "vehicle ", "", 1))
		}
	}
	switch fleet := e.Instance.Fleet; {
	case fleet.UseAll && len(tours) < fleet.Vehicles:
		e.planBreaks(RuleUseAll, nil, "%d routes, but use_all asks for %d", len(tours), fleet.Vehicles)
	case fleet.Drivers > 0 && len(tours) > fleet.Drivers:
		e.planBreaks(RuleVehicles, nil, "%d routes for %d drivers", len(tours), fleet.Drivers)
	}
}
