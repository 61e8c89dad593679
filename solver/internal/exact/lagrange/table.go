package lagrange

import (
	"context"
	"math"

	"priori/solver/internal/exact/simd"
)

// barredCost stands for infinity. It is the cost of a probe or an arc that no feasible route has.
const barredCost = 1e20

// table is the dynamic programme of one subproblem: one vehicle type, on one type of day, in one direction.
//
// G is the expected cost from here on if the vehicle stands at u, at load level q, and probes a:
//
//	G(u, q, a) = charge(a, q) + p_a·leg(u, a) + H(a, q + size_a) + (1 − p_a)·F(u, q + size_a)
//	F(u, q)    = min over a of G(u, q, a)
//	H(u, q)    = min over a of p_u·G(u, q, a) + arc(u, a) + charge'(a, q)
//
// F is the value of the state [simd.Skipping]: the vehicle is at u, and the last customer probed was absent. H is
// the value of the state [simd.JustServed], times p_u, so that it counts once for each probe of u. The probe that
// follows u's own is u's successor in the plan, so H carries the multipliers on planned arcs. charge and charge'
// are sums of multipliers; see [table.prepareLevel]. The return to the depot is a probe with p = 1 that ends the
// route.
type table struct {
	*vehicle
	// weight is the share of the type of day, divided by the number of directions that have a table.
	weight   float32
	backward bool
	// opposite is the table for the other direction. If one table serves for both directions, it is this one.
	opposite *table
	couplings

	tiles  []simd.Tile
	probes []simd.Probe // by lane
	// values has F and H, and stateFlows the flow through those two states. Both are by level and then by tile.
	// They have spare levels above the capacity, so that no probe's Ahead points past their end.
	values, stateFlows []simd.Pair
	choices            []simd.Choice
	// probeFlow and arcFlow are the probes of each lane and the planned arcs into it, by the level before the
	// probe. probed is the sum of probeFlow over the levels.
	probeFlow, arcFlow, probed []float32
	// costs, charges and flows are by slot. A charge is a cost with the multipliers added.
	costs, charges, flows, scratch []simd.Pair
}

func newTable(v *vehicle, probabilities []float64, weight float64, backward bool) *table {
	l := v.layout
	t := &table{
		vehicle: v, weight: float32(weight), backward: backward, tiles: make([]simd.Tile, l.tiles), probes: make([]simd.Probe, l.lanes),
		values: make([]simd.Pair, (2*v.capacity+2)*l.tiles), stateFlows: make([]simd.Pair, (2*v.capacity+2)*l.tiles), choices: make([]simd.Choice, (v.capacity+1)*l.tiles),
		probeFlow: make([]float32, (v.capacity+1)*l.lanes), arcFlow: make([]float32, (v.capacity+1)*l.lanes), probed: make([]float32, l.lanes),
		scratch: make([]simd.Pair, l.lanes),
	}
	t.opposite = t
	for lane, node := range l.nodeAt {
		if node != noNode {
			p := probabilities[node]
			t.tiles[lane/width].Present[lane%width] = float32(p)
			t.probes[lane] = simd.Probe{Present: float32(p), Absent: float32(1 - p), Ahead: int32(v.sizes[lane] * l.tiles)}
		}
	}
	t.initCouplings()
	return t
}

// cost returns the cost of a leg and of a planned arc between two lanes, in the table's direction and without
// multipliers.
func (t *table) cost(from, to int) (leg, arc float64) {
	if t.backward {
		return t.vehicle.cost(to, from)
	}
	return t.vehicle.cost(from, to)
}

// setTemperature sets the temperature of the soft minimum. At zero it would be the true minimum.
func (t *table) setTemperature(temperature float64) {
	for lane, p := range t.stepScales {
		tile, i := &t.tiles[lane/width], lane%width
		// H is scaled by p, so its temperature is scaled too, by the square root of p.
		for state, h := range [2]float64{simd.Skipping: temperature, simd.JustServed: temperature * math.Sqrt(float64(p))} {
			tile.Temperature[state][i], tile.InverseTemperature[state][i] = float32(h), float32(1/h)
		}
	}
}

// prepareLevel sets the parts of each probe's value that depend on the level but not on where the vehicle stands.
// The higher levels must have their values already.
func (t *table) prepareLevel(level int, prizes []float32) {
	l := t.layout
	at := level * l.lanes
	order, reversal, days := t.order.Value[at:][:l.end], t.reversalProbes.Value[at:][:l.end], t.dayProbes.Value[at:][:l.end]
	values, sizes, probes := t.values[level*l.tiles:], t.sizes[:l.end], t.probes[:l.end]
	for a := width; a < l.end; a++ {
		probe := &probes[a]
		probe.Probes, probe.Arcs = 0, 0
		if level+sizes[a] > t.capacity {
			probe.Base, probe.ArcBase = barredCost, barredCost
			continue
		}
		probe.ArcBase = order[a] + t.orderSum.Value[a]
		probe.Base = reversal[a] + days[a] - prizes[a] - probe.ArcBase + values[int(probe.Ahead)+a/width][simd.JustServed][a%width]
	}
}

// selectTile points s at the candidate probes of one tile at one level.
func (t *table) selectTile(s *simd.Step, ls *candidateLists, level, tile int) {
	from, to := ls.first[tile], ls.first[tile+1]
	s.Tile, s.Heads, s.Charges, s.Values = &t.tiles[tile], ls.heads[from:to], t.charges[from:to], t.values[level*ls.tiles+tile:]
}

// solveSmoothed fills the table with soft minima over the candidate probes, from the highest level down.
func (t *table) solveSmoothed(ls *candidateLists, prizes []float32) {
	s := simd.Step{Probes: t.probes}
	for level := t.capacity; level >= 0; level-- {
		t.prepareLevel(level, prizes)
		for tile := range ls.tiles {
			t.selectTile(&s, ls, level, tile)
			s.SoftMin(&t.choices[level*ls.tiles+tile], t.scratch)
		}
	}
}

// startValue returns the value of a route that leaves the depot at a level.
func (t *table) startValue(level int) float64 {
	return float64(t.values[level*t.layout.tiles][simd.JustServed][depotLane])
}

// computeFlows is the forward pass after solveSmoothed. starts has the number of routes that leave the depot at
// each level. In each state, the flow is divided among the probes by their weights in the soft minimum.
func (t *table) computeFlows(ls *candidateLists, prizes []float32, starts []float32) {
	clear(t.stateFlows)
	clear(t.flows)
	clear(t.probed)
	s := simd.Step{Probes: t.probes}
	for level := range t.capacity + 1 {
		stateFlows := t.stateFlows[level*ls.tiles:]
		stateFlows[0][simd.JustServed][depotLane] = starts[level]
		t.prepareLevel(level, prizes)
		for tile := range ls.tiles {
			t.selectTile(&s, ls, level, tile)
			s.Propagate(&t.choices[level*ls.tiles+tile], stateFlows[tile:], t.flows[ls.first[tile]:])
		}
		probeFlow, arcFlow := t.probeFlow[level*ls.lanes:][:ls.end], t.arcFlow[level*ls.lanes:][:ls.end]
		for a := width; a < ls.end; a++ {
			if probe := &t.probes[a]; probe.Base != barredCost {
				stateFlows[int(probe.Ahead)+a/width][simd.JustServed][a%width] = probe.Probes
				probeFlow[a], arcFlow[a] = probe.Probes, probe.Arcs
			}
		}
		simd.Blend(t.probed, 1, probeFlow[:ls.lanes], 1)
	}
}

// solveExactly fills the table with the true minima over all heads, and best with the probes that reach them. It
// reports false if ctx ends first.
func (t *table) solveExactly(ctx context.Context, heads []int32, charges []simd.Pair, prizes []float32, best []simd.Best) bool {
	l, s := t.layout, simd.Step{Probes: t.probes, Heads: heads}
	for level := t.capacity; level >= 0; level-- {
		if ctx.Err() != nil {
			return false
		}
		t.prepareLevel(level, prizes)
		for tile := range l.tiles {
			s.Tile, s.Charges, s.Values = &t.tiles[tile], charges[tile*len(heads):], t.values[level*l.tiles+tile:]
			s.Cheapest(&best[level*l.tiles+tile])
		}
	}
	return true
}
