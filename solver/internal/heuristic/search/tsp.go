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
	// From tspFrom customers, chained Lin–Kernighan beats a population on one route.
	tspFrom = 150
	// roundKicks is how many kicks each thread makes before the threads' tours are compared.
	roundKicks = 500
	// The temperature starts at kickTemp mean legs, and falls linearly to zero at the share zeroTempFrom of the budget.
	kickTemp, zeroTempFrom = 0.2, 0.9
)

// isLargeTSP reports whether an instance is a plain travelling salesman problem, and large enough for package tour.
func isLargeTSP(net *network.Network) bool {
	oneRoute := net.Vehicles == 1 && net.Uniform() && !net.Rules.Ordered()
	return oneRoute && net.Certain && net.Symmetric && net.Dense() && net.Visits() == len(net.Customers)+1 && len(net.Customers) >= tspFrom
}

// solveTSP shortens the one route of the best plan. A kick counts as a step. Each thread has a tour of its own.
func (s *searcher) solveTSP(ctx context.Context) {
	tours := make([]*tour.Tour, cap(s.idle))
	if s.Iterations > 0 {
		tours = tours[:1]
	}
	start := s.best.plan[0].Nodes
	for s.hasWork(ctx) {
		kicks := int64(math.Ceil(min(roundKicks, s.budget.left(s.Width))))
		temperature := kickTemp * max(0, 1-s.budget.spent()/zeroTempFrom)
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
					tours[i].Kick(temperature)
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
