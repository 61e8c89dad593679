package search

import (
	"fmt"
	"math"

	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
)

// checkPrice compares what a move was expected to change with what it did.
func (w *walker) checkPrice(move string, expected, actual float64) {
	scale := math.Abs(expected)
	for _, s := range w.touched {
		scale += w.longestLeg(w.slots[s].Route) + w.longestLeg(w.slots[s].saved) + w.penalty(s)
	}
	if math.Abs(expected-actual) > 1e-3*scale+1e-9 {
		w.check(fmt.Errorf("%s was priced at %v and changed the cost by %v", move, expected, actual))
	}
	w.checkRoutes()
}

func (w *walker) longestLeg(r *route.Route) float64 {
	length := 0.0
	for _, a := range r.Stops {
		for _, b := range r.Stops {
			length = max(length, w.net.Distance(int(a.Node), int(b.Node)))
		}
	}
	return length
}

// checkRoutes compares every route's caches with a full recomputation.
func (w *walker) checkRoutes() {
	used := 0
	for s, slot := range w.slots {
		nodes := slot.AppendNodes(nil)
		fresh := route.New(w.net, nodes)
		tolerance := 1e-4*(w.longestLeg(slot.Route)+w.cost) + 1e-9
		if full := w.net.Cost(nodes); math.Abs(full-slot.Cost) > tolerance {
			w.check(fmt.Errorf("route %v costs %v, not %v", nodes, full, slot.Cost))
		}
		for i, stop := range slot.Stops[:len(nodes)+1] {
			if math.Abs(stop.Cross-fresh.Stops[i].Cross) > tolerance {
				w.check(fmt.Errorf("gap %d of route %v has cross %v, not %v", i, nodes, fresh.Stops[i].Cross, stop.Cross))
			}
			if i > 0 && (int(w.slotOf[stop.Customer]) != s || int(w.position[stop.Customer]) != i) {
				w.check(fmt.Errorf("customer %d is not where the index says", stop.Customer))
			}
		}
		if slot.Feasible() && (!w.net.Drivable(network.Closed(nodes)) || w.net.Fit(w.net.Owners(nodes)) == network.Overflows) {
			w.check(fmt.Errorf("route %v passes for feasible", nodes))
		}
		if slot.Feasible() != fresh.Feasible() {
			w.check(fmt.Errorf("route %v has excess %v, not %v", nodes, fresh.Excess, slot.Excess))
		}
		used += min(len(nodes), 1)
	}
	if used != w.used || used > w.vehicles {
		w.check(fmt.Errorf("%d routes, counted as %d, for %d vehicles", used, w.used, w.vehicles))
	}
}
