// Package shortest finds the shortest ways from and to the depot where distances
// may break the triangle inequality.
package shortest

// Measure is a distance or a duration between two locations.
type Measure = func(from, to int) float64

// DepotWays returns the shortest paths under m among n locations, for trips
// that start or end at the depot. It takes quadratic time.
func DepotWays(n, depot int, m Measure) Measure {
	out := dijkstra(n, depot, m)
	back := dijkstra(n, depot, func(from, to int) float64 { return m(to, from) })
	return func(from, to int) float64 {
		if from == depot {
			return out[to]
		}
		return back[from]
	}
}

func dijkstra(n, source int, m Measure) []float64 {
	best, open := make([]float64, n), make([]int, n)
	for l := range best {
		best[l], open[l] = m(source, l), l
	}
	for last := source; len(open) > 0; {
		next := 0
		for i, l := range open {
			best[l] = min(best[l], best[last]+m(last, l))
			if best[l] < best[open[next]] {
				next = i
			}
		}
		last, open[next] = open[next], open[len(open)-1]
		open = open[:len(open)-1]
	}
	return best
}
