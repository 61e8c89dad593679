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
	// The break is two dummy stops on its leg. breakDeadline comes before the drive, and says that the leg must begin
	// before the break's window closes. breakTime comes after the drive: it cannot start before the window opens, and
	// lasts as long as the break.
	breakDeadline, breakTime segment.Duration
}

func newBreak(times *duration, given *model.Break) *withBreak {
	return &withBreak{
		duration: times, window: given.Window,
		breakDeadline: segment.Duration{Earliest: math.Inf(-1), Latest: tolerance.Deadline(given.Window[1])},
		breakTime:     segment.Duration{Duration: given.Duration, Earliest: given.Window[0], Latest: math.Inf(1)},
	}
}

// mergeWithBreak is [segment.Duration.Merge] with the break on the leg between the two segments.
func (r *withBreak) mergeWithBreak(s segment.Duration, travel float64, next segment.Duration) segment.Duration {
	return s.Merge(0, r.breakDeadline).Merge(travel, r.breakTime).Merge(0, next)
}

// overtimeWithoutBreak returns the violation of a whole route that takes no break. Such a route must be back before the
// break's window closes, or leave after it opens.
func (r *withBreak) overtimeWithoutBreak(s segment.Duration) float64 {
	backLate := over(s.Earliest+s.Duration-s.TimeWarp, tolerance.Deadline(r.window[1]-tolerance.Instant))
	return r.overtime(s) + min(backLate, over(r.window[0]+tolerance.Instant, s.Latest))
}

func (r *withBreak) extend(s Segment, node int) (Segment, bool) {
	travel, next := r.g.Duration(s.last, node), r.nodes[node]
	options := []segment.Duration{r.mergeWithBreak(s.duration, travel, next)}
	for _, option := range s.afterBreak {
		options = append(options, option.Merge(travel, next))
	}
	s.afterBreak = nil
	for _, option := range options {
		if r.overtime(option) == 0 && !r.anyDominates(s.afterBreak, option) {
			s.afterBreak = append(s.afterBreak, option)
		}
	}
	s, kept := r.duration.extend(s, node)
	if s.fromStart && node == r.g.Terminal {
		kept = kept && (s.afterBreak != nil || r.overtimeWithoutBreak(s.duration) == 0)
	}
	return s, kept
}

func (r *withBreak) anyDominates(options []segment.Duration, other segment.Duration) bool {
	return slices.ContainsFunc(options, func(option segment.Duration) bool { return r.timesDominate(option, other, true) })
}

func (r *withBreak) dominates(a, b Segment) bool {
	return r.timesDominate(a.duration, b.duration, true) && !slices.ContainsFunc(b.afterBreak, func(option segment.Duration) bool { return !r.anyDominates(a.afterBreak, option) })
}

func (r *withBreak) newTracker() sequenceTracker {
	return &breakTracker{rule: r, plain: durationTracker{duration: r.duration}}
}

// breakTracker finds the best leg for the break. It prices an insertion with the break left on that leg, or moved next
// to the new stop. Another leg may be better, so the price may be too high.
type breakTracker struct {
	rule  *withBreak
	plain durationTracker
	// leg is the gap that has the break. For a position i after that gap, afterBreak[i] is the segment from the start
	// to i. For any other it is the segment from i to the end. Either way it includes the break.
	leg        int
	afterBreak []segment.Duration
	violation  float64
}

func (t *breakTracker) update(stops []graph.Stop) float64 {
	r, last := t.rule, len(stops)-1
	t.plain.update(stops)
	before, after := t.plain.before, t.plain.after
	travel := func(gap int) float64 { return r.g.Duration(int(stops[gap].Node), int(stops[gap+1].Node)) }
	least := math.Inf(1)
	for gap := range last {
		if overtime := r.overtime(r.mergeWithBreak(before(gap), travel(gap), after(gap+1))); overtime < least {
			t.leg, least = gap, overtime
		}
	}
	t.afterBreak = scratch.Resized(t.afterBreak, len(stops))
	t.afterBreak[t.leg] = r.mergeWithBreak(r.nodes[stops[t.leg].Node], travel(t.leg), after(t.leg+1))
	t.afterBreak[t.leg+1] = r.mergeWithBreak(before(t.leg), travel(t.leg), r.nodes[stops[t.leg+1].Node])
	for i := t.leg - 1; i >= 0; i-- {
		t.afterBreak[i] = r.nodes[stops[i].Node].Merge(travel(i), t.afterBreak[i+1])
	}
	for i := t.leg + 2; i <= last; i++ {
		t.afterBreak[i] = t.afterBreak[i-1].Merge(travel(i-1), r.nodes[stops[i].Node])
	}
	t.violation = min(least, r.overtimeWithoutBreak(before(last)))
	if last == 1 {
		t.violation = 0 // A vehicle with no stops does not go out.
	}
	return t.violation
}

func (t *breakTracker) extra(stops []graph.Stop, node, gap int) float64 {
	r := t.rule
	in, out := r.g.Duration(int(stops[gap].Node), node), r.g.Duration(node, int(stops[gap+1].Node))
	before, visit, after := t.plain.before(gap), r.nodes[node], t.plain.after(gap+1)
	head := before.Merge(in, visit)
	least := r.overtimeWithoutBreak(head.Merge(out, after))
	switch {
	case least == 0:
	case gap < t.leg:
		least = min(least, r.overtime(head.Merge(out, t.afterBreak[gap+1])))
	case gap > t.leg:
		least = min(least, r.overtime(t.afterBreak[gap].Merge(in, visit).Merge(out, after)))
	}
	if least > 0 {
		least = min(least, r.overtime(r.mergeWithBreak(head, out, after)), r.overtime(r.mergeWithBreak(before, in, visit).Merge(out, after)))
	}
	return least - t.violation
}

func (*breakTracker) leastExtra([]graph.Stop, int) float64 { return 0 }

func (t *breakTracker) copyFrom(tracker sequenceTracker) {
	other := tracker.(*breakTracker)
	t.plain.copyFrom(&other.plain)
	t.leg, t.afterBreak, t.violation = other.leg, append(t.afterBreak[:0], other.afterBreak...), other.violation
}
