package repair

import "slices"

// solution is a day's routes under change. An edit works on a copy of its route, so that a step is undone by going back to the originals.
type solution struct {
	*network
	fleet Spares
	// routes are by van: the regular ones, and then the spares. originals are those of the last commit.
	routes, originals []*route
	vanOf             []int // by customer
	// score is as of the last commit.
	score score
	// blanks are an empty spare of each kind, and unused are routes whose memory can serve again.
	blanks, unused []*route
	inOrder        []bool // scratch
	outOfPlace     []int  // as of the last commit, or nil
}

func newSolution(n *network, fleet Spares) *solution {
	s := &solution{network: n, fleet: fleet, vanOf: make([]int, len(n.customers))}
	for _, k := range n.types {
		s.blanks = append(s.blanks, &route{vehicle: k, van: len(n.regular)})
		n.sumUp(s.blanks[k.index])
	}
	for van, given := range n.regular {
		r := &route{vehicle: n.typeOf(given.Vehicle), van: van}
		for i := 0; i < len(given.Visits) && !given.Out; i++ {
			r.nodes = append(r.nodes, n.customers[given.Visits[i].Customer].usual)
		}
		n.sumUp(r)
		s.routes, n.legCost = append(s.routes, r), n.legCost+r.score.cost/float64(len(n.customers)+len(n.regular))
	}
	s.originals = slices.Clone(s.routes)
	return s
}

// edit returns a van's route, to be changed and then refreshed.
func (s *solution) edit(van int) *route {
	if original := s.routes[van]; van < len(s.originals) && original == s.originals[van] {
		r := s.newRoute(original.vehicle, van)
		s.routes[van], r.nodes = r, append(r.nodes, original.nodes...)
	}
	return s.routes[van]
}

func (s *solution) refresh(van int) { s.sumUp(s.routes[van]) }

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

// sound reports whether the routes that changed keep the rules. Taking a stop off can break one, where the way past it is shorter.
func (s *solution) sound() bool {
	return !slices.ContainsFunc(s.routes, func(r *route) bool { return s.edited(r.van) && !s.keepsRules(r) })
}

func (s *solution) commit() {
	for van, original := range s.originals {
		if s.edited(van) {
			s.unused = append(s.unused, original)
		}
	}
	s.originals, s.score, s.outOfPlace = append(s.originals[:0], s.routes...), s.total(), nil
}

func (s *solution) undo() {
	for van, r := range s.routes {
		if s.edited(van) {
			s.unused = append(s.unused, r)
		}
	}
	s.routes = append(s.routes[:0], s.originals...)
	s.locate()
}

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

func (s *solution) total() (total score) {
	// Passing over a customer, here and in locate and unsettled, is a small part of a unit of work.
	const customersPerUnit = 4
	s.work += len(s.customers) / customersPerUnit
	for _, r := range s.routes {
		total = total.plus(r.score)
	}
	for c, van := range s.vanOf {
		if van == noVan {
			total = total.plus(s.customers[c].absence)
		}
	}
	return total
}

// unsettled returns the customers who are not as the plan has them, and could be served. Do not change them.
func (s *solution) unsettled() []int {
	if s.outOfPlace != nil {
		return s.outOfPlace
	}
	s.outOfPlace = []int{}
	for c, van := range s.vanOf {
		if van == noVan && !s.customers[c].hopeless {
			s.outOfPlace = append(s.outOfPlace, c)
		}
	}
	for van, r := range s.routes {
		for i, a := range r.nodes {
			index := s.nodes[a].Customer
			// Where there are several longest sequences, a stop that is in one may still be the one to shift.
			shuffled := r.score.counts[displaced] > 0 && s.besideDisorder(r, i)
			if c := &s.customers[index]; c.home != van || c.usual != a || shuffled {
				s.outOfPlace = append(s.outOfPlace, index)
			}
		}
	}
	return s.outOfPlace
}

// besideDisorder reports whether the regular stop at a position is out of order with the next regular one either way.
func (s *solution) besideDisorder(r *route, position int) bool {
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
		s.lift(customer)
		s.refresh(van)
	}
}

// lift is remove that leaves the route to be refreshed.
func (s *solution) lift(customer int) {
	r := s.edit(s.vanOf[customer])
	r.nodes = slices.DeleteFunc(r.nodes, func(a int) bool { return s.nodes[a].Customer == customer })
	s.vanOf[customer] = noVan
}

// insert puts a node in a gap of a route, which may be a blank.
func (s *solution) insert(into *route, a, gap int) {
	van := into.van
	if into == s.blanks[into.vehicle.index] {
		van = s.emptySpare()
	}
	r := s.edit(van)
	r.vehicle, r.nodes, s.vanOf[s.nodes[a].Customer] = into.vehicle, slices.Insert(r.nodes, gap, a), van
	s.refresh(van)
}

func (s *solution) emptySpare() int {
	for van := len(s.regular); van < len(s.routes); van++ {
		if len(s.routes[van].nodes) == 0 {
			return van
		}
	}
	s.routes = append(s.routes, s.newRoute(nil, len(s.routes)))
	return len(s.routes) - 1
}

// hasSpare reports whether one more vehicle of a kind may go out.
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

// snapshot is a solution that is kept for later. Its routes have only their kinds and nodes.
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
