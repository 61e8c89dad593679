package history

import (
	"slices"
	"strings"

	"priori/internal/base/message"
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
	in.FittedDemands = slices.Clone(in.FittedDemands)
	var silent []string
	var disputed message.List
	for i := range r.Customers {
		c, fitted := &in.Customers[i], &r.Customers[i]
		seen := len(l.accounts[i].orders) > 0
		if !seen {
			silent = append(silent, c.ID)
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
			c.Demand, in.FittedDemands = fitted.Demand, append(in.FittedDemands, c.ID)
		case seen && disagree(c.Demand, fitted.Demand):
			disputed = append(disputed, message.New("demand_against_history", "{customer:q} ({given} against {fitted})", c.ID, c.Demand, fitted.Demand))
		}
	}
	slices.Sort(in.FittedDemands)
	in.FittedDemands = slices.Compact(in.FittedDemands)
	for i := range r.Weekdays {
		r.Weekdays[i].Fitted.Stops = r.fitted(r.Weekdays[i].ID).Stops
	}
	switch {
	case silent == nil:
	case options.Smoothing != nil:
		r.warn("customers_only_smoothed", "never in the history, so the smoothing alone sets the probability: {customers}", firstFew(silent))
	default:
		r.warn("customers_not_in_history", "never in the history, so taken to order rarely, unless the instance gives a probability: {customers}", firstFew(silent))
	}
	if l.unknown != nil {
		r.warn("history_has_unknown_customers", "in the history but not among the customers: {customers}", firstFew(l.unknown))
	}
	if disputed != nil {
		r.warn("demands_disagree_with_history", "the demand given wins, but the history's mean order disagrees; leave it empty to use the history's: {customers}", firstEntries(disputed))
	}
}

// mergeDayTypes returns the fitted types, and warns of those given that they displace.
// With no amounts to fit it to, a weekday keeps the factor that it was given.
func (r *Result) mergeDayTypes(given []model.DayType, hasAmounts bool) []model.DayType {
	types := slices.Clone(r.DayTypes)
	var lost []string
	var disputed message.List
	for _, g := range given {
		i := slices.IndexFunc(types, func(t model.DayType) bool { return strings.EqualFold(t.ID, g.ID) })
		switch {
		case i < 0:
			lost = append(lost, g.ID)
		case g.DemandFactor == 0:
		case !hasAmounts:
			types[i].DemandFactor = g.DemandFactor
		case disagree(g.DemandFactor, types[i].DemandFactor):
			disputed = append(disputed, message.New("factor_against_history", "{day_type:q} ({given} becomes {fitted})", g.ID, g.DemandFactor, types[i].DemandFactor))
		}
	}
	if lost != nil {
		r.warn("day_types_dropped", "day types that the fit does not have are dropped, with their factors and probabilities: {day_types}", firstFew(lost))
	}
	if disputed != nil {
		r.warn("demand_factors_replaced", "the history's demand_factor replaces the one given: {day_types}", firstEntries(disputed))
	}
	return types
}

func disagree(a, b float64) bool { return a > disagreement*b || b > disagreement*a }
