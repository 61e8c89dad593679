package rules

import (
	"math"
	"slices"

	"priori/internal/base/numeric/tolerance"
	"priori/internal/base/segment"
	"priori/solver/internal/graph"
)

// durationAt returns the segment of one node.
func durationAt(g *graph.Graph, node int) segment.Duration {
	at := &g.Nodes[node]
	return segment.Duration{Duration: at.Service, Earliest: at.Window[0], Latest: tolerance.Deadline(at.Window[1])}
}

// duration is the rule that a route keeps its windows and its limit on duration, with everyone present.
type duration struct {
	g     *graph.Graph
	limit float64
	nodes []segment.Duration
}

// newDuration returns nil if the vehicle has no rule on time.
func newDuration(g *graph.Graph) *duration {
	limit := g.Vehicle.MaxDuration
	closes := func(a graph.Node) bool { return !math.IsInf(a.Window[1], 1) }
	// A break counts even with no window or limit: it is missed if one stop lasts through all of the break's window.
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

// overtime returns a segment's violation: its time warp, plus its duration over the limit.
func (r *duration) overtime(s segment.Duration) float64 {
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
	return r.timesDominate(a.duration, b.duration, !math.IsInf(r.limit, 1))
}

// timesDominate reports whether x is at least as good as y, where neither has time warp: x must end no later. Where the
// time of departure matters, x must also take no longer, and be able to leave as late.
func (*duration) timesDominate(x, y segment.Duration, departureMatters bool) bool {
	if x.Earliest+x.Duration > y.Earliest+y.Duration {
		return false
	}
	return !departureMatters || x.Duration <= y.Duration && x.Latest >= y.Latest
}

func (r *duration) newTracker() sequenceTracker { return &durationTracker{duration: r} }

// durationTracker keeps the segments of a route's prefixes and suffixes. An edit and the gaps that are priced after it
// lie close together, so a segment is worked out only when it is needed.
type durationTracker struct {
	*duration
	path []int32
	// starts[i] is the segment of the first i+1 stops, and ends[i] that of the last i+1. Each slice is only as long as
	// has been worked out.
	starts, ends []segment.Duration
	whole        segment.Duration
	violation    float64
}

// before returns the segment of the stops up to a position.
func (t *durationTracker) before(position int) segment.Duration {
	for i := len(t.starts); i <= position; i++ {
		a, b := int(t.path[i-1]), int(t.path[i])
		t.starts = append(t.starts, t.starts[i-1].Merge(t.g.Duration(a, b), t.nodes[b]))
	}
	return t.starts[position]
}

// after returns the segment of the stops from a position on.
func (t *durationTracker) after(position int) segment.Duration {
	last := len(t.path) - 1
	for i := len(t.ends); i <= last-position; i++ {
		a, b := int(t.path[last-i]), int(t.path[last-i+1])
		t.ends = append(t.ends, t.nodes[a].Merge(t.g.Duration(a, b), t.ends[i-1]))
	}
	return t.ends[last-position]
}

func (t *durationTracker) update(stops []graph.Stop) float64 {
	if len(t.path) == 0 {
		terminal := t.g.Terminal
		t.path, t.starts, t.ends = append(t.path, int32(terminal)), append(t.starts, t.nodes[terminal]), append(t.ends, t.nodes[terminal])
	}
	// head and tail count the stops at the start and at the end that have not changed. Their segments stay valid.
	head, tail, shared := 1, 1, min(len(stops), len(t.path))
	for head < shared-1 && stops[head].Node == t.path[head] {
		head++
	}
	for tail < shared-head && stops[len(stops)-1-tail].Node == t.path[len(t.path)-1-tail] {
		tail++
	}
	t.starts, t.ends, t.path = t.starts[:min(head, len(t.starts))], t.ends[:min(tail, len(t.ends))], t.path[:head]
	for i := head; i < len(stops); i++ {
		t.path = append(t.path, stops[i].Node)
	}
	gap := min(head, len(stops)-2)
	t.whole = t.before(gap).Merge(t.g.Duration(int(t.path[gap]), int(t.path[gap+1])), t.after(gap+1))
	t.violation = t.overtime(t.whole)
	return t.violation
}

func (t *durationTracker) extra(stops []graph.Stop, node, gap int) float64 {
	in, out := t.g.Duration(int(stops[gap].Node), node), t.g.Duration(node, int(stops[gap+1].Node))
	return t.overtime(t.before(gap).Merge(in, t.nodes[node]).Merge(out, t.after(gap+1))) - t.violation
}

// leastExtra counts only the customer's service time against the limit on duration. It does so if the route has a
// choice of departure times: such a route has no waiting that could absorb the service.
func (t *durationTracker) leastExtra(_ []graph.Stop, customer int) float64 {
	if t.whole.Earliest >= t.whole.Latest {
		return 0
	}
	longer := t.whole
	longer.Duration += t.nodes[t.g.Customers[customer].First].Duration
	return t.overtime(longer) - t.violation
}

func (t *durationTracker) copyFrom(tracker sequenceTracker) {
	other := tracker.(*durationTracker)
	t.path, t.starts, t.ends = append(t.path[:0], other.path...), append(t.starts[:0], other.starts...), append(t.ends[:0], other.ends...)
	t.whole, t.violation = other.whole, other.violation
}
