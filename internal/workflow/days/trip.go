package days

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"priori/internal/base/numeric/tolerance"
	dispatch "priori/internal/day"
	"priori/internal/day/drive"
	"priori/model"
)

// trip works out one van's route, and adds what is wrong with it to a day.
type trip struct {
	Route
	day   *Day
	today *dispatch.Day
	p     *model.Problem
	tour  *model.Tour
}

func newTrip(day *Day, today *dispatch.Day, index int) *trip {
	van := today.Vans[index]
	t := &trip{day: day, today: today, p: today.Problem, tour: van.Vehicle.Tour(van.Visits)}
	t.Route = Route{Route: index, Name: van.Name, VehicleType: van.Vehicle.ID, Spare: van.Spare, Capacity: van.Vehicle.Capacity, Start: t.terminal(van.Vehicle.From)}
	if !van.Vehicle.Open {
		t.End = new(t.terminal(van.Vehicle.To))
	}
	for _, visit := range van.Visits {
		t.add(visit)
	}
	return t
}

func (t *trip) terminal(location int) Terminal {
	l := &t.p.Instance.Locations[location]
	return Terminal{l.ID, Place{l.Lat, l.Lon, l.X, l.Y, l.Metadata}}
}

func (t *trip) add(visit model.Visit) {
	c, call, at := &t.p.Instance.Customers[visit.Customer], t.today.Calls[visit.Customer], t.terminal(visit.Location)
	stop := Stop{
		Stop: model.Stop{Customer: c.ID, Location: at.Location}, Place: at.Place, Metadata: c.Metadata, New: call.Home == dispatch.NoVan,
		Demand: c.Demand, Loads: c.Loads, Pickup: c.Pickup, Estimated: call.Estimated, ServiceTime: c.ServiceTime,
	}
	if windows := t.p.Windows(visit.Customer, visit.Location); !math.IsInf(windows[0][1], 1) {
		stop.Windows = windows
	}
	if !stop.New && call.Home != t.Route.Route {
		stop.MovedFrom = t.today.Name(call.Home)
	}
	t.Stops, t.Load, t.Pickup = append(t.Stops, stop), t.Load+c.Demand, t.Pickup+c.Pickup
	for kind, amount := range c.Loads {
		if t.Loads == nil {
			t.Loads = map[string]float64{}
		}
		t.Loads[kind] += amount
	}
}

// drive measures the route, with any returns to the depot. It gives it times if the plan has them, or if today's orders call for them.
func (t *trip) drive(timed bool) {
	t.checkCargo()
	v := drive.Start(t.p, t.tour.Vehicle)
	detours := make([]float64, len(t.Stops)+1) // the time added to each leg
	for i, visit := range t.tour.Visits {
		stop := &t.Stops[i]
		leg := v.Serve(visit, stop.Demand, 1)
		if leg.Reloaded {
			t.warn("the load is over capacity today, so the vehicle returns to the depot before customer %q", stop.Customer)
		}
		if leg.Shuttles > 0 {
			t.warn("customer %q needs more than a vehicle holds, which takes %d more trips from the depot", stop.Customer, leg.Shuttles)
		}
		stop.ReloadBefore, detours[i], detours[i+1] = leg.Reloaded, detours[i]+leg.Delay, leg.ShuttleTime
		timed = timed || stop.Windows != nil || stop.ServiceTime > 0
	}
	v.Finish()
	t.Distance, t.DepotReturns, t.day.ReturnDistance = v.Distance, v.Returns, t.day.ReturnDistance+v.Detour
	if limit := t.tour.Vehicle.MaxDistance; t.Distance > tolerance.Limit(limit) {
		t.breaks(model.RuleMaxDistance, t.Stops, "the day's distance of %s is over max_distance, which is %s", t.p.FormatDistance(t.Distance), t.p.FormatDistance(limit))
	}
	if timed {
		t.time(detours)
	}
}

// checkCargo passes on the rules that the model finds broken, of those that no return to the depot has a bearing on.
func (t *trip) checkCargo() {
	for _, v := range t.today.Violations(t.Route.Route) {
		if slices.Contains([]model.Rule{model.RuleCapacity, model.RuleSkills, model.RuleLocation}, v.Rule) {
			t.day.Violations = append(t.day.Violations, v)
		}
	}
}

// time sets the route's times, leaving at the best time for today's stops, and reports those that are late.
func (t *trip) time(detours []float64) {
	everyone := make([]int, len(t.Stops))
	for i := range everyone {
		everyone[i] = i
	}
	v, planned := t.tour.Vehicle, t.today.Vans[t.Route.Route].Departure
	schedule := t.tour.Usual(everyone, *cmp.Or(planned, &v.Day[0]))
	line := timeline(t.tour, everyone, schedule, detours)
	t.Departure, t.Return, t.Duration, t.Break = &schedule.Departure, &line.Return, new(line.Return-schedule.Departure), line.Break
	for i, times := range line.Stops {
		stop := &t.Stops[i]
		stop.Arrival, stop.Wait, stop.Lateness = &times.Arrival, times.Wait, times.Lateness
		if times.Lateness > 0 {
			t.breaks(model.RuleWindow, t.Stops[i:i+1], "customer %q is reached %s after its window closes", stop.Customer, t.p.FormatDuration(times.Lateness))
		}
	}
	if line.Break != nil && *line.Break > tolerance.Deadline(v.Break.Window[1]) {
		t.breaks(model.RuleBreak, t.Stops, "the break starts %s after its window closes", t.p.FormatDuration(*line.Break-v.Break.Window[1]))
	}
	if line.Return > tolerance.Deadline(v.Day[1]) {
		t.breaks(model.RuleWindow, t.Stops, "the vehicle is back %s after its shift ends", t.p.FormatDuration(line.Return-v.Day[1]))
	}
	if line.Return > tolerance.Deadline(schedule.Departure+tolerance.Limit(v.MaxDuration)) {
		t.breaks(model.RuleMaxDuration, t.Stops, "it takes %s and max_duration is %s", t.p.FormatDuration(*t.Duration), t.p.FormatDuration(v.MaxDuration))
	}
}

// timeline drives a day. If its detours keep the vehicle out through the whole of
// the break's window, it takes the break on the leg that is under way when that opens.
func timeline(tour *model.Tour, present []int, s model.Schedule, detours []float64) model.Timeline {
	line, pause := tour.Timeline(present, s, detours), tour.Vehicle.Break
	if pause == nil || line.Break != nil || s.Departure > pause.Window[0] || line.Return < pause.Window[1] {
		return line
	}
	s.BreakLeg = 1 + len(present)
	if leg := slices.IndexFunc(line.Stops, func(stop model.StopTime) bool { return stop.Start >= pause.Window[0] }); leg >= 0 {
		s.BreakLeg = 1 + leg
	}
	return tour.Timeline(present, s, detours)
}

// warnOfHeavyDays is for a day of no known type, on which some amounts are only the usual ones. It names the heaviest
// type of the whole problem on which these stops can all order, if that would take more reloads.
func (t *trip) warnOfHeavyDays(whole *model.Problem) {
	if t.today.Type.ID != "" {
		return
	}
	heaviest := model.DayType{DemandFactor: 1}
	for k, dayType := range whole.DayTypes() {
		never := func(s Stop) bool {
			c, known := whole.Customer(s.Customer)
			return known && whole.Probability(c, k) == 0
		}
		if dayType.DemandFactor > heaviest.DemandFactor && !slices.ContainsFunc(t.Stops, never) {
			heaviest = dayType
		}
	}
	v := drive.Start(t.p, t.tour.Vehicle)
	for i, stop := range t.Stops {
		factor := 1.0
		if stop.Estimated {
			factor = heaviest.DemandFactor
		}
		v.Serve(t.tour.Visits[i], factor*stop.Demand, factor)
	}
	if v.Returns > t.DepotReturns {
		t.warn("the loads are mean amounts; on a day of type %q they are %v times as much, which is over capacity", heaviest.ID, heaviest.DemandFactor)
	}
}

func (t *trip) say(format string, args ...any) string {
	return "route " + t.Label() + ": " + fmt.Sprintf(format, args...)
}

func (t *trip) warn(format string, args ...any) {
	t.day.Warnings = append(t.day.Warnings, t.say(format, args...))
}

func (t *trip) breaks(rule model.Rule, stops []Stop, format string, args ...any) {
	v := model.Violation{Rule: rule, Route: new(t.Route.Route), Message: t.say(format, args...)}
	for _, stop := range stops {
		v.Customers = append(v.Customers, stop.Customer)
	}
	t.day.Violations = append(t.day.Violations, v)
}
