package lagrange

import (
	"priori/solver/internal/exact/simd"
	"priori/solver/internal/exact/variables"
)

// day is one type of day. It has a table for each vehicle type and direction, and the cover rows and cuts, which
// apply to the sum of those tables' flows.
type day struct {
	share  float64
	tables []*table
	cover  *cover
	pool   *pool
	prizes []float32 // by lane: the cover rows' prize plus that of the cuts
	// flows has the legs and planned arcs by slot, followed by the probes by lane. meanFlows is its running mean
	// over the steps. cutCharges has the same layout, and holds what the cuts' multipliers add to each cost.
	flows, meanFlows, cutCharges []float32
}

func newDay(sp *variables.Space, share float64, l *layout, c *cover) *day {
	return &day{share: share, cover: c, pool: newPool(sp, l), prizes: make([]float32, l.lanes), meanFlows: make([]float32, l.lanes)}
}

// split cuts a vector with the layout of flows into its two parts.
func (d *day) split(flows []float32) (pairs, probes []float32) {
	at := len(flows) - len(d.prizes)
	return flows[:at], flows[at:]
}

// relist moves everything that is stored by slot from the old candidate lists to the new ones.
func (d *day) relist(oldLists, ls *candidateLists) {
	pairs, probes := d.split(d.meanFlows)
	d.meanFlows = append(ls.carryOver(oldLists, pairs), probes...)
	d.flows, d.cutCharges = make([]float32, len(d.meanFlows)), make([]float32, len(d.meanFlows))
	d.pool.relist(ls)
	for _, t := range d.tables {
		t.relist(oldLists, ls)
	}
}

// solveSmoothed fills each table with soft minima at the current multipliers.
func (d *day) solveSmoothed(ls *candidateLists, temperature float64) {
	d.pool.setCharges(simd.Vectors(d.cutCharges))
	onPairs, onProbes := d.split(d.cutCharges)
	d.cover.eachPrize(func(lane int, prize float32) { d.prizes[lane] = prize - onProbes[lane] })
	for _, t := range d.tables {
		t.setTemperature(temperature)
		t.setCharges(onPairs)
		t.solveSmoothed(ls, d.prizes)
	}
}

// computeFlows adds up the tables' flows and updates their running mean. Each vehicle type must have chosen its
// routes first, with [vehicle.chooseRoutes].
func (d *day) computeFlows(ls *candidateLists) {
	clear(d.flows)
	pairs, probes := d.split(d.flows)
	for _, t := range d.tables {
		t.computeFlows(ls, d.prizes, t.startsOf(t))
		part := 1 / float32(len(t.directions))
		simd.Blend(pairs, 1, simd.Floats(t.flows), part)
		simd.Blend(probes, 1, t.probed, part)
	}
	const recent = 0.05
	simd.Blend(d.meanFlows, 1-recent, d.flows, recent)
}

// ascend takes a gradient step on the multipliers of the cover rows and cuts, and on each table's order and
// reversal multipliers.
func (d *day) ascend(ls *candidateLists, params simd.AdamParams) {
	_, probes := d.split(d.flows)
	d.cover.ascend(probes, params)
	d.pool.ascend(simd.Vectors(d.flows), params)
	for _, t := range d.tables {
		t.ascend(ls, params)
	}
}
