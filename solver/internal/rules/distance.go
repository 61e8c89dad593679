package rules

import (
	"math"
	"slices"

	"priori/internal/base/numeric/tolerance"
	"priori/solver/internal/graph"
)

// distance limits a route's length with everyone present.
type distance struct {
	g     *graph.Graph
	limit float64
}

func newDistance(g *graph.Graph) *distance {
	limit := g.Vehicle.MaxDistance
	if limit == 0 {
		return nil
	}
	return &distance{g, tolerance.Limit(limit)}
}

func (*distance) kind() Kind { return Length }

func (r *distance) extend(s Segment, node int) (Segment, bool) {
	s.distance += r.g.Length(s.last, node)
	return s, s.distance <= r.limit
}

func (*distance) dominates(a, b Segment) bool { return a.distance <= b.distance }

func (r *distance) newTracker() sequenceTracker { return &distanceTracker{distance: r} }

type distanceTracker struct {
	*distance
	length float64
}

func (t *distanceTracker) update(stops []graph.Stop) float64 {
	t.length = 0
	for i, to := range stops[1:] {
		t.length += t.g.Length(int(stops[i].Node), int(to.Node))
	}
	return over(t.length, t.limit)
}

func (t *distanceTracker) extra(stops []graph.Stop, node, gap int) float64 {
	a, b := int(stops[gap].Node), int(stops[gap+1].Node)
	longer := t.length + t.g.Length(a, node) + t.g.Length(node, b) - t.g.Length(a, b)
	return over(longer, t.limit) - over(t.length, t.limit)
}

func (*distanceTracker) leastExtra([]graph.Stop, int) float64 { return 0 }

func (t *distanceTracker) copyFrom(other sequenceTracker) { *t = *other.(*distanceTracker) }

// distanceLookahead has the shortest path from each node, through each set of customers, to the terminal.
type distanceLookahead struct {
	*distance
	shortest [][]float64 // by set, then by node
}

func newDistanceLookahead(r *distance) *distanceLookahead {
	g, shortest := r.g, make([][]float64, 1<<len(r.g.Customers))
	for set := range shortest {
		shortest[set] = slices.Repeat([]float64{math.Inf(1)}, len(g.Nodes))
		for u := range g.Nodes {
			if set == 0 {
				shortest[set][u] = g.Length(u, g.Terminal)
			}
			for a := 1; a < g.Visits(); a++ {
				if bit := 1 << g.Nodes[a].Customer; set&bit != 0 {
					shortest[set][u] = min(shortest[set][u], g.Length(u, a)+shortest[set&^bit][a])
				}
			}
		}
	}
	return &distanceLookahead{r, shortest}
}

func (r *distanceLookahead) rulesOut(path []int, rest uint32) bool {
	length := r.shortest[rest][path[len(path)-1]]
	for i, node := range path[1:] {
		length += r.g.Length(path[i], node)
	}
	return (len(path) > 1 || rest != 0) && length > tolerance.Limit(r.limit)
}
