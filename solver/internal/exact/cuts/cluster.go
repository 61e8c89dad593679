package cuts

import (
	"math"
	"math/rand/v2"
	"slices"

	"priori/solver/internal/exact/variables"
)

// cluster is a set of whole customers. It updates its boundary and size as customers are flipped, that is, added
// or removed.
type cluster struct {
	p       *variables.Point
	between [][]float64 // from [variables.Point.ByCustomer]
	degree  []float64   // the boundary of each customer alone, including its z
	inside  []bool
	link    []float64 // the total weight between each customer and the set

	count, last    int // last is the customer flipped last
	boundary, size float64
}

// newCluster returns an empty set whose boundary is x(δ(S)) + 2·z(S).
func newCluster(p *variables.Point) *cluster {
	return newWeightedCluster(p, p.Planned, slices.Repeat([]float64{2}, len(p.Customers)))
}

func newWeightedCluster(p *variables.Point, measure func(a, b int) float64, degree []float64) *cluster {
	return &cluster{p: p, between: p.ByCustomer(measure), degree: degree, inside: make([]bool, len(degree)), link: make([]float64, len(degree))}
}

// seeds returns the customers to grow sets from. Growing one set takes quadratic time, so a large instance gets
// only a sample, which changes with the point.
func (s *cluster) seeds() []int {
	const work = 1e7
	n, links := len(s.inside), 0.0
	for c := range n {
		links += s.between[c][n] * float64(c)
	}
	return rand.New(rand.NewPCG(math.Float64bits(links), 0)).Perm(n)[:min(n, 1+work/(n*n))]
}

func (s *cluster) clear() {
	clear(s.inside)
	clear(s.link)
	s.count, s.boundary, s.size = 0, 0, 0
}

// sign is 1 for a customer that a flip would add, and −1 for one that it would remove.
func (s *cluster) sign(c int) float64 {
	if s.inside[c] {
		return -1
	}
	return 1
}

// change returns what a flip would add to the boundary.
func (s *cluster) change(c int) float64 { return s.sign(c) * (s.degree[c] - 2*s.link[c]) }

func (s *cluster) flip(c int) {
	sign := s.sign(c)
	s.boundary += s.change(c)
	s.size += sign * s.p.Knapsack.Sizes[c]
	s.count += int(sign)
	s.inside[c], s.last = !s.inside[c], c
	for other, value := range s.between[c][:len(s.link)] {
		s.link[other] += sign * value
	}
}

// grow adds the customer with the least score among those adjacent to the set, and reports whether there was one.
func (s *cluster) grow(score func(c int) float64) bool {
	best, least := -1, math.Inf(1)
	for c, link := range s.link {
		if link > 1e-6 && !s.inside[c] {
			if value := score(c); value < least {
				best, least = c, value
			}
		}
	}
	if best >= 0 {
		s.flip(best)
	}
	return best >= 0
}

func (s *cluster) members() []int {
	members := make([]int, 0, s.count)
	for c, in := range s.inside {
		if in {
			members = append(members, c)
		}
	}
	return members
}

// distinctSets collects sets, and drops any that it already has.
type distinctSets struct {
	sets [][]int
	seen map[uint64]bool
}

// add keeps a set, and reports whether it is new.
func (f *distinctSets) add(set []int) bool {
	key := uint64(0)
	for _, c := range set {
		mixed := (uint64(c) + 1) * 0x9e3779b97f4a7c15
		key += (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
	}
	if len(set) == 0 || f.seen[key] {
		return false
	}
	if f.seen == nil {
		f.seen = map[uint64]bool{}
	}
	f.seen[key], f.sets = true, append(f.sets, slices.Clone(set))
	return true
}
