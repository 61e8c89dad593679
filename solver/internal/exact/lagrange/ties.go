package lagrange

import "priori/solver/internal/exact/simd"

// ties are the multipliers of one driver's equalities. Over all the drivers
// of a real route their charges cancel, provided that they are balanced.
type ties struct {
	// order charges the planned arcs into a lane at a level, and pays its calls there. orderSum
	// does so for all levels at once. That adds no strength, but gets there sooner.
	order, orderSum simd.Adam
	// mirrorCalls and mirrorPairs are the opposite of the twin's, for the same call or pair read backwards.
	mirrorCalls simd.Adam
	mirrorPairs pairTie
	// dayCalls and dayPairs have a mean of zero over the types of day.
	dayCalls simd.Adam
	dayPairs pairTie
	// slope is scratch space.
	slope []float32
}

// pairTie has multipliers on legs and planned arcs. Only those of the listed slots move.
type pairTie struct {
	simd.Adam
	// parked is by key. It is nil if the tie is not in use.
	parked []simd.Pair
}

func (t *table) newTies() {
	l := t.layout
	t.orderSum = simd.NewAdam(l.lanes)
	copy(t.orderSum.Scale, t.chances)
	byLevel := func(scale float32) simd.Adam {
		tie := simd.NewAdam(len(t.callFlow))
		for i := range tie.Scale {
			tie.Scale[i] = scale * t.chances[i%l.lanes]
		}
		return tie
	}
	// A tie between two drivers moves them both, so it goes at half the speed.
	t.order, t.mirrorCalls, t.dayCalls = byLevel(1), byLevel(0.5), byLevel(0.5)
	t.mirrorPairs.parked = make([]simd.Pair, l.keys())
	if len(t.DayTypes) > 1 {
		t.dayPairs.parked = make([]simd.Pair, l.keys())
	}
}

// relist moves the driver from some lists to others. The ties must have been parked.
func (t *table) relist(before, ls *lists) {
	n := len(ls.heads)
	t.costs, t.charges, t.flows = make([]simd.Pair, n), make([]simd.Pair, n), make([]simd.Pair, n)
	t.slope = make([]float32, max(len(t.callFlow), n*2*width))
	ls.eachCell(func(slot, from, to int) {
		leg, arc := t.cost(from, to)
		t.costs[slot][simd.Leg][from%width], t.costs[slot][simd.Arc][from%width] = float32(leg), float32(arc)
	})
	fetch := func(tie *pairTie, legScale float32) {
		if tie.parked == nil {
			return
		}
		values, scales := make([]simd.Pair, n), make([]simd.Pair, n)
		ls.eachSlot(func(slot, tile, head int) { values[slot] = tie.parked[ls.key(tile, head)] })
		ls.eachCell(func(slot, from, to int) {
			scales[slot][simd.Leg][from%width] = legScale
			scales[slot][simd.Arc][from%width] = min(t.chances[from], t.chances[to])
		})
		tie.Adam = simd.Adam{Value: simd.Floats(values), Scale: simd.Floats(scales), Mean: ls.carry(before, tie.Mean), Square: ls.carry(before, tie.Square)}
	}
	fetch(&t.mirrorPairs, 1)
	fetch(&t.dayPairs, 0) // Legs differ from day to day.
}

// charge sets the listed charges, given those of the cuts.
func (t *table) charge(cuts []float32) {
	charges := simd.Floats(t.charges)
	copy(charges, simd.Floats(t.costs))
	simd.Blend(charges, 1, cuts, 1)
	simd.Blend(charges, 1, t.mirrorPairs.Value, 1)
	if t.dayPairs.parked != nil {
		simd.Blend(charges, 1, t.dayPairs.Value, 1)
	}
}

// eachMirrored visits each call that fits, by its place in the tables by level, and that of the same call read backwards.
func (t *table) eachMirrored(visit func(own, mirrored int)) {
	l := t.layout
	for level := range t.top {
		for a := width; a < l.end; a++ {
			if mirrored := t.top - level - t.sizes[a]; mirrored >= 0 {
				visit(level*l.lanes+a, mirrored*l.lanes+a)
			}
		}
	}
}

// climb moves the order and mirror ties along the slopes that the flows give.
func (t *table) climb(ls *lists, pace simd.Pace) {
	slope := t.slope[:len(t.callFlow)]
	copy(slope, t.arcFlow)
	simd.Blend(slope, 1, t.callFlow, -1)
	t.order.Climb(slope, pace)
	for at := ls.lanes; at < len(slope); at += ls.lanes {
		simd.Blend(slope[:ls.lanes], 1, slope[at:], 1)
	}
	t.orderSum.Climb(slope, pace)

	clear(slope)
	own, other := t.callFlow, t.twin.callFlow
	t.eachMirrored(func(i, j int) { slope[i] = own[i] - other[j] })
	t.mirrorCalls.Climb(slope, pace)

	own, other = simd.Floats(t.flows), simd.Floats(t.twin.flows)
	slope = t.slope[:len(own)]
	for cell, j := range ls.across {
		i := cell/width*2*width + cell%width
		leg, arc := own[i], own[i+width]
		if j != unlisted {
			leg, arc = leg-other[j], arc-other[j+width]
		}
		slope[i], slope[i+width] = leg, arc
	}
	t.mirrorPairs.Climb(slope, pace)
}

// tieDays moves the ties between the drivers of one direction.
func tieDays(days []*table, pace simd.Pace) {
	tie := func(multipliers func(*table) *simd.Adam, flows func(*table) []float32) {
		mean := meanOf(days, days[0].slope, flows)
		for _, t := range days {
			slope := days[1].slope[:len(mean)]
			copy(slope, flows(t))
			simd.Blend(slope, 1, mean, -1)
			multipliers(t).Climb(slope, pace)
		}
	}
	tie(func(t *table) *simd.Adam { return &t.dayCalls }, func(t *table) []float32 { return t.callFlow })
	tie(func(t *table) *simd.Adam { return &t.dayPairs.Adam }, func(t *table) []float32 { return simd.Floats(t.flows) })
	centre(days)
}

// centre gives the day ties a mean of zero.
func centre(days []*table) {
	for _, values := range []func(*table) []float32{
		func(t *table) []float32 { return t.dayCalls.Value },
		func(t *table) []float32 { return t.dayPairs.Value },
	} {
		mean := meanOf(days, days[0].slope, values)
		for _, t := range days {
			simd.Blend(values(t), 1, mean, -1)
		}
	}
}

// meanOf returns the weighted mean of some values of the drivers, in the memory of scratch.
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

// park makes the mirror ties of a driver and its twin exact opposites, and stores its ties on pairs by key.
func (t *table) park(ls *lists) {
	own, other := t.mirrorCalls.Value, t.twin.mirrorCalls.Value
	t.eachMirrored(func(i, j int) {
		half := (own[i] - other[j]) / 2
		own[i], other[j] = half, -half
	})
	listed := simd.Pairs(t.mirrorPairs.Value)
	other = t.twin.mirrorPairs.Value
	ls.eachCell(func(slot, from, to int) {
		for kind := range 2 {
			value := listed[slot][kind][from%width]
			if j := int(ls.across[slot*width+from%width]); j != unlisted {
				value = (value - other[j+kind*width]) / 2
			}
			t.mirrorPairs.parked[ls.key(from/width, to)][kind][from%width] = value
			t.twin.mirrorPairs.parked[ls.key(to/width, from)][kind][to%width] = -value
		}
	})
	if t.dayPairs.parked != nil {
		listed = simd.Pairs(t.dayPairs.Value)
		ls.eachSlot(func(slot, tile, head int) { t.dayPairs.parked[ls.key(tile, head)] = listed[slot] })
	}
}
