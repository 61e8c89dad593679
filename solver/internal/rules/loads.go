package rules

import (
	"cmp"

	"priori/solver/internal/graph"
)

// sum is a rule that some amounts of a route's customers add up to at most a limit.
// Its violation counts in units of demand, at a rate.
type sum struct {
	Knapsack
	rate float64
}

// otherLoads returns a rule for each further kind of load that the vehicle limits.
func otherLoads(g *graph.Graph) (all []loadRule) {
	for kind := 1; kind < len(g.Vehicle.Limits); kind++ {
		rule := &sum{Knapsack: Knapsack{Capacity: g.Vehicle.Limits[kind]}}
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

func (r *sum) check(customers []int) Verdict {
	if r.Size(customers) > r.Capacity {
		return Broken
	}
	return Kept
}

func (r *sum) newTracker() loadTracker { return &sumTracker{sum: r} }

type sumTracker struct {
	*sum
	total float64
	stale bool
}

func (t *sumTracker) add(customer int) { t.total += t.Sizes[customer] }
func (t *sumTracker) remove(int)       { t.stale = true } // A sum afresh gathers no rounding.
func (t *sumTracker) reset()           { t.stale = true }

func (t *sumTracker) update(stops []graph.Stop, _ float64) float64 {
	if t.stale {
		t.total, t.stale = 0, false
		for _, stop := range stops[1 : len(stops)-1] {
			t.add(int(stop.Customer))
		}
	}
	return t.rate * over(t.total, t.Capacity)
}

func (t *sumTracker) with(customer int, _ float64) float64 {
	return t.rate * over(t.total+t.Sizes[customer], t.Capacity)
}

func (t *sumTracker) copyFrom(other loadTracker) { *t = *other.(*sumTracker) }
