package search

import (
	"cmp"
	"math"

	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

const (
	// highestTemp and lowestTemp are the first and last temperatures of a full cooling of short routes, in typical
	// detours.
	highestTemp, lowestTemp = 3, 0.02
	// fullTempSteps is the steps per customer that it takes to cool from highestTemp. With fewer, a cooling starts
	// lower.
	fullTempSteps = 4000
)

// typicalDetours returns the unit of temperature. A customer's detour is its probability times its mean distance to its
// nearest few neighbours, and the unit is the mean of those. It also returns each customer's own as a multiple of the
// mean.
func typicalDetours(net *network.Network) (mean float64, relative []float64) {
	// Customers at the same place would have no detour, so it is at least a small share of the distance from the depot.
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

// detourOf returns the typical detour of some customers, as a multiple of that of all.
func (s *searcher) detourOf(customers []int) float64 {
	total := 0.0
	for _, c := range customers {
		total += s.relativeDetours[c]
	}
	return total / float64(len(customers))
}

// hasSkipCosts reports whether customers may be left out at a price. A higher temperature would then only lose good
// routes.
func (s *searcher) hasSkipCosts() bool {
	return s.net.Skips != nil && !s.net.Problem.Instance.Partial
}

// lengthFactor returns the factor on the temperature for the length of a plan's routes. Long routes need a higher one
// to change their shape.
func (s *searcher) lengthFactor(plan network.Plan) float64 {
	const shortStops, most = 15, 4
	if len(plan) < 2 || s.net.UseAll || s.hasSkipCosts() {
		return 1
	}
	// A stop counts by its probability, since one that is often absent matters less to a route's shape. With rules on
	// time, every stop counts in full.
	stops := 0.0
	for _, c := range s.net.Customers {
		if s.net.Rules.Timed() {
			stops++
		} else {
			stops += c.P
		}
	}
	return max(1, min(most, stops/float64(len(plan))/shortStops))
}

// timeFactor returns the factor on the temperature for rules on time. They make a detour far longer than the distance
// to a neighbour.
func (s *searcher) timeFactor() float64 {
	const timed = 4
	if s.net.Rules.Timed() && !s.hasSkipCosts() {
		return timed
	}
	return 1
}

// temperatures returns the first and the last temperature of one slow cooling, in typical detours.
// With few steps per customer, a hot start would undo more than there is time to rebuild.
func (s *searcher) temperatures(plan network.Plan) (startTemp, endTemp float64) {
	lengthFactor, steps := s.lengthFactor(plan), s.budget.left(s.Width)/float64(len(s.net.Customers))
	startTemp, endTemp = highestTemp*min(1, lengthFactor*math.Sqrt(steps/fullTempSteps)), lengthFactor*lowestTemp
	return max(startTemp, 2*endTemp) * s.timeFactor(), endTemp * s.timeFactor()
}
