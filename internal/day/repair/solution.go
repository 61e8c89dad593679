package repair

import "slices"

// solution is a day's routes while they are being changed. The first edit of a route in a step copies it, so the step
// is undone by going back to the originals.
type solution struct {
	*network
	fleet Spares
	// routes are by van: the regular ones, and then the spares. originals are those of the last commit.
	routes, originals []*route
	vanOf             []int // by customer
	// score is as of the last commit.
	score score
	// emptyRoutes has an empty spare route of each vehicle type, for pricing. unused are routes whose memory can be
	// used again.
	emptyRoutes, unused []*route
	inOrder             []bool // scratch
	misplacedCache      []int  // the misplaced customers as of the last commit, or nil if not listed yet
}

func newSolution(n *network, fleet Spares) *solution {
	s := &solution{network: n, fleet: fleet, vanOf: make([]int, len(n.customers))}
	for _, k := range n.types {
		s.emptyRoutes = append(s.emptyRoutes, &route{vehicle: k, van: len(n.regular)})
		n.recompute(s.emptyRoutes[k.index])
	}
	for van, given := range n.regular {
		r := &route{vehicle: n.typeOf(given.Vehicle), van: van}
		for i := 0; i < len(given.Visits) && !given.Out; i++ {
			r.nodes = append(r.nodes, n.customers[given.Visits[i].Customer].regularNode)
		}
		n.recompute(r)
		s.routes, n.legCost = append(s.routes, r), n.legCost+r.score.cost/float64(len(n.customers)+len(n.regular))
	}
	s.originals = slices.Clone(s.routes)
	return s
}

// edit returns a van's route for changing. Call refresh afterwards.
func (s *solution) edit(van int) *route {
	if original := s.routes[van]; van < len(s.originals) && original == s.originals[van] {
		r := s.newRoute(original.vehicle, van)
		s.routes[van], r.nodes = r, append(r.nodes, original.nodes...)
	}
	return s.routes[van]
}

func (s *solution) refresh(van int) { s.recompute(s.routes[van]) }

func (s *solution) newRoute(k *vehicleType, van int) *route {
	r := &route{}
	if last := len(s.unused) - 1; last >= 0 {
		r, s.unused = s.unused[last], s.unused[:last]
	}
	r.vehicle, r.van, r.nodes = k, van, r.nodes[:0]
	return r
}

// edited reports whether a van's route has changed since the last commit.
func (s *solution) edited(van int) bool {
	return van >= len(s.originals) || s.routes[van] != s.originals[van]
}

// editsKeepRules reports whether the routes that changed keep every rule. Even a removal can break one, where the
// triangle inequality does not hold.
func (s *solution) editsKeepRules() bool {
	return !slices.ContainsFunc(s.routes, func(r *route) bool { return s.edited(r.van) && !s.keepsRules(r) })
}

// commit keeps the edits since the last commit.
func (s *solution) commit() {
	for van, original := range s.originals {
		if s.edited(van) {
			s.unused = append(s.unused, original)
		}
	}
	s.originals, s.score, s.misplacedCache = append(s.originals[:0], s.routes...), s.total(), nil
}

// undo drops the edits since the last commit.
func (s *solution) undo() {
	for van, r := range s.routes {
		if s.edited(van) {
			s.unused = append(s.unused, r)
		}
	}
	s.routes = append(s.routes[:0], s.originals...)
	s.locate()
}

// locate sets vanOf from the routes.
func (s *solution) locate() {
	for c := range s.vanOf {
		s.vanOf[c] = noVan
	}
	for van, r := range s.routes {
		for _, a := range r.nodes {
			s.vanOf[s.nodes[a].Customer] = van
		}
	}
}

// total returns the score of the routes as they are.
func (s *solution) total() (total score) {
	// The loops over all customers, here and in locate and misplaced, count as one unit of work for this many
	// customers.
	const customersPerUnit = 4
	s.work += len(s.customers) / customersPerUnit
	for _, r := range s.routes {
		total = total.plus(r.score)
	}
	for c, van := range s.vanOf {
		if van == noVan {
			total = total.plus(s.customers[c].leftOut)
		}
	}
	return total
}

// misplaced returns the customers who could be served, and are not served as the plan has them. Do not change the
// slice.
func (s *solution) misplaced() []int {
	if s.misplacedCache != nil {
		return s.misplacedCache
	}
	s.misplacedCache = []int{}
	for c, van := range s.vanOf {
		if van == noVan && !s.customers[c].unservable {
			s.misplacedCache = append(s.misplacedCache, c)
		}
	}
	for van, r := range s.routes {
		for i, a := range r.nodes {
			index := s.nodes[a].Customer
			// There may be several longest increasing subsequences, so a stop that is in one of them may still be the
			// one that has to move.
			shuffled := r.score.counts[displaced] > 0 && s.outOfOrder(r, i)
			if c := &s.customers[index]; c.regularVan != van || c.regularNode != a || shuffled {
				s.misplacedCache = append(s.misplacedCache, index)
			}
		}
	}
	return s.misplacedCache
}

// outOfOrder reports whether the regular stop at a position is in the wrong order with the nearest regular stop before
// or after it.
func (s *solution) outOfOrder(r *route, position int) bool {
	rank, _ := s.rankOn(r.nodes[position], r.van)
	for _, step := range [...]int{-1, 1} {
		for i := position + step; i >= 0 && i < len(r.nodes); i += step {
			if other, regular := s.rankOn(r.nodes[i], r.van); regular {
				if (other-rank)*step < 0 {
					return true
				}
				break
			}
		}
	}
	return false
}

// remove takes a customer off its route, if it is on one.
func (s *solution) remove(customer int) {
	if van := s.vanOf[customer]; van != noVan {
		s.detach(customer)
		s.refresh(van)
	}
}

// detach takes a customer off its route. The caller must refresh the route.
func (s *solution) detach(customer int) {
	r := s.edit(s.vanOf[customer])
	r.nodes = slices.DeleteFunc(r.nodes, func(a int) bool { return s.nodes[a].Customer == customer })
	s.vanOf[customer] = noVan
}

// insert puts a node in a gap of a route. If that is one of emptyRoutes, a spare van goes out.
func (s *solution) insert(into *route, a, gap int) {
	van := into.van
	if into == s.emptyRoutes[into.vehicle.index] {
		van = s.emptySpare()
	}
	r := s.edit(van)
	r.vehicle, r.nodes, s.vanOf[s.nodes[a].Customer] = into.vehicle, slices.Insert(r.nodes, gap, a), van
	s.refresh(van)
}

// emptySpare returns a spare van with no stops, and adds one if there is none.
func (s *solution) emptySpare() int {
	for van := len(s.regular); van < len(s.routes); van++ {
		if len(s.routes[van].nodes) == 0 {
			return van
		}
	}
	s.routes = append(s.routes, s.newRoute(nil, len(s.routes)))
	return len(s.routes) - 1
}

// hasSpare reports whether one more spare vehicle of a type may go out.
func (s *solution) hasSpare(k *vehicleType) bool {
	ofType, all := 0, 0
	for _, r := range s.routes[len(s.regular):] {
		if len(r.nodes) > 0 {
			all++
			if r.vehicle == k {
				ofType++
			}
		}
	}
	return all < s.fleet.Most && ofType < s.fleet.ByType[k.index]
}

// snapshot is a solution that is kept for later. Its routes have only their vehicle types and nodes.
type snapshot struct {
	routes []route
	score  score
}

func (s *solution) snapshot() snapshot {
	kept := snapshot{score: s.score}
	for _, r := range s.routes {
		kept.routes = append(kept.routes, route{vehicle: r.vehicle, nodes: slices.Clone(r.nodes)})
	}
	return kept
}

func (s *solution) restore(kept snapshot) {
	for van, now := range s.routes {
		was := route{vehicle: now.vehicle}
		if van < len(kept.routes) {
			was = kept.routes[van]
		}
		if was.vehicle != now.vehicle || !slices.Equal(was.nodes, now.nodes) {
			r := s.edit(van)
			r.vehicle, r.nodes = was.vehicle, append(r.nodes[:0], was.nodes...)
			s.refresh(van)
		}
	}
	s.locate()
	s.commit()
}
