package search

import (
	"math"
	"slices"

	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// secureRounds is how often customers who were taken off a route get a new one.
const secureRounds = 4

// secure tries to make a plan feasible by the model's own risks, whatever it costs. With many routes
// near a limit, some estimate is always wrong, and no plan passes its audit whole. So it shortens each route
// until that passes, and plans for the customers taken off with the idle vehicles alone.
func (s *searcher) secure(plan network.Plan) (secured solution, ok bool) {
	secured.plan = network.Plan{}
	idle := s.wholeFleet()
	for round := 0; ; round++ {
		var open []int
		for _, r := range plan {
			kept := s.shorten(r)
			open = append(open, s.net.Owners(r.Nodes[len(kept.Nodes):])...)
			if len(kept.Nodes) > 0 {
				secured.plan, idle[r.Type] = append(secured.plan, kept), idle[r.Type]-1
			}
		}
		if len(open) == 0 || round == secureRounds || len(secured.plan) == s.net.Vehicles {
			break
		}
		t := s.newTask(nil, s.net.Vehicles-len(secured.plan), 0, s.unit, s.unit)
		t.missing, t.fleet, t.price = open, slices.Clone(idle), t.price.Scaled(repairPenalty)
		s.own.anneal(t, nil)
		plan = t.best.plan
	}
	for _, r := range secured.plan {
		secured.cost += route.New(s.net.Fleet[r.Type], r.Nodes).Cost
	}
	for c, served := range s.net.Served(secured.plan.Nodes()...) {
		switch {
		case served:
		case s.net.Skips == nil || math.IsInf(s.net.Skips[c].Cost, 1):
			return solution{}, false
		default:
			secured.cost += s.own.skipPrices[c]
		}
	}
	return secured, true
}

// shorten takes stops off the end of a route until it keeps the rules.
func (s *searcher) shorten(r network.Route) network.Route {
	for len(r.Nodes) > 0 && s.net.Fleet[r.Type].Rules.Audit(r.Nodes) != (rules.Violation{}) {
		r.Nodes = r.Nodes[:len(r.Nodes)-1]
	}
	return r
}
