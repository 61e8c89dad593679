package lagrange

import (
	"context"
	"math"

	"priori/solver/internal/exact/simd"
)

// never is the charge for a call that no route makes.
const never = 1e20

// table prices one driver: of one vehicle type, on one type of day, in one direction.
//
// At level q, a driver who stands at u and calls a pays
//
//	G(u, q, a) = charge(a, q) + p_a·leg(u, a) + H(a, q + size_a) + (1 − p_a)·F(u, q + size_a)
//	F(u, q)    = min over a of G(u, q, a)
//	H(u, q)    = min over a of p_u·G(u, q, a) + arc(u, a) + charge'(a, q)
//
// F is the stale state's value. H is the fresh state's, for each call of u: its next call is the
// planned one, so it carries the charges on planned arcs. Going home is a call with p = 1 that ends the route.
type table struct {
	*vehicle
	// weight is the driver's share of its vehicle's days and directions.
	weight   float32
	backward bool
	// twin is the driver in the other direction. Where directions do not differ, it is this one.
	twin *table
	ties

	tiles []simd.Tile
	calls []simd.Call // by lane
	// values and masses are by level, then tile. Levels past the top make every call's Ahead safe.
	values, masses []simd.Pair
	choices        []simd.Choice
	// callFlow and arcFlow are the flows into each lane, by the level before the call, and called their sum.
	callFlow, arcFlow, called []float32
	// costs, charges and flows are by slot.
	costs, charges, flows, scratch []simd.Pair
}

func newTable(v *vehicle, probabilities []float64, weight float64, backward bool) *table {
	l := v.layout
	t := &table{
		vehicle: v, weight: float32(weight), backward: backward, tiles: make([]simd.Tile, l.tiles), calls: make([]simd.Call, l.lanes),
		values: make([]simd.Pair, (2*v.top+2)*l.tiles), masses: make([]simd.Pair, (2*v.top+2)*l.tiles), choices: make([]simd.Choice, (v.top+1)*l.tiles),
		callFlow: make([]float32, (v.top+1)*l.lanes), arcFlow: make([]float32, (v.top+1)*l.lanes), called: make([]float32, l.lanes),
		scratch: make([]simd.Pair, l.lanes),
	}
	t.twin = t
	for lane, node := range l.nodeAt {
		if node != vacant {
			p := probabilities[node]
			t.tiles[lane/width].Present[lane%width] = float32(p)
			t.calls[lane] = simd.Call{Present: float32(p), Absent: float32(1 - p), Ahead: int32(v.sizes[lane] * l.tiles)}
		}
	}
	t.newTies()
	return t
}

// cost returns what the driver pays for a leg and for a planned arc between two lanes, before any multiplier.
func (t *table) cost(from, to int) (leg, arc float64) {
	if t.backward {
		return t.vehicle.cost(to, from)
	}
	return t.vehicle.cost(from, to)
}

// warm sets how soft the minimum is.
func (t *table) warm(heat float64) {
	for lane, p := range t.chances {
		tile, i := &t.tiles[lane/width], lane%width
		// A fresh value counts p times the distances. Its heat goes part of the way with it.
		for state, h := range [2]float64{simd.Stale: heat, simd.Fresh: heat * math.Sqrt(float64(p))} {
			tile.Heat[state][i], tile.Sharpness[state][i] = float32(h), float32(1/h)
		}
	}
}

// enter sets the calls for a level, once the later levels have their values.
func (t *table) enter(level int, prizes []float32) {
	l := t.layout
	at := level * l.lanes
	order, mirror, days := t.order.Value[at:][:l.end], t.mirrorCalls.Value[at:][:l.end], t.dayCalls.Value[at:][:l.end]
	values, sizes, calls := t.values[level*l.tiles:], t.sizes[:l.end], t.calls[:l.end]
	for a := width; a < l.end; a++ {
		call := &calls[a]
		call.Calls, call.Arcs = 0, 0
		if level+sizes[a] > t.top {
			call.Base, call.Extra = never, never
			continue
		}
		call.Extra = order[a] + t.orderSum.Value[a]
		call.Base = mirror[a] + days[a] - prizes[a] - call.Extra + values[int(call.Ahead)+a/width][simd.Fresh][a%width]
	}
}

// step points s at a tile and a level.
func (t *table) step(s *simd.Step, ls *lists, level, tile int) {
	from, to := ls.first[tile], ls.first[tile+1]
	s.Tile, s.Heads, s.Charges, s.Values = &t.tiles[tile], ls.heads[from:to], t.charges[from:to], t.values[level*ls.tiles+tile:]
}

// soften fills the table with soft minima over the listed calls.
func (t *table) soften(ls *lists, prizes []float32) {
	s := simd.Step{Calls: t.calls}
	for level := t.top; level >= 0; level-- {
		t.enter(level, prizes)
		for tile := range ls.tiles {
			t.step(&s, ls, level, tile)
			s.Soften(&t.choices[level*ls.tiles+tile], t.scratch)
		}
	}
}

// start returns the value of a route that sets out at a level.
func (t *table) start(level int) float64 {
	return float64(t.values[level*t.layout.tiles][simd.Fresh][home])
}

// spread finds the flows of drivers who set out at each level in these numbers, and follow the soft minima.
func (t *table) spread(ls *lists, prizes []float32, starts []float32) {
	clear(t.masses)
	clear(t.flows)
	clear(t.called)
	s := simd.Step{Calls: t.calls}
	for level := range t.top + 1 {
		masses := t.masses[level*ls.tiles:]
		masses[0][simd.Fresh][home] = starts[level]
		t.enter(level, prizes)
		for tile := range ls.tiles {
			t.step(&s, ls, level, tile)
			s.Spread(&t.choices[level*ls.tiles+tile], masses[tile:], t.flows[ls.first[tile]:])
		}
		callFlow, arcFlow := t.callFlow[level*ls.lanes:][:ls.end], t.arcFlow[level*ls.lanes:][:ls.end]
		for a := width; a < ls.end; a++ {
			if call := &t.calls[a]; call.Base != never {
				masses[int(call.Ahead)+a/width][simd.Fresh][a%width] = call.Calls
				callFlow[a], arcFlow[a] = call.Calls, call.Arcs
			}
		}
		simd.Blend(t.called, 1, callFlow[:ls.lanes], 1)
	}
}

// minimise fills the table with the exact minima over all heads, and best
// with the calls that reach them. It reports false if ctx ends first.
func (t *table) minimise(ctx context.Context, heads []int32, charges []simd.Pair, prizes []float32, best []simd.Best) bool {
	l, s := t.layout, simd.Step{Calls: t.calls, Heads: heads}
	for level := t.top; level >= 0; level-- {
		if ctx.Err() != nil {
			return false
		}
		t.enter(level, prizes)
		for tile := range l.tiles {
			s.Tile, s.Charges, s.Values = &t.tiles[tile], charges[tile*len(heads):], t.values[level*l.tiles+tile:]
			s.Cheapest(&best[level*l.tiles+tile])
		}
	}
	return true
}
