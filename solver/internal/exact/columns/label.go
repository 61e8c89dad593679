package columns

import (
	"priori/solver/internal/graph"
	"priori/solver/internal/rules"
)

// label is the start of a route. It matters to its future only through
//
//	V(u) = reduced cost so far + expected distance from its last present stop to u
//
// because the next present stop is exactly one u. Going on to node v gives
//
//	V'(u) = p_v · (V(v) + d(v, u)) + q_v · V(u) − charges
//
// That is monotone in V, so a label whose V is nowhere larger dominates.
type label struct {
	parent *label
	node   int
	// memory marks the neighbours of its customer that it may not go to next.
	memory uint64
	// past is V(u) less the last node's own leg, p·d(node, u). It is nil if that is the same for every u.
	past []float64
	// cost is the reduced cost so far.
	cost float64
	// score is V at its own node. It orders labels, but proves nothing.
	score   float64
	segment *rules.Segment
}

// rest returns V(u) less the last node's own leg.
func (l *label) rest(u int) float64 {
	if l.past == nil {
		return l.cost
	}
	return l.past[u]
}

// route returns the label's stops followed by a node.
func (l *label) route(last int) []int {
	route := []int{last}
	for ; l.parent != nil; l = l.parent {
		route = append(route, l.node)
	}
	return graph.Reversed(route)
}

// undercuts reports whether l's V is nowhere larger than other's. They end at the same node.
func (l *label) undercuts(other *label) bool {
	if l.past == nil {
		return l.cost <= other.cost
	}
	theirs := other.past[:len(l.past)]
	for u, mine := range l.past {
		if mine > theirs[u] {
			return false
		}
	}
	return true
}

// arena hands out vectors from blocks that it reuses.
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
