package rules

import (
	"math"
	"slices"

	"priori/internal/base/numeric/tolerance"
	"priori/internal/base/scratch"
	"priori/internal/base/segment"
	"priori/model"
	"priori/solver/internal/graph"
)

// withBreak is the duration rule for a vehicle that takes a break on one of its legs,
// unless it leaves after the break's window opens or is back before it closes.
type withBreak struct {
	*duration
	window model.Window
	// A leg with the break in it must be begun by the time that the window closes. The
	// vehicle then drives until the window opens, and loses the break's duration from there.
	begin, rest segment.Duration
}

func newBreak(times *duration, pause *model.Break) *withBreak {
	return &withBreak{
		duration: times, window: pause.Window,
		begin: segment.Duration{Earliest: math.Inf(-1), Latest: tolerance.Deadline(pause.Window[1])},
		rest:  segment.Duration{Duration: pause.Duration, Earliest: pause.Window[0], Latest: math.Inf(1)},
	}
}

// across is [segment.Duration.Merge] with the break on the leg between.
func (r *withBreak) across(s segment.Duration, travel float64, next segment.Duration) segment.Duration {
	return s.Merge(0, r.begin).Merge(travel, r.rest).Merge(0, next)
}

// unrested returns the overtime of a whole route that takes no break.
func (r *withBreak) unrested(s segment.Duration) float64 {
	backLate := over(s.Earliest+s.Duration-s.TimeWarp, tolerance.Deadline(r.window[1]-tolerance.Instant))
	return r.overtime(s) + min(backLate, over(r.window[0]+tolerance.Instant, s.Latest))
}

func (r *withBreak) extend(s Segment, node int) (Segment, bool) {
	travel, next := r.g.Duration(s.last, node), r.nodes[node]
	ways := []segment.Duration{r.across(s.duration, travel, next)}
	for _, way := range s.rested {
		ways = append(ways, way.Merge(travel, next))
	}
	s.rested = nil
	for _, way := range ways {
		if r.overtime(way) == 0 && !r.anyOutdoes(s.rested, way) {
			s.rested = append(s.rested, way)
		}
	}
	s, kept := r.duration.extend(s, node)
	if s.fromStart && node == r.g.Terminal {
		kept = kept && (s.rested != nil || r.unrested(s.duration) == 0)
	}
	return s, kept
}

func (r *withBreak) anyOutdoes(ways []segment.Duration, other segment.Duration) bool {
	return slices.ContainsFunc(ways, func(way segment.Duration) bool { return r.outdoes(way, other, true) })
}

func (r *withBreak) dominates(a, b Segment) bool {
	return r.outdoes(a.duration, b.duration, true) && !slices.ContainsFunc(b.rested, func(way segment.Duration) bool { return !r.anyOutdoes(a.rested, way) })
}

func (r *withBreak) newTracker() sequenceTracker {
	return &breakTracker{rule: r, plain: durationTracker{duration: r.duration}}
}

// breakTracker finds the best leg for the break. It prices an insertion with the
// break left there or moved next to the new stop, which may be more than it then costs.
type breakTracker struct {
	rule  *withBreak
	plain durationTracker
	// leg is the gap that has the break. rested[i] has the stops from the start to i if
	// those span that gap, and otherwise those from i to the end.
	leg       int
	rested    []segment.Duration
	violation float64
}

func (t *breakTracker) update(stops []graph.Stop) float64 {
	r, last := t.rule, len(stops)-1
	t.plain.update(stops)
	before, after := t.plain.before, t.plain.after
	travel := func(gap int) float64 { return r.g.Duration(int(stops[gap].Node), int(stops[gap+1].Node)) }
	least := math.Inf(1)
	for gap := range last {
		if overtime := r.overtime(r.across(before(gap), travel(gap), after(gap+1))); overtime < least {
			t.leg, least = gap, overtime
		}
	}
	t.rested = scratch.Resized(t.rested, len(stops))
	t.rested[t.leg] = r.across(r.nodes[stops[t.leg].Node], travel(t.leg), after(t.leg+1))
	t.rested[t.leg+1] = r.across(before(t.leg), travel(t.leg), r.nodes[stops[t.leg+1].Node])
	for i := t.leg - 1; i >= 0; i-- {
		t.rested[i] = r.nodes[stops[i].Node].Merge(travel(i), t.rested[i+1])
	}
	for i := t.leg + 2; i <= last; i++ {
		t.rested[i] = t.rested[i-1].Merge(travel(i-1), r.nodes[stops[i].Node])
	}
	t.violation = min(least, r.unrested(before(last)))
	if last == 1 {
		t.violation = 0 // An idle vehicle is not out.
	}
	return t.violation
}

func (t *breakTracker) extra(stops []graph.Stop, node, gap int) float64 {
	r := t.rule
	in, out := r.g.Duration(int(stops[gap].Node), node), r.g.Duration(node, int(stops[gap+1].Node))
	before, visit, after := t.plain.before(gap), r.nodes[node], t.plain.after(gap+1)
	head := before.Merge(in, visit)
	least := r.unrested(head.Merge(out, after))
	switch {
	case least == 0:
	case gap < t.leg:
		least = min(least, r.overtime(head.Merge(out, t.rested[gap+1])))
	case gap > t.leg:
		least = min(least, r.overtime(t.rested[gap].Merge(in, visit).Merge(out, after)))
	}
	if least > 0 {
		least = min(least, r.overtime(r.across(head, out, after)), r.overtime(r.across(before, in, visit).Merge(out, after)))
	}
	return least - t.violation
}

func (*breakTracker) leastExtra([]graph.Stop, int) float64 { return 0 }

func (t *breakTracker) copyFrom(tracker sequenceTracker) {
	other := tracker.(*breakTracker)
	t.plain.copyFrom(&other.plain)
	t.leg, t.rested, t.violation = other.leg, append(t.rested[:0], other.rested...), other.violation
}
