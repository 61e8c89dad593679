package model

import (
	"slices"
	"time"
)

// History is what customers ordered in the past.
type History struct {
	// Days are the dates on which anyone ordered, earliest first.
	Days []OrderDay
}

// OrderDay is one date's orders, with at most one for each customer.
type OrderDay struct {
	Date   time.Time // midnight, UTC
	Orders []Order
	// PartlyKnown are the customers whose order has a line with no quantity, beside lines with one.
	PartlyKnown []string
}

// Order is all that a customer needed on a day.
type Order struct {
	Customer string
	// Quantity is 0 where it is not known.
	Quantity float64
}

// Between returns the days from one date until another, both included. A zero date is no limit.
func (h History) Between(from, until time.Time) History {
	return History{slices.DeleteFunc(slices.Clone(h.Days), func(d OrderDay) bool {
		return d.Date.Before(from) || !until.IsZero() && d.Date.After(until)
	})}
}
