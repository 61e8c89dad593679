package day

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"priori/model"
)

// stopOrder is those of a customer's orders that one stop serves, added up.
type stopOrder struct {
	// Order has the amounts that they state, the windows that they share, and their place.
	Order
	// indices are theirs in the request.
	indices []int
	// number counts the customer's stops, from 1.
	number int
	// withUsual means that one of them states no amount, and so stands for the usual order.
	withUsual bool
	// skills are those of each order that gives any, and covered is as in [stopOrder.cover].
	skills  [][]string
	covered map[string]float64
	// usual is the instance's customer, or nil for someone new.
	usual *model.Customer
}

// readOrders checks a request's orders, and adds each to one of its customer's stops that can serve it.
// That of the customer's order before comes first, since a further line of an order need not repeat its window or place.
func (r *Dispatcher) readOrders(orders []Order, f *faults) []stopOrder {
	stops, stopsOf := make([]stopOrder, 0, len(orders)), make(map[string][]int, len(orders))
	latest := make(map[string]int, len(orders)) // an index into stopsOf
	for i, order := range orders {
		if strings.TrimSpace(order.Customer) == "" {
			f.add(pointerTo(i, "/customer"), "order_without_customer", "an order needs a customer")
			continue
		}
		order.Customer, order.Location = r.customers.Usual(order.Customer), r.locations.Usual(order.Location)
		order.check(r.p, i, f)
		own := stopsOf[order.Customer]
		canServe := func(s int) bool { return stops[s].canServe(&order) }
		k := latest[order.Customer]
		if own == nil || !canServe(own[k]) {
			// Looking at its last stops only keeps this linear, where a customer has thousands of places.
			const lookBack = 100
			first := max(0, len(own)-lookBack)
			if k = slices.IndexFunc(own[first:], canServe); k >= 0 {
				k += first
			}
		}
		if k >= 0 {
			latest[order.Customer] = k
			stops[own[k]].add(order, i)
			continue
		}
		latest[order.Customer] = len(own)
		stop := stopOrder{Order: Order{Customer: order.Customer}, number: len(own) + 1}
		stop.add(order, i)
		if c, known := r.p.Customer(order.Customer); known {
			stop.usual = &r.p.Instance.Customers[c]
		}
		stopsOf[order.Customer], stops = append(own, len(stops)), append(stops, stop)
	}
	checkNewCustomers(r.p, stops, f)
	return stops
}

func pointerTo(order int, field string) string { return fmt.Sprint("/orders/", order, field) }

// check finds the faults that adding orders up would hide. The day's problem is checked for the rest.
func (o *Order) check(p *model.Problem, index int, f *faults) {
	amount := func(name string, value *float64) {
		if value != nil && !(*value >= 0) {
			f.add(pointerTo(index, "/"+name), "negative_order", "{field} {value} of customer {customer:.80q} is below zero", name, *value, o.Customer)
		}
	}
	amount("demand", o.Demand)
	amount("pickup", o.Pickup)
	amount("service_time", o.ServiceTime)
	for _, kind := range slices.Sorted(maps.Keys(o.Loads)) {
		amount("loads", new(o.Loads[kind]))
	}
	if _, known := p.Location(o.Location); !known && o.Location != "" {
		f.add(pointerTo(index, "/location"), "order_at_unknown_location", "{location:.80q} is not among the locations", o.Location)
	}
}

// canServe reports whether another order fits the stop: it is at no other place, and their windows meet.
func (s *stopOrder) canServe(o *Order) bool {
	// An order with faulty windows stays by itself, so that the day's problem refuses it.
	if s.elsewhereThan(o) || s.hasFaultyWindows() || o.hasFaultyWindows() {
		return false
	}
	if s.windows() == nil || o.windows() == nil {
		return true
	}
	shared := sharedWindows(s.windows(), o.windows())
	return len(shared) > 0 && len(shared) <= mostWindows
}

// mostWindows is the model's limit for one customer.
const mostWindows = 16

func (o *Order) hasFaultyWindows() bool {
	return o.Window != nil && len(o.Windows) > 0 || len(o.Windows) > mostWindows || slices.ContainsFunc(o.windows(), func(w model.Window) bool { return !(w[0] <= w[1]) })
}

// add takes in an order. Amounts add up, and the longest service time holds.
func (s *stopOrder) add(o Order, index int) {
	both := func(a, b *float64, join func(a, b float64) float64) *float64 {
		if a == nil || b == nil {
			return cmp.Or(a, b)
		}
		return new(join(*a, *b))
	}
	plus := func(a, b float64) float64 { return a + b }
	s.indices, s.withUsual = append(s.indices, index), s.withUsual || !o.hasAmounts()
	s.Demand, s.Pickup = both(s.Demand, o.Demand, plus), both(s.Pickup, o.Pickup, plus)
	for kind, amount := range o.Loads {
		if s.Loads == nil {
			s.Loads = map[string]float64{}
		}
		s.Loads[kind] += amount
	}
	s.ServiceTime = both(s.ServiceTime, o.ServiceTime, math.Max)
	if o.Skills != nil {
		s.skills = append(s.skills, o.Skills)
	}
	s.cover(&o)
	s.takePlace(&o)
	if s.windows() == nil {
		s.Window, s.Windows = cmp.Or(o.Window, s.Window), firstGiven(o.Windows, s.Windows)
	} else if o.windows() != nil {
		s.Window, s.Windows = nil, sharedWindows(s.windows(), o.windows())
	}
}

// firstGiven tells an empty list, which lifts a customer's own windows for today, from none.
func firstGiven(a, b []model.Window) []model.Window {
	if a != nil {
		return a
	}
	return b
}

func (o *Order) hasAmounts() bool { return o.Demand != nil || o.Pickup != nil || len(o.Loads) > 0 }

// windows returns those that the order gives, or nil.
func (o *Order) windows() []model.Window {
	switch {
	case o.Window != nil:
		return []model.Window{*o.Window}
	case len(o.Windows) > 0:
		return o.Windows
	}
	return nil
}

// sharedWindows returns the times that are in both lists, as windows that do not overlap.
func sharedWindows(these, those []model.Window) []model.Window {
	var shared, apart []model.Window
	for _, a := range these {
		for _, b := range those {
			if both := (model.Window{max(a[0], b[0]), min(a[1], b[1])}); both[0] <= both[1] {
				shared = append(shared, both)
			}
		}
	}
	slices.SortFunc(shared, func(a, b model.Window) int { return cmp.Compare(a[0], b[0]) })
	for _, w := range shared {
		if last := len(apart) - 1; last >= 0 && w[0] <= apart[last][1] {
			apart[last][1] = max(apart[last][1], w[1])
		} else {
			apart = append(apart, w)
		}
	}
	return apart
}

// withoutEmptyOrders leaves out the stops whose orders come to 0, and warns of them. A visit with no goods stays
// if that is what the customer usually gets, or if the order states how long it takes.
func (r *Dispatcher) withoutEmptyOrders(d *Day, stops []stopOrder) []stopOrder {
	var customers []string
	stops = slices.DeleteFunc(stops, func(s stopOrder) bool {
		usual := *cmp.Or(s.usual, &r.newcomer)
		if s.Demand == nil || *s.Demand > 0 || s.ServiceTime != nil || !hasGoods(usual) || hasGoods(s.customer(usual, d.Type.DemandFactor, r.hasDemands)) {
			return false
		}
		customers = append(customers, s.Customer)
		return true
	})
	if customers != nil {
		d.warn("empty_orders", "the orders of {customers:some} come to 0, and get no stop; for a visit with no goods, give a service_time", customers)
	}
	return stops
}

func hasGoods(c model.Customer) bool {
	return c.Demand > 0 || c.Pickup > 0 || slices.ContainsFunc(slices.Collect(maps.Values(c.Loads)), func(amount float64) bool { return amount > 0 })
}
