package model

import (
	"fmt"

	"priori/internal/numeric/tolerance"
)

// schedule sets a route's times with everyone present, and checks the time rules.
func (e *evaluator) schedule(tour *Tour, route *Route) {
	times, everyone := tour.times(), tour.everyone()
	departure := times.schedule(everyone).Departure
	back := times.drive(everyone, departure, func(i int, arrival, start float64) {
		route.Stops[i].Arrival, route.Stops[i].Wait = &arrival, start-arrival
	})
	route.Departure, route.Duration = &departure, new(back-departure)

	limit := e.Instance.Fleet.LateRisk
	if limit > 0 || e.describe {
		_, risk := tour.LateRisk(e.ctx)
		route.LateRisk = &risk
	}
	if limit > 0 {
		e.checkLateRisk(times, *route.LateRisk)
	} else {
		e.checkFullDay(times, route, back)
	}
	if e.describe {
		usual := times.usualArrivals(e.ctx, departure)
		for i := range usual {
			route.Stops[i].UsualArrival = &usual[i]
		}
	}
}

func (e *evaluator) checkLateRisk(times *timetable, risk float64) {
	for i, s := range times.stops {
		if s.opens > s.deadline {
			e.routeBreaks(RuleWindow, times.visits[i:i+1], "the windows of customer %q and of its location do not meet", e.Instance.Customers[times.customers[i]].ID)
		}
	}
	if limit := e.Instance.Fleet.LateRisk; risk > tolerance.Limit(limit) {
		e.routeBreaks(RuleLateRisk, times.visits, "the chance of a late day is %s and late_risk is %v", figure(risk), limit)
	}
}

// checkFullDay checks the times with everyone present. If they hold, it warns where a skip could upset them.
func (e *evaluator) checkFullDay(times *timetable, route *Route, back float64) {
	visits, departure, before := times.visits, *route.Departure, e.broken
	for i, stop := range route.Stops {
		if start := *stop.Arrival + stop.Wait; start > times.stops[i].deadline {
			e.routeBreaks(RuleWindow, visits[i:i+1], "service of customer %q starts at %s and the window closes at %s", stop.Customer, figure(start), figure(times.stops[i].closes))
		}
	}
	if back > tolerance.Deadline(times.day[1]) {
		e.routeBreaks(RuleWindow, visits, "it is back at %s and the depot's window closes at %s", figure(back), figure(times.day[1]))
	}
	if back > tolerance.Deadline(departure+times.limit) {
		e.routeBreaks(RuleMaxDuration, visits, "it takes %s and max_duration is %s", figure(back-departure), figure(e.Instance.Fleet.MaxDuration))
	}
	if e.broken > before || !e.describe {
		return
	}
	if late := times.lateSkip(e.ctx, departure); late != nil {
		what := "the return to the depot"
		if late.position < len(visits) {
			what = fmt.Sprintf("customer %q", route.Stops[late.position].Customer)
		}
		e.result.Warnings = append(e.result.Warnings, fmt.Sprintf(
			"route %d: travel times break the triangle inequality, so skipping a stop can make %s late: as late as %s, against a limit of %s",
			len(e.result.Plan.Routes)+1, what, figure(late.arrival), figure(late.limit)))
	}
}
