package rules

import (
	"slices"

	"priori/solver/internal/graph"
)

// skillWeight is the number of typical customers' demands that one on the wrong vehicle
// counts as. Unlike a little too much load, that is seldom a step towards a better plan.
const skillWeight = 20

// newSkills returns the rule that a route has no customer whom its vehicle may not serve.
func newSkills(g *graph.Graph) *sum {
	rule := &sum{Knapsack: Knapsack{Sizes: make([]float64, len(g.Customers))}}
	for i, c := range g.Customers {
		if !g.Vehicle.May(c.Index) {
			rule.Sizes[i] = 1
		}
	}
	if !slices.Contains(rule.Sizes, 1) {
		return nil
	}
	rule.rate = skillWeight * totalDemand(g) / float64(len(g.Customers))
	return rule
}
