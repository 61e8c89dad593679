package search

import (
	"cmp"
	"math"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// crossover returns a child of two plans, which may leave customers out. It also returns the border: the customers
// where the parts of the two parents meet.
func (s *searcher) crossover(a, b network.Plan) (child network.Plan, border []int) {
	if len(a) == 0 {
		return b, nil
	}
	from, longest := a[s.random.IntN(len(a))].Nodes, longestRoute(a)
	if len(a) == 1 || 2*len(longest) > len(s.net.Customers) && s.random.IntN(3) > 0 {
		return s.copySubsequence(longest, b)
	}
	return s.exchangeRoutes(a, b, from[s.random.IntN(len(from))])
}

func longestRoute(plan network.Plan) []int {
	return slices.MaxFunc(plan, func(x, y network.Route) int { return len(x.Nodes) - len(y.Nodes) }).Nodes
}

// exchangeRoutes is a selective route exchange (SREX). It copies the routes of a that pass nearest to a seed node into
// b. They replace as many routes of b: those that have most in common with them. Their customers are removed from b's
// other routes.
func (s *searcher) exchangeRoutes(a, b network.Plan, seed int) (child network.Plan, border []int) {
	remoteness := make(map[int]float64, len(a)) // by first node
	for _, r := range a.Nodes() {
		nearest, mean := math.Inf(1), 0.0
		for _, v := range r {
			nearest, mean = min(nearest, s.net.Distance(seed, v)), mean+s.net.Distance(seed, v)/float64(len(r))
		}
		remoteness[r[0]] = nearest + mean
	}
	a = slices.Clone(a)
	slices.SortStableFunc(a, func(x, y network.Route) int { return cmp.Compare(remoteness[x.Nodes[0]], remoteness[y.Nodes[0]]) })
	copied := a[:1+s.random.IntN(max(1, len(a)/2))]

	taken, outermost := s.net.Served(copied.Nodes()...), copied[len(copied)-1].Nodes
	type remnant struct {
		network.Route
		share float64 // of its stops that are left
	}
	rest := make([]remnant, len(b))
	for i, r := range b {
		left := slices.DeleteFunc(slices.Clone(r.Nodes), func(v int) bool { return taken[s.net.Nodes[v].Customer] })
		rest[i] = remnant{network.Route{Type: r.Type, Nodes: left}, float64(len(left)) / float64(len(r.Nodes))}
	}
	slices.SortStableFunc(rest, func(x, y remnant) int { return cmp.Compare(x.share, y.share) })
	for _, r := range rest[min(len(copied), len(rest)):] {
		copied = append(copied, r.Route)
		if r.share < 1 {
			border = append(border, s.net.Owners(r.Nodes)...)
		}
	}
	// The outermost copied route borders on b's routes, even if it took no customer from them.
	return copied, append(border, s.net.Owners(outermost)...)
}

// copySubsequence is the crossover for a plan that is mostly one long route. It copies a run of that route's stops into
// plan b, at the place where b has the run's first customer.
func (s *searcher) copySubsequence(route []int, b network.Plan) (child network.Plan, border []int) {
	length := 1 + s.random.IntN(max(1, len(route)/2))
	subsequence := route[s.random.IntN(len(route)-length+1):][:length]
	taken, first := s.net.Served(subsequence), s.net.Nodes[subsequence[0]].Customer
	child = make(network.Plan, len(b))
	for i, r := range b {
		var nodes []int
		passed := 0
		for _, v := range r.Nodes {
			switch c := s.net.Nodes[v].Customer; {
			case c == first && 2*passed > length:
				// b visits most of the run before its first customer, so b drives it in the other direction.
				nodes = append(nodes, graph.Reversed(subsequence)...)
			case c == first:
				nodes = append(nodes, subsequence...)
			case taken[c]:
				passed++
			default:
				nodes = append(nodes, v)
			}
		}
		child[i] = network.Route{Type: r.Type, Nodes: nodes}
	}
	return child, s.net.Owners(subsequence)
}
