package network

import (
	"math"

	"priori/internal/numeric/tolerance"
	"priori/model"
)

// Span sums up the timing of a run of stops, so that two runs join in constant
// time (the time-warp relaxation of Vidal, Crainic, Gendreau and Prins, 2013).
type Span struct {
	// Duration is the least travel, service and waiting from the first stop's
	// start to the last stop's end.
	Duration float64
	// Late is the total by which windows are missed, at the least.
	Late float64
	// Earliest and Latest bound the starts that achieve both.
	Earliest, Latest float64
}

func spanOf(w model.Window, service float64) Span {
	return Span{Duration: service, Earliest: w[0], Latest: tolerance.Deadline(w[1])}
}

func (s Span) closes() bool { return !math.IsInf(s.Latest, 1) }

// Then returns the span of s, a drive of the given time, and next.
func (s Span) Then(travel float64, next Span) Span {
	shift := s.Duration - s.Late + travel
	joined := Span{s.Duration + travel + next.Duration, s.Late + next.Late, s.Earliest, s.Latest}
	if earliest := next.Earliest - shift; earliest > s.Latest {
		joined.Duration += earliest - s.Latest
		joined.Earliest = s.Latest
	} else if earliest > s.Earliest {
		joined.Earliest = earliest
	}
	if latest := next.Latest - shift; latest < s.Earliest {
		joined.Late += s.Earliest - latest
		joined.Latest = s.Earliest
	} else if latest < s.Latest {
		joined.Latest = latest
	}
	return joined
}

// Overtime returns by how much a span breaks its windows and the limit on duration.
func (n *Network) Overtime(s Span) float64 {
	if s.Duration > n.MaxDuration {
		return s.Late + s.Duration - n.MaxDuration
	}
	return s.Late
}

// Trip is the timing and length, with everyone present, of a path of nodes.
type Trip struct {
	Last   int
	Length float64
	Span   Span
}

// Ordered reports whether a route's feasibility can depend on the order of its stops.
func (n *Network) Ordered() bool { return n.Timed || !math.IsInf(n.MaxDistance, 1) }

// StartTrip returns the trip that consists of node a.
func (n *Network) StartTrip(a int) Trip { return Trip{Last: a, Span: n.Nodes[a].Span} }

// Extend returns the trip that goes on to node b, and whether it keeps the time
// and length rules. No trip that contains a failed one can keep them.
func (n *Network) Extend(t Trip, b int) (Trip, bool) {
	t.Length += n.Distance(t.Last, b)
	if n.Timed {
		t.Span = t.Span.Then(n.Duration(t.Last, b), n.Nodes[b].Span)
	}
	t.Last = b
	return t, t.Length <= n.MaxDistance && n.Overtime(t.Span) == 0
}

// Reaches reports whether a trip can go on to node b and, if that is its last
// stop, back to the depot, within the time and length rules.
func (n *Network) Reaches(t Trip, b int, last bool) bool {
	if !n.Ordered() {
		return true
	}
	t, ok := n.Extend(t, b)
	if ok && last {
		_, ok = n.Extend(t, Depot)
	}
	return ok
}

// Drivable reports whether a path of nodes keeps the time and length rules. It
// includes the depot only where the path does.
func (n *Network) Drivable(path []int) bool {
	trip, ok := n.StartTrip(path[0]), true
	for i := 1; ok && i < len(path); i++ {
		trip, ok = n.Extend(trip, path[i])
	}
	return ok
}

// Outdoes reports whether trip t keeps the rules on every way on that u does.
func (n *Network) Outdoes(t, u Trip) bool {
	if !n.Ordered() {
		return true
	}
	if t.Last != u.Last || t.Length > u.Length && !math.IsInf(n.MaxDistance, 1) {
		return false
	}
	s, r := t.Span, u.Span
	if n.Timed && s.Earliest+s.Duration > r.Earliest+r.Duration {
		return false
	}
	// Under a limit on duration, t must also be able to leave as late, and take no longer.
	return math.IsInf(n.MaxDuration, 1) || s.Duration <= r.Duration && s.Latest >= r.Latest
}
