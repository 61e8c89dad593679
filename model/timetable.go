package model

import (
	"math"
	"slices"

	"priori/internal/base/numeric/tolerance"
)

// timetable caches a tour's windows and travel times, so that it can be timed on many days.
type timetable struct {
	*Tour
	day   Window
	limit float64 // on the duration, with its tolerance
	stops []timedStop
	// flexible means that a day has choices to make: among windows, or of when to take a break.
	flexible bool
	scratch  [2][]partialSchedule
}

type timedStop struct {
	windows []Window
	// opens and closes span the windows, and deadline is closes with its tolerance.
	opens, closes, deadline, service float64
	// out and back are the times from the start and to the end, and legs those
	// from the stops just before, nearest first. A leg is NaN until it is needed.
	out, back float64
	legs      [keptLegs]float64
}

// keptLegs is how many legs into each stop are cached. A longer run of absent customers is rare.
const keptLegs = 32

func (t *Tour) times() *timetable {
	if t.timetable != nil {
		return t.timetable
	}
	v := t.Vehicle
	times := &timetable{Tour: t, day: v.Day, limit: tolerance.Limit(v.MaxDuration), stops: make([]timedStop, len(t.Visits)), flexible: v.Break != nil}
	for i, visit := range t.Visits {
		s := &times.stops[i]
		s.windows, s.service = t.p.Windows(visit.Customer, visit.Location), t.p.Instance.Customers[visit.Customer].ServiceTime
		s.opens, s.closes = s.windows[0][0], s.windows[len(s.windows)-1][1]
		s.deadline = tolerance.Deadline(s.closes)
		s.out, s.back = v.Approach(v.From, visit.Location), v.Duration(visit.Location, v.To)
		for k := range s.legs {
			s.legs[k] = math.NaN()
		}
		times.flexible = times.flexible || len(s.windows) > 1
	}
	t.timetable = times
	return times
}

// start is the position before a tour's first stop.
const start = -1

// travel returns the time from one position until service can start at a later one.
func (t *timetable) travel(from, to int) float64 {
	s, skipped := &t.stops[to], to-from-1
	switch {
	case from == start:
		return s.out
	case skipped < keptLegs && !math.IsNaN(s.legs[skipped]):
		return s.legs[skipped]
	}
	time := t.Vehicle.Approach(t.Visits[from].Location, t.Visits[to].Location)
	if skipped < keptLegs {
		s.legs[skipped] = time
	}
	return time
}

// Schedule is the timing of a tour on one day.
type Schedule struct {
	// Departure is the earliest time to leave that waits no more than it must.
	Departure, Return float64
	// Lateness is the most by which a time rule is missed. It is 0 if some departure keeps them all.
	Lateness float64
	// BreakLeg is the leg on which the break is taken, counted from 1, or 0 for none.
	BreakLeg int
}

// Schedule times a day on which the stops at these positions, in rising order, are served.
func (t *Tour) Schedule(present []int) Schedule { return t.times().schedule(present) }

// Usual is [Tour.Schedule] as a driver is told it. Of the departures that make
// the day as short, it takes the nearest to the plan's, which keeps the times familiar.
func (t *Tour) Usual(present []int, planned float64) Schedule {
	times := t.times()
	best := times.schedule(present)
	if len(present) == 0 || best.Lateness > 0 || planned <= best.Departure {
		return best
	}
	delay := min(planned-best.Departure, times.slack(present, best))
	if !times.flexible {
		return Schedule{Departure: best.Departure + delay, Return: best.Return + delay}
	}
	// Other windows, or another leg for the break, may allow the plan's own departure. A later day may also need a break that this one does not.
	for _, departure := range [...]float64{planned, best.Departure + delay} {
		if s, ok := times.choose(present, Window{departure, departure}); ok && s.Return-s.Departure <= best.Return-best.Departure+tolerance.Instant {
			return s
		}
	}
	return best
}

// slack returns how much later a whole day can be, in the windows that it uses.
func (t *timetable) slack(present []int, s Schedule) float64 {
	line := t.Timeline(present, s, nil)
	slack := t.day[1] - line.Return
	if line.Break != nil {
		slack = min(slack, t.Vehicle.Break.Window[1]-*line.Break)
	}
	for k, stop := range line.Stops {
		slack = min(slack, t.stops[present[k]].windowAt(stop.Start)[1]-stop.Start)
	}
	return max(0, slack)
}

// windowAt returns the first window that has not closed by a time, or else the last.
func (s *timedStop) windowAt(time float64) Window {
	k := slices.IndexFunc(s.windows, func(w Window) bool { return missed(time, w[1]) == 0 })
	if k < 0 {
		k = len(s.windows) - 1
	}
	return s.windows[k]
}

func (t *timetable) schedule(present []int) Schedule {
	switch {
	case len(present) == 0:
		return Schedule{Departure: t.day[0], Return: t.day[0]}
	case t.flexible:
		if s, ok := t.choose(present, Window{t.day[0], math.Inf(1)}); ok {
			return s
		}
		return t.lateDay(present)
	}
	// Leaving later shortens the day until no wait is left or a window would be missed.
	at, now, late := start, t.day[0], 0.0
	waited, room := 0.0, math.Inf(1)
	for _, i := range present {
		s := &t.stops[i]
		now += t.travel(at, i)
		if now < s.opens {
			waited, now = waited+(s.opens-now), s.opens
		}
		if left := s.closes - now; waited+left < room {
			room = min(room, waited+max(0, left))
		}
		if now > s.deadline {
			late = max(late, now-s.closes)
		}
		at, now = i, now+s.service
	}
	departure, back := t.day[0]+min(waited, room), now+t.stops[at].back
	return Schedule{Departure: departure, Return: back, Lateness: max(late, t.overtime(departure, back))}
}

// overtime returns by how much a return misses the end of the day or the limit on duration.
func (t *timetable) overtime(departure, back float64) float64 {
	return missed(back, min(t.day[1], departure+t.limit))
}

// missed returns by how much a time is past a limit, beyond the tolerance.
func missed(time, limit float64) float64 {
	if time > tolerance.Deadline(limit) {
		return time - limit
	}
	return 0
}

// Timeline is a day's times, stop by stop.
type Timeline struct {
	Stops []StopTime
	// Break is when the break starts, if there is one.
	Break *float64
	// Overtime is by how much Return misses the end of the day or the limit on duration.
	Return, Overtime float64
}

// StopTime has a stop's times. Between its arrival and the start of its service lie
// the location's own service time and the wait.
type StopTime struct {
	Arrival, Wait, Start float64
	// Lateness is by how much the start misses the last window.
	Lateness float64
}

// Timeline drives a day from a schedule's departure, serving each stop as early as it can.
// If there are detours, each is the time added to a leg, the last being the one to the end.
func (t *Tour) Timeline(present []int, s Schedule, detours []float64) Timeline {
	times, line := t.times(), Timeline{Stops: make([]StopTime, 0, len(present))}
	at, now := start, s.Departure
	// drive takes a break on the way as soon as its window opens, or on arriving if that is later.
	drive := func(leg int, time float64) {
		if detours != nil {
			time += detours[leg]
		}
		if pause := t.Vehicle.Break; leg+1 == s.BreakLeg {
			line.Break = new(max(now, pause.Window[0]))
			now = max(now+time, pause.Window[0]) + pause.Duration
		} else {
			now += time
		}
	}
	from := t.Vehicle.From
	for leg, i := range present {
		stop, location := &times.stops[i], t.Visits[i].Location
		drive(leg, times.travel(at, i))
		window := stop.windowAt(now)
		arrival, begin := now, max(now, window[0])
		if location != from {
			arrival -= t.p.Instance.Locations[location].ServiceTime
		}
		line.Stops = append(line.Stops, StopTime{arrival, begin - now, begin, missed(begin, window[1])})
		at, from, now = i, location, begin+stop.service
	}
	if at != start {
		drive(len(present), times.stops[at].back)
	}
	line.Return, line.Overtime = now, times.overtime(s.Departure, now)
	return line
}

// everyone returns all the positions.
func (t *Tour) everyone() []int { return indices(len(t.Visits)) }
