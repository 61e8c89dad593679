package repair

import (
	"math"

	"priori/internal/base/numeric/tolerance"
	"priori/internal/base/segment"
	"priori/model"
)

// run sums up consecutive stops of a route, so that two runs are joined in constant time.
//
// It gives each stop one window that spans all of its windows, and it knows of no break. So on a route with a break or
// a choice of windows it can only rule insertions out, and the model must confirm the others.
type run struct {
	// first and last are the locations of its first stop and its last.
	first, last int
	// distance and busy are what is paid for: the legs, and the time spent driving and serving.
	distance, busy float64
	times          segment.Duration
	load           segment.Load
}

// stopRun returns the run of one visit.
func stopRun(p *model.Problem, visit model.Visit) run {
	c, window := &p.Instance.Customers[visit.Customer], p.Window(visit.Customer, visit.Location)
	return run{
		first: visit.Location, last: visit.Location, busy: c.ServiceTime,
		times: segment.StopDuration(c.ServiceTime, window[0], tolerance.Deadline(window[1])),
		load:  segment.StopLoad(c.Demand, c.Pickup),
	}
}

// startRun returns the run of a vehicle's departure.
func startRun(v *model.Vehicle) run {
	return run{first: v.From, last: v.From, times: segment.StopDuration(0, v.Day[0], tolerance.Deadline(v.Day[1]))}
}

// endRun returns the run of a vehicle's return.
func endRun(v *model.Vehicle) run {
	return run{first: routeEnd, last: routeEnd, times: segment.StopDuration(0, math.Inf(-1), tolerance.Deadline(v.Day[1]))}
}

// join makes r the run of a, then a leg, and then b. It writes in place, since a run is too large to copy cheaply.
func (r *run) join(a *run, between leg, b *run) {
	r.first, r.last = a.first, b.last
	r.distance, r.busy = a.distance+between.distance+b.distance, a.busy+between.time+b.busy
	r.times = a.times.Merge(between.time, b.times)
	r.load = a.load.Merge(b.load)
}

// fits reports whether the run of a whole route is on time and within a vehicle's limits.
func (r *run) fits(v *model.Vehicle) bool {
	return r.times.TimeWarp == 0 && r.load.Peak <= v.Limits[0] &&
		r.times.Duration <= tolerance.Limit(v.MaxDuration) && r.distance <= tolerance.Limit(v.MaxDistance)
}
