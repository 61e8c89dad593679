package workflow

import (
	"slices"
	"time"

	"priori/internal/text/fault"
	"priori/internal/workflow/option"
	"priori/model"
)

// askAboutEnds asks about the days at the ends of a history that would mislead a fit. A mistyped year, or orders
// that are booked ahead, make it look as if nearly everyone had left. The options from and until are the answers.
func askAboutEnds(orders model.History, set *option.Settings) (questions []model.Fault) {
	days := orders.Days
	dateOf := func(day int) string { return days[day].Date.Format(time.DateOnly) }
	ask := func(name string) model.Fault { return model.Fault{Parameter: name, Question: true} }
	first, end := withoutStrays(days)
	full := first + withoutThinEnd(days[first:end])
	if first > 0 && set.From.IsZero() {
		questions = append(questions, fault.At(ask("from"), "history_starts_early",
			"are the dates before {from} right? The history has {days} of them, from {first} on, and then none for months. They were counted. Set from={from} to leave them out, or from={first} to keep them",
			dateOf(first), first, dateOf(0), dateOf(first), dateOf(0)))
	}
	if !set.Until.IsZero() {
		return questions
	}
	last := dateOf(len(days) - 1)
	if full < end {
		return append(questions, fault.At(ask("until"), "history_ends_thinly",
			"is the history complete after {until}? Its last {days} days are nearly empty, as orders that are booked ahead would be, where a usual day has {usual}. "+
				"They were counted, so customers seem to order less, or to have left. Set until={until} to leave them out, or until={last} to keep them",
			dateOf(full-1), len(days)-full, usualOrders(days[first:end]), dateOf(full-1), last))
	}
	if end < len(days) {
		questions = append(questions, fault.At(ask("until"), "history_ends_late",
			"are the dates after {until} right? The history has none for months, and then {days} more, up to {last}. They were counted. Set until={until} to leave them out, or until={last} to keep them",
			dateOf(end-1), len(days)-end, last, dateOf(end-1), last))
	}
	return questions
}

// withoutStrays returns the days from first to end−1, which are all but a few at either end that lie months from the rest.
func withoutStrays(days []model.OrderDay) (first, end int) {
	const longGap, strayShare = 120 * 24 * time.Hour, 0.1
	end = len(days)
	most := int(strayShare * float64(len(days)))
	for i := 1; i <= most; i++ {
		if days[i].Date.Sub(days[i-1].Date) > longGap {
			first = i
		}
		if j := len(days) - i; days[j].Date.Sub(days[j-1].Date) > longGap {
			end = j
		}
	}
	return first, end
}

// withoutThinEnd counts the days before the last few that are nearly empty. A weekday that is always quiet is no sign of that, nor of the opposite.
func withoutThinEnd(days []model.OrderDay) int {
	// A day is nearly empty with a quarter of its weekday's orders. Such days must lack so many in all, after so many full ones, to be more than chance.
	const fraction, leastMissing, leastFull = 4, 10, 5
	var usual [7]int
	for weekday := range usual {
		usual[weekday] = usualOrders(slices.DeleteFunc(slices.Clone(days), func(d model.OrderDay) bool { return d.Date.Weekday() != time.Weekday(weekday) }))
	}
	full, missing, overall := len(days), 0, usualOrders(days)
	for i, day := range slices.Backward(days) {
		orders, expected := len(day.Orders), usual[day.Date.Weekday()]
		if fraction*orders <= expected {
			full, missing = i, missing+expected-orders
		} else if fraction*expected > overall {
			break
		}
	}
	if missing < leastMissing || full < leastFull {
		return len(days)
	}
	return full
}

// usualOrders returns the size of the day on which the median order falls. Unlike the median day's, it holds when most days are nearly empty.
func usualOrders(days []model.OrderDay) int {
	sizes, total := make([]int, len(days)), 0
	for i, day := range days {
		sizes[i] = len(day.Orders)
		total += sizes[i]
	}
	slices.Sort(sizes)
	counted := 0
	for _, size := range sizes {
		if counted += size; 2*counted >= total {
			return size
		}
	}
	return 0
}
