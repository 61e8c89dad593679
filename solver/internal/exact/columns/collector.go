package columns

import (
	"cmp"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/heap"
)

// foundRoute is a complete route: a label, one last node, and the return to the depot.
type foundRoute struct {
	from    *label
	last    int
	reduced float64
}

// collector keeps the routes of negative reduced cost that a pass finds.
type collector struct {
	best                 *heap.Heap[foundRoute] // worst first
	threshold            float64                // a route must be below this to be kept
	least, leastPerLevel float64                // the least reduced cost of any route, and the least per level of its load
}

// The mostKept best routes are kept, and at most mostRoutes of them are returned. A route is left out if each of
// its customers is already on mostUses better routes, which keeps the columns diverse.
const mostKept, mostRoutes, mostUses = 1000, 60, 4

func newCollector(tolerance float64) collector {
	return collector{best: heap.New(func(a, b foundRoute) bool { return a.reduced > b.reduced }), threshold: -enteringTolerances * tolerance}
}

func (f *collector) add(c foundRoute, level int) {
	f.least, f.leastPerLevel = min(f.least, c.reduced), min(f.leastPerLevel, c.reduced/float64(level))
	if c.reduced >= f.threshold {
		return
	}
	f.best.Push(c)
	if f.best.Len() > mostKept {
		f.threshold = f.best.Pop().reduced
	}
}

// routes returns the best routes that the pass has found. It leaves out those that are too like better ones, and
// the reverse of a route where direction makes no difference.
func (s *pass) routes() [][]int {
	var all []foundRoute
	for s.best.Len() > 0 {
		all = append(all, s.best.Pop())
	}
	slices.SortStableFunc(all, func(a, b foundRoute) int { return cmp.Compare(a.reduced, b.reduced) })
	var routes [][]int
	uses := make([]int, len(s.sp.Customers))
	for _, c := range all {
		route := c.from.route(c.last)
		customers := s.sp.Owners(route)
		if len(routes) == mostRoutes || !slices.ContainsFunc(customers, func(c int) bool { return uses[c] < mostUses }) ||
			s.sp.Symmetric && slices.ContainsFunc(routes, func(r []int) bool { return slices.Equal(graph.Reversed(r), route) }) {
			continue
		}
		for _, c := range customers {
			uses[c]++
		}
		routes = append(routes, route)
	}
	return routes
}
