package lagrange

import (
	"hash/maphash"
	"math"
	"slices"

	"priori/solver/internal/exact/simd"
	"priori/solver/internal/exact/variables"
)

// cut is a row on the flows of a day's drivers together. Its blocks count a pair in both
// directions, so it is the same for a driver who goes backwards.
type cut struct {
	*variables.Row
	key uint64
	// listed is the row over the listed slots, and then the calls by lane.
	listed simd.Sparse
	// The multiplier is not negative.
	multiplier
	// idle counts the steps for which the price has been zero.
	idle int
}

// pool holds the cuts.
type pool struct {
	sp    *variables.Space
	lists *lists
	cuts  []*cut
	known map[uint64]bool
	seed  maphash.Seed
	// masks and marked are scratch space by tile and by lane.
	masks  []simd.Vector
	marked []bool
}

func newPool(sp *variables.Space, l *layout) *pool {
	return &pool{sp: sp, known: map[uint64]bool{}, seed: maphash.MakeSeed(), masks: make([]simd.Vector, l.tiles), marked: make([]bool, l.lanes)}
}

// offer adds a row if it is new and some flows fall short of it by enough. It reports whether it did.
func (p *pool) offer(row *variables.Row, flows []simd.Vector) bool {
	const enough = 0.02
	c := &cut{Row: row, key: row.Key(p.seed)}
	if p.known[c.key] {
		return false
	}
	p.compile(c)
	if row.Lower-float64(c.listed.Dot(flows)) < enough {
		return false
	}
	c.scale, c.mostGain = scaleOf(row), mostGain
	p.cuts, p.known[c.key] = append(p.cuts, c), true
	return true
}

// mostGain is how many times its scale a price may move at.
const mostGain = 100

// scaleOf returns the scale of a row's multiplier. Large sets overlap with many others, so they move
// slowly. So do rows on planned arcs, which count in full even for a customer who seldom orders.
func scaleOf(row *variables.Row) float32 {
	const onLegs, onArcs = 0.5, 0.1
	scale := onLegs
	if row.Blocks[0].W == 0 {
		scale = onArcs
	}
	nodes := map[int]bool{}
	for _, block := range row.Blocks {
		for _, a := range block.From {
			nodes[a] = true
		}
	}
	return float32(scale / math.Sqrt(float64(len(nodes))))
}

// relist writes the cuts for new lists.
func (p *pool) relist(ls *lists) {
	p.lists = ls
	for _, c := range p.cuts {
		p.compile(c)
	}
}

// eachSide visits a row's blocks in each direction, with the kind of flow that they are on.
func eachSide(row *variables.Row, visit func(from, to []int, kind int, coef float64)) {
	for _, block := range row.Blocks {
		kind, coef := simd.Leg, block.W
		if block.W == 0 {
			kind, coef = simd.Arc, block.X
		}
		if block.To == nil {
			visit(block.From, block.From, kind, coef)
		} else {
			visit(block.From, block.To, kind, coef)
			visit(block.To, block.From, kind, coef)
		}
	}
}

// eachCall visits a row's terms on calls. Those on z are left out: here a route of one stop is a route like any other.
func (p *pool) eachCall(row *variables.Row, visit func(lane int, coef float64)) {
	for _, term := range row.Terms {
		if kind, a, _ := p.sp.Decode(term.Var); kind == variables.KindY {
			visit(p.lists.laneOf[a], term.Coef)
		}
	}
}

// compile writes a cut over the listed slots.
func (p *pool) compile(c *cut) {
	ls, row := p.lists, &c.listed
	row.Entries, row.Weights = row.Entries[:0], row.Weights[:0]
	var tiles []int
	mask := func(lane int, coef float64) {
		if p.masks[lane/width] == (simd.Vector{}) && !slices.Contains(tiles, lane/width) {
			tiles = append(tiles, lane/width)
		}
		p.masks[lane/width][lane%width] += float32(coef)
	}
	drain := func(visit func(tile int, weight int32)) {
		for _, tile := range tiles {
			row.Weights = append(row.Weights, p.masks[tile])
			p.masks[tile] = simd.Vector{}
			visit(tile, int32(len(row.Weights)-1))
		}
		tiles = tiles[:0]
	}
	eachSide(c.Row, func(from, to []int, kind int, coef float64) {
		for _, a := range from {
			mask(ls.laneOf[a], coef)
		}
		for _, b := range to {
			p.marked[ls.laneOf[b]] = true
		}
		drain(func(tile int, weight int32) {
			for slot := ls.first[tile]; slot < ls.first[tile+1]; slot++ {
				if p.marked[ls.heads[slot]] {
					row.Entries = append(row.Entries, simd.Entry{At: int32(2*slot + kind), Weight: weight})
				}
			}
		})
		for _, b := range to {
			p.marked[ls.laneOf[b]] = false
		}
	})
	p.eachCall(c.Row, mask)
	drain(func(tile int, weight int32) {
		row.Entries = append(row.Entries, simd.Entry{At: int32(2*len(ls.heads) + tile), Weight: weight})
	})
}

// charge sets what the cuts add to the cost of each listed pair, and then of each call.
func (p *pool) charge(charges []simd.Vector) {
	clear(charges)
	for _, c := range p.cuts {
		if c.value > 0 {
			c.listed.AddTo(charges, -c.value)
		}
	}
}

// addTo adds the cuts' charges on all pairs, by key, and their prizes by lane. It returns their constant.
func (p *pool) addTo(charges [][2][width]float64, prizes []float64) (total float64) {
	ls := p.lists
	for _, c := range p.cuts {
		price := float64(c.value)
		if price <= 0 {
			continue
		}
		total += price * c.Lower
		p.eachCall(c.Row, func(lane int, coef float64) { prizes[lane] += price * coef })
		eachSide(c.Row, func(from, to []int, kind int, coef float64) {
			for _, a := range from {
				lane := ls.laneOf[a]
				tile := charges[ls.key(lane/width, 0):]
				for _, b := range to {
					tile[ls.laneOf[b]][kind][lane%width] -= price * coef
				}
			}
		})
	}
	return total
}

// climb moves the prices.
func (p *pool) climb(flows []simd.Vector, pace simd.Pace) {
	for _, c := range p.cuts {
		c.climb(float32(c.Lower)-c.listed.Dot(flows), pace)
		if c.value > 0 {
			c.idle = 0
		} else {
			c.value, c.idle = 0, c.idle+1
		}
	}
}

// prune drops the cuts that have long been idle.
func (p *pool) prune() {
	const longIdle = 60 // steps
	p.cuts = slices.DeleteFunc(p.cuts, func(c *cut) bool {
		if c.idle < longIdle {
			return false
		}
		delete(p.known, c.key)
		return true
	})
}
