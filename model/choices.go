package model

import (
	"slices"

	"priori/internal/base/numeric/tolerance"
)

// partialSchedule holds the windows and the break chosen for the stops so far. If the vehicle leaves
// at any time t up to latest, it has done those stops at max(free, t + busy).
type partialSchedule struct {
	busy, free, latest float64
	breakLeg           int
}

// meetDeadline limits the departure so that the vehicle is free by a time, and reports whether it can be.
func (w *partialSchedule) meetDeadline(time float64) bool {
	w.latest = min(w.latest, max(time, w.free)-w.busy)
	return missed(w.free, time) == 0
}

func (w *partialSchedule) spend(time float64) { w.busy, w.free = w.busy+time, w.free+time }

// choose times a tour that has a break or a choice of windows, and leaves within a window. It reports whether the tour can keep the rules.
// It is a labelling algorithm: it extends every partial schedule, but for those that another dominates by being free earlier and able to leave later.
func (t *timetable) choose(present []int, leaving Window) (Schedule, bool) {
	partials, next := append(t.scratch[0][:0], partialSchedule{free: leaving[0], latest: leaving[1]}), t.scratch[1]
	at := start
	for leg, i := range present {
		s := &t.stops[i]
		next = next[:0]
		for _, w := range t.onLeg(partials, leg+1, t.travel(at, i)) {
			for _, window := range s.windows {
				served := w
				served.free = max(w.free, window[0])
				if served.meetDeadline(window[1]) {
					served.spend(s.service)
					next = keepUndominated(next, served)
				}
			}
		}
		at, partials, next = i, next, partials
	}
	partials = t.onLeg(partials, len(present)+1, t.stops[at].back)
	t.scratch = [2][]partialSchedule{partials, next}
	return t.bestSchedule(partials, leaving[0])
}

// onLeg extends each partial schedule by a leg, and adds a copy that takes the break on that leg.
func (t *timetable) onLeg(partials []partialSchedule, leg int, time float64) []partialSchedule {
	pause := t.Vehicle.Break
	for i, withBreak := range partials {
		partials[i].spend(time)
		if pause != nil && withBreak.breakLeg == 0 && withBreak.meetDeadline(pause.Window[1]) {
			withBreak.spend(time)
			withBreak.free, withBreak.breakLeg = max(withBreak.free, pause.Window[0]), leg
			withBreak.spend(pause.Duration)
			partials = append(partials, withBreak)
		}
	}
	return partials
}

func keepUndominated(partials []partialSchedule, w partialSchedule) []partialSchedule {
	dominates := func(a, b partialSchedule) bool {
		return (a.breakLeg > 0) == (b.breakLeg > 0) && a.free <= b.free && a.latest >= b.latest
	}
	if slices.ContainsFunc(partials, func(other partialSchedule) bool { return dominates(other, w) }) {
		return partials
	}
	return append(slices.DeleteFunc(partials, func(other partialSchedule) bool { return dominates(w, other) }), w)
}

// bestSchedule returns the shortest day that keeps the rules, and the earliest of those. A day that
// avoids the break by leaving after its window opens is taken only if there is no other.
func (t *timetable) bestSchedule(partials []partialSchedule, earliest float64) (best Schedule, ok bool) {
	bestAvoidsBreak := false
	for _, w := range partials {
		s, avoidsBreak := Schedule{Departure: max(earliest, min(w.latest, w.free-w.busy)), Return: w.free, BreakLeg: w.breakLeg}, false
		if pause := t.Vehicle.Break; pause != nil && w.breakLeg == 0 && missed(s.Return, pause.Window[1]-tolerance.Instant) > 0 {
			if after := pause.Window[0] + tolerance.Instant; s.Departure < after {
				s.Departure, s.Return, avoidsBreak = after, max(w.free, after+w.busy), true
			}
		}
		if missed(s.Departure, w.latest) > 0 || t.overtime(s.Departure, s.Return) > 0 {
			continue
		}
		longer := s.Return - s.Departure - (best.Return - best.Departure)
		better := longer < -tolerance.Instant || longer <= tolerance.Instant && s.Departure < best.Departure
		if !ok || bestAvoidsBreak && !avoidsBreak || bestAvoidsBreak == avoidsBreak && better {
			best, bestAvoidsBreak, ok = s, avoidsBreak, true
		}
	}
	return best, ok
}

// lateDay times a day that is late whatever windows and break are chosen. It leaves in time for the first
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
