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

// reach is where a customer may be placed.
type reach bool

const atHome, anywhere reach = false, true

// The ways to sort by size.
const smallestFirst, largestFirst = 1, -1

// rash is the chance that a step puts its focus in any gap, whatever the rules say. Where the
// way past a stop is shorter than the direct one, two stops can fit where neither does alone.
const rash = 0.03

// recreate places the open customers, in one of several orders.
func (s *search) recreate() {
	focus := s.open[0]
	if s.chance(0.5) {
		s.open = s.open[1:]
		if s.chance(rash) {
			s.placeRashly(focus)
		}
		if s.vanOf[focus] == noVan {
			s.place(focus, anywhere)
		}
	}
	s.random.Shuffle(len(s.open), func(i, j int) { s.open[i], s.open[j] = s.open[j], s.open[i] })
	if way := s.random.IntN(4); way < 2 {
		s.sortBySize([...]int{smallestFirst, largestFirst}[way])
	}
	if s.chance(0.5) {
		s.sendHome(func() error { return nil })
	}
	for _, c := range s.open {
		s.place(c, anywhere)
	}
}

func (s *search) sortBySize(way int) {
	s.open = slices.SortedStableFunc(slices.Values(s.open), func(a, b int) int { return way * cmp.Compare(s.customers[a].size, s.customers[b].size) })
}

// sendHome puts the open customers on their own routes where they fit, and leaves the others open.
func (s *search) sendHome(stopped func() error) {
	s.open = slices.DeleteFunc(s.open, func(c int) bool { return stopped() == nil && s.place(c, atHome) })
}

// place gives a customer its best place, and reports whether there is one that beats leaving it out.
func (s *search) place(index int, where reach) bool {
	c := &s.customers[index]
	best := insertion{score: c.absence}
	s.doubtful = s.doubtful[:0]
	if c.home != noVan && !s.regular[c.home].Out {
		s.price(index, s.routes[c.home], &best)
		s.confirm(&best)
	}
	if where == anywhere && !c.pinned && (best.route == nil || s.blinking && s.chance(blink)) {
		best = s.elsewhere(index, best)
	}
	if best.route != nil {
		s.insert(best.route, best.node, best.gap)
	}
	return best.route != nil
}

// elsewhere returns a customer's best place on a van that is not its own, or else the fallback.
func (s *search) elsewhere(index int, fallback insertion) insertion {
	best := insertion{score: s.customers[index].absence}
	for van, r := range s.routes {
		going := len(r.nodes) > 0 || van < len(s.regular) && !s.regular[van].Out
		if going && van != s.customers[index].home {
			s.price(index, r, &best)
		}
	}
	for _, blank := range s.blanks {
		if s.hasSpare(blank.vehicle) {
			s.price(index, blank, &best)
		}
	}
	s.confirm(&best)
	if best.route == nil {
		return fallback
	}
	return best
}

// price looks for a better place on one route. Those that only the model can time are left as doubtful.
func (s *search) price(index int, r *route, best *insertion) {
	s.work++
	if !s.hasRoom(r, index) || s.blinking && s.chance(blink) {
		return
	}
	c := &s.customers[index]
	if c.home == r.van {
		s.inOrder = s.gapsInOrder(r, c.rank, s.inOrder)
	}
	for a := c.first; a < c.end; a++ {
		base := s.upset(a, r.van)
		if len(r.nodes) == 0 {
			base = base.plus(s.callOut(r))
		}
		if c.home != r.van {
			s.priceGaps(insertion{route: r, node: a, score: base}, func(int) bool { return true }, best)
			continue
		}
		s.priceGaps(insertion{route: r, node: a, score: base}, func(gap int) bool { return s.inOrder[gap] }, best)
		base.counts[displaced]++
		s.priceGaps(insertion{route: r, node: a, score: base}, func(gap int) bool { return !s.inOrder[gap] }, best)
	}
}

// priceGaps completes an insertion with each of some gaps, which differ only in their cost.
func (s *search) priceGaps(base insertion, among func(gap int) bool, best *insertion) {
	r, stop, bar := base.route, &s.nodes[base.node], math.Inf(1)
	switch _, rise := base.score.firstDifference(best.score); {
	case rise > 0:
		return
	case rise == 0:
		bar = best.score.cost
	}
	s.work += len(r.heads)
	for gap := range r.heads {
		if !among(gap) {
			continue
		}
		head, tail, direct := &r.heads[gap], &r.tails[gap], r.legs[gap]
		in, out := s.leg(r.vehicle, head.last, stop.first), s.leg(r.vehicle, stop.first, tail.first)
		cost := base.score.cost + r.vehicle.price(in.distance+out.distance-direct.distance, in.time+stop.busy+out.time-direct.time)
		if cost >= bar {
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
		if r.flexible || stop.choosy {
			s.doubtful = append(s.doubtful, next)
		} else {
			*best, bar = next, cost
		}
	}
}

// confirm has the model time the doubtful places, best first, until one is on time.
func (s *search) confirm(best *insertion) {
	for len(s.doubtful) > 0 {
		first := 0
		for i := range s.doubtful {
			if s.doubtful[i].score.below(s.doubtful[first].score) {
				first = i
			}
		}
		s.work += len(s.doubtful)
		next := s.doubtful[first]
		if !next.score.below(best.score) {
			break
		}
		if s.onTime(next.route.vehicle, slices.Insert(slices.Clone(next.route.nodes), next.gap, next.node)) {
			*best = next
			break
		}
		s.doubtful = slices.Delete(s.doubtful, first, first+1)
	}
	s.doubtful = s.doubtful[:0]
}

func (s *search) placeRashly(index int) {
	c, routes := &s.customers[index], slices.Concat(s.routes, s.blanks)
	r := routes[s.random.IntN(len(routes))]
	switch regular := r.van < len(s.regular); {
	case regular && s.regular[r.van].Out, c.pinned && r.van != c.home:
	case !regular && len(r.nodes) == 0 && !s.hasSpare(r.vehicle):
	default:
		s.insert(r, c.first+s.random.IntN(c.end-c.first), s.random.IntN(len(r.heads)))
	}
}
