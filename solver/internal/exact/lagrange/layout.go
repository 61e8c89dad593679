package lagrange

import (
	"cmp"
	"slices"

	"priori/solver/internal/exact/simd"
	"priori/solver/internal/graph"
)

const (
	width = simd.Width
	// depotLane is the depot's lane. The depot has a tile to itself, because its candidate list holds every node.
	depotLane = 0
	// noNode is in nodeAt for a lane that has no node.
	noNode = -1
)

// layout gives each node a SIMD lane. A tile is a group of [simd.Width] lanes that are computed together. The
// nodes of a tile are near each other, so that they can share one list of candidate probes.
type layout struct {
	nodeAt []int // by lane
	laneOf []int // by node
	// lanes is a multiple of the width, and end is one past the last lane that has a node.
	lanes, tiles, end int
}

func newLayout(g *graph.Graph) *layout {
	nodes := make([]int, g.Visits()-1)
	for i := range nodes {
		nodes[i] = i + 1
	}
	bisect(g, nodes)
	l := &layout{laneOf: make([]int, g.Visits()), end: width + len(nodes)}
	l.tiles = (l.end + width - 1) / width
	l.lanes = l.tiles * width
	l.nodeAt = slices.Repeat([]int{noNode}, l.lanes)
	l.nodeAt[depotLane] = graph.Depot
	for i, a := range nodes {
		l.nodeAt[width+i], l.laneOf[a] = a, width+i
	}
	return l
}

// bisect orders nodes so that near ones are adjacent. It sorts them along the line between two that are far apart,
// and then treats each half in the same way.
func bisect(g *graph.Graph, nodes []int) {
	if len(nodes) <= width {
		return
	}
	apart := func(a, b int) float64 { return g.Distance(a, b) + g.Distance(b, a) }
	farthest := func(from int) int {
		return slices.MaxFunc(nodes, func(a, b int) int { return cmp.Compare(apart(from, a), apart(from, b)) })
	}
	left := farthest(nodes[0])
	right := farthest(left)
	along := func(a int) float64 { return apart(left, a)*apart(left, a) - apart(right, a)*apart(right, a) }
	slices.SortFunc(nodes, func(a, b int) int { return cmp.Compare(along(a), along(b)) })
	half := (len(nodes) + width - 1) / width / 2 * width
	bisect(g, nodes[:half])
	bisect(g, nodes[half:])
}

// key numbers a (tile, head) pair among all possible ones. The head is the lane that is probed.
func (l *layout) key(tile, head int) int { return tile*l.lanes + head }

// keys returns the number of keys.
func (l *layout) keys() int { return l.tiles * l.lanes }

// candidateLists has, for each tile, the heads that its nodes may probe in the smoothed subproblem. A slot is one
// entry of those lists: a tile and a head. A cell is one lane of a slot, and so one ordered pair of nodes.
type candidateLists struct {
	*layout
	// The slots of a tile are first[tile] to first[tile+1].
	first []int
	heads []int32
	// slotOf has each key's slot, or unlisted.
	slotOf []int32
	// reverseLeg has, for each cell (a, b), the index of the leg (b, a) in a [simd.Floats] view of values by slot,
	// or unlisted.
	reverseLeg []int32
}

const unlisted = -1

// newCandidateLists lists the wanted keys. Every tile can also return to the depot.
func newCandidateLists(l *layout, wanted []bool) *candidateLists {
	ls := &candidateLists{layout: l, slotOf: slices.Repeat([]int32{unlisted}, l.keys())}
	for tile := range l.tiles {
		ls.first = append(ls.first, len(ls.heads))
		for head, node := range l.nodeAt {
			if key := l.key(tile, head); head == depotLane || node != noNode && wanted[key] {
				ls.slotOf[key] = int32(len(ls.heads))
				ls.heads = append(ls.heads, int32(head))
			}
		}
	}
	ls.first = append(ls.first, len(ls.heads))
	ls.reverseLeg = slices.Repeat([]int32{unlisted}, len(ls.heads)*width)
	ls.eachCell(func(slot, from, to int) {
		if reverse := ls.slotOf[l.key(to/width, from)]; reverse != unlisted {
			ls.reverseLeg[slot*width+from%width] = reverse*2*width + int32(to%width)
		}
	})
	return ls
}

// eachSlot visits the slots in order.
func (ls *candidateLists) eachSlot(visit func(slot, tile, head int)) {
	for tile := range ls.tiles {
		for slot := ls.first[tile]; slot < ls.first[tile+1]; slot++ {
			visit(slot, tile, int(ls.heads[slot]))
		}
	}
}

// eachCell visits the listed pairs of lanes that have nodes.
func (ls *candidateLists) eachCell(visit func(slot, from, to int)) {
	ls.eachSlot(func(slot, tile, head int) {
		for from := tile * width; from < (tile+1)*width && ls.nodeAt[from] != noNode; from++ {
			visit(slot, from, head)
		}
	})
}

// carryOver copies values by slot from the old lists' slots to those of these lists. New slots get zeros.
func (ls *candidateLists) carryOver(oldLists *candidateLists, values []float32) []float32 {
	old, carried := simd.Pairs(values), make([]simd.Pair, len(ls.heads))
	ls.eachSlot(func(slot, tile, head int) {
		if was := oldLists.slotOf[ls.key(tile, head)]; was != unlisted {
			carried[slot] = old[was]
		}
	})
	return simd.Floats(carried)
}
