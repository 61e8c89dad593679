package rules

import (
	"slices"

	"priori/solver/internal/graph"
)

// A customer on a vehicle that may not serve it counts as an excess load of skillWeight average demands. The weight is
// high because, unlike a little excess load, this is seldom a step towards a better plan.
const skillWeight = 20

// newSkills returns the rule that a route has no customer whom its vehicle may not serve.
func newSkills(g *graph.Graph) *sumLimit {
	rule := &sumLimit{Knapsack: Knapsack{Sizes: make([]float64, len(g.Customers))}}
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
