package rules

import (
	"math"

	"priori/internal/base/numeric/tolerance"
	"priori/solver/internal/graph"
)

// Knapsacks returns all the linear rules that every feasible route keeps: one for each kind of load, one on the least
// time that its stops take, and one on their least length. The last two take quadratic time to find.
func (s *Set) Knapsacks() []Knapsack {
	var all []Knapsack
	if s.knapsack.Binds() {
		all = append(all, s.knapsack)
	}
	for _, rule := range s.loads {
		if rule, ok := rule.(*sumLimit); ok && rule.Capacity > 0 {
			all = append(all, rule.Knapsack)
		}
	}
	g := s.g
	if s.times != nil && s.late == nil {
		day := s.times.nodes[g.Terminal]
		if limit := min(s.times.limit, day.Latest-day.Earliest); !math.IsInf(limit, 1) {
			k := leastUse(g, limit, g.Duration)
			for c, customer := range g.Customers {
				k.Sizes[c] += g.Nodes[customer.First].Service
			}
			all = append(all, k)
		}
	}
	if limit := g.Vehicle.MaxDistance; limit > 0 {
		all = append(all, leastUse(g, tolerance.Limit(limit), g.Length))
	}
	return all
}

// leastUse relaxes a limit on the sum of a route's legs into a knapsack. A stop's size is half the sum of its cheapest
// leg in and its cheapest leg out.
func leastUse(g *graph.Graph, limit float64, leg func(a, b int) float64) Knapsack {
	k := Knapsack{Capacity: limit}
	for _, c := range g.Customers {
		size := math.Inf(1)
		for a := c.First; a < c.End; a++ {
			in, out := leg(g.Terminal, a), leg(a, g.Terminal)
			for b := 1; b < g.Visits(); b++ {
				if b < c.First || b >= c.End {
					in, out = min(in, leg(b, a)), min(out, leg(a, b))
				}
			}
			size = min(size, (in+out)/2)
		}
		k.Sizes = append(k.Sizes, size)
	}
	return k
}
