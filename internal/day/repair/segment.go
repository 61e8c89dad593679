package repair

import (
	"math"

	"priori/internal/base/numeric/tolerance"
	"priori/model"
)

// segment sums up a run of stops, so that two runs are joined in constant time (Vidal and others, 2013).
// It spans a stop's windows and knows of no break, so where a route has either it can only rule places out.
// Unlike the solver's, it is between locations and measures no lateness: a repair never breaks a rule, even for a step.
type segment struct {
	// at and until are the locations of its first stop and its last.
	at, until int
	// distance and busy are what is paid for: the legs, and the time spent driving and serving.
	distance, busy float64
	// duration, which includes waiting, is least if the first service starts between earliest and latest.
	duration, earliest, latest float64
	late                       bool
	// peak is the most on board, were the run a route of its own.
	delivered, collected, peak float64
}

func stopSegment(p *model.Problem, visit model.Visit) segment {
	c, window := &p.Instance.Customers[visit.Customer], p.Window(visit.Customer, visit.Location)
	return segment{
		at: visit.Location, until: visit.Location, busy: c.ServiceTime,
		duration: c.ServiceTime, earliest: window[0], latest: tolerance.Deadline(window[1]), late: window[0] > tolerance.Deadline(window[1]),
		delivered: c.Demand, collected: c.Pickup, peak: max(c.Demand, c.Pickup),
	}
}

func startSegment(v *model.Vehicle) segment {
	return segment{at: v.From, until: v.From, earliest: v.Day[0], latest: tolerance.Deadline(v.Day[1])}
}

func endSegment(v *model.Vehicle) segment {
	return segment{at: v.To, until: v.To, earliest: math.Inf(-1), latest: tolerance.Deadline(v.Day[1])}
}

// leg is the way between two segments.
type leg struct{ distance, time float64 }

// then returns the segment followed by another.
func (a *segment) then(between leg, b *segment) segment {
	offset := a.duration + between.time
	wait := max(b.earliest-offset-a.latest, 0)
	return segment{
		at: a.at, until: b.until, distance: a.distance + between.distance + b.distance, busy: a.busy + between.time + b.busy,
		duration: offset + wait + b.duration, earliest: max(b.earliest-offset, a.earliest) - wait, latest: min(b.latest-offset, a.latest),
		late:      a.late || b.late || a.earliest+offset > b.latest,
		delivered: a.delivered + b.delivered, collected: a.collected + b.collected, peak: max(a.peak+b.delivered, a.collected+b.peak),
	}
}

// suits reports whether a whole route's segment is within a vehicle's limits.
func (a *segment) suits(v *model.Vehicle) bool {
	return !a.late && a.peak <= v.Limits[0] && a.duration <= tolerance.Limit(v.MaxDuration) && a.distance <= tolerance.Limit(v.MaxDistance)
}
