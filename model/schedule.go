package model

import (
	"priori/internal/base/numeric/presence"
	"priori/internal/base/numeric/tolerance"
)

// schedule sets a route's times with everyone present, and checks the time rules.
func (e *evaluator) schedule(tour *Tour, route *Route) {
	times, everyone := tour.times(), tour.everyone()
	full := times.schedule(everyone)
	line := tour.Timeline(everyone, full, nil)
	for i, stop := range line.Stops {
		route.Stops[i].Arrival, route.Stops[i].Wait = &line.Stops[i].Arrival, stop.Start-stop.Arrival
	}
	route.Departure, route.Duration, route.Break = &full.Departure, new(line.Return-full.Departure), line.Break

	limit := e.Instance.Fleet.LateRisk
	if limit > 0 || e.describe {
		_, risk := tour.LateRisk(e.ctx)
		route.LateRisk = &risk
	}
	switch {
	case limit > 0:
		e.checkLateRisk(times, *route.LateRisk)
	case full.Lateness > 0:
		e.checkFullDay(times, route, line)
	case e.describe:
		e.warnOfLateSkips(times, route)
	}
	if e.describe {
		usual := times.usualArrivals(e.ctx, full.Departure)
		for i := range usual {
			route.Stops[i].UsualArrival = &usual[i]
		}
	}
}

func (e *evaluator) checkLateRisk(times *timetable, risk float64) {
	for i, s := range times.stops {
		if s.windows[0].empty() {
			e.routeBreaks(RuleWindow, times.Visits[i:i+1], "stop_windows_do_not_meet", "the windows of customer {customer:q} and of its location do not meet", e.Instance.Customers[times.customers[i]].ID)
		}
	}
	if limit := e.Instance.Fleet.LateRisk; risk > tolerance.Limit(limit) {
		e.routeBreaks(RuleLateRisk, times.Visits, "late_risk_exceeded", "the chance of a late day is {risk} and late_risk is {limit}", figure(risk), limit)
	}
}

// checkFullDay names the time rules that a route breaks with everyone present.
func (e *evaluator) checkFullDay(times *timetable, route *Route, line Timeline) {
	v, visits, before := times.Vehicle, times.Visits, e.broken
	for i, stop := range line.Stops {
		if stop.Lateness > 0 {
			e.routeBreaks(RuleWindow, visits[i:i+1], "window_missed", "service of customer {customer:q} starts at {start} and the window closes at {closes}",
				route.Stops[i].Customer, e.asTime(stop.Start), e.asTime(times.stops[i].closes))
		}
	}
	if line.Break != nil && missed(*line.Break, v.Break.Window[1]) > 0 {
		e.routeBreaks(RuleBreak, visits, "break_missed", "the break starts at {start} and its window closes at {closes}", e.asTime(*line.Break), e.asTime(v.Break.Window[1]))
	}
	if missed(line.Return, v.Day[1]) > 0 {
		e.routeBreaks(RuleWindow, visits, "back_too_late", "it is back at {return} and {limit}", e.asTime(line.Return), v.closing())
	}
	if missed(line.Return, *route.Departure+times.limit) > 0 {
		e.routeBreaks(RuleMaxDuration, visits, "route_takes_too_long", "it takes {duration} and max_duration is {limit}", e.asDuration(*route.Duration), e.asDuration(v.MaxDuration))
	}
	if e.broken == before {
		e.routeBreaks(RuleWindow, visits, "no_departure_fits", "no departure time keeps all its time rules")
	}
}

func (e *evaluator) warnOfLateSkips(times *timetable, route *Route) {
	const cause = "route {route}: travel times break the triangle inequality, so skipping a stop can make "
	if times.flexible {
		// A sample with no late day in it still has a margin.
		if *route.LateRisk > 0 && *route.LateRisk != presence.Confidence(0, reportedErrors) {
			e.warn("skip_can_delay_route", cause+"it late, on up to {risk} of days", e.label(), percent(*route.LateRisk))
		}
		return
	}
	const howLate = " late: as late as {arrival}, against a limit of {limit}"
	switch late := times.lateSkip(e.ctx, *route.Departure); {
	case late == nil:
	case late.position < len(route.Stops):
		e.warn("skip_can_delay_stop", cause+"customer {customer:q}"+howLate, e.label(), route.Stops[late.position].Customer, e.asTime(late.arrival), e.asTime(late.limit))
	default:
		e.warn("skip_can_delay_return", cause+"the return to the depot"+howLate, e.label(), e.asTime(late.arrival), e.asTime(late.limit))
	}
}
