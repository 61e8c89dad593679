package lagrange

import "priori/solver/internal/exact/simd"

// couplings are the multipliers of the equalities that link one table's flows to each other and to those of other
// tables. For a real route the equalities hold, so these terms add up to zero over its tables, provided that the
// multipliers are balanced as described below.
type couplings struct {
	// order is for the row that the planned arcs into a lane equal its probes, at each level. orderSum is for the
	// sum of those rows over the levels. That sum is redundant, but it speeds up convergence.
	order, orderSum simd.Adam
	// reversalProbes and reversalPairs are for the rows that both directions have the same flows. Each is the
	// negative of the opposite table's multiplier for the same probe or pair, read backwards.
	reversalProbes simd.Adam
	reversalPairs  pairMultipliers
	// dayProbes and dayPairs are for the rows that all types of day have the same probes and planned arcs. Their
	// weighted mean over the types of day is zero.
	dayProbes simd.Adam
	dayPairs  pairMultipliers
	// gradient is scratch space.
	gradient []float32
}

// pairMultipliers are multipliers on legs and planned arcs. The Adam holds those of the candidate lists, by slot,
// and only they move.
type pairMultipliers struct {
	simd.Adam
	// saved holds the multipliers of all pairs, by key, as of the last exact pass. It is nil if the rows are not
	// in use.
	saved []simd.Pair
}

func (t *table) initCouplings() {
	l := t.layout
	t.orderSum = simd.NewAdam(l.lanes)
	copy(t.orderSum.Scale, t.stepScales)
	byLevel := func(scale float32) simd.Adam {
		multipliers := simd.NewAdam(len(t.probeFlow))
		for i := range multipliers.Scale {
			multipliers.Scale[i] = scale * t.stepScales[i%l.lanes]
		}
		return multipliers
	}
	// A row between two tables has a multiplier in each, and both move, so each takes half a step.
	t.order, t.reversalProbes, t.dayProbes = byLevel(1), byLevel(0.5), byLevel(0.5)
	t.reversalPairs.saved = make([]simd.Pair, l.keys())
	if len(t.DayTypes) > 1 {
		t.dayPairs.saved = make([]simd.Pair, l.keys())
	}
}

// relist moves the table from the old candidate lists to new ones. [table.saveCouplings] must have been called
// first.
func (t *table) relist(oldLists, ls *candidateLists) {
	n := len(ls.heads)
	t.costs, t.charges, t.flows = make([]simd.Pair, n), make([]simd.Pair, n), make([]simd.Pair, n)
	t.gradient = make([]float32, max(len(t.probeFlow), n*2*width))
	ls.eachCell(func(slot, from, to int) {
		leg, arc := t.cost(from, to)
		t.costs[slot][simd.Leg][from%width], t.costs[slot][simd.Arc][from%width] = float32(leg), float32(arc)
	})
	fetch := func(multipliers *pairMultipliers, legScale float32) {
		if multipliers.saved == nil {
			return
		}
		values, scales := make([]simd.Pair, n), make([]simd.Pair, n)
		ls.eachSlot(func(slot, tile, head int) { values[slot] = multipliers.saved[ls.key(tile, head)] })
		ls.eachCell(func(slot, from, to int) {
			scales[slot][simd.Leg][from%width] = legScale
			scales[slot][simd.Arc][from%width] = min(t.stepScales[from], t.stepScales[to])
		})
		multipliers.Adam = simd.Adam{Value: simd.Floats(values), Scale: simd.Floats(scales), Mean: ls.carryOver(oldLists, multipliers.Mean), Square: ls.carryOver(oldLists, multipliers.Square)}
	}
	fetch(&t.reversalPairs, 1)
	fetch(&t.dayPairs, 0) // Legs differ between types of day, so only the planned arcs are coupled.
}

// setCharges adds the multipliers to the cost of each candidate pair. cuts has the part that comes from the cuts.
func (t *table) setCharges(cuts []float32) {
	charges := simd.Floats(t.charges)
	copy(charges, simd.Floats(t.costs))
	simd.Blend(charges, 1, cuts, 1)
	simd.Blend(charges, 1, t.reversalPairs.Value, 1)
	if t.dayPairs.saved != nil {
		simd.Blend(charges, 1, t.dayPairs.Value, 1)
	}
}

// eachReversed visits each probe that fits the vehicle. It gives the probe's index in the arrays by level and
// lane, and the index of the same probe when the route is read backwards.
func (t *table) eachReversed(visit func(own, reversed int)) {
	l := t.layout
	for level := range t.capacity {
		for a := width; a < l.end; a++ {
			if reversed := t.capacity - level - t.sizes[a]; reversed >= 0 {
				visit(level*l.lanes+a, reversed*l.lanes+a)
			}
		}
	}
}

// ascend takes a gradient step on the order and reversal multipliers.
func (t *table) ascend(ls *candidateLists, params simd.AdamParams) {
	gradient := t.gradient[:len(t.probeFlow)]
	copy(gradient, t.arcFlow)
	simd.Blend(gradient, 1, t.probeFlow, -1)
	t.order.Ascend(gradient, params)
	for at := ls.lanes; at < len(gradient); at += ls.lanes {
		simd.Blend(gradient[:ls.lanes], 1, gradient[at:], 1)
	}
	t.orderSum.Ascend(gradient, params)

	clear(gradient)
	own, other := t.probeFlow, t.opposite.probeFlow
	t.eachReversed(func(i, j int) { gradient[i] = own[i] - other[j] })
	t.reversalProbes.Ascend(gradient, params)

	own, other = simd.Floats(t.flows), simd.Floats(t.opposite.flows)
	gradient = t.gradient[:len(own)]
	for cell, j := range ls.reverseLeg {
		i := cell/width*2*width + cell%width
		leg, arc := own[i], own[i+width]
		if j != unlisted {
			leg, arc = leg-other[j], arc-other[j+width]
		}
		gradient[i], gradient[i+width] = leg, arc
	}
	t.reversalPairs.Ascend(gradient, params)
}

// ascendDays takes a gradient step on the day multipliers. days has the tables of one vehicle type in one
// direction.
func ascendDays(days []*table, params simd.AdamParams) {
	step := func(multipliersOf func(*table) *simd.Adam, flows func(*table) []float32) {
		mean := meanOf(days, days[0].gradient, flows)
		for _, t := range days {
			gradient := days[1].gradient[:len(mean)]
			copy(gradient, flows(t))
			simd.Blend(gradient, 1, mean, -1)
			multipliersOf(t).Ascend(gradient, params)
		}
	}
	step(func(t *table) *simd.Adam { return &t.dayProbes }, func(t *table) []float32 { return t.probeFlow })
	step(func(t *table) *simd.Adam { return &t.dayPairs.Adam }, func(t *table) []float32 { return simd.Floats(t.flows) })
	centre(days)
}

// centre shifts the day multipliers so that their weighted mean is zero.
func centre(days []*table) {
	for _, values := range []func(*table) []float32{
		func(t *table) []float32 { return t.dayProbes.Value },
		func(t *table) []float32 { return t.dayPairs.Value },
	} {
		mean := meanOf(days, days[0].gradient, values)
		for _, t := range days {
			simd.Blend(values(t), 1, mean, -1)
		}
	}
}

// meanOf returns the weighted mean of one vector from each table. The result uses the memory of scratch.
func meanOf(days []*table, scratch []float32, values func(*table) []float32) []float32 {
	total := 0.0
	for _, t := range days {
		total += float64(t.weight)
	}
	mean := scratch[:len(values(days[0]))]
	clear(mean)
	for _, t := range days {
		simd.Blend(mean, 1, values(t), float32(float64(t.weight)/total))
	}
	return mean
}

// saveCouplings makes the reversal multipliers of a table and its opposite exact negatives of each other, and
// stores the table's multipliers on pairs by key.
func (t *table) saveCouplings(ls *candidateLists) {
	own, other := t.reversalProbes.Value, t.opposite.reversalProbes.Value
	t.eachReversed(func(i, j int) {
		half := (own[i] - other[j]) / 2
		own[i], other[j] = half, -half
	})
	listed := simd.Pairs(t.reversalPairs.Value)
	other = t.opposite.reversalPairs.Value
	ls.eachCell(func(slot, from, to int) {
		for kind := range 2 {
			value := listed[slot][kind][from%width]
			if j := int(ls.reverseLeg[slot*width+from%width]); j != unlisted {
				value = (value - other[j+kind*width]) / 2
			}
			t.reversalPairs.saved[ls.key(from/width, to)][kind][from%width] = value
			t.opposite.reversalPairs.saved[ls.key(to/width, from)][kind][to%width] = -value
		}
	})
	if t.dayPairs.saved != nil {
		listed = simd.Pairs(t.dayPairs.Value)
		ls.eachSlot(func(slot, tile, head int) { t.dayPairs.saved[ls.key(tile, head)] = listed[slot] })
	}
}
