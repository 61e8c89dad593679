package day

import (
	"cmp"
	"maps"
	"slices"

	"priori/model"
)

// typicalCustomer is what is assumed of someone new: the medians of the instance's customers.
func typicalCustomer(in *model.Instance) model.Customer {
	median := func(of func(*model.Customer) float64) float64 {
		values := make([]float64, len(in.Customers))
		for i := range values {
			values[i] = of(&in.Customers[i])
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	if len(in.Customers) == 0 {
		return model.Customer{Demand: 1}
	}
	return model.Customer{
		Demand:      median(func(c *model.Customer) float64 { return c.Demand }),
		ServiceTime: median(func(c *model.Customer) float64 { return c.ServiceTime }),
	}
}

// estimated reports whether the stop's demand includes the customer's usual one.
func (s *stopOrder) estimated() bool { return s.withUsual || s.Demand == nil }

// customer returns the usual customer as it is at this stop, on a day with this demand factor.
// The usual order, if there is one, comes on top of those that state amounts.
func (s *stopOrder) customer(usual model.Customer, factor float64, hasDemands bool) model.Customer {
	c := usual
	c.Probability, c.Probabilities, c.DemandSpread = 1, nil, 0
	stated, usualShare := *cmp.Or(s.Demand, new(0.0)), 0.0
	if s.estimated() {
		usualShare = factor
	}
	c.Demand = stated + usualShare*usual.Demand

	// A pickup or a load that no order states is in step with the demand, if the usual demand is a measure for it.
	proportion := factor
	if usual.Demand > 0 && hasDemands {
		proportion = c.Demand / usual.Demand
	}
	c.Pickup, c.Loads = proportion*usual.Pickup, addLoads(nil, usual.Loads, proportion)
	if !s.withUsual {
		usualShare = 0
	}
	if s.Pickup != nil {
		c.Pickup = *s.Pickup + usualShare*usual.Pickup
	}
	for kind, amount := range s.Loads {
		if c.Loads == nil {
			c.Loads = map[string]float64{}
		}
		c.Loads[kind] = amount + usualShare*usual.Loads[kind]
	}

	if s.Window != nil || s.Windows != nil {
		c.Window, c.Windows = s.Window, s.Windows
	}
	if s.Location != "" {
		c.Locations = []string{s.Location}
	}
	if s.Skills != nil {
		c.Skills = s.Skills
	}
	c.ServiceTime = *cmp.Or(s.ServiceTime, &usual.ServiceTime)
	return c
}

// addLoads returns some loads plus a multiple of others, or nil if there are none. It changes neither.
func addLoads(loads, others map[string]float64, times float64) map[string]float64 {
	if len(others) == 0 {
		return loads
	}
	sum := make(map[string]float64, len(others))
	maps.Copy(sum, loads)
	for kind, amount := range others {
		sum[kind] += times * amount
	}
	return sum
}
