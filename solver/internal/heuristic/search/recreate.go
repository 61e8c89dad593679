package search

import (
	"cmp"
	"slices"

	"priori/internal/base/scratch"
	"priori/solver/internal/graph"
	"priori/solver/internal/rules"
)

const (
	// The routes of a customer's nearNeighbours nearest neighbours are tried first.
	nearNeighbours = 12
	// shortRoute is the most stops for which every gap is priced. On a longer
	// route, only those near a neighbour or the depot are.
	shortRoute = 48
	// reach is how many stops along a long route count as near.
	reach = 6
)

// removal is an open customer, and the slot and position that its string was removed from.
type removal struct {
	customer       int
	slot, position int32
	rank           float64 // the lowest is inserted first
}

// recreate inserts each open customer at its cheapest place. It gives up, and
// reports false, once the step has added more than allowance.
func (an *annealer) recreate(allowance float64) bool {
	an.order()
	for i, r := range an.removed {
		s := an.cheapest(r, len(an.removed)-i)
		best := an.pricer.Best
		if an.change+best.Cost > allowance {
			return false
		}
		if best.Route == nil {
			an.skip(r.customer)
			continue
		}
		before := an.change
		if s == noSlot {
			s = an.emptySlot()
		}
		target := an.edit(s)
		if best.Route.Vehicle != target.Vehicle {
			// The place is on a new route, or on this one with another vehicle.
			target.CopyFrom(best.Route)
		}
		target.Insert(best.Node, best.Gap)
		an.done(s, best.Gap+1)
		if an.check != nil && target.Vehicle.Rules.PricesExactly() {
			an.checkPrice("insertion", best.Cost, an.change-before)
		}
	}
	return true
}

// order sorts the open customers by one of several rules, drawn at random.
func (an *annealer) order() {
	// Of 13 draws, 4 give a random order, 4 the largest demand first, 2 the farthest first and 1 the nearest first. The
	// last 2 give the narrowest window first or, with no rule on time, the likeliest first. The noise breaks ties in
	// different ways.
	const random, largest, farthest, nearest, draws = 4, 8, 10, 11, 13
	const demandNoise, probabilityNoise = 0.2, 0.5
	rule := an.random.IntN(draws)
	for i := range an.removed {
		r := &an.removed[i]
		c := &an.net.Customers[r.customer]
		far := an.net.Distance(graph.Depot, c.First)
		switch {
		case rule < random:
			r.rank = an.random.Float64()
		case rule < largest:
			r.rank = -c.Demand * (1 + demandNoise*an.random.Float64())
		case rule < farthest:
			r.rank = -far * c.P
		case rule < nearest:
			r.rank = far
		case an.net.Rules.Timed():
			r.rank = an.net.Rules.WindowWidth(r.customer)
		default:
			r.rank = -c.P * (1 + probabilityNoise*an.random.Float64())
		}
	}
	const few = 32
	if len(an.removed) > few {
		slices.SortStableFunc(an.removed, func(a, b removal) int { return cmp.Compare(a.rank, b.rank) })
		return
	}
	// For a few items an insertion sort is several times quicker, and it is on the hot path.
	for i, r := range an.removed {
		for ; i > 0 && an.removed[i-1].rank > r.rank; i-- {
			an.removed[i] = an.removed[i-1]
		}
		an.removed[i] = r
	}
}

// noSlot stands for a new route.
const noSlot = -1

// cheapest finds a customer's cheapest insertion, leaves it in an.pricer.Best, and returns its slot. If that has no
// route, leaving the customer out is cheapest. left counts the open customers, this one included.
func (an *annealer) cheapest(r removal, left int) int {
	pricer, customer := &an.pricer, r.customer
	pricer.Reset(customer)
	farRoutes := an.skipPrices == nil || an.allowSkip(customer)
	if an.net.UseAll && left <= an.vehicles-an.used {
		an.tryNewRoute(customer)
		return noSlot
	}
	best, slots := noSlot, an.slots
	size, mixed := an.net.Knapsack.Sizes[customer], an.net.Mixed()
	// Routes with room go first. The price of a place on one of them rules out most of the full routes by their load
	// penalty alone.
	near, full := an.nearSlots(r), 0
	for _, s := range near {
		if slots[s].Rules.LeastExtraLoad(size) <= 0 {
			best = an.try(customer, int(s), best)
		} else {
			near[full] = s
			full++
		}
	}
	if an.used < an.vehicles && an.tryNewRoute(customer) {
		best = noSlot
	}
	for _, s := range near[:full] {
		if mixed || slots[s].Rules.LeastExtraLoad(size)*pricer.Price[rules.Load] < pricer.Best.Cost {
			best = an.try(customer, int(s), best)
		}
	}
	// A far route with room may beat a new vehicle or an overloaded one.
	if farRoutes && (best == noSlot || an.worthTryingFarRoutes(customer, size)) {
		for s := range slots {
			if (slots[s].Rules.LeastExtraLoad(size) <= 0 || pricer.Best.Route == nil) && an.seen.add(int32(s)) > 0 {
				best = an.try(customer, s, best)
			}
		}
	}
	return best
}

// nearSlots lists the route that a customer came from, the others that this step has touched, and those of its neighbours.
// Whether each is new is hard to predict, so the list grows without a branch.
func (an *annealer) nearSlots(r removal) []int32 {
	neighbours := an.net.Customers[r.customer].Neighbours
	neighbours = neighbours[:min(len(neighbours), nearNeighbours)]
	an.near = scratch.Resized(an.near, 1+len(an.touched)+len(neighbours))
	an.seen.clear()
	near, slotOf, seen := an.near, an.slotOf, an.seen
	near[0] = r.slot
	count := seen.add(r.slot)
	for _, s := range an.touched {
		near[count] = int32(s)
		count += seen.add(int32(s))
	}
	for _, other := range neighbours {
		s := slotOf[other]
		near[count] = s
		count += seen.add(s)
	}
	return near[:count]
}

// worthTryingFarRoutes reports whether the best place so far is on a route with no room, or on a vehicle type that
// charges for this customer.
func (an *annealer) worthTryingFarRoutes(customer int, size float64) bool {
	r := an.pricer.Best.Route
	return r.Rules.LeastExtraLoad(size) > 0 || an.net.Mixed() && (r.Rules.ExtraLoad(customer) > 0 || r.Vehicle.Costs.OfCustomer(customer) > 0)
}

// try prices a customer on one route, and returns the slot of the best place so far.
func (an *annealer) try(customer, s, best int) int {
	r := an.slots[s].Route
	switch {
	case r.Len() == 0:
	case r.Len() <= shortRoute || r.Vehicle.Rules.Timed():
		an.pricer.Try(r)
	default:
		an.tryNearNeighbours(customer, s)
	}
	if an.pricer.Best.Route == r || an.net.Mixed() && an.tryLargerVehicle(customer, r) {
		return s
	}
	return best
}

// tryNearNeighbours prices only some gaps of a long route: those within reach of a few of the customer's neighbours,
// and the two at the depot. If the customer came from this route and has no neighbour on it, it prices them all.
func (an *annealer) tryNearNeighbours(customer, s int) {
	const most = 4 // neighbours to price around
	r := an.slots[s].Route
	var centres [most]int32
	found := 0
	near := an.net.Customers[customer].Neighbours
	for k, c := range near {
		if found == most || found > 0 && k >= nearNeighbours/2 {
			break
		}
		at := an.position[c]
		if int(an.slotOf[c]) != s || slices.ContainsFunc(centres[:found], func(centre int32) bool { return at > centre-reach && at < centre+reach }) {
			continue
		}
		centres[found] = at
		found++
		an.pricer.TryGaps(r, max(0, int(at)-reach), min(r.Len(), int(at)+reach-1))
	}
	an.pricer.TryGaps(r, 0, 0)
	an.pricer.TryGaps(r, r.Len(), r.Len())
	for _, hole := range an.removed {
		if hole.customer == customer && int(hole.slot) == s && found == 0 {
			an.pricer.Try(r)
		}
	}
}
