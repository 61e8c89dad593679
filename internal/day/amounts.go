package day

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"priori/model"
)

// MedianCustomer returns the customer in the middle by some measure. The instance must have one.
func MedianCustomer(in *model.Instance, of func(*model.Customer) float64) *model.Customer {
	sorted := make([]*model.Customer, len(in.Customers))
	for i := range sorted {
		sorted[i] = &in.Customers[i]
	}
	slices.SortStableFunc(sorted, func(a, b *model.Customer) int { return cmp.Compare(of(a), of(b)) })
	return sorted[len(sorted)/2]
}

// TypicalCustomer is what is assumed of someone new: the medians of the instance's customers.
func TypicalCustomer(in *model.Instance) model.Customer {
	if len(in.Customers) == 0 {
		return model.Customer{Demand: 1}
	}
	return model.Customer{
		Demand:      MedianCustomer(in, func(c *model.Customer) float64 { return c.Demand }).Demand,
		ServiceTime: MedianCustomer(in, func(c *model.Customer) float64 { return c.ServiceTime }).ServiceTime,
	}
}

// estimated reports whether the stop's demand includes the customer's usual one.
func (s *stopOrder) estimated() bool { return s.withUsual || s.Demand == nil }

// pickupKey stands for the pickup among the kinds of load, none of which can have such a name in JSON.
const pickupKey = "\xffpickup"

// cover notes, for the pickup and each kind of load that an order states, how much of the stop's demand that amount goes with.
// An order with no demand of its own speaks for all the demand that the others state.
func (s *stopOrder) cover(o *Order) {
	note := func(kind string) {
		if s.covered == nil {
			s.covered = map[string]float64{}
		}
		s.covered[kind] += *cmp.Or(o.Demand, new(math.Inf(1)))
	}
	if o.Pickup != nil {
		note(pickupKey)
	}
	for kind := range o.Loads {
		note(kind)
	}
}

// customer returns the usual customer as it is at this stop, on a day with this demand factor.
// The usual order, if there is one, comes on top of those that state amounts.
func (s *stopOrder) customer(usual model.Customer, factor float64, hasDemands bool) model.Customer {
	c := usual
	c.Probability, c.Probabilities, c.DemandSpread = 1, nil, 0
	stated := *cmp.Or(s.Demand, new(0.0))
	if c.Demand = stated; s.estimated() {
		c.Demand += factor * usual.Demand
	}

	// timesUsual returns the multiple of the usual pickup or load that the orders which do not state it bring.
	// That is in step with their demand, if the usual demand is a measure for it.
	timesUsual := func(kind string) (times float64) {
		covered, isStated := s.covered[kind]
		measured := usual.Demand > 0 && hasDemands
		if measured {
			times = max(0, stated-covered) / usual.Demand
		}
		if s.withUsual || !isStated && (s.Demand == nil || !measured) {
			times += factor
		}
		return times
	}
	c.Pickup, c.Loads = *cmp.Or(s.Pickup, new(0.0))+timesUsual(pickupKey)*usual.Pickup, maps.Clone(s.Loads)
	for kind, amount := range usual.Loads {
		if c.Loads == nil {
			c.Loads = make(map[string]float64, len(usual.Loads))
		}
		c.Loads[kind] += timesUsual(kind) * amount
	}

	if s.Window != nil || s.Windows != nil {
		c.Window, c.Windows = s.Window, s.Windows
	}
	if s.Location != "" {
		c.Locations = []string{s.Location}
	}
	if s.skills != nil {
		c.Skills = slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.skills...))))
	}
	c.ServiceTime = *cmp.Or(s.ServiceTime, &usual.ServiceTime)
	return c
}
