package repair

import (
	"slices"

	"priori/internal/base/scratch"
)

// route is a van's nodes, with the caches that price an insertion in constant time. Gap g is just before nodes[g].
type route struct {
	vehicle *vehicleType
	van     int
	nodes   []int
	// heads has, by gap, the run from the route's start up to the gap, and tails the run from the gap to the route's
	// end.
	heads, tails []run
	// legs has the leg over each gap. An empty route's one leg is zero, since its van stays in.
	legs []leg
	// loads has the total of each kind of load, as in [model.Problem.Amounts].
	loads []float64
	// needsModel means that it has a break or a stop with several windows, so that only the model can time it.
	needsModel bool
	// The fewest regular stops that are out of their order follow from the longest increasing subsequence of their
	// ranks. rising has, by position, the length of the longest such subsequence that ends there, and falling of the
	// longest that starts there. inOrder is the length of the longest of all.
	rising, falling []int
	inOrder         int
	score           score
}

// recompute brings a route's caches and its score up to date with its nodes.
func (n *network) recompute(r *route) {
	count, k := len(r.nodes), r.vehicle
	n.work += refreshWork * (count + 1)
	r.heads, r.tails = scratch.Resized(r.heads, count+1), scratch.Resized(r.tails, count+1)
	r.heads[0], r.tails[count] = startRun(k.Vehicle), endRun(k.Vehicle)
	r.loads, r.needsModel, r.score = scratch.Resized(r.loads, len(k.Limits)), k.Break != nil, score{}
	clear(r.loads)
	r.legs = scratch.Resized(r.legs, count+1)
	for i, a := range r.nodes {
		stop := &n.nodes[a]
		r.legs[i] = n.leg(k, r.heads[i].last, stop.first)
		r.heads[i+1].join(&r.heads[i], r.legs[i], &stop.run)
		for load, amount := range n.p.Amounts(stop.Customer) {
			r.loads[load] += amount
		}
		r.needsModel, r.score = r.needsModel || stop.manyWindows, r.score.plus(n.changeScore(a, r.van))
	}
	n.findOrder(r)
	if count == 0 {
		r.legs[0] = leg{}
		return
	}
	r.legs[count] = n.leg(k, r.heads[count].last, routeEnd)
	for i, a := range slices.Backward(r.nodes) {
		r.tails[i].join(&n.nodes[a].run, r.legs[i+1], &r.tails[i+1])
	}
	whole := r.whole()
	r.score.cost = k.price(whole.distance, whole.busy)
	r.score = r.score.plus(n.spareScore(r))
}

// whole returns the run from the route's start to its end.
func (r *route) whole() (whole run) {
	whole.join(&r.heads[0], r.legs[0], &r.tails[0])
	return whole
}

// spareScore is what it adds to the score that a route's van goes out at all. Only a spare adds anything, since the
// plan's own vans are paid for either way.
func (n *network) spareScore(r *route) (s score) {
	if r.van >= len(n.regular) {
		s.counts[spares], s.cost = 1, r.vehicle.FixedCost
	}
	return s
}

// changeScore is what it adds to the score that a van serves a node: a change of van or of location. A change of order
// is counted by [network.findOrder].
func (n *network) changeScore(a, van int) (s score) {
	switch c := &n.customers[n.nodes[a].Customer]; {
	case c.regularVan == noVan:
	case c.regularVan != van:
		s.counts[moved] = 1
	case c.regularNode != a:
		s.counts[displaced] = 1
	}
	return s
}

// rankOn returns the position of a node's customer on its regular route, and whether that is this van's.
func (n *network) rankOn(a, van int) (rank int, regular bool) {
	c := &n.customers[n.nodes[a].Customer]
	return c.rank, c.regularVan == van
}

// findOrder finds the longest increasing subsequences of a route's ranks, by patience sorting. The regular stops that
// are not in the longest count as displaced.
func (n *network) findOrder(r *route) {
	r.rising, r.falling = scratch.Resized(r.rising, len(r.nodes)), scratch.Resized(r.falling, len(r.nodes))
	piles := make([]int, 0, 64)
	deal := func(rank int) int {
		if len(piles) == 0 || rank > piles[len(piles)-1] {
			piles = append(piles, rank)
			return len(piles)
		}
		pile, _ := slices.BinarySearch(piles, rank)
		piles[pile] = rank
		return pile + 1
	}
	regulars := 0
	for i, a := range r.nodes {
		if rank, regular := n.rankOn(a, r.van); regular {
			r.rising[i] = deal(rank)
			regulars++
		}
	}
	r.inOrder, piles = len(piles), piles[:0]
	for i, a := range slices.Backward(r.nodes) {
		if rank, regular := n.rankOn(a, r.van); regular {
			r.falling[i] = deal(-rank)
		}
	}
	r.score.counts[displaced] += int32(regulars - r.inOrder) //nolint:gosec // A route has far fewer stops.
}

// gapsInOrder marks the gaps in which the regular stop of some rank would lengthen the longest increasing subsequence,
// and so displace no one. It reuses the memory of marks.
func (n *network) gapsInOrder(r *route, rank int, marks []bool) []bool {
	marks = scratch.Resized(marks, len(r.nodes)+1)
	after := append(make([]int, 0, 64), make([]int, len(marks))...)
	for i, a := range slices.Backward(r.nodes) {
		after[i] = after[i+1]
		if other, regular := n.rankOn(a, r.van); regular && other > rank {
			after[i] = max(after[i], r.falling[i])
		}
	}
	before := 0
	for gap := range marks {
		marks[gap] = before+after[gap] == r.inOrder
		if gap < len(r.nodes) {
			if other, regular := n.rankOn(r.nodes[gap], r.van); regular && other < rank {
				before = max(before, r.rising[gap])
			}
		}
	}
	return marks
}

// hasRoom reports whether a route's vehicle may serve one more customer, and can set out with its load.
func (n *network) hasRoom(r *route, customer int) bool {
	for load, amount := range n.p.Amounts(customer) {
		if r.loads[load]+amount > r.vehicle.Limits[load] {
			return false
		}
	}
	return r.vehicle.may[customer]
}

// keepsRules checks a route in full.
func (n *network) keepsRules(r *route) bool {
	if len(r.nodes) == 0 {
		return true
	}
	for load, total := range r.loads {
		if total > r.vehicle.Limits[load] {
			return false
		}
	}
	whole := r.whole()
	unfit := slices.ContainsFunc(r.nodes, func(a int) bool { return !r.vehicle.may[n.nodes[a].Customer] })
	return !unfit && whole.fits(r.vehicle.Vehicle) && (!r.needsModel || n.onTime(r.vehicle, r.nodes))
}
