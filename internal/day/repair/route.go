package repair

import (
	"slices"

	"priori/internal/base/scratch"
)

// route is a van's nodes, with what it takes to price an insertion in constant time. Gap g is before node g.
type route struct {
	vehicle *vehicleType
	van     int
	nodes   []int
	// heads has, by gap, the segment from the start up to it, and tails the one from there to the end.
	heads, tails []run
	// legs has the way over each gap. An empty route has none to pay for.
	legs []leg
	// loads are its totals, as in [model.Problem.Amounts].
	loads []float64
	// flexible means that it has a break or a choice of windows, so that only the model can time it.
	flexible bool
	// rising has, by node, the length of the longest sequence of its regular stops that is in
	// their order and ends there, and falling of one that starts there. inOrder is the longest of all.
	rising, falling []int
	inOrder         int
	score           score
}

// sumUp brings a route up to date with its nodes.
func (n *network) sumUp(r *route) {
	count, k := len(r.nodes), r.vehicle
	n.work += refreshWork * (count + 1)
	r.heads, r.tails = scratch.Resized(r.heads, count+1), scratch.Resized(r.tails, count+1)
	r.heads[0], r.tails[count] = startRun(k.Vehicle), endRun(k.Vehicle)
	r.loads, r.flexible, r.score = scratch.Resized(r.loads, len(k.Limits)), k.Break != nil, score{}
	clear(r.loads)
	r.legs = scratch.Resized(r.legs, count+1)
	for i, a := range r.nodes {
		stop := &n.nodes[a]
		r.legs[i] = n.leg(k, r.heads[i].last, stop.first)
		r.heads[i+1].join(&r.heads[i], r.legs[i], &stop.run)
		for load, amount := range n.p.Amounts(stop.Customer) {
			r.loads[load] += amount
		}
		r.flexible, r.score = r.flexible || stop.choosy, r.score.plus(n.upset(a, r.van))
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
	r.score = r.score.plus(n.callOut(r))
}

// whole returns the run from the route's start to its end.
func (r *route) whole() (whole run) {
	whole.join(&r.heads[0], r.legs[0], &r.tails[0])
	return whole
}

// callOut is the score of a van's going out at all. The plan's own are paid for either way.
func (n *network) callOut(r *route) (s score) {
	if r.van >= len(n.regular) {
		s.counts[spares], s.cost = 1, r.vehicle.FixedCost
	}
	return s
}

// upset is the score of serving a node by a van, but for its place in the order.
func (n *network) upset(a, van int) (s score) {
	switch c := &n.customers[n.nodes[a].Customer]; {
	case c.home == noVan:
	case c.home != van:
		s.counts[moved] = 1
	case c.usual != a:
		s.counts[displaced] = 1
	}
	return s
}

// rankOn returns a node's place in a van's regular order, if it has one.
func (n *network) rankOn(a, van int) (rank int, regular bool) {
	c := &n.customers[n.nodes[a].Customer]
	return c.rank, c.home == van
}

// findOrder finds the longest rising sequences of ranks, by patience sorting. The other regular stops count as displaced.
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

// gapsInOrder marks the gaps where one of a route's regular stops would displace no one.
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
	return !unfit && whole.fits(r.vehicle.Vehicle) && (!r.flexible || n.onTime(r.vehicle, r.nodes))
}
