package search

import (
	"math"
	"slices"

	"priori/solver/internal/rules"
)

const (
	// penaltyPeriod is the number of steps between two looks at the penalties. A short task looks fewestLooks times, if shortestPeriod allows.
	penaltyPeriod, fewestLooks, shortestPeriod = 256, 4, 16
	// feasibleShare is the share of steps that should end with a kind of rule kept.
	feasibleShare = 0.3
	// penaltyStep is the factor by which a penalty moves in a period, and urgentStep that for each step while there is no plan.
	penaltyStep, urgentStep = 1.2, 1.02
	// A penalty starts at firstPenalty times its base, and stays within the other two.
	leastPenalty, firstPenalty, mostPenalty = 1e-2, 10, 1e6
	// partLoadPenalty is the least penalty on a part's load, in what its routes cost for each unit that they hold.
	// Near 1 it pays to overload many vehicles to save one, and a part has no time to win that back.
	partLoadPenalty = 3
	// repairPenalty is the further factor at which a rule is broken only where it must be.
	repairPenalty = 1e5
)

// penaltyManager keeps the search near the edge of feasibility, where the good plans are.
type penaltyManager struct {
	base, least rules.Penalties
	// urgent means that a first feasible plan matters more than a good one.
	urgent        bool
	steps, period int
	kept          [rules.Kinds]int // steps of this period that ended with each kind kept
}

func newPenaltyManager(t *task) penaltyManager {
	return penaltyManager{base: t.base, period: int(max(shortestPeriod, min(penaltyPeriod, t.steps/fewestLooks)))}
}

// register counts a step that ended with so many routes breaking each kind of rule.
// At the end of a period it makes a kind dearer to break if it was kept too seldom, and cheaper if not.
func (m *penaltyManager) register(broken *[rules.Kinds]int, prices *rules.Penalties) {
	for kind, routes := range broken {
		if routes == 0 {
			m.kept[kind]++
		}
	}
	m.steps++
	for kind := range prices {
		if m.urgent && broken[kind] > 0 {
			prices[kind] = min(prices[kind]*urgentStep, mostPenalty*m.base[kind])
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

// medianPenalties returns the middle of where a round of tasks left each penalty.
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
