// Package shortest finds the shortest ways from and to one place where distances
// may break the triangle inequality.
package shortest

import (
	"math"
	"slices"
)

// Measure is a distance or a duration between two locations.
type Measure = func(from, to int) float64

// From returns the length of the shortest way under m from a source to each of n locations. It takes quadratic time.
func From(n, source int, m Measure) func(location int) float64 {
	best := dijkstra(n, source, m)
	return func(location int) float64 { return best[location] }
}

// To is [From] for the ways to a target, which may be any number that m knows.
func To(n, target int, m Measure) func(location int) float64 {
	return From(n, target, func(from, to int) float64 { return m(to, from) })
}

func dijkstra(n, source int, m Measure) []float64 {
	best, open := slices.Repeat([]float64{math.Inf(1)}, n), make([]int, n)
	for l := range open {
		open[l] = l
	}
	for last, reached := source, 0.0; len(open) > 0; {
		next := 0
		for i, l := range open {
			best[l] = min(best[l], reached+m(last, l))
			if best[l] < best[open[next]] {
				next = i
			}
		}
		last, open[next] = open[next], open[len(open)-1]
		reached, open = best[last], open[:len(open)-1]
	}
	return best
}
