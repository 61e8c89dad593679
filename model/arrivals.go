package model

import (
	"cmp"
	"context"
	"slices"
)

const (
	// The usual arrival leaves out this share of a stop's days at either end.
	unusual = 0.05
	// An instance's arrivals are drawn on as many days as make about arrivalBudget stops, within these limits.
	arrivalBudget, fewestArrivalDays, mostArrivalDays = 500_000, 128, 2048
	// fewestArrivals is the least number of days that a stop's usual arrival rests on.
	fewestArrivals = 64
)

// timing is a start of service, and its day's chance.
type timing struct{ start, chance float64 }

// usualArrivals returns when each stop's service usually starts. Under a
// late_risk each day has its own departure, and otherwise all have the one given.
func (t *timetable) usualArrivals(ctx context.Context, departure float64) []Window {
	days := t.p.calendar.All(t.customers)
	listed := days != nil
	if !listed {
		count := max(fewestArrivalDays, min(mostArrivalDays, arrivalBudget/len(t.p.Instance.Customers)))
		days = t.p.calendar.Sample(t.customers, count)
	}
	drive := func(present []int, reach func(position int, arrival, start float64)) {
		if t.p.Instance.Fleet.LateRisk > 0 {
			departure = t.schedule(present).Departure
		}
		t.drive(present, departure, reach)
	}
	timings := make([][]timing, len(t.stops))
	var someDays [][]int
	for present, chance := range days {
		if ctx.Err() != nil {
			break
		}
		drive(present, func(i int, _, start float64) { timings[i] = append(timings[i], timing{start, chance}) })
		if listed || len(someDays) < fewestArrivals {
			someDays = append(someDays, slices.Clone(present))
		}
	}
	usual := make([]Window, len(t.stops))
	for i := 0; i < len(usual) && ctx.Err() == nil; i++ {
		// A stop that hardly ever orders is added to days on which it did not.
		if len(timings[i]) == 0 || !listed && len(timings[i]) < fewestArrivals {
			timings[i] = timings[i][:0]
			for _, present := range someDays {
				drive(including(present, i), func(position int, _, start float64) {
					if position == i {
						timings[i] = append(timings[i], timing{start, 1})
					}
				})
			}
		}
		usual[i] = middleOf(timings[i])
	}
	return usual
}

// including returns sorted positions with one more, unless they have it.
func including(positions []int, position int) []int {
	at, found := slices.BinarySearch(positions, position)
	if found {
		return positions
	}
	return slices.Insert(slices.Clip(positions), at, position)
}

// middleOf returns the span of the timings, but for the unusual ones.
func middleOf(timings []timing) Window {
	slices.SortFunc(timings, func(a, b timing) int { return cmp.Compare(a.start, b.start) })
	total := 0.0
	for _, t := range timings {
		total += t.chance
	}
	var span Window
	before := 0.0
	for _, t := range timings {
		if before <= unusual*total {
			span[0] = t.start
		}
		if before < (1-unusual)*total {
			span[1] = t.start
		}
		before += t.chance
	}
	return span
}
