package rules

import (
	"cmp"

	"priori/solver/internal/graph"
)

// sumLimit is the rule that some amount, summed over a route's customers, is within a limit. rate converts its excess
// into units of demand, so that it can share the penalty for load.
type sumLimit struct {
	Knapsack
	rate float64
}

// otherLoads returns a rule for each further kind of load that the vehicle limits.
func otherLoads(g *graph.Graph) (all []loadRule) {
	for kind := 1; kind < len(g.Vehicle.Limits); kind++ {
		rule := &sumLimit{Knapsack: Knapsack{Capacity: g.Vehicle.Limits[kind]}}
		for _, c := range g.Customers {
			rule.Sizes = append(rule.Sizes, g.Problem.PeakFactor(c.Index)*g.Problem.Amounts(c.Index)[kind])
		}
		if total := rule.Total(); total > rule.Capacity {
			rule.rate = totalDemand(g) / total
			all = append(all, rule)
		}
	}
	return all
}

// totalDemand is the scale of the violations of kind Load.
func totalDemand(g *graph.Graph) float64 {
	total := 0.0
	for _, c := range g.Customers {
		total += c.Demand
	}
	return cmp.Or(total, float64(len(g.Customers)))
}

func (r *sumLimit) check(customers []int) Verdict {
	if r.Size(customers) > r.Capacity {
		return Broken
	}
	return Kept
}

func (r *sumLimit) newTracker() loadTracker { return &sumLimitTracker{sumLimit: r} }

type sumLimitTracker struct {
	*sumLimit
	total float64
	stale bool
}

func (t *sumLimitTracker) add(customer int) { t.total += t.Sizes[customer] }
func (t *sumLimitTracker) remove(int)       { t.stale = true } // Summing again, unlike subtracting, leaves no rounding error.
func (t *sumLimitTracker) reset()           { t.stale = true }

func (t *sumLimitTracker) update(stops []graph.Stop, _ float64) float64 {
	if t.stale {
		t.total, t.stale = 0, false
		for _, stop := range stops[1 : len(stops)-1] {
			t.add(int(stop.Customer))
		}
	}
	return t.rate * over(t.total, t.Capacity)
}

func (t *sumLimitTracker) with(customer int, _ float64) float64 {
	return t.rate * over(t.total+t.Sizes[customer], t.Capacity)
}

func (t *sumLimitTracker) copyFrom(other loadTracker) { *t = *other.(*sumLimitTracker) }
