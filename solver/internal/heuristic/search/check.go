package search

import (
	"fmt"
	"math"
	"slices"

	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/rules"
)

// checkPrice compares what a move was expected to change with what it did.
func (an *annealer) checkPrice(move string, expected, actual float64) {
	scale := math.Abs(expected)
	for _, s := range an.touched {
		scale += an.longestLeg(an.slots[s].Route) + an.longestLeg(an.slots[s].saved) + an.avoidable(s)
	}
	if math.Abs(expected-actual) > 1e-3*scale+1e-9 {
		an.check(fmt.Errorf("%s was priced at %v and changed the cost by %v", move, expected, actual))
	}
	an.checkRoutes()
}

func (an *annealer) longestLeg(r *route.Route) float64 {
	length := 0.0
	for _, a := range r.Stops {
		for _, b := range r.Stops {
			length = max(length, r.Vehicle.Scale*r.Vehicle.Distance(int(a.Node), int(b.Node)))
		}
	}
	return length
}

// checkRoutes compares every route's caches with a full recomputation.
func (an *annealer) checkRoutes() {
	used := 0
	for s, slot := range an.slots {
		nodes := slot.AppendNodes(nil)
		fresh := route.New(slot.Vehicle, nodes)
		legs := 1
		if len(slot.Stops) > route.LongRoute {
			legs += len(nodes) / 4 // Its sums are cut off sooner.
		}
		tolerance := 1e-4*(an.longestLeg(slot.Route)*float64(legs)+an.cost) + 1e-9
		if full := slot.Vehicle.FullCost(nodes); math.Abs(full-slot.Cost) > tolerance {
			an.check(fmt.Errorf("route %v costs %v, not %v", nodes, full, slot.Cost))
		}
		for i, stop := range slot.Stops[:len(nodes)+1] {
			if math.Abs(stop.Cross-fresh.Stops[i].Cross) > tolerance {
				an.check(fmt.Errorf("gap %d of route %v has cross %v, not %v", i, nodes, fresh.Stops[i].Cross, stop.Cross))
			}
			if i > 0 && (int(an.slotOf[stop.Customer]) != s || int(an.position[stop.Customer]) != i) {
				an.check(fmt.Errorf("customer %d is not where the index says", stop.Customer))
			}
		}
		used += min(len(nodes), 1)
		if an.estimated {
			continue
		}
		if slot.Feasible() && len(nodes) > 0 && (!slot.Vehicle.Rules.Drivable(slot.Vehicle.Closed(nodes)) || slot.Vehicle.Rules.CheckLoad(an.net.Owners(nodes)) == rules.Broken) {
			an.check(fmt.Errorf("route %v passes for feasible", nodes))
		}
		if slot.Feasible() != fresh.Feasible() {
			an.check(fmt.Errorf("route %v has violation %v, not %v", nodes, fresh.Rules.Violation, slot.Rules.Violation))
		}
	}
	if used != an.used || used > an.vehicles || slices.Min(an.spare) < 0 {
		an.check(fmt.Errorf("%d routes, counted as %d, for %d vehicles", used, an.used, an.vehicles))
	}
}
