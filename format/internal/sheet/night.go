package sheet

import (
	"cmp"
	"math"
	"slices"

	"priori/format/internal/cells"
	"priori/internal/base/units"
	"priori/internal/text/fault"
	"priori/internal/text/input"
	"priori/model"
)

// placeInWorkingDay settles which day a clock time is on, where the working day may pass midnight.
func placeInWorkingDay(d *input.Document, overnight bool, options input.Options) error {
	in := d.Instance
	terminals := terminalsOf(d)
	if options.DayStart != "" {
		start, err := cells.ParseTime(options.DayStart)
		if err != nil || start >= units.Day || start < 0 {
			return fault.Parameter("day_start", "not_a_time_of_day", "{text:short} is not a time of day, such as 22:00", options.DayStart)
		}
		for i := range in.Locations {
			if l := &in.Locations[i]; terminals[l.ID] && l.Window == nil {
				l.Window, overnight = &model.Window{start, start + units.Day}, true
			}
		}
	}
	var stops []hours
	for i := range in.Customers {
		stops = append(stops, hours{&in.Customers[i].Window, &in.Customers[i].Windows})
	}
	for i := range in.Locations {
		if l := &in.Locations[i]; !terminals[l.ID] {
			stops = append(stops, hours{&l.Window, &l.Windows})
		}
	}
	working, known := workingDay(in, terminals)
	switch {
	case !known && d.Clocked:
		askAboutNight(d, stops)
	case known && overnight:
		for _, h := range stops {
			h.set(withinWorkingDay(h.get(), working))
		}
		for _, t := range in.VehicleTypes {
			if t.Break != nil {
				t.Break.Window = withinWorkingDay([]model.Window{t.Break.Window}, *cmp.Or(t.Shift, &working))[0]
			}
		}
	}
	return nil
}

// terminalsOf returns the ids of the locations where routes may start or end.
func terminalsOf(d *input.Document) map[string]bool {
	terminals := map[string]bool{d.Instance.Depot: true}
	for _, id := range d.Depots {
		terminals[id] = true
	}
	for _, t := range d.Instance.VehicleTypes {
		terminals[t.Start], terminals[t.End] = true, true
	}
	return terminals
}

// workingDay spans the shifts or, if some vehicle has none, the depots' windows too.
func workingDay(in *model.Instance, terminals map[string]bool) (working model.Window, known bool) {
	working = model.Window{math.Inf(1), math.Inf(-1)}
	span := func(w *model.Window) {
		if w != nil {
			working, known = model.Window{min(working[0], w[0]), max(working[1], w[1])}, true
		}
	}
	for _, t := range in.VehicleTypes {
		span(t.Shift)
	}
	if known && !slices.ContainsFunc(in.VehicleTypes, func(t model.VehicleType) bool { return t.Shift == nil }) {
		return working, true
	}
	for _, l := range in.Locations {
		if terminals[l.ID] {
			span(l.Window)
		}
	}
	// A day that has only a start ends when the clock shows that time again.
	working[1] = min(working[1], working[0]+units.Day)
	return working, known
}

// withinWorkingDay returns the times within a working day at which some daily windows are open. One that never is stays as it was.
func withinWorkingDay(windows []model.Window, working model.Window) []model.Window {
	var all []model.Window
	for _, w := range windows {
		before := len(all)
		for _, shift := range []float64{-units.Day, 0, units.Day} {
			moved := model.Window{max(0, w[0]+shift), w[1] + shift}
			if moved[0] < working[1] && moved[1] > working[0] && (shift == 0 || w[1] < cells.OpenEnd) {
				all = append(all, moved)
			}
		}
		if len(all) == before {
			all = append(all, w)
		}
	}
	return all
}

// askAboutNight asks for the working day if every window is in the evening or the small hours, and there are some of each.
func askAboutNight(d *input.Document, stops []hours) {
	const morningEnds, eveningStarts, leastGap = 10 * 3600, 16 * 3600, 8 * 3600
	lastMorning, firstEvening := math.Inf(-1), math.Inf(1)
	firstMorning, lastEvening := math.Inf(1), math.Inf(-1)
	for _, h := range stops {
		for _, w := range h.get() {
			switch {
			case w[1] <= morningEnds:
				firstMorning, lastMorning = min(firstMorning, w[0]), max(lastMorning, w[1])
			case w[0] >= eveningStarts:
				firstEvening, lastEvening = min(firstEvening, w[0]), max(lastEvening, min(w[1], units.Day))
			case w[1]-w[0] < units.Day-leastGap:
				return
			}
		}
	}
	byDay, byNight := firstEvening-lastMorning, firstMorning+units.Day-lastEvening
	if byDay >= leastGap && byDay < units.Day && byNight < byDay {
		d.Ask(model.Fault{}, "day_start", "unclear_day_start",
			"when does the working day start? Some windows close by {morning_end} and the others open from {evening_start}, and they were taken to be on one day. "+
				"For a round through the night, set day_start={evening_start} or give the depot a window; otherwise set day_start=00:00",
			cells.AsClock(lastMorning), cells.AsClock(firstEvening), cells.AsClock(firstEvening))
	}
}
