package model

import (
	"cmp"
	"context"
	"slices"
)

const (
	// tailShare is the share of a stop's days, at either end, that its usual arrival leaves out.
	tailShare = 0.05
	// An instance's arrivals are drawn on as many days as make about arrivalBudget stops, within these limits.
	arrivalBudget, fewestArrivalDays, mostArrivalDays = 500_000, 128, 2048
	// fewestArrivals is the least number of days that a stop's usual arrival rests on.
	fewestArrivals = 64
)

// timing is a start of service, and its day's chance.
type timing struct{ start, chance float64 }

// usualArrivals returns when each stop's service usually starts. The departure is the plan's.
func (t *timetable) usualArrivals(ctx context.Context, departure float64) []Window {
	count := max(fewestArrivalDays, min(mostArrivalDays, arrivalBudget/len(t.p.Instance.Customers)))
	days := t.p.calendar.AllUpTo(t.customers, 2*count)
	listed := days != nil
	if !listed {
		days = t.p.calendar.Sample(t.customers, count)
	}
	drive := func(present []int) []StopTime { return t.Timeline(present, t.Usual(present, departure), nil).Stops }
	timings := make([][]timing, len(t.stops))
	var someDays [][]int
	for present, chance := range days {
		if ctx.Err() != nil {
			break
		}
		for k, stop := range drive(present) {
			timings[present[k]] = append(timings[present[k]], timing{stop.Start, chance})
		}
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
				at, found := slices.BinarySearch(present, i)
				if !found {
					present = slices.Insert(slices.Clip(present), at, i)
				}
				timings[i] = append(timings[i], timing{drive(present)[at].Start, 1})
			}
		}
		usual[i] = middleOf(timings[i])
	}
	return usual
}

// middleOf returns the span of the timings, without the tailShare at either end.
func middleOf(timings []timing) Window {
	slices.SortFunc(timings, func(a, b timing) int { return cmp.Compare(a.start, b.start) })
	total := 0.0
	for _, t := range timings {
		total += t.chance
	}
	var span Window
	before := 0.0
	for _, t := range timings {
		if before <= tailShare*total {
			span[0] = t.start
		}
		if before < (1-tailShare)*total {
			span[1] = t.start
		}
		before += t.chance
	}
	return span
}
