package lagrange

import (
	"hash/maphash"
	"math"
	"slices"

	"priori/solver/internal/exact/simd"
	"priori/solver/internal/exact/variables"
)

// cut is an inequality on the total flows of one type of day. Its blocks count each pair in both directions, so it
// is the same row for a subproblem that is solved backwards.
type cut struct {
	*variables.Row
	key uint64
	// listed has the row's coefficients in the layout of day.flows: by slot, and then on the probes by lane.
	listed simd.Sparse
	// The multiplier is never negative.
	multiplier
	// idle counts the steps for which the multiplier has been zero.
	idle int
}

// pool holds the cuts of one type of day.
type pool struct {
	sp    *variables.Space
	lists *candidateLists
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

// offer adds a row if it is new and these flows violate it by enough. It reports whether it did.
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

// mostGain is the largest factor by which the steps of a cut's multiplier may grow.
const mostGain = 100

// scaleOf returns the step size of a cut's multiplier. A large set overlaps many others, so it takes small steps.
// So does a cut on planned arcs, because an arc counts in full even for a customer who seldom orders.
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

// relist compiles every cut again, for new candidate lists.
func (p *pool) relist(ls *candidateLists) {
	p.lists = ls
	for _, c := range p.cuts {
		p.compile(c)
	}
}

// eachDirection visits a row's blocks once in each direction. kind is [simd.Leg] or [simd.Arc].
func eachDirection(row *variables.Row, visit func(from, to []int, kind int, coef float64)) {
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

// eachProbeTerm visits a row's terms on y, which are its terms on probes. Terms on z are left out, because the
// subproblems describe a route of one stop with x and y, like any other route.
func (p *pool) eachProbeTerm(row *variables.Row, visit func(lane int, coef float64)) {
	for _, term := range row.Terms {
		if kind, a, _ := p.sp.Decode(term.Var); kind == variables.KindY {
			visit(p.lists.laneOf[a], term.Coef)
		}
	}
}

// compile writes a cut's coefficients as a sparse vector over the candidate lists.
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
	eachDirection(c.Row, func(from, to []int, kind int, coef float64) {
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
	p.eachProbeTerm(c.Row, mask)
	drain(func(tile int, weight int32) {
		row.Entries = append(row.Entries, simd.Entry{At: int32(2*len(ls.heads) + tile), Weight: weight})
	})
}

// setCharges computes what the cuts' multipliers add to each cost, in the layout of day.flows.
func (p *pool) setCharges(charges []simd.Vector) {
	clear(charges)
	for _, c := range p.cuts {
		if c.value > 0 {
			c.listed.AddTo(charges, -c.value)
		}
	}
}

// addTo is setCharges for the exact pass. It adds the cuts' charges on all pairs, by key, and their prizes, by
// lane. It returns their constant term, Σ multiplier · right-hand side.
func (p *pool) addTo(charges [][2][width]float64, prizes []float64) (total float64) {
	ls := p.lists
	for _, c := range p.cuts {
		price := float64(c.value)
		if price <= 0 {
			continue
		}
		total += price * c.Lower
		p.eachProbeTerm(c.Row, func(lane int, coef float64) { prizes[lane] += price * coef })
		eachDirection(c.Row, func(from, to []int, kind int, coef float64) {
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

// ascend takes a gradient step on each cut's multiplier, and projects it back to zero if it turns negative.
func (p *pool) ascend(flows []simd.Vector, params simd.AdamParams) {
	for _, c := range p.cuts {
		c.ascend(float32(c.Lower)-c.listed.Dot(flows), params)
		if c.value > 0 {
			c.idle = 0
		} else {
			c.value, c.idle = 0, c.idle+1
		}
	}
}

// prune drops the cuts whose multipliers have long been zero.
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
