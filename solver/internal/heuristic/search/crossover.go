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
	if len(a) == 0 {
		return b, nil
	}
	from, longest := a[s.random.IntN(len(a))].Nodes, longestRoute(a)
	if len(a) == 1 || 2*len(longest) > len(s.net.Customers) && s.random.IntN(3) > 0 {
		return s.graftStretch(longest, b)
	}
	return s.graftRoutes(a, b, from[s.random.IntN(len(from))])
}

func longestRoute(plan network.Plan) []int {
	return slices.MaxFunc(plan, func(x, y network.Route) int { return len(x.Nodes) - len(y.Nodes) }).Nodes
}

// graftRoutes takes the routes of a that pass nearest to a node, in place of as
// many routes of b that have most in common with them.
func (s *searcher) graftRoutes(a, b network.Plan, centre int) (child network.Plan, seam []int) {
	reach := make(map[int]float64, len(a)) // by first node
	for _, r := range a.Nodes() {
		nearest, mean := math.Inf(1), 0.0
		for _, v := range r {
			nearest, mean = min(nearest, s.net.Distance(centre, v)), mean+s.net.Distance(centre, v)/float64(len(r))
		}
		reach[r[0]] = nearest + mean
	}
	a = slices.Clone(a)
	slices.SortStableFunc(a, func(x, y network.Route) int { return cmp.Compare(reach[x.Nodes[0]], reach[y.Nodes[0]]) })
	graft := a[:1+s.random.IntN(max(1, len(a)/2))]

	taken, outermost := s.net.Served(graft.Nodes()...), graft[len(graft)-1].Nodes
	type remnant struct {
		network.Route
		share float64 // of its route
	}
	rest := make([]remnant, len(b))
	for i, r := range b {
		left := slices.DeleteFunc(slices.Clone(r.Nodes), func(v int) bool { return taken[s.net.Nodes[v].Customer] })
		rest[i] = remnant{network.Route{Type: r.Type, Nodes: left}, float64(len(left)) / float64(len(r.Nodes))}
	}
	slices.SortStableFunc(rest, func(x, y remnant) int { return cmp.Compare(x.share, y.share) })
	for _, r := range rest[min(len(graft), len(rest)):] {
		graft = append(graft, r.Route)
		if r.share < 1 {
			seam = append(seam, s.net.Owners(r.Nodes)...)
		}
	}
	// The graft's outermost route borders on b, even where it fits exactly.
	return graft, append(seam, s.net.Owners(outermost)...)
}

// graftStretch takes a stretch of a route into plan b, where b has its first customer.
func (s *searcher) graftStretch(route []int, b network.Plan) (child network.Plan, seam []int) {
	length := 1 + s.random.IntN(max(1, len(route)/2))
	stretch := route[s.random.IntN(len(route)-length+1):][:length]
	taken, first := s.net.Served(stretch), s.net.Nodes[stretch[0]].Customer
	child = make(network.Plan, len(b))
	for i, r := range b {
		var nodes []int
		passed := 0
		for _, v := range r.Nodes {
			switch c := s.net.Nodes[v].Customer; {
			case c == first && 2*passed > length:
				// b meets most of the stretch before its start, so it runs the other way.
				nodes = append(nodes, graph.Reversed(stretch)...)
			case c == first:
				nodes = append(nodes, stretch...)
			case taken[c]:
				passed++
			default:
				nodes = append(nodes, v)
			}
		}
		child[i] = network.Route{Type: r.Type, Nodes: nodes}
	}
	return child, s.net.Owners(stretch)
}
