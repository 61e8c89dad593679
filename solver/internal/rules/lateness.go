package rules

import (
	"context"
	"math"
	"slices"

	"priori/internal/base/numeric/presence"
	"priori/internal/base/numeric/tolerance"
	"priori/internal/base/segment"
	"priori/solver/internal/graph"
)

// lateRisk lets a route miss its windows or its limit on duration on a stated share of days.
type lateRisk struct {
	*duration
	// allPresent is the rule on time with everyone present, and day the segment of the terminal.
	allPresent sequenceRule
	day        segment.Duration
	// breakTime is the time that a forecast allows for a break.
	breakTime float64
	// spanning has each node's segment, with one window that spans all its customer's windows at that location.
	spanning []segment.Duration
	risk     float64
	// scale converts an excess risk into seconds, so that it can share the penalty for time.
	scale float64
	// forcesWaits means that there is a limit on duration, and some window opens after another has closed. A route may
	// then have a wait that no later departure avoids, and that wait counts against the limit.
	forcesWaits bool
	auditCache  auditCache
}

func newLateRisk(times *duration, allPresent sequenceRule) *lateRisk {
	r := &lateRisk{duration: times, allPresent: allPresent, day: times.nodes[times.g.Terminal], spanning: spanWindows(times), risk: tolerance.Limit(times.g.Problem.Instance.Fleet.LateRisk)}
	if breakTime := times.g.Vehicle.Break; breakTime != nil {
		r.breakTime = breakTime.Duration
	}
	dayStart := r.day.Earliest
	lastOpening, firstClosing, lastClosing := dayStart, math.Inf(1), math.Inf(-1)
	for _, node := range times.nodes {
		lastOpening, firstClosing = max(lastOpening, node.Earliest), min(firstClosing, node.Latest)
		if !math.IsInf(node.Latest, 1) {
			lastClosing = max(lastClosing, node.Latest)
		}
	}
	r.forcesWaits = lastOpening > firstClosing && !math.IsInf(times.limit, 1)
	// A route's duration has a standard deviation of about a fifteenth of its mean. Near a usual limit, one deviation
	// changes the risk by about 0.2. So a risk of 1 is worth about a third of the working day.
	const horizonShare = 1.0 / 3
	horizon := times.limit
	if span := min(lastClosing, r.day.Latest) - dayStart; span > 0 {
		horizon = min(horizon, span)
	}
	r.scale = horizonShare * min(horizon, longestHorizon)
	return r
}

func spanWindows(times *duration) []segment.Duration {
	spanning := slices.Clone(times.nodes)
	for a := len(spanning) - 1; a > 0; a-- {
		if times.g.Nodes[a].Twin {
			spanning[a-1].Earliest, spanning[a-1].Latest = min(spanning[a-1].Earliest, spanning[a].Earliest), max(spanning[a-1].Latest, spanning[a].Latest)
		}
	}
	return spanning
}

// longestHorizon caps the working day, so that a window with a huge closing time does not set the scale.
const longestHorizon = 7 * 24 * 3600

// extend accepts every path, since any path may be on time when some stops are absent. For the same reason no path is
// ruled out by dominance on time. It refuses only a twin node: each day chooses its own windows, so the first node of a
// location stands for them all.
func (r *lateRisk) extend(s Segment, node int) (Segment, bool) { return s, !r.g.Nodes[node].Twin }
func (*lateRisk) dominates(_, _ Segment) bool                  { return true }

func (r *lateRisk) checkPath(path []int) Verdict {
	if last := len(path) - 1; last > 0 && path[last] == r.g.Terminal {
		low, high := r.g.Tour(path[1:last]).LateRisk(context.Background())
		return judgeRisk(low, high, r.risk)
	}
	if len(path)-1 > presence.MaxListed {
		return Kept
	}
	// A day on which the start of a route is late is late whatever follows, so the start's risk is a lower bound.
	types := len(r.g.DayTypes)
	chances := make([]float64, types*len(path))
	for t, dayType := range r.g.DayTypes {
		chances[t] = dayType.Share
	}
	if r.lateChance(path[1:], r.g.Terminal, r.day, chances) > r.risk*(1+1e-9) {
		return Broken
	}
	return Kept
}

// lateChance enumerates who is present among the nodes in rest, and returns the probability of the days that become
// late there. soFar is the day up to node last. chances starts with the probability of that day so far, by type of day,
// and has room after that for the deeper calls.
func (r *lateRisk) lateChance(rest []int, last int, soFar segment.Duration, chances []float64) float64 {
	late := 0.0
	for i, node := range rest {
		next, present := splitDays(r.g.DayTypes, chances, node)
		longer := soFar.Merge(r.g.Duration(last, node), r.spanning[node])
		if r.overtime(longer) > 0 {
			late += present
		} else if present > 0 {
			late += r.lateChance(rest[i+1:], node, longer, next)
		}
	}
	return late
}

func (r *lateRisk) newTracker() sequenceTracker {
	return &latenessTracker{rule: r, allPresent: r.allPresent.newTracker(), calibration: uncalibrated}
}

// latenessTracker estimates the late risk. A route that is on time with everyone
// present counts as safe. Any other is judged by its [forecast].
type latenessTracker struct {
	rule        *lateRisk
	allPresent  sequenceTracker
	safe        bool // on time with everyone present
	forecast    forecast
	forecasted  bool // the forecast is for the route as it is
	calibration calibration
	violation   float64
}

// routeKey returns a hash of a route's nodes, in their order.
func routeKey(stops []graph.Stop) (key uint64) {
	for _, stop := range stops {
		key = hash(key + uint64(stop.Node))
	}
	return key
}

func (t *latenessTracker) forecastOf(stops []graph.Stop) *forecast {
	if !t.forecasted {
		t.forecast.update(t.rule, stops)
		t.forecasted = true
	}
	return &t.forecast
}

func (t *latenessTracker) current(stops []graph.Stop) lateness {
	if t.safe {
		return lateness{}
	}
	return t.forecastOf(stops).leastLateness(t.rule, addition{})
}

// violationOf converts a risk over its limit into seconds. A risk cannot rise past 1, so the mean overtime is added to
// tell a very late route from a late one.
func (t *latenessTracker) violationOf(risk, overtime float64) float64 {
	if risk <= t.rule.risk {
		return 0
	}
	return (risk-t.rule.risk+riskExcessFloor)*t.rule.scale + overtime
}

func (t *latenessTracker) update(stops []graph.Stop) float64 {
	t.safe, t.forecasted = t.allPresent.update(stops) == 0, false
	now := t.current(stops)
	t.violation = t.violationOf(t.calibration.correct(routeKey(stops), now.risk), now.overtime)
	return t.violation
}

func (t *latenessTracker) extraOf(with lateness) float64 {
	return max(0, t.violationOf(min(1, with.risk*t.calibration.bias), with.overtime)-t.violation)
}

func (t *latenessTracker) extra(stops []graph.Stop, node, gap int) float64 {
	if t.safe && t.allPresent.extra(stops, node, gap) == 0 {
		return 0
	}
	f := t.forecastOf(stops)
	return t.extraOf(f.latenessWith(t.rule, stops, f.newAddition(t.rule, stops, node, gap)))
}

// leastExtra adds only the customer's service time, at the end of the route, where it delays nothing but the return.
func (t *latenessTracker) leastExtra(stops []graph.Stop, customer int) float64 {
	if t.safe {
		return 0
	}
	node := t.rule.g.Customers[customer].First
	return t.extraOf(t.forecastOf(stops).leastLateness(t.rule, addition{node: node, time: t.rule.nodes[node].Duration}))
}

func (t *latenessTracker) audit(stops []graph.Stop) {
	key := routeKey(stops)
	risk := t.rule.auditCache.risk(key, func() float64 {
		_, high := t.rule.g.Tour(nodesOf(stops)).LateRisk(context.Background())
		return high
	})
	t.calibration.learn(key, t.current(stops).risk, risk, t.rule.risk)
}

func (t *latenessTracker) copyFrom(tracker sequenceTracker) {
	other := tracker.(*latenessTracker)
	t.allPresent.copyFrom(other.allPresent)
	t.forecast.copyFrom(&other.forecast)
	t.safe, t.forecasted, t.calibration, t.violation = other.safe, other.forecasted, other.calibration, other.violation
}
