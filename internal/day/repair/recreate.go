package repair

import (
	"cmp"
	"math"
	"slices"
)

// insertion is a place for a customer, and what it adds to the score. With no route, it leaves the customer out.
type insertion struct {
	route     *route
	node, gap int
	score     score
}

// scope says on which routes a customer may be placed.
type scope bool

const regularRouteOnly, anywhere scope = false, true

// The directions of a sort by size.
const smallestFirst, largestFirst = 1, -1

// forceInsertRate is how often the ruin's seed customer is inserted in a random gap, unchecked. Where the triangle
// inequality does not hold, two stops can fit on a route where neither fits alone, and checked insertions would never
// find that.
const forceInsertRate = 0.03

// recreate places the open customers. Half of the time the ruin's seed customer goes first. The others go in random
// order, or by size.
func (s *search) recreate() {
	seed := s.open[0]
	if s.chance(0.5) {
		s.open = s.open[1:]
		if s.chance(forceInsertRate) {
			s.forceInsert(seed)
		}
		if s.vanOf[seed] == noVan {
			s.place(seed, anywhere)
		}
	}
	s.random.Shuffle(len(s.open), func(i, j int) { s.open[i], s.open[j] = s.open[j], s.open[i] })
	if direction := s.random.IntN(4); direction < 2 {
		s.sortBySize([...]int{smallestFirst, largestFirst}[direction])
	}
	if s.chance(0.5) {
		s.insertOnRegularRoutes(func() error { return nil })
	}
	for _, c := range s.open {
		s.place(c, anywhere)
	}
}

func (s *search) sortBySize(direction int) {
	s.open = slices.SortedStableFunc(slices.Values(s.open), func(a, b int) int { return direction * cmp.Compare(s.customers[a].size, s.customers[b].size) })
}

// insertOnRegularRoutes puts the open customers on their regular routes where they fit, and leaves the others open.
func (s *search) insertOnRegularRoutes(stopped func() error) {
	s.open = slices.DeleteFunc(s.open, func(c int) bool { return stopped() == nil && s.place(c, regularRouteOnly) })
}

// place inserts a customer at its best place, and reports whether there is one that beats leaving it out. Other vans
// are tried only if its regular route has no place, or if the step blinks.
func (s *search) place(index int, where scope) bool {
	c := &s.customers[index]
	best := insertion{score: c.leftOut}
	s.unconfirmed = s.unconfirmed[:0]
	if c.regularVan != noVan && !s.regular[c.regularVan].Out {
		s.price(index, s.routes[c.regularVan], &best)
		s.confirm(&best)
	}
	if where == anywhere && !c.pinned && (best.route == nil || s.blinking && s.chance(blinkRate)) {
		best = s.bestOnOtherVan(index, best)
	}
	if best.route != nil {
		s.insert(best.route, best.node, best.gap)
	}
	return best.route != nil
}

// bestOnOtherVan returns a customer's best place on any van but its regular one, or else the fallback.
func (s *search) bestOnOtherVan(index int, fallback insertion) insertion {
	best := insertion{score: s.customers[index].leftOut}
	for van, r := range s.routes {
		goesOut := len(r.nodes) > 0 || van < len(s.regular) && !s.regular[van].Out
		if goesOut && van != s.customers[index].regularVan {
			s.price(index, r, &best)
		}
	}
	for _, empty := range s.emptyRoutes {
		if s.hasSpare(empty.vehicle) {
			s.price(index, empty, &best)
		}
	}
	s.confirm(&best)
	if best.route == nil {
		return fallback
	}
	return best
}

// price looks on one route for a better place than best. Places that only the model can time are added to s.unconfirmed
// instead.
func (s *search) price(index int, r *route, best *insertion) {
	s.work++
	if !s.hasRoom(r, index) || s.blinking && s.chance(blinkRate) {
		return
	}
	c := &s.customers[index]
	if c.regularVan == r.van {
		s.inOrder = s.gapsInOrder(r, c.rank, s.inOrder)
	}
	for a := c.first; a < c.end; a++ {
		base := s.changeScore(a, r.van)
		if len(r.nodes) == 0 {
			base = base.plus(s.spareScore(r))
		}
		if c.regularVan != r.van {
			s.priceGaps(insertion{route: r, node: a, score: base}, func(int) bool { return true }, best)
			continue
		}
		s.priceGaps(insertion{route: r, node: a, score: base}, func(gap int) bool { return s.inOrder[gap] }, best)
		base.counts[displaced]++
		s.priceGaps(insertion{route: r, node: a, score: base}, func(gap int) bool { return !s.inOrder[gap] }, best)
	}
}

// priceGaps tries an insertion in each gap for which among is true. Those gaps must add the same counts to the score,
// so that they differ only in cost.
func (s *search) priceGaps(base insertion, among func(gap int) bool, best *insertion) {
	r, stop, limit := base.route, &s.nodes[base.node], math.Inf(1)
	switch _, rise := base.score.firstDifference(best.score); {
	case rise > 0:
		return
	case rise == 0:
		limit = best.score.cost
	}
	s.work += len(r.heads)
	for gap := range r.heads {
		if !among(gap) {
			continue
		}
		head, tail, direct := &r.heads[gap], &r.tails[gap], r.legs[gap]
		in, out := s.leg(r.vehicle, head.last, stop.first), s.leg(r.vehicle, stop.first, tail.first)
		cost := base.score.cost + r.vehicle.price(in.distance+out.distance-direct.distance, in.time+stop.busy+out.time-direct.time)
		if cost >= limit {
			continue
		}
		s.work++
		var upTo, whole run
		upTo.join(head, in, &stop.run)
		whole.join(&upTo, out, tail)
		if !whole.fits(r.vehicle.Vehicle) {
			continue
		}
		next := base
		next.gap, next.score.cost = gap, cost
		if r.needsModel || stop.manyWindows {
			s.unconfirmed = append(s.unconfirmed, next)
		} else {
			*best, limit = next, cost
		}
	}
}

// confirm has the model time the unconfirmed places, best first, and takes the first that is on time.
func (s *search) confirm(best *insertion) {
	for len(s.unconfirmed) > 0 {
		first := 0
		for i := range s.unconfirmed {
			if s.unconfirmed[i].score.below(s.unconfirmed[first].score) {
				first = i
			}
		}
		s.work += len(s.unconfirmed)
		next := s.unconfirmed[first]
		if !next.score.below(best.score) {
			break
		}
		if s.onTime(next.route.vehicle, slices.Insert(slices.Clone(next.route.nodes), next.gap, next.node)) {
			*best = next
			break
		}
		s.unconfirmed = slices.Delete(s.unconfirmed, first, first+1)
	}
	s.unconfirmed = s.unconfirmed[:0]
}

// forceInsert puts a customer in a random gap of a random route, if that van is available to it. It checks no other
// rule: the step is undone later if the route still breaks one.
func (s *search) forceInsert(index int) {
	c, routes := &s.customers[index], slices.Concat(s.routes, s.emptyRoutes)
	r := routes[s.random.IntN(len(routes))]
	switch regular := r.van < len(s.regular); {
	case regular && s.regular[r.van].Out, c.pinned && r.van != c.regularVan:
	case !regular && len(r.nodes) == 0 && !s.hasSpare(r.vehicle):
	default:
		s.insert(r, c.first+s.random.IntN(c.end-c.first), s.random.IntN(len(r.heads)))
	}
}
