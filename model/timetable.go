package model

import (
	"math"

	"priori/internal/numeric/tolerance"
)

// timetable has what timing a tour on many days needs, close at hand.
type timetable struct {
	*Tour
	day   Window
	limit float64 // on the duration, with its tolerance
	stops []timedStop
}

type timedStop struct {
	opens, closes, deadline, service float64
	// out and back are the travel times from and to the depot, and legs those
	// from the stops just before, nearest first. A leg is NaN until it is needed.
	out, back float64
	legs      [keptLegs]float64
}

// keptLegs is the longest run of absences that a day often has.
const keptLegs = 32

func (t *Tour) times() *timetable {
	if t.timetable != nil {
		return t.timetable
	}
	p := t.p
	t.timetable = &timetable{Tour: t, day: p.Day(), limit: tolerance.Limit(p.Instance.Fleet.MaxDuration), stops: make([]timedStop, len(t.visits))}
	for i, v := range t.visits {
		s, window := &t.timetable.stops[i], p.Window(v.Customer, v.Location)
		s.opens, s.closes, s.deadline, s.service = window[0], window[1], tolerance.Deadline(window[1]), p.Instance.Customers[v.Customer].ServiceTime
		s.out, s.back = p.Duration(p.depot, v.Location), p.Duration(v.Location, p.depot)
		for k := range s.legs {
			s.legs[k] = math.NaN()
		}
	}
	return t.timetable
}

// depot is the position of the depot before a tour's first stop.
const depot = -1

// travel returns the travel time between two positions.
func (t *timetable) travel(from, to int) float64 {
	s, skipped := &t.stops[to], to-from-1
	switch {
	case from == depot:
		return s.out
	case skipped < keptLegs && !math.IsNaN(s.legs[skipped]):
		return s.legs[skipped]
	}
	time := t.p.Duration(t.visits[from].Location, t.visits[to].Location)
	if skipped < keptLegs {
		s.legs[skipped] = time
	}
	return time
}

// Schedule is the timing of a tour on one day.
type Schedule struct {
	// Departure is the earliest time to leave that waits no more than it must.
	Departure, Return float64
	// Lateness is the most by which a window or the limit on duration is missed. It is 0 if some departure keeps them all.
	Lateness float64
}

// Schedule times a day on which the stops at these positions, in rising order, are served.
func (t *Tour) Schedule(present []int) Schedule { return t.times().schedule(present) }

func (t *timetable) schedule(present []int) Schedule {
	if len(present) == 0 {
		return Schedule{Departure: t.day[0], Return: t.day[0]}
	}
	// Leaving later shortens the day until no wait is left or a window would be missed.
	at, now, late := depot, t.day[0], 0.0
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
	if end := min(t.day[1], departure+t.limit); back > tolerance.Deadline(end) {
		late = max(late, back-end)
	}
	return Schedule{departure, back, late}
}

// drive calls reach with the arrival at each present stop, and returns when the vehicle is back.
func (t *timetable) drive(present []int, departure float64, reach func(position int, arrival, start float64)) float64 {
	at, now := depot, departure
	for _, i := range present {
		arrival := now + t.travel(at, i)
		start := max(arrival, t.stops[i].opens)
		reach(i, arrival, start)
		at, now = i, start+t.stops[i].service
	}
	if at == depot {
		return now
	}
	return now + t.stops[at].back
}

// everyone returns all the positions.
func (t *Tour) everyone() []int {
	all := make([]int, len(t.visits))
	for i := range all {
		all[i] = i
	}
	return all
}
