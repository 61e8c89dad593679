package search

import (
	"math"
	"slices"

	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// fallbackRounds is how many times makeFeasible builds new routes for the customers that it took off.
const fallbackRounds = 4

// makeFeasible tries to make a plan feasible by the model's own risks, whatever that costs.
//
// With many routes near a limit, the estimate of some route is always wrong, and no plan passes its audit as a whole.
// So makeFeasible shortens each route until it passes, and builds routes on the idle vehicles for the customers that it
// took off.
func (s *searcher) makeFeasible(plan network.Plan) (feasiblePlan solution, ok bool) {
	feasiblePlan.plan = network.Plan{}
	idle := s.wholeFleet()
	for round := 0; ; round++ {
		var open []int
		for _, r := range plan {
			kept := s.shorten(r)
			open = append(open, s.net.Owners(r.Nodes[len(kept.Nodes):])...)
			if len(kept.Nodes) > 0 {
				feasiblePlan.plan, idle[r.Type] = append(feasiblePlan.plan, kept), idle[r.Type]-1
			}
		}
		if len(open) == 0 || round == fallbackRounds || len(feasiblePlan.plan) == s.net.Vehicles {
			break
		}
		t := s.newTask(nil, s.net.Vehicles-len(feasiblePlan.plan), 0, s.typicalDetour, s.typicalDetour)
		t.missing, t.fleet, t.price = open, slices.Clone(idle), t.price.Scaled(repairPenalty)
		s.repairer.anneal(t, nil)
		plan = t.best.plan
	}
	for _, r := range feasiblePlan.plan {
		feasiblePlan.cost += route.New(s.net.Fleet[r.Type], r.Nodes).Cost
	}
	for c, served := range s.net.Served(feasiblePlan.plan.Nodes()...) {
		switch {
		case served:
		case s.net.Skips == nil || math.IsInf(s.net.Skips[c].Cost, 1):
			return solution{}, false
		default:
			feasiblePlan.cost += s.repairer.skipPrices[c]
		}
	}
	return feasiblePlan, true
}

// shorten takes stops off the end of a route until it keeps the rules.
func (s *searcher) shorten(r network.Route) network.Route {
	for len(r.Nodes) > 0 && s.net.Fleet[r.Type].Rules.Audit(r.Nodes) != (rules.Violation{}) {
		r.Nodes = r.Nodes[:len(r.Nodes)-1]
	}
	return r
}
