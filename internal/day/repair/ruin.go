package repair

import "slices"

const (
	// One removal takes up to smallRemoval stops or, with probability largeRemovalRate, up to largeRemoval.
	smallRemoval, largeRemoval, largeRemovalRate = 3, 10, 0.2
	// A ruin makes room for a customer on its regular van with probability regularVanRate. Otherwise it takes a random
	// van with probability randomVanRate, or else a neighbour's van. It then goes on to one more van with probability
	// furtherVanRate, again and again.
	regularVanRate, randomVanRate, furtherVanRate = 0.5, 0.2, 0.3
	// wholeRouteRate is the probability that a ruin empties the seed customer's route, if that is a spare or is short.
	wholeRouteRate = 0.05
)

// ruin removes one misplaced customer, the seed, and others who may be in its way. It lists them in s.open, with the
// seed first.
func (s *search) ruin(misplaced []int) {
	seed := misplaced[s.random.IntN(len(misplaced))]
	unplaced := slices.DeleteFunc(slices.Clone(misplaced), func(c int) bool { return s.vanOf[c] != noVan })
	if len(unplaced) > 0 && s.chance(0.5) {
		seed = unplaced[s.random.IntN(len(unplaced))]
	}
	s.open = append(s.open[:0], seed)
	if van := s.vanOf[seed]; van != noVan && s.chance(wholeRouteRate) && (van >= len(s.regular) || len(s.routes[van].nodes) <= largeRemoval) {
		s.openAll(s.customersOf(van))
	}
	if s.chance(0.5) {
		near := slices.DeleteFunc(slices.Clone(s.near(seed)), func(c int) bool { return s.vanOf[c] == s.customers[c].regularVan && s.vanOf[c] != noVan })
		s.openAll(near[:min(len(near), 1+s.random.IntN(largeRemoval))])
	}
	for more := true; more; more = s.chance(furtherVanRate) {
		s.makeRoom(s.open[s.random.IntN(len(s.open))], misplaced)
	}
	s.openSome(unplaced)
	s.work += len(misplaced)
	for _, c := range s.open {
		if s.vanOf[c] != noVan {
			s.detach(c)
		}
	}
	for van := range s.routes {
		if s.edited(van) {
			s.refresh(van)
		}
	}
}

// makeRoom opens some stops of a van that might take a customer. It may also open customers who have left that van or
// joined it.
func (s *search) makeRoom(customer int, misplaced []int) {
	van, near := s.customers[customer].regularVan, s.near(customer)
	switch {
	case len(s.routes) == 0:
		return
	case van != noVan && !s.regular[van].Out && (s.customers[customer].pinned || s.chance(regularVanRate)):
	case len(near) == 0 || s.chance(randomVanRate):
		van = s.random.IntN(len(s.routes))
	default:
		van = s.vanOf[near[s.random.IntN(1+s.random.IntN(len(near)))]]
	}
	if van == noVan {
		return
	}
	stops := s.customersOf(van)
	switch count := min(s.removalSize(), len(stops)); s.random.IntN(4) {
	case 0: // a string of consecutive stops
		s.openAll(stops[s.random.IntN(len(stops)-count+1):][:count])
	case 1: // the stops nearest to the customer
		beside := slices.DeleteFunc(slices.Clone(near), func(c int) bool { return s.vanOf[c] != van })
		s.openAll(beside[:min(count, len(beside))])
	case 2: // large orders, since fewer of them make enough room
		for range count {
			s.openAll([]int{s.larger(s.larger(s.anyOf(stops), s.anyOf(stops)), s.anyOf(stops))})
		}
	default:
		s.openSome(stops)
	}
	if s.chance(0.5) {
		s.openSome(slices.DeleteFunc(slices.Clone(misplaced), func(c int) bool { return s.customers[c].regularVan != van }))
	}
	if s.chance(0.5) {
		s.openSome(slices.DeleteFunc(slices.Clone(misplaced), func(c int) bool { return s.vanOf[c] != van }))
	}
}

func (s *search) removalSize() int {
	if s.chance(largeRemovalRate) {
		return 1 + s.random.IntN(largeRemoval)
	}
	return 1 + s.random.IntN(smallRemoval)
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
	count := min(s.removalSize(), len(customers))
	for i := range count {
		j := i + s.random.IntN(len(customers)-i)
		customers[i], customers[j] = customers[j], customers[i]
	}
	s.openAll(customers[:count])
}

// openAll adds customers to those that this step removes and places again.
func (s *search) openAll(customers []int) {
	for _, c := range customers {
		if !slices.Contains(s.open, c) && !s.customers[c].unservable {
			s.open = append(s.open, c)
		}
	}
}
