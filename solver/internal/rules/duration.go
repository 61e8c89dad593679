package rules

import (
	"math"
	"slices"

	"priori/internal/numeric/tolerance"
	"priori/solver/internal/graph"
)

// DurationSegment sums up the timing of a run of stops, so that two runs merge in
// constant time (the time-warp relaxation of Vidal, Crainic, Gendreau and Prins, 2013).
type DurationSegment struct {
	// Duration is the least travel, service and waiting from the first stop's
	// start to the last stop's end.
	Duration float64
	// TimeWarp is the total by which windows are missed, at the least.
	TimeWarp float64
	// Earliest and Latest bound the starts that achieve both.
	Earliest, Latest float64
}

func durationAt(g *graph.Graph, node int) DurationSegment {
	at := &g.Nodes[node]
	return DurationSegment{Duration: at.Service, Earliest: at.Window[0], Latest: tolerance.Deadline(at.Window[1])}
}

// Merge returns the segment of s, a drive of the given time, and next.
func (s DurationSegment) Merge(travel float64, next DurationSegment) DurationSegment {
	shift := s.Duration - s.TimeWarp + travel
	merged := DurationSegment{s.Duration + travel + next.Duration, s.TimeWarp + next.TimeWarp, s.Earliest, s.Latest}
	if earliest := next.Earliest - shift; earliest > s.Latest {
		merged.Duration += earliest - s.Latest
		merged.Earliest = s.Latest
	} else if earliest > s.Earliest {
		merged.Earliest = earliest
	}
	if latest := next.Latest - shift; latest < s.Earliest {
		merged.TimeWarp += s.Earliest - latest
		merged.Latest = s.Earliest
	} else if latest < s.Latest {
		merged.Latest = latest
	}
	return merged
}

// duration keeps the windows and the limit on a route's duration, with everyone present.
type duration struct {
	g     *graph.Graph
	limit float64
	nodes []DurationSegment
}

func newDuration(g *graph.Graph) *duration {
	limit := g.Vehicle.MaxDuration
	closes := func(a graph.Node) bool { return !math.IsInf(a.Window[1], 1) }
	// A break can only be missed if a stop outlasts its window.
	if limit == 0 && g.Vehicle.Break == nil && !closes(g.Nodes[g.Terminal]) && !slices.ContainsFunc(g.Nodes[1:g.Visits()], closes) {
		return nil
	}
	g.KeepDurations()
	r := &duration{g: g, limit: tolerance.Deadline(tolerance.Limit(limit))}
	for node := range g.Nodes {
		r.nodes = append(r.nodes, durationAt(g, node))
	}
	return r
}

func (*duration) kind() Kind { return Time }

// overtime returns by how much a segment misses its windows and passes the limit.
func (r *duration) overtime(s DurationSegment) float64 {
	if s.Duration > r.limit {
		return s.TimeWarp + s.Duration - r.limit
	}
	return s.TimeWarp
}

func (r *duration) extend(s Segment, node int) (Segment, bool) {
	s.duration = s.duration.Merge(r.g.Duration(s.last, node), r.nodes[node])
	return s, r.overtime(s.duration) == 0
}

func (r *duration) dominates(a, b Segment) bool {
	return r.outdoes(a.duration, b.duration, !math.IsInf(r.limit, 1))
}

// outdoes compares two segments with no time warp. Where the departure matters, x must also be able to leave as late, and take no longer.
func (*duration) outdoes(x, y DurationSegment, departureMatters bool) bool {
	if x.Earliest+x.Duration > y.Earliest+y.Duration {
		return false
	}
	return !departureMatters || x.Duration <= y.Duration && x.Latest >= y.Latest
}

func (r *duration) newTracker() sequenceTracker { return &durationTracker{duration: r} }

type durationTracker struct {
	*duration
	before, after []DurationSegment // of stops 0 to i, and of i to the end
	violation     float64
}

func (t *durationTracker) update(stops []graph.Stop) float64 {
	g, nodes, last := t.g, t.nodes, len(stops)-1
	before, after := resized(t.before, len(stops)), resized(t.after, len(stops))
	before[0], after[last] = nodes[stops[0].Node], nodes[stops[last].Node]
	for i, j := 1, last-1; i <= last; i, j = i+1, j-1 {
		a, b := int(stops[i].Node), int(stops[j].Node)
		before[i] = before[i-1].Merge(g.Duration(int(stops[i-1].Node), a), nodes[a])
		after[j] = nodes[b].Merge(g.Duration(b, int(stops[j+1].Node)), after[j+1])
	}
	t.before, t.after, t.violation = before, after, t.overtime(before[last])
	return t.violation
}

func (t *durationTracker) extra(stops []graph.Stop, node, gap int) float64 {
	in, out := t.g.Duration(int(stops[gap].Node), node), t.g.Duration(node, int(stops[gap+1].Node))
	return t.overtime(t.before[gap].Merge(in, t.nodes[node]).Merge(out, t.after[gap+1])) - t.violation
}

func (*durationTracker) leastExtra([]graph.Stop, int) float64 { return 0 }

func (t *durationTracker) copyFrom(tracker sequenceTracker) {
	other := tracker.(*durationTracker)
	t.before, t.after = append(t.before[:0], other.before...), append(t.after[:0], other.after...)
	t.violation = other.violation
}

// resized returns a slice of this length and any contents, in the same memory if it can.
func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }
