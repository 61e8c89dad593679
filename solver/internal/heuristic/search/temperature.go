package search

import (
	"cmp"
	"math"

	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

const (
	// hottest and coldest are the temperatures of a full cooling of short routes, in typical detours.
	hottest, coldest = 3, 0.02
	// warmSteps is the steps per customer that afford a start from hottest.
	warmSteps = 4000
)

// typicalDetours returns the mean distance from a customer to its nearest few, weighted
// by its probability, and each customer's own as a multiple of that.
func typicalDetours(net *network.Network) (mean float64, relative []float64) {
	// Where customers stand on top of each other, a small share of the way from the depot takes its place.
	const nearest, depotDivisor = 6, 1000
	relative = make([]float64, len(net.Customers))
	for i, c := range net.Customers {
		near := c.Neighbours[:min(len(c.Neighbours), nearest)]
		for _, other := range near {
			relative[i] += c.P * net.Distance(c.First, net.Customers[other].First) / float64(len(near))
		}
		relative[i] = max(relative[i], net.Distance(graph.Depot, c.First)/depotDivisor)
		mean += relative[i] / float64(len(relative))
	}
	for i := range relative {
		relative[i] = cmp.Or(relative[i], mean, 1) / cmp.Or(mean, 1)
	}
	return cmp.Or(net.Scale*mean, 1), relative
}

// detourOf returns the typical detour of some customers, over that of all.
func (s *searcher) detourOf(customers []int) float64 {
	total := 0.0
	for _, c := range customers {
		total += s.detours[c]
	}
	return total / float64(len(customers))
}

// collectsPrizes reports whether customers may be left out at a price. More heat would then only lose good routes.
func (s *searcher) collectsPrizes() bool {
	return s.net.Skips != nil && !s.net.Problem.Instance.Partial
}

// stiffness returns how many times more heat it takes to reshape a plan's routes than to reshape short ones.
func (s *searcher) stiffness(plan network.Plan) float64 {
	const supple, most = 15, 4
	if len(plan) < 2 || s.net.UseAll || s.collectsPrizes() {
		return 1
	}
	// A stop that is often skipped holds its neighbours less firmly, unless it binds their times.
	stops := 0.0
	for _, c := range s.net.Customers {
		if s.net.Rules.Timed() {
			stops++
		} else {
			stops += c.P
		}
	}
	return max(1, min(most, stops/float64(len(plan))/supple))
}

// timeFactor is the like for rules on time. They make a detour far longer than the way to a neighbour.
func (s *searcher) timeFactor() float64 {
	const timed = 4
	if s.net.Rules.Timed() && !s.collectsPrizes() {
		return timed
	}
	return 1
}

// heats returns the first and the last temperature of one slow cooling, in typical detours.
// With few steps per customer, a hot start would undo more than there is time to mend.
func (s *searcher) heats(plan network.Plan) (hot, cold float64) {
	stiffness, steps := s.stiffness(plan), s.budget.left(s.Width)/float64(len(s.net.Customers))
	hot, cold = hottest*min(1, stiffness*math.Sqrt(steps/warmSteps)), stiffness*coldest
	return max(hot, 2*cold) * s.timeFactor(), cold * s.timeFactor()
}
