package repair

import "slices"

const (
	// A ruin usually takes up to few stops of a kind, and with the chance widely up to many.
	few, many, widely = 3, 10, 0.2
	// The chances that it frees room on the focus's own van, on any van, and on each further van.
	ownVan, anyVan, furtherVan = 0.5, 0.2, 0.3
	// wholeRoute is the chance that it empties the focus's route, if that is a spare or short.
	wholeRoute = 0.05
)

// ruin opens one of the unsettled customers, the focus, and others who may be in its way. The focus is the first.
func (s *search) ruin(unsettled []int) {
	focus := unsettled[s.random.IntN(len(unsettled))]
	waiting := slices.DeleteFunc(slices.Clone(unsettled), func(c int) bool { return s.vanOf[c] != noVan })
	if len(waiting) > 0 && s.chance(0.5) {
		focus = waiting[s.random.IntN(len(waiting))]
	}
	s.open = append(s.open[:0], focus)
	if van := s.vanOf[focus]; van != noVan && s.chance(wholeRoute) && (van >= len(s.regular) || len(s.routes[van].nodes) <= many) {
		s.openAll(s.customersOf(van))
	}
	if s.chance(0.5) {
		near := slices.DeleteFunc(slices.Clone(s.near(focus)), func(c int) bool { return s.vanOf[c] == s.customers[c].home && s.vanOf[c] != noVan })
		s.openAll(near[:min(len(near), 1+s.random.IntN(many))])
	}
	for more := true; more; more = s.chance(furtherVan) {
		s.makeRoom(s.open[s.random.IntN(len(s.open))], unsettled)
	}
	s.openSome(waiting)
	s.work += len(unsettled)
	for _, c := range s.open {
		if s.vanOf[c] != noVan {
			s.lift(c)
		}
	}
	for van := range s.routes {
		if s.edited(van) {
			s.refresh(van)
		}
	}
}

// makeRoom opens some stops of a van that might take a customer. It may also open those who have left that van, or joined it.
func (s *search) makeRoom(customer int, unsettled []int) {
	van, near := s.customers[customer].home, s.near(customer)
	switch {
	case len(s.routes) == 0:
		return
	case van != noVan && !s.regular[van].Out && (s.customers[customer].pinned || s.chance(ownVan)):
	case len(near) == 0 || s.chance(anyVan):
		van = s.random.IntN(len(s.routes))
	default:
		van = s.vanOf[near[s.random.IntN(1+s.random.IntN(len(near)))]]
	}
	if van == noVan {
		return
	}
	stops := s.customersOf(van)
	switch count := min(s.howMany(), len(stops)); s.random.IntN(4) {
	case 0: // a string
		s.openAll(stops[s.random.IntN(len(stops)-count+1):][:count])
	case 1: // the nearest
		beside := slices.DeleteFunc(slices.Clone(near), func(c int) bool { return s.vanOf[c] != van })
		s.openAll(beside[:min(count, len(beside))])
	case 2: // large ones, of which fewer need to go
		for range count {
			s.openAll([]int{s.larger(s.larger(s.anyOf(stops), s.anyOf(stops)), s.anyOf(stops))})
		}
	default:
		s.openSome(stops)
	}
	if s.chance(0.5) {
		s.openSome(slices.DeleteFunc(slices.Clone(unsettled), func(c int) bool { return s.customers[c].home != van }))
	}
	if s.chance(0.5) {
		s.openSome(slices.DeleteFunc(slices.Clone(unsettled), func(c int) bool { return s.vanOf[c] != van }))
	}
}

func (s *search) howMany() int {
	if s.chance(widely) {
		return 1 + s.random.IntN(many)
	}
	return 1 + s.random.IntN(few)
}

func (s *search) anyOf(customers []int) int { return customers[s.random.IntN(len(customers))] }

func (s *search) larger(a, b int) int {
	if s.customers[b].size > s.customers[a].size {
		return b
	}
	return a
}

func (s *search) customersOf(van int) []int {
	customers := make([]int, len(s.routes[van].nodes))
	for i, a := range s.routes[van].nodes {
		customers[i] = s.nodes[a].Customer
	}
	return customers
}

// openSome opens a few of these customers, at random. It shuffles them.
func (s *search) openSome(customers []int) {
	count := min(s.howMany(), len(customers))
	for i := range count {
		j := i + s.random.IntN(len(customers)-i)
		customers[i], customers[j] = customers[j], customers[i]
	}
	s.openAll(customers[:count])
}

func (s *search) openAll(customers []int) {
	for _, c := range customers {
		if !slices.Contains(s.open, c) && !s.customers[c].hopeless {
			s.open = append(s.open, c)
		}
	}
}
