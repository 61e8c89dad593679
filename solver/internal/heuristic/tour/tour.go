// Package tour solves the travelling salesman problem: one long route on which everyone is present, distances are
// symmetric and the order breaks no rule. It uses chained Lin–Kernighan, which does far better there than ruin and
// recreate.
//
// A chain is one of Lin and Kernighan's (1973) moves: a sequence of 2-opt reversals that goes on while it may still
// gain. A kick is a random change that takes the tour out of a local optimum.
package tour

import (
	"context"
	"math/rand/v2"
	"slices"

	"priori/solver/internal/graph"
)

// Tour is a cycle through a route's stops and its terminal, which are numbered as they first stood, from 0.
type Tour struct {
	nodes     []int
	distances []float64 // by pair of stops
	near      [][]int32
	// order lists the stops, and place is its inverse.
	order, place []int32
	length       float64
	random       *rand.Rand

	// queue has the stops that a chain has yet to start from, and queued marks them.
	queue  []int32
	queued []bool
	// reversals are those since the last kick, for undoing. joined has the edges that the current chain has added.
	reversals [][2]int32
	joined    [][2]int32
	// leastGain is the least gain that is more than a rounding error.
	leastGain float64
}

// New returns the tour of a route, already shortened as far as chains alone can. If ctx ends first, it must not be kicked.
func New(ctx context.Context, g *graph.Graph, route []int, seed uint64) *Tour {
	n := len(route) + 1
	t := &Tour{nodes: append([]int{g.Terminal}, route...), distances: make([]float64, n*n), queued: make([]bool, n), random: rand.New(rand.NewPCG(seed, 2))}
	// No better tour has a leg as long as the whole of this one. So longer legs are capped, which keeps the sums
	// precise.
	longest := g.Cost(route) / g.Scale
	for a := range n {
		for b := range a {
			d := min(longest, g.Distance(t.nodes[a], t.nodes[b]))
			t.distances[a*n+b], t.distances[b*n+a] = d, d
		}
		t.order = append(t.order, int32(a))
	}
	t.place = slices.Clone(t.order)
	for _, a := range t.order {
		t.enqueue(a)
	}
	t.measure()
	t.findNeighbours(ctx)
	if ctx.Err() == nil {
		t.descend()
	}
	t.measure()
	return t
}

// measure sums the length in full.
func (t *Tour) measure() {
	t.length = 0
	for _, a := range t.order {
		t.length += t.distance(a, t.next(a))
	}
	t.leastGain = 1e-9 * t.length / float64(len(t.order))
}

// Length returns the tour's length, in the graph's distances.
func (t *Tour) Length() float64 { return t.length }

// Route returns the nodes, without the terminal.
func (t *Tour) Route() []int {
	route := make([]int, 0, len(t.order)-1)
	for a := t.next(0); a != 0; a = t.next(a) {
		route = append(route, t.nodes[a])
	}
	return route
}

func (t *Tour) distance(a, b int32) float64 { return t.distances[int(a)*len(t.order)+int(b)] }

func (t *Tour) next(a int32) int32 {
	if i := int(t.place[a]) + 1; i < len(t.order) {
		return t.order[i]
	}
	return t.order[0]
}

func (t *Tour) previous(a int32) int32 {
	if i := t.place[a]; i > 0 {
		return t.order[i-1]
	}
	return t.order[len(t.order)-1]
}

// exchange replaces the edges a–b and c–d by a–c and b–d. b follows a in the direction in which d follows c.
func (t *Tour) exchange(a, b, c, d int32) {
	if t.next(a) != b {
		b, c, d = a, d, c
	}
	n := int32(len(t.order))
	first, count := t.place[b], (t.place[c]-t.place[b]+n)%n+1
	if 2*count > n {
		first, count = t.place[d], n-count
	}
	t.reverse(first, count)
	t.reversals = append(t.reversals, [2]int32{first, count})
}

// reverse reverses count stops from the place first on. They may wrap around the end of the list.
func (t *Tour) reverse(first, count int32) {
	order, place, n := t.order, t.place, int32(len(t.order))
	i, j := first, (first+count-1)%n
	for range count / 2 {
		a, b := order[i], order[j]
		order[i], order[j], place[a], place[b] = b, a, j, i
		if i++; i == n {
			i = 0
		}
		if j--; j < 0 {
			j = n - 1
		}
	}
}

// undo takes back all but the first kept reversals.
func (t *Tour) undo(kept int) {
	for _, r := range slices.Backward(t.reversals[kept:]) {
		t.reverse(r[0], r[1])
	}
	t.reversals = t.reversals[:kept]
}
