package cuts

import (
	"math"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
)

// flow is a maximum-flow network on a point's support graph. It finds minimum cuts between the depot and a set of
// source nodes, by shortest augmenting paths.
type flow struct {
	out      [][]int // each node's arcs; arc i^1 is the reverse of arc i
	head     []int
	capacity []float64
	residual []float64
	via      []int // by node: the arc by which the search reached it, or unreached, or origin
}

func newFlow(p *variables.Point, measure func(a, b int) float64) *flow {
	f := &flow{out: make([][]int, p.N), via: make([]int, p.N)}
	for a, near := range p.Near {
		for _, b := range near {
			if w := measure(a, b); a < b && w > 1e-9 {
				f.out[a], f.out[b] = append(f.out[a], len(f.head)), append(f.out[b], len(f.head)+1)
				f.head, f.capacity = append(f.head, b, a), append(f.capacity, w, w)
			}
		}
	}
	return f
}

// bestSet returns the set S without the depot that maximises reward(S) − capacity(δ(S)), or nil if that is below
// minViolation. Each rewarded node is a source whose supply is its reward, and S is the source side of a minimum
// cut. It overwrites reward.
func (f *flow) bestSet(rewarded []int, reward []float64) []int {
	const negligible = 1e-5
	f.residual = append(f.residual[:0], f.capacity...)
	var queue []int
	for {
		for a := range f.via {
			f.via[a] = unreached
		}
		queue = queue[:0]
		left := 0.0
		for _, a := range rewarded {
			if reward[a] > negligible {
				queue, f.via[a], left = append(queue, a), origin, left+reward[a]
			}
		}
		if left < minViolation {
			return nil
		}
		for i := 0; i < len(queue); i++ {
			for _, arc := range f.out[queue[i]] {
				if b := f.head[arc]; f.via[b] == unreached && b != graph.Depot && f.residual[arc] > negligible {
					queue, f.via[b] = append(queue, b), arc
				}
			}
		}
		// One breadth-first search gives an augmenting path for each arc into the depot.
		blocked := true
		for _, arc := range f.out[graph.Depot] {
			if f.via[f.head[arc]] != unreached && f.residual[arc^1] > negligible {
				f.via[graph.Depot], blocked = arc^1, false
				f.augment(reward)
			}
		}
		if blocked {
			return queue
		}
	}
}

const unreached, origin = -1, -2

func (f *flow) augment(reward []float64) {
	a, amount := graph.Depot, math.Inf(1)
	for ; f.via[a] != origin; a = f.head[f.via[a]^1] {
		amount = min(amount, f.residual[f.via[a]])
	}
	amount = min(amount, reward[a])
	reward[a] -= amount
	for a = graph.Depot; f.via[a] != origin; a = f.head[f.via[a]^1] {
		f.residual[f.via[a]] -= amount
		f.residual[f.via[a]^1] += amount
	}
}
