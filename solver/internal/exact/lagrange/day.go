package lagrange

import (
	"priori/solver/internal/exact/simd"
	"priori/solver/internal/exact/variables"
)

// day is a type of day: its drivers, of all vehicles and both directions, and the rows on their flows together.
type day struct {
	share   float64
	drivers []*table
	cover   *cover
	pool    *pool
	prizes  []float32 // by lane
	// flows are by slot, and then the calls by lane. mean is their
	// running mean, and cutCharges is what the cuts add to their costs.
	flows, mean, cutCharges []float32
}

func newDay(sp *variables.Space, share float64, l *layout, c *cover) *day {
	return &day{share: share, cover: c, pool: newPool(sp, l), prizes: make([]float32, l.lanes), mean: make([]float32, l.lanes)}
}

// split returns the two parts of some flows.
func (d *day) split(flows []float32) (pairs, calls []float32) {
	at := len(flows) - len(d.prizes)
	return flows[:at], flows[at:]
}

func (d *day) relist(before, ls *lists) {
	pairs, calls := d.split(d.mean)
	d.mean = append(ls.carry(before, pairs), calls...)
	d.flows, d.cutCharges = make([]float32, len(d.mean)), make([]float32, len(d.mean))
	d.pool.relist(ls)
	for _, t := range d.drivers {
		t.relist(before, ls)
	}
}

// soften fills the drivers' tables.
func (d *day) soften(ls *lists, heat float64) {
	d.pool.charge(simd.Vectors(d.cutCharges))
	onPairs, onCalls := d.split(d.cutCharges)
	d.cover.eachPrize(func(lane int, prize float32) { d.prizes[lane] = prize - onCalls[lane] })
	for _, t := range d.drivers {
		t.warm(heat)
		t.charge(onPairs)
		t.soften(ls, d.prizes)
	}
}

// spread finds the flows, once the vehicles have chosen their routes.
func (d *day) spread(ls *lists) {
	clear(d.flows)
	pairs, calls := d.split(d.flows)
	for _, t := range d.drivers {
		t.spread(ls, d.prizes, t.startsOf(t))
		part := 1 / float32(len(t.sides))
		simd.Blend(pairs, 1, simd.Floats(t.flows), part)
		simd.Blend(calls, 1, t.called, part)
	}
	const recent = 0.05
	simd.Blend(d.mean, 1-recent, d.flows, recent)
}

// climb moves the multipliers of the day's rows, and its drivers' order and mirror ties.
func (d *day) climb(ls *lists, pace simd.Pace) {
	_, calls := d.split(d.flows)
	d.cover.climb(calls, pace)
	d.pool.climb(simd.Vectors(d.flows), pace)
	for _, t := range d.drivers {
		t.climb(ls, pace)
	}
}
