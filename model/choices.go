package model

import (
	"slices"

	"priori/internal/base/numeric/tolerance"
)

// way is one way to make a day's choices so far: a window for each stop, and a leg for the break.
// Leaving at any time t up to latest, the vehicle is then free at max(free, t + busy).
type way struct {
	busy, free, latest float64
	breakLeg           int
}

// by requires that the vehicle is free by a time, and reports whether it can be.
func (w *way) by(time float64) bool {
	w.latest = min(w.latest, max(time, w.free)-w.busy)
	return missed(w.free, time) == 0
}

func (w *way) spend(time float64) { w.busy, w.free = w.busy+time, w.free+time }

// choose times a flexible tour that leaves within a window, and reports whether it can keep the rules.
// It follows every way that no other is both earlier than, and can leave later than.
func (t *timetable) choose(present []int, leaving Window) (Schedule, bool) {
	ways, next := append(t.scratch[0][:0], way{free: leaving[0], latest: leaving[1]}), t.scratch[1]
	at := start
	for leg, i := range present {
		s := &t.stops[i]
		next = next[:0]
		for _, w := range t.onLeg(ways, leg+1, t.travel(at, i)) {
			for _, window := range s.windows {
				served := w
				served.free = max(w.free, window[0])
				if served.by(window[1]) {
					served.spend(s.service)
					next = keepWay(next, served)
				}
			}
		}
		at, ways, next = i, next, ways
	}
	ways = t.onLeg(ways, len(present)+1, t.stops[at].back)
	t.scratch = [2][]way{ways, next}
	return t.bestOf(ways, leaving[0])
}

// onLeg drives a leg in each way, and adds those that take the break on it.
func (t *timetable) onLeg(ways []way, leg int, time float64) []way {
	pause := t.Vehicle.Break
	for i, resting := range ways {
		ways[i].spend(time)
		if pause != nil && resting.breakLeg == 0 && resting.by(pause.Window[1]) {
			resting.spend(time)
			resting.free, resting.breakLeg = max(resting.free, pause.Window[0]), leg
			resting.spend(pause.Duration)
			ways = append(ways, resting)
		}
	}
	return ways
}

func keepWay(ways []way, w way) []way {
	dominates := func(a, b way) bool {
		return (a.breakLeg > 0) == (b.breakLeg > 0) && a.free <= b.free && a.latest >= b.latest
	}
	if slices.ContainsFunc(ways, func(other way) bool { return dominates(other, w) }) {
		return ways
	}
	return append(slices.DeleteFunc(ways, func(other way) bool { return dominates(w, other) }), w)
}

// bestOf returns the shortest day that keeps the rules, and the earliest of those. A day
// that leaves late only to need no break is the last resort.
func (t *timetable) bestOf(ways []way, earliest float64) (best Schedule, ok bool) {
	bestDodges := false
	for _, w := range ways {
		s, dodges := Schedule{Departure: max(earliest, min(w.latest, w.free-w.busy)), Return: w.free, BreakLeg: w.breakLeg}, false
		if pause := t.Vehicle.Break; pause != nil && w.breakLeg == 0 && missed(s.Return, pause.Window[1]-tolerance.Instant) > 0 {
			if after := pause.Window[0] + tolerance.Instant; s.Departure < after {
				s.Departure, s.Return, dodges = after, max(w.free, after+w.busy), true
			}
		}
		if missed(s.Departure, w.latest) > 0 || t.overtime(s.Departure, s.Return) > 0 {
			continue
		}
		longer := s.Return - s.Departure - (best.Return - best.Departure)
		better := longer < -tolerance.Instant || longer <= tolerance.Instant && s.Departure < best.Departure
		if !ok || bestDodges && !dodges || bestDodges == dodges && better {
			best, bestDodges, ok = s, dodges, true
		}
	}
	return best, ok
}

// lateDay times a day that no choices can save. It leaves in time for the first
// stop, and takes the break on the leg that is under way when the break's window opens.
func (t *timetable) lateDay(present []int) Schedule {
	first := &t.stops[present[0]]
	s := Schedule{Departure: max(t.day[0], first.opens-first.out)}
	line := t.Timeline(present, s, nil)
	if pause := t.Vehicle.Break; pause != nil && s.Departure <= pause.Window[0] && line.Return >= pause.Window[1] {
		s.BreakLeg = 1 + len(present)
		if leg := slices.IndexFunc(line.Stops, func(stop StopTime) bool { return stop.Start >= pause.Window[0] }); leg >= 0 {
			s.BreakLeg = 1 + leg
		}
		line = t.Timeline(present, s, nil)
		s.Lateness = missed(*line.Break, pause.Window[1])
	}
	for _, stop := range line.Stops {
		s.Lateness = max(s.Lateness, stop.Lateness)
	}
	s.Return, s.Lateness = line.Return, max(s.Lateness, line.Overtime, tolerance.Instant)
	return s
}
