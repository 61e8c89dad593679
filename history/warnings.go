package history

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"priori/internal/base/message"
	"priori/internal/text/fault"
)

func (r *Result) warn(code message.Code, template string, args ...any) {
	warning := fault.New(code, template, args...)
	r.Warnings, r.WarningDetails = append(r.Warnings, warning.Message), append(r.WarningDetails, warning)
}

// fewestDays is the shortest history, about four weeks, from which a risk can be judged.
const fewestDays = 20

func (r *Result) warnOfChanges(l *ledger, options Options) {
	var joined, left message.List
	for _, c := range r.Customers {
		if c.Left != "" {
			left = append(left, message.New("last_order", "{customer:q} (last order {date})", c.ID, c.Left))
		} else if c.Joined != "" {
			joined = append(joined, message.New("first_order", "{customer:q} ({date})", c.ID, c.Joined))
		}
	}
	if joined != nil {
		r.warn("customers_joined", "new customers, counted from their first order: {customers}", firstEntries(joined))
	}
	if left != nil {
		r.warn("customers_left", "seem to have left, and are no longer counted on: {customers}", firstEntries(left))
	}
	hasAmounts := slices.ContainsFunc(l.accounts, func(a account) bool { return slices.ContainsFunc(a.orders, entry.known) })
	switch {
	case !hasAmounts:
	case options.Smoothing != nil:
		r.warn("smoothing_ignores_amounts", "with smoothing, the history's quantities and weekdays are not used; leave it out to fit them")
	case len(l.dates) < fewestDays:
		r.warn("short_history", "a history of {days} days says little about heavy ones; a stated risk needs {least} days at the least", len(l.dates), fewestDays)
	}
}

// firstFew and firstEntries are arguments of messages, which show ten of a list and count the rest.
func firstFew(ids []string) message.Shown { return message.As(ids, firstTen(ids, strconv.Quote)) }

func firstEntries(entries message.List) message.Shown {
	return message.As(entries, firstTen(entries, message.Message.Error))
}

func firstTen[T any](items []T, textOf func(T) string) string {
	texts := make([]string, min(len(items), 10))
	for i := range texts {
		texts[i] = textOf(items[i])
	}
	if more := len(items) - len(texts); more > 0 {
		texts = append(texts, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(texts, ", ")
}
