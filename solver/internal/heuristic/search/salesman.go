package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"priori/solver/internal/heuristic/tour"
	"priori/solver/internal/network"
)

const (
	// salesmanFrom is the customers from which chains of reversals beat a population on one route.
	salesmanFrom = 150
	// roundKicks is the kicks of each thread between two looks at the results.
	roundKicks = 500
	// The heat falls evenly from kickHeat mean legs, to nothing at the share coldFrom of the budget.
	kickHeat, coldFrom = 0.2, 0.9
)

// salesman reports whether an instance is a travelling salesman's, and large enough to be treated as one.
func salesman(net *network.Network) bool {
	oneRoute := net.Vehicles == 1 && net.Uniform() && !net.Rules.Ordered()
	return oneRoute && net.Certain && net.Symmetric && net.Dense() && net.Visits() == len(net.Customers)+1 && len(net.Customers) >= salesmanFrom
}

// kick shortens the one route of the best plan. A kick counts as a step. Each thread has a tour of its own.
func (s *searcher) kick(ctx context.Context) {
	tours := make([]*tour.Tour, cap(s.idle))
	if s.Iterations > 0 {
		tours = tours[:1]
	}
	start := s.best.plan[0].Nodes
	for s.going(ctx) {
		kicks := int64(math.Ceil(min(roundKicks, s.budget.left(s.Width))))
		heat := kickHeat * max(0, 1-s.budget.spent()/coldFrom)
		var group sync.WaitGroup
		for i := range tours {
			seed := s.random.Uint64()
			group.Go(func() {
				permit := s.Threads.Acquire(ctx)
				defer permit.Release()
				if tours[i] == nil {
					tours[i] = tour.New(ctx, s.net.Graph, start, seed)
				}
				for k := int64(0); k < kicks && ctx.Err() == nil; k++ {
					tours[i].Kick(heat)
					permit.Yield()
				}
			})
		}
		group.Wait()
		s.spend(kicks*int64(len(tours)), 0)
		best := slices.MinFunc(tours, func(a, b *tour.Tour) int { return cmp.Compare(a.Length(), b.Length()) })
		route := best.Route()
		s.offer(solution{plan: s.net.PlanOf(route), cost: s.net.Cost(route), violation: s.best.violation})
	}
}
