package search

import (
	"cmp"
	"math"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// crossover returns a child of two plans, which may leave customers out, and the
// customers along the seam where the two meet.
func (s *searcher) crossover(a, b network.Plan) (child network.Plan, seam []int) {
	from := a[s.random.IntN(len(a))]
	longest := slices.MaxFunc(a, func(x, y []int) int { return len(x) - len(y) })
	if len(a) == 1 || 2*len(longest) > len(s.net.Customers) && s.random.IntN(3) > 0 {
		return s.graftStretch(longest, b)
	}
	return s.graftRoutes(a, b, from[s.random.IntN(len(from))])
}

// graftRoutes takes the routes of a that pass nearest to a node, in place of as
// many routes of b that have most in common with them.
func (s *searcher) graftRoutes(a, b network.Plan, centre int) (child network.Plan, seam []int) {
	reach := make(map[int]float64, len(a)) // by first node
	for _, r := range a {
		nearest, mean := math.Inf(1), 0.0
		for _, v := range r {
			nearest, mean = min(nearest, s.net.Distance(centre, v)), mean+s.net.Distance(centre, v)/float64(len(r))
		}
		reach[r[0]] = nearest + mean
	}
	a = slices.Clone(a)
	slices.SortStableFunc(a, func(x, y []int) int { return cmp.Compare(reach[x[0]], reach[y[0]]) })
	graft := a[:1+s.random.IntN(max(1, len(a)/2))]

	taken, outermost := s.customersOf(graft...), graft[len(graft)-1]
	type remnant struct {
		nodes []int
		share float64 // of its route
	}
	rest := make([]remnant, len(b))
	for i, r := range b {
		left := slices.DeleteFunc(slices.Clone(r), func(v int) bool { return taken[s.net.Nodes[v].Customer] })
		rest[i] = remnant{left, float64(len(left)) / float64(len(r))}
	}
	slices.SortStableFunc(rest, func(x, y remnant) int { return cmp.Compare(x.share, y.share) })
	for _, r := range rest[min(len(graft), len(rest)):] {
		graft = append(graft, r.nodes)
		if r.share < 1 {
			seam = append(seam, s.net.Owners(r.nodes)...)
		}
	}
	// The graft's outermost route borders on b, even where it fits exactly.
	return graft, append(seam, s.net.Owners(outermost)...)
}

// graftStretch takes a stretch of a route into plan b, where b has its first customer.
func (s *searcher) graftStretch(route []int, b network.Plan) (child network.Plan, seam []int) {
	length := 1 + s.random.IntN(max(1, len(route)/2))
	stretch := route[s.random.IntN(len(route)-length+1):][:length]
	taken, first := s.customersOf(stretch), s.net.Nodes[stretch[0]].Customer
	child = make(network.Plan, len(b))
	for i, r := range b {
		passed := 0
		for _, v := range r {
			switch c := s.net.Nodes[v].Customer; {
			case c == first && 2*passed > length:
				// b meets most of the stretch before its start, so it runs the other way.
				child[i] = append(child[i], graph.Reversed(stretch)...)
			case c == first:
				child[i] = append(child[i], stretch...)
			case taken[c]:
				passed++
			default:
				child[i] = append(child[i], v)
			}
		}
	}
	return child, s.net.Owners(stretch)
}

func (s *searcher) customersOf(routes ...[]int) []bool {
	on := make([]bool, len(s.net.Customers))
	for _, r := range routes {
		for _, v := range r {
			on[s.net.Nodes[v].Customer] = true
		}
	}
	return on
}
