package search

import (
	"math"
	"slices"

	"priori/solver/internal/rules"
)

const (
	// The penalties are updated every penaltyPeriod steps. A short task still updates them fewestUpdates times, but at
	// least shortestPeriod steps apart.
	penaltyPeriod, fewestUpdates, shortestPeriod = 256, 4, 16
	// feasibleShare is the share of steps that should end with a kind of rule kept.
	feasibleShare = 0.3
	// An update multiplies or divides a penalty by penaltyStep. While a task seeks its first feasible plan, each step
	// also multiplies the penalty of a broken rule by seekStep.
	penaltyStep, seekStep = 1.2, 1.02
	// A penalty starts at firstPenalty times its base, and stays between leastPenalty and mostPenalty times it.
	leastPenalty, firstPenalty, mostPenalty = 1e-2, 10, 1e6
	// partLoadPenalty is the least load penalty in a subproblem, as a multiple of what its routes cost per unit of
	// capacity. Near 1 it pays to overload many vehicles in order to save one, and a subproblem has too few steps to
	// undo that.
	partLoadPenalty = 3
	// repairPenalty is a further factor on the penalties, so high that a rule is broken only where it must be.
	repairPenalty = 1e5
)

// penaltyManager adapts the penalties so that the search stays near the boundary of feasibility, where the good plans
// are.
type penaltyManager struct {
	base, least rules.Penalties
	// seekFeasible means that a first feasible plan matters more than a good one.
	seekFeasible  bool
	steps, period int
	kept          [rules.Kinds]int // steps of this period that ended with each kind kept
}

func newPenaltyManager(t *task) penaltyManager {
	return penaltyManager{base: t.base, period: int(max(shortestPeriod, min(penaltyPeriod, t.steps/fewestUpdates)))}
}

// register counts a step. broken has the number of routes that break each kind of rule after it.
// At the end of a period it makes a kind's penalty higher if it was kept too seldom, and lower if not.
func (m *penaltyManager) register(broken *[rules.Kinds]int, prices *rules.Penalties) {
	for kind, routes := range broken {
		if routes == 0 {
			m.kept[kind]++
		}
	}
	m.steps++
	for kind := range prices {
		if m.seekFeasible && broken[kind] > 0 {
			prices[kind] = min(prices[kind]*seekStep, mostPenalty*m.base[kind])
		}
	}
	if m.steps < m.period {
		return
	}
	for kind, price := range prices {
		switch {
		case m.kept[kind] == 0:
			prices[kind] = min(price*penaltyStep*penaltyStep, mostPenalty*m.base[kind])
		case float64(m.kept[kind]) < feasibleShare*float64(m.period):
			prices[kind] = min(price*penaltyStep, mostPenalty*m.base[kind])
		default:
			prices[kind] = max(price/penaltyStep, leastPenalty*m.base[kind], m.least[kind])
		}
	}
	m.steps, m.kept = 0, [rules.Kinds]int{}
}

// medianPenalties returns the median of each penalty at the end of some tasks.
func medianPenalties(tasks []*task) (median rules.Penalties) {
	prices := make([]float64, len(tasks))
	for kind := range median {
		for i, t := range tasks {
			prices[i] = t.price[kind]
		}
		slices.Sort(prices)
		median[kind] = prices[len(prices)/2]
	}
	return median
}

// meanPenalties returns the geometric mean of some customers' penalties.
func meanPenalties(byCustomer []rules.Penalties, customers []int) (mean rules.Penalties) {
	for kind := range mean {
		for _, c := range customers {
			mean[kind] += math.Log(byCustomer[c][kind])
		}
		mean[kind] = math.Exp(mean[kind] / float64(len(customers)))
	}
	return mean
}
