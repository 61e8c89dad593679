package model

import (
	"fmt"

	"priori/internal/base/numeric/presence"
	"priori/internal/base/numeric/tolerance"
)

// schedule sets a route's times with everyone present, and checks the time rules.
func (e *evaluator) schedule(tour *Tour, route *Route) {
	times, everyone := tour.times(), tour.everyone()
	full := times.schedule(everyone)
	line := tour.Timeline(everyone, full, nil)
	for i, stop := range line.Stops {
		route.Stops[i].Arrival, route.Stops[i].Wait = &line.Stops[i].Arrival, stop.Wait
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
		e.blameFullDay(times, route, line)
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
			e.routeBreaks(RuleWindow, times.Visits[i:i+1], "the windows of customer %q and of its location do not meet", e.Instance.Customers[times.customers[i]].ID)
		}
	}
	if limit := e.Instance.Fleet.LateRisk; risk > tolerance.Limit(limit) {
		e.routeBreaks(RuleLateRisk, times.Visits, "the chance of a late day is %s and late_risk is %v", figure(risk), limit)
	}
}

// blameFullDay names the time rules that a route breaks with everyone present.
func (e *evaluator) blameFullDay(times *timetable, route *Route, line Timeline) {
	v, visits, before := times.Vehicle, times.Visits, e.broken
	for i, stop := range line.Stops {
		if stop.Lateness > 0 {
			e.routeBreaks(RuleWindow, visits[i:i+1], "service of customer %q starts at %s and the window closes at %s",
				route.Stops[i].Customer, e.moment(stop.Start), e.moment(times.stops[i].closes))
		}
	}
	if line.Break != nil && missed(*line.Break, v.Break.Window[1]) > 0 {
		e.routeBreaks(RuleBreak, visits, "the break starts at %s and its window closes at %s", e.moment(*line.Break), e.moment(v.Break.Window[1]))
	}
	if missed(line.Return, v.Day[1]) > 0 {
		e.routeBreaks(RuleWindow, visits, "it is back at %s and %s %s", e.moment(line.Return), v.closing(), e.moment(v.Day[1]))
	}
	if missed(line.Return, *route.Departure+times.limit) > 0 {
		e.routeBreaks(RuleMaxDuration, visits, "it takes %s and max_duration is %s", e.length(*route.Duration), e.length(v.MaxDuration))
	}
	if e.broken == before {
		e.routeBreaks(RuleWindow, visits, "no departure time keeps all its time rules")
	}
}

func (e *evaluator) warnOfLateSkips(times *timetable, route *Route) {
	warn := func(format string, args ...any) {
		e.result.Warnings = append(e.result.Warnings,
			e.label()+": travel times break the triangle inequality, so skipping a stop can make "+fmt.Sprintf(format, args...))
	}
	if times.flexible {
		// A sample with no late day in it still has a margin.
		if *route.LateRisk > 0 && *route.LateRisk != presence.Confidence(0, reportedErrors) {
			warn("it late, on up to %s of days", percent(*route.LateRisk))
		}
		return
	}
	late := times.lateSkip(e.ctx, *route.Departure)
	if late == nil {
		return
	}
	what := "the return to the depot"
	if late.position < len(route.Stops) {
		what = fmt.Sprintf("customer %q", route.Stops[late.position].Customer)
	}
	warn("%s late: as late as %s, against a limit of %s", what, e.moment(late.arrival), e.moment(late.limit))
}
