package model

import (
	"fmt"
	"math"

	"priori/internal/numeric/tolerance"
)

// schedule sets a route's times with everyone present, and checks them.
func (e *evaluator) schedule(visits []visit, route *Route) {
	day := e.Day()
	// Leaving later shortens the route until no wait is left or a window would be missed.
	_, delay := e.drive(visits, route.Stops, day[0])
	departure := day[0] + delay
	back, _ := e.drive(visits, route.Stops, departure)
	route.Departure, route.Duration = &departure, new(back-departure)

	before := e.broken
	for i, v := range visits {
		stop := route.Stops[i]
		if start, latest := *stop.Arrival+stop.Wait, e.Window(v.customer, v.location)[1]; start > tolerance.Deadline(latest) {
			e.routeBreaks(RuleWindow, visits[i:i+1], "service of customer %q starts at %s and the window closes at %s", stop.Customer, figure(start), figure(latest))
		}
	}
	if back > tolerance.Deadline(day[1]) {
		e.routeBreaks(RuleWindow, visits, "it is back at %s and the depot's window closes at %s", figure(back), figure(day[1]))
	}
	limit := e.Instance.Fleet.MaxDuration
	if back > tolerance.Deadline(departure+tolerance.Limit(limit)) {
		e.routeBreaks(RuleMaxDuration, visits, "it takes %s and max_duration is %s", figure(back-departure), figure(limit))
	}
	if e.broken == before {
		e.warnOfLateSkips(visits, departure)
	}
}

// drive times the stops from a departure. It returns when the vehicle is back,
// and how much of its waiting a later departure could remove.
func (p *Problem) drive(visits []visit, stops []Stop, departure float64) (back, delay float64) {
	at, now := p.depot, departure
	waited, room := 0.0, math.Inf(1)
	for i, v := range visits {
		window := p.Window(v.customer, v.location)
		arrival := now + p.Duration(at, v.location)
		start := max(arrival, window[0])
		stops[i].Arrival, stops[i].Wait = &arrival, start-arrival
		waited += start - arrival
		room = min(room, waited+max(0, window[1]-start))
		at, now = v.location, start+p.Instance.Customers[v.customer].ServiceTime
	}
	return now + p.Duration(at, p.depot), min(waited, room)
}

// warnOfLateSkips follows the latest that each stop can be reached over all the
// ways to skip earlier ones. That is later than with everyone present only
// where a direct leg takes longer than the way past the skipped stops.
func (e *evaluator) warnOfLateSkips(visits []visit, departure float64) {
	// A run of skips rarer than this is not worth a warning, or the quadratic time.
	const rare = 1e-12
	leave := make([]float64, len(visits))
	latestArrival := func(position, location int) float64 {
		latest, chance := math.Inf(-1), 1.0
		for i := position - 1; i >= 0; i-- {
			latest = max(latest, leave[i]+e.Duration(visits[i].location, location))
			if chance *= 1 - e.Instance.Customers[visits[i].customer].Probability; chance < rare {
				return latest
			}
		}
		return max(latest, departure+e.Duration(e.depot, location))
	}
	warn := func(what string, arrival, latest float64) {
		e.result.Warnings = append(e.result.Warnings, fmt.Sprintf(
			"route %d: travel times break the triangle inequality, so skipping a stop can make %s late: as late as %s, against a limit of %s",
			len(e.result.Plan.Routes)+1, what, figure(arrival), figure(latest)))
	}
	for i, v := range visits {
		if e.ctx.Err() != nil {
			return
		}
		c, window := e.Instance.Customers[v.customer], e.Window(v.customer, v.location)
		arrival := latestArrival(i, v.location)
		if arrival > tolerance.Deadline(window[1]) {
			warn(fmt.Sprintf("customer %q", c.ID), arrival, window[1])
			return
		}
		leave[i] = max(arrival, window[0]) + c.ServiceTime
	}
	end := min(e.Day()[1], departure+tolerance.Limit(e.Instance.Fleet.MaxDuration))
	if back := latestArrival(len(visits), e.depot); back > tolerance.Deadline(end) {
		warn("the return to the depot", back, end)
	}
}
