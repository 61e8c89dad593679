package columns

import (
	"priori/solver/internal/graph"
	"priori/solver/internal/rules"
)

// label is a partial route from the depot. The next present stop after it is exactly one node u, so the cost of
// any completion depends on the label only through
//
//	V(u) = reduced cost so far + expected distance from its last present stop to u
//
// Extending the label to node v gives
//
//	V'(u) = p_v · (V(v) + d(v, u)) + q_v · V(u) − charges
//
// That rises with V, so a label whose V is nowhere larger than another's dominates it.
type label struct {
	parent *label
	node   int
	// memory is the ng-memory: a bit for each neighbour of its customer that it may not visit next. Bit 0 is the
	// customer itself.
	memory uint64
	// baseV has V(u) less the term for the last node's own leg, p·d(node, u). It is nil if that is cost for every
	// u.
	baseV []float64
	// cost is the reduced cost so far.
	cost float64
	// score is V at the label's own node. It is used to sort labels, and is not enough to prove dominance.
	score   float64
	segment *rules.Segment
}

// baseAt returns V(u) less the term for the last node's own leg.
func (l *label) baseAt(u int) float64 {
	if l.baseV == nil {
		return l.cost
	}
	return l.baseV[u]
}

// route returns the label's stops followed by a node.
func (l *label) route(last int) []int {
	route := []int{last}
	for ; l.parent != nil; l = l.parent {
		route = append(route, l.node)
	}
	return graph.Reversed(route)
}

// nowhereLarger reports whether l's V is at most other's at every node. They must end at the same node.
func (l *label) nowhereLarger(other *label) bool {
	if l.baseV == nil {
		return l.cost <= other.cost
	}
	theirs := other.baseV[:len(l.baseV)]
	for u, mine := range l.baseV {
		if mine > theirs[u] {
			return false
		}
	}
	return true
}

// arena allocates the labels' vectors from large blocks, which the next pass reuses.
type arena struct {
	blocks     [][]float64
	block, off int
}

const blockSize = 1 << 17

func (a *arena) reset() { a.block, a.off = 0, 0 }

func (a *arena) vector(n int) []float64 {
	if a.off+n > blockSize {
		a.block, a.off = a.block+1, 0
	}
	if a.block == len(a.blocks) {
		a.blocks = append(a.blocks, make([]float64, blockSize))
	}
	a.off += n
	return a.blocks[a.block][a.off-n : a.off : a.off]
}
