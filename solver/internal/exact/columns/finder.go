package columns

import (
	"cmp"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/heap"
)

// closing is a route: a label and one more node.
type closing struct {
	from    *label
	last    int
	reduced float64
}

// finder collects the routes that a pass closes.
type finder struct {
	best                 *heap.Heap[closing] // worst first
	threshold            float64
	least, leastPerLevel float64
}

// Of the mostClosings best routes, at most mostRoutes are returned.
// A route is passed over if all its customers are on mostUses better ones, which keeps the columns diverse.
const mostClosings, mostRoutes, mostUses = 1000, 60, 4

func newFinder(tolerance float64) finder {
	return finder{best: heap.New(func(a, b closing) bool { return a.reduced > b.reduced }), threshold: -worthwhile * tolerance}
}

func (f *finder) add(c closing, level int) {
	f.least, f.leastPerLevel = min(f.least, c.reduced), min(f.leastPerLevel, c.reduced/float64(level))
	if c.reduced >= f.threshold {
		return
	}
	f.best.Push(c)
	if f.best.Len() > mostClosings {
		f.threshold = f.best.Pop().reduced
	}
}

// routes returns the best routes, passing over those whose stops are all on several better ones.
func (s *pass) routes() [][]int {
	var all []closing
	for s.best.Len() > 0 {
		all = append(all, s.best.Pop())
	}
	slices.SortStableFunc(all, func(a, b closing) int { return cmp.Compare(a.reduced, b.reduced) })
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
