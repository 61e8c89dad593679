package lagrange

import (
	"cmp"
	"slices"

	"priori/solver/internal/exact/simd"
	"priori/solver/internal/graph"
)

const (
	width = simd.Width
	// home is the depot's lane. It has a tile to itself, because it calls everyone.
	home = 0
	// vacant stands for the node of a lane that has none.
	vacant = -1
)

// layout gives each node a lane. The nodes of a tile are near each other, so that they can share a list of calls.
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
	l.nodeAt = slices.Repeat([]int{vacant}, l.lanes)
	l.nodeAt[home] = graph.Depot
	for i, a := range nodes {
		l.nodeAt[width+i], l.laneOf[a] = a, width+i
	}
	return l
}

// bisect sorts nodes along the line between two that are far apart, and then each half likewise.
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

// key numbers the calls from a tile to a head, among all that there could be.
func (l *layout) key(tile, head int) int { return tile*l.lanes + head }

// keys returns their number.
func (l *layout) keys() int { return l.tiles * l.lanes }

// lists are the heads that each tile may call. A slot is one head of one tile, and a cell is one lane of a slot.
type lists struct {
	*layout
	// The slots of a tile are first[tile] to first[tile+1].
	first []int
	heads []int32
	// slotOf has each key's slot, or unlisted.
	slotOf []int32
	// across has, for each cell, the place among floats of the leg of its reverse, or unlisted.
	across []int32
}

const unlisted = -1

// newLists lists the keys that are wanted, and the way home.
func newLists(l *layout, wanted []bool) *lists {
	ls := &lists{layout: l, slotOf: slices.Repeat([]int32{unlisted}, l.keys())}
	for tile := range l.tiles {
		ls.first = append(ls.first, len(ls.heads))
		for head, node := range l.nodeAt {
			if key := l.key(tile, head); head == home || node != vacant && wanted[key] {
				ls.slotOf[key] = int32(len(ls.heads))
				ls.heads = append(ls.heads, int32(head))
			}
		}
	}
	ls.first = append(ls.first, len(ls.heads))
	ls.across = slices.Repeat([]int32{unlisted}, len(ls.heads)*width)
	ls.eachCell(func(slot, from, to int) {
		if reverse := ls.slotOf[l.key(to/width, from)]; reverse != unlisted {
			ls.across[slot*width+from%width] = reverse*2*width + int32(to%width)
		}
	})
	return ls
}

// eachSlot visits the slots in order.
func (ls *lists) eachSlot(visit func(slot, tile, head int)) {
	for tile := range ls.tiles {
		for slot := ls.first[tile]; slot < ls.first[tile+1]; slot++ {
			visit(slot, tile, int(ls.heads[slot]))
		}
	}
}

// eachCell visits the listed pairs of lanes that have nodes.
func (ls *lists) eachCell(visit func(slot, from, to int)) {
	ls.eachSlot(func(slot, tile, head int) {
		for from := tile * width; from < (tile+1)*width && ls.nodeAt[from] != vacant; from++ {
			visit(slot, from, head)
		}
	})
}

// carry returns values by slot for these lists, given those for the lists before. New slots get zeros.
func (ls *lists) carry(before *lists, values []float32) []float32 {
	old, carried := simd.Pairs(values), make([]simd.Pair, len(ls.heads))
	ls.eachSlot(func(slot, tile, head int) {
		if was := before.slotOf[ls.key(tile, head)]; was != unlisted {
			carried[slot] = old[was]
		}
	})
	return simd.Floats(carried)
}
