package history

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"priori/model"
)

// disagreement is the factor by which a stated demand or factor may differ from the history's with no warning.
const disagreement = 1.25

// merge sets the instance with the estimates in it. What the history cannot tell stays as it was given.
func (r *Result) merge(l *ledger, instance *model.Instance, options Options) {
	r.Instance = new(*instance)
	in := r.Instance
	hasAmounts := slices.ContainsFunc(r.Customers, func(c Customer) bool { return c.Demand > 0 })
	in.Customers, in.DayTypes = slices.Clone(in.Customers), r.mergeDayTypes(in.DayTypes, hasAmounts)
	if hasAmounts {
		in.DaySpread = r.DaySpread
	}
	noDemand := options.noDemand()
	var silent, disputed []string
	for i := range r.Customers {
		c, fitted := &in.Customers[i], &r.Customers[i]
		seen := len(l.accounts[i].orders) > 0
		if !seen {
			silent = append(silent, strconv.Quote(c.ID))
		}
		if !seen && options.Smoothing == nil && c.Probability < 1 {
			fitted.Probability, fitted.Probabilities = c.Probability, nil
		}
		c.Probability, c.Probabilities = fitted.Probability, fitted.Probabilities
		if fitted.Demand == 0 {
			continue
		}
		c.DemandSpread = fitted.DemandSpread
		switch {
		case noDemand(c):
			c.Demand = fitted.Demand
		case seen && disagree(c.Demand, fitted.Demand):
			disputed = append(disputed, fmt.Sprintf("%s (%v against %v)", strconv.Quote(c.ID), c.Demand, fitted.Demand))
		}
	}
	for i := range r.Weekdays {
		r.Weekdays[i].Fitted.Stops = r.fitted(r.Weekdays[i].ID).Stops
	}
	if options.Smoothing != nil {
		r.warn("never in the history, so the smoothing alone sets the probability", silent)
	} else {
		r.warn("never in the history, so taken to order rarely, unless the instance gives a probability", silent)
	}
	r.warn("in the history but not among the customers", quoted(l.strangers))
	r.warn("the demand given wins, but the history's mean order disagrees; leave it empty to use the history's", disputed)
}

// mergeDayTypes returns the fitted types, and warns of those given that they displace.
// With no amounts to fit it to, a weekday keeps the factor that it was given.
func (r *Result) mergeDayTypes(given []model.DayType, hasAmounts bool) []model.DayType {
	types := slices.Clone(r.DayTypes)
	var lost, disputed []string
	for _, g := range given {
		i := slices.IndexFunc(types, func(t model.DayType) bool { return strings.EqualFold(t.ID, g.ID) })
		switch {
		case i < 0:
			lost = append(lost, strconv.Quote(g.ID))
		case g.DemandFactor == 0:
		case !hasAmounts:
			types[i].DemandFactor = g.DemandFactor
		case disagree(g.DemandFactor, types[i].DemandFactor):
			disputed = append(disputed, fmt.Sprintf("%q (%v becomes %v)", g.ID, g.DemandFactor, types[i].DemandFactor))
		}
	}
	r.warn("day types that the fit does not have are dropped, with their factors and probabilities", lost)
	r.warn("the history's demand_factor replaces the one given", disputed)
	return types
}

func disagree(a, b float64) bool { return a > disagreement*b || b > disagreement*a }

// fewestDays is the shortest history, about four weeks, from which a risk can be judged.
const fewestDays = 20

func (r *Result) warnOfChanges(l *ledger, options Options) {
	var joined, left []string
	for _, c := range r.Customers {
		if c.Left != "" {
			left = append(left, fmt.Sprintf("%s (last order %s)", strconv.Quote(c.ID), c.Left))
		} else if c.Joined != "" {
			joined = append(joined, fmt.Sprintf("%s (%s)", strconv.Quote(c.ID), c.Joined))
		}
	}
	r.warn("new customers, counted from their first order", joined)
	r.warn("seem to have left, and are no longer counted on", left)
	hasAmounts := slices.ContainsFunc(l.accounts, func(a account) bool { return slices.ContainsFunc(a.orders, entry.known) })
	switch {
	case !hasAmounts:
	case options.Smoothing != nil:
		r.Warnings = append(r.Warnings, "with smoothing, the history's quantities and weekdays are not used; leave it out to fit them")
	case len(l.dates) < fewestDays:
		r.Warnings = append(r.Warnings, fmt.Sprintf("a history of %d days says little about heavy ones; a stated risk needs %d days at the least", len(l.dates), fewestDays))
	}
}

func (r *Result) warn(what string, items []string) {
	if len(items) > 0 {
		r.Warnings = append(r.Warnings, what+": "+firstFew(items))
	}
}

func firstFew(items []string) string {
	const shown = 10
	list := strings.Join(items[:min(len(items), shown)], ", ")
	if len(items) > shown {
		list += fmt.Sprintf(", and %d more", len(items)-shown)
	}
	return list
}

func quoted(ids []string) []string {
	all := make([]string, len(ids))
	for i, id := range ids {
		all[i] = strconv.Quote(id)
	}
	return all
}
