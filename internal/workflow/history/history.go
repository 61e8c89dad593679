// Package history estimates each customer's probability from past orders.
package history

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"priori/format"
	"priori/internal/spelling"
	"priori/model"
)

// Options steer an estimate.
type Options struct {
	// DateOrder is as for [format.ReadOrders].
	DateOrder string
	// Weekday, if set, counts only that day of the week.
	Weekday *time.Weekday
	// Smoothing is the α in (days ordered + α) / (days + 2α). It keeps a short
	// history from claiming that anyone always, or never, orders.
	Smoothing float64
}

// Result is the estimates and, if one was given, the instance with them merged in.
type Result struct {
	// Days counts the dates on which anyone ordered, so that days with no deliveries lower no estimate.
	Days      int             `json:"days"`
	Smoothing float64         `json:"smoothing"`
	Customers []Customer      `json:"customers"`
	Instance  *model.Instance `json:"instance,omitempty"`
	Warnings  []string        `json:"warnings"`
}

// Customer is one estimate.
type Customer struct {
	ID          string  `json:"id"`
	DaysOrdered int     `json:"days_ordered"`
	Probability float64 `json:"probability"`
}

// Estimate reads an order history. With a problem, which it does not change,
// it estimates for that problem's customers, and otherwise for all who ordered.
func Estimate(data []byte, problem *model.Problem, options Options, reading format.Options) (*Result, error) {
	orders, warnings, err := format.ReadOrders(data, options.DateOrder, reading)
	if err != nil {
		return nil, err
	}
	days, counted, ordered := map[time.Time]bool{}, map[format.Order]bool{}, map[string]int{}
	names := spelling.Book{}
	if problem != nil {
		names = spelling.Customers(problem.Instance)
	}
	for _, order := range orders {
		order.Customer = names.Usual(order.Customer)
		ordered[order.Customer] += 0
		if !counted[order] && (options.Weekday == nil || order.Date.Weekday() == *options.Weekday) {
			days[order.Date], counted[order] = true, true
			ordered[order.Customer]++
		}
	}
	if len(orders) == 0 {
		return nil, model.Faults{{Line: 1, Message: "the history has no orders"}}
	}
	if len(days) == 0 {
		return nil, model.Faults{{Parameter: "weekday", Message: fmt.Sprintf("the history has no orders on a %s", options.Weekday)}}
	}
	r := &Result{Days: len(days), Smoothing: options.Smoothing, Customers: []Customer{}, Warnings: append([]string{}, warnings...)}
	estimate := func(id string) float64 {
		p := (float64(ordered[id]) + r.Smoothing) / (float64(r.Days) + 2*r.Smoothing)
		r.Customers = append(r.Customers, Customer{id, ordered[id], p})
		return p
	}
	if problem == nil {
		for _, id := range slices.Sorted(maps.Keys(ordered)) {
			estimate(id)
		}
		return r, nil
	}
	instance := problem.Instance
	r.Instance, r.Warnings = new(*instance), append(r.Warnings, problem.Warnings...)
	r.Instance.Customers = slices.Clone(instance.Customers)
	var silent []string
	for i, c := range instance.Customers {
		if _, seen := ordered[c.ID]; !seen {
			silent = append(silent, c.ID)
		}
		r.Instance.Customers[i].Probability = estimate(c.ID)
		delete(ordered, c.ID)
	}
	r.warn(silent, "never in the history, so the smoothing alone sets the probability")
	r.warn(slices.Sorted(maps.Keys(ordered)), "in the history but not among the customers")
	return r, nil
}

func (r *Result) warn(ids []string, what string) {
	const shown = 10
	var names []string
	for _, id := range ids[:min(len(ids), shown)] {
		names = append(names, strconv.Quote(id))
	}
	if len(ids) > shown {
		names = append(names, fmt.Sprintf("and %d more", len(ids)-shown))
	}
	if len(ids) > 0 {
		r.Warnings = append(r.Warnings, what+": "+strings.Join(names, ", "))
	}
}
