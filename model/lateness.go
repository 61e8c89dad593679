package model

import (
	"context"
	"math"

	"priori/internal/base/numeric/presence"
	"priori/internal/base/numeric/tolerance"
)

// These are counts of standard errors. A sampled risk is reported at the upper limit of its 99% confidence interval.
// A proof treats a route as infeasible only if a lower limit is over the allowed risk, which is wrong about once in 30,000 times.
const reportedErrors, provenErrors = 2.33, -4

// LateRisk brackets the chance of a day on which no departure time keeps the
// windows and the limit on duration. The upper end is what is reported and
// enforced. Both are exact for up to 12 stops that may or may not order, and
// where no day can be late. Once ctx has ended, they mean nothing.
func (t *Tour) LateRisk(ctx context.Context) (low, high float64) {
	times := t.times()
	if full := times.schedule(t.everyone()); full.Lateness == 0 && times.skipsAreSafe(ctx, full.Departure) {
		return 0, 0
	}
	if days := t.p.calendar.All(t.customers); days != nil {
		risk := times.lateShare(ctx, days)
		return risk, risk
	}
	share := times.lateShare(ctx, t.p.calendar.Sample(t.customers, presence.SampleSize))
	return presence.Confidence(share, provenErrors), presence.Confidence(share, reportedErrors)
}

func (t *timetable) lateShare(ctx context.Context, days presence.Days) float64 {
	share := 0.0
	for present, chance := range days {
		if ctx.Err() != nil {
			break
		}
		if t.schedule(present).Lateness > 0 {
			share += chance
		}
	}
	return min(share, 1)
}

// skipsAreSafe reports whether a tour that is on time with everyone present is known to be so on every day.
func (t *timetable) skipsAreSafe(ctx context.Context, departure float64) bool {
	if t.flexible {
		return t.p.metric()
	}
	return t.lateSkip(ctx, departure) == nil
}

// lateness is a stop, or the return after the last, that can be reached past its limit.
type lateness struct {
	position       int
	arrival, limit float64
}

// lateSkip follows the latest that each stop can be reached over all the ways to
// skip earlier ones, and returns the first that is too late, if any. That is later than
// with everyone present only where a direct leg takes longer than the way past the skipped stops.
func (t *timetable) lateSkip(ctx context.Context, departure float64) *lateness {
	// A run of skips rarer than this is not worth a warning, or the quadratic time.
	const rare = 1e-12
	leave, absent := make([]float64, len(t.stops)), make([]float64, len(t.stops))
	for i, c := range t.customers {
		for _, dayType := range t.p.orders.Types {
			absent[i] = max(absent[i], 1-dayType.Probabilities[c])
		}
	}
	latestArrival := func(position int, direct float64, travel func(from int) float64) float64 {
		latest, chance := math.Inf(-1), 1.0
		for i := position - 1; i >= 0; i-- {
			latest, chance = max(latest, leave[i]+travel(i)), chance*absent[i]
			if chance < rare {
				return latest
			}
		}
		return max(latest, departure+direct)
	}
	for i := 0; i < len(t.stops) && ctx.Err() == nil; i++ {
		s := &t.stops[i]
		arrival := latestArrival(i, s.out, func(from int) float64 { return t.travel(from, i) })
		if arrival > s.deadline {
			return &lateness{i, arrival, s.closes}
		}
		leave[i] = max(arrival, s.opens) + s.service
	}
	end := min(t.day[1], departure+t.limit)
	if back := latestArrival(len(t.stops), math.Inf(-1), func(from int) float64 { return t.stops[from].back }); back > tolerance.Deadline(end) {
		return &lateness{len(t.stops), back, end}
	}
	return nil
}
