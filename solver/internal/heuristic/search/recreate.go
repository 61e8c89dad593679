package search

import (
	"cmp"
	"slices"

	"priori/solver/internal/network"
)

const (
	// nearRoutes is how many of a customer's neighbours name the routes to try first.
	nearRoutes = 12
	// shortRoute is the most stops for which every gap is priced. On a longer
	// route, only those near a neighbour or the depot are.
	shortRoute = 48
)

// removal is an open customer and where its string was.
type removal struct {
	customer       int
	slot, position int32
	rank           float64
}

// recreate inserts each open customer at its cheapest place. It gives up, and
// reports false, once the step has added more than allowance.
func (w *walker) recreate(allowance float64) bool {
	w.order()
	for i, r := range w.removed {
		s := w.cheapest(r.customer, len(w.removed)-i)
		best := w.pricer.Best
		if w.change+best.Cost > allowance {
			return false
		}
		before := w.change
		w.edit(s).Insert(best.Node, best.Gap)
		w.done(s, best.Gap+1)
		if w.check != nil {
			w.checkPrice("insertion", best.Cost, w.change-before)
		}
	}
	return true
}

// order sorts the open customers by one of several rules, drawn at random.
func (w *walker) order() {
	rule := w.random.IntN(13)
	for i := range w.removed {
		r := &w.removed[i]
		c := &w.net.Customers[r.customer]
		far := w.net.Distance(network.Depot, c.First)
		switch {
		case rule < 4:
			r.rank = w.random.Float64()
		case rule < 8:
			r.rank = -c.Demand * (1 + 0.2*w.random.Float64())
		case rule < 10:
			r.rank = -far * c.P
		case rule < 11:
			r.rank = far
		case w.net.Timed:
			r.rank = w.net.Nodes[c.First].Span.Latest - w.net.Nodes[c.First].Span.Earliest
		default:
			r.rank = -c.P * (1 + 0.5*w.random.Float64())
		}
	}
	if len(w.removed) > 32 {
		slices.SortStableFunc(w.removed, func(a, b removal) int { return cmp.Compare(a.rank, b.rank) })
		return
	}
	// For a few items this is several times quicker, and it is on the hot path.
	for i, r := range w.removed {
		for ; i > 0 && w.removed[i-1].rank > r.rank; i-- {
			w.removed[i] = w.removed[i-1]
		}
		w.removed[i] = r
	}
}

// cheapest leaves a customer's cheapest insertion in the pricer, and returns
// its slot. left counts the open customers, this one included.
func (w *walker) cheapest(customer, left int) int {
	pricer := &w.pricer
	pricer.Reset(customer)
	if w.used < w.vehicles {
		pricer.Try(w.blank)
		if w.net.UseAll && left <= w.vehicles-w.used {
			return w.emptySlot()
		}
	}
	best, slots, c := -1, w.slots, &w.net.Customers[customer]
	w.stamp++
	for _, s := range w.touched {
		best = w.try(customer, s, best)
	}
	for _, other := range c.Neighbours[:min(len(c.Neighbours), nearRoutes)] {
		if s := int(w.slotOf[other]); s >= 0 && slots[s].seen != w.stamp {
			if slots[s].seen = w.stamp; slots[s].Overload(c.Size)*pricer.Price.Load < pricer.Best.Cost {
				best = w.try(customer, s, best)
			}
		}
	}
	// A far route with room may beat a new vehicle or an overloaded one.
	if best < 0 || slots[best].Overload(c.Size) > 0 {
		for s := range slots {
			if slots[s].seen != w.stamp && (slots[s].Overload(c.Size) <= 0 || pricer.Best.Route == nil) {
				best = w.try(customer, s, best)
			}
		}
	}
	if best < 0 {
		return w.emptySlot()
	}
	return best
}

// try prices a customer on one route, and returns the slot of the best place so far.
func (w *walker) try(customer, s, best int) int {
	w.slots[s].seen = w.stamp
	r := w.slots[s].Route
	switch {
	case r.Len() == 0:
	case r.Len() <= shortRoute || w.net.Timed:
		w.pricer.Try(r)
	default:
		w.tryNearNeighbours(customer, s)
	}
	if w.pricer.Best.Route == r {
		return s
	}
	return best
}

// tryNearNeighbours prices the gaps of a long route that are close, along the
// route, to one of the customer's neighbours, or else to the depot.
func (w *walker) tryNearNeighbours(customer, s int) {
	const reach, most = 6, 4
	r := w.slots[s].Route
	var centres [most]int32
	found := 0
	near := w.net.Customers[customer].Neighbours
	for k, c := range near {
		if found == most || found > 0 && k >= nearRoutes/2 {
			break
		}
		at := w.position[c]
		if int(w.slotOf[c]) != s || slices.ContainsFunc(centres[:found], func(centre int32) bool { return at > centre-reach && at < centre+reach }) {
			continue
		}
		centres[found] = at
		found++
		w.pricer.TryGaps(r, max(0, int(at)-reach), min(r.Len(), int(at)+reach-1))
	}
	w.pricer.TryGaps(r, 0, 0)
	w.pricer.TryGaps(r, r.Len(), r.Len())
	for _, hole := range w.removed {
		if hole.customer == customer && int(hole.slot) == s && found == 0 {
			w.pricer.Try(r)
		}
	}
}
