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
	// fullDay is the rule with everyone present, and day the terminal's window.
	fullDay sequenceRule
	day     segment.Duration
	// pause is the time that a forecast allows for a break.
	pause float64
	// widest is each node with one window that spans those of its twins.
	widest []segment.Duration
	risk   float64
	// scale turns a risk into something like seconds.
	scale float64
	// forcesWaits means that some window opens after another has closed, so that a
	// wait which no later departure avoids can pass the limit on duration.
	forcesWaits bool
	audits      audits
}

func newLateRisk(times *duration, fullDay sequenceRule) *lateRisk {
	r := &lateRisk{duration: times, fullDay: fullDay, day: times.nodes[times.g.Terminal], widest: widen(times), risk: tolerance.Limit(times.g.Problem.Instance.Fleet.LateRisk)}
	if pause := times.g.Vehicle.Break; pause != nil {
		r.pause = pause.Duration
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
	// A route's time varies by about a fifteenth of its length, and near a usual
	// limit one deviation moves the risk by about a fifth.
	const horizonShare = 1.0 / 3
	horizon := times.limit
	if span := min(lastClosing, r.day.Latest) - dayStart; span > 0 {
		horizon = min(horizon, span)
	}
	r.scale = horizonShare * min(horizon, longestHorizon)
	return r
}

func widen(times *duration) []segment.Duration {
	widest := slices.Clone(times.nodes)
	for a := len(widest) - 1; a > 0; a-- {
		if times.g.Nodes[a].Twin {
			widest[a-1].Earliest, widest[a-1].Latest = min(widest[a-1].Earliest, widest[a].Earliest), max(widest[a-1].Latest, widest[a].Latest)
		}
	}
	return widest
}

// longestHorizon keeps a window that closes only in name from setting the scale.
const longestHorizon = 7 * 24 * 3600

// With stops absent, any path may be on time, and none is safer than another in every way.
// Each day chooses its own windows, so a node's twins add nothing to it.
func (r *lateRisk) extend(s Segment, node int) (Segment, bool) { return s, !r.g.Nodes[node].Twin }
func (*lateRisk) dominates(_, _ Segment) bool                  { return true }

func (r *lateRisk) checkPath(path []int) Verdict {
	if last := len(path) - 1; last > 0 && path[last] == r.g.Terminal {
		low, high := r.g.Tour(path[1:last]).LateRisk(context.Background())
		return verdictOn(low, high, r.risk)
	}
	if len(path)-1 > presence.MaxListed {
		return Kept
	}
	// A day on which the start of a route is late is late whatever follows.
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

// lateChance returns the chance that a day goes as far as a segment, which ends at
// node last, and is then late among the rest of some nodes. The chances of
// getting so far, by type of day, head a slice that has room for those of the rest.
func (r *lateRisk) lateChance(rest []int, last int, soFar segment.Duration, chances []float64) float64 {
	late := 0.0
	for i, node := range rest {
		next, present := splitDays(r.g.DayTypes, chances, node)
		longer := soFar.Merge(r.g.Duration(last, node), r.widest[node])
		if r.overtime(longer) > 0 {
			late += present
		} else if present > 0 {
			late += r.lateChance(rest[i+1:], node, longer, next)
		}
	}
	return late
}

func (r *lateRisk) newTracker() sequenceTracker {
	return &latenessTracker{rule: r, fullDay: r.fullDay.newTracker(), calibration: uncalibrated}
}

// latenessTracker estimates the late risk. A route that is on time with everyone
// present counts as safe. Any other is judged by its [forecast].
type latenessTracker struct {
	rule        *lateRisk
	fullDay     sequenceTracker
	safe        bool // on time with everyone present
	forecast    forecast
	forecasted  bool // the forecast is for the route as it is
	calibration calibration
	violation   float64
}

func keyOf(stops []graph.Stop) (key uint64) {
	for _, stop := range stops {
		key = mix(key + uint64(stop.Node))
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

func (t *latenessTracker) current(stops []graph.Stop) outlook {
	if t.safe {
		return outlook{}
	}
	return t.forecastOf(stops).least(t.rule, addition{})
}

// violationOf turns the risk over its limit into something like a time. The risk
// levels off at 1, so the mean overtime takes over from there.
func (t *latenessTracker) violationOf(risk, overtime float64) float64 {
	if risk <= t.rule.risk {
		return 0
	}
	return (risk-t.rule.risk+riskStep)*t.rule.scale + overtime
}

func (t *latenessTracker) update(stops []graph.Stop) float64 {
	t.safe, t.forecasted = t.fullDay.update(stops) == 0, false
	now := t.current(stops)
	t.violation = t.violationOf(t.calibration.correct(keyOf(stops), now.risk), now.overtime)
	return t.violation
}

func (t *latenessTracker) extraOf(with outlook) float64 {
	return max(0, t.violationOf(min(1, with.risk*t.calibration.bias), with.overtime)-t.violation)
}

func (t *latenessTracker) extra(stops []graph.Stop, node, gap int) float64 {
	if t.safe && t.fullDay.extra(stops, node, gap) == 0 {
		return 0
	}
	f := t.forecastOf(stops)
	return t.extraOf(f.outlook(t.rule, stops, f.visit(t.rule, stops, node, gap)))
}

// leastExtra adds only the customer's service, at the end, where no window but the depot's feels it.
func (t *latenessTracker) leastExtra(stops []graph.Stop, customer int) float64 {
	if t.safe {
		return 0
	}
	node := t.rule.g.Customers[customer].First
	return t.extraOf(t.forecastOf(stops).least(t.rule, addition{node: node, time: t.rule.nodes[node].Duration}))
}

func (t *latenessTracker) audit(stops []graph.Stop) {
	key := keyOf(stops)
	risk := t.rule.audits.risk(key, func() float64 {
		_, high := t.rule.g.Tour(nodesOf(stops)).LateRisk(context.Background())
		return high
	})
	t.calibration.learn(key, t.current(stops).risk, risk, t.rule.risk)
}

func (t *latenessTracker) copyFrom(tracker sequenceTracker) {
	other := tracker.(*latenessTracker)
	t.fullDay.copyFrom(other.fullDay)
	t.forecast.copyFrom(&other.forecast)
	t.safe, t.forecasted, t.calibration, t.violation = other.safe, other.forecasted, other.calibration, other.violation
}
