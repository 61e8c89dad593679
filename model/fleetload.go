package model

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"priori/internal/base/message"
	"priori/internal/base/numeric/overload"
	"priori/internal/base/numeric/tolerance"
)

// tooHeavy says why a vehicle cannot carry a customer's order even by itself, if it cannot.
func (p *Problem) tooHeavy(customer int, v *Vehicle) message.Message {
	c, limit := &p.Instance.Customers[customer], p.Instance.Fleet.OverloadRisk
	fullest := c.Pickup / v.Limits[0]
	for kind, amount := range p.Amounts(customer) {
		if l := p.loadOf(customer, kind); limit == 0 && l.heavy > v.Limits[kind] {
			return message.New("order_over_capacity", "demand {load} of customer {customer:q} is over {limit}", p.atPeak(l), c.ID, v.capacityOf(kind))
		}
		fullest += amount / v.Limits[kind]
	}
	if l := p.loadOf(customer, p.pickupKind()); limit == 0 && l.heavy > v.Limits[0] {
		return message.New("pickup_over_capacity", "pickup {load} of customer {customer:q} is over {limit}", p.atPeak(l), c.ID, v.capacityOf(0))
	}
	// Markov's inequality clears nearly everyone with no work. Very many risks would take seconds, and the search finds the same.
	tooMany := len(p.dayTypes) > 1 && len(p.dayTypes)*len(p.Instance.Customers) > 10*mostForQuadraticChecks
	if limit == 0 || tooMany || p.MeanProbability(customer)*fullest*p.peak <= limit {
		return none
	}
	if risk := v.Tour([]Visit{{Customer: customer}}).linearRisks(context.Background()).low; risk > tolerance.Limit(limit) {
		return message.New("order_often_over_capacity", "demand {demand} of customer {customer:q} is by itself over {limit} on {risk} of days, and overload_risk is {overload_risk}", c.Demand, c.ID, v.capacityOf(0), percent(risk), limit)
	}
	return none
}

// checkTotals names each kind of load of which the whole fleet cannot carry what must be served.
func (p *Problem) checkTotals(faults *Faults) {
	at, fleet := "/fleet", p.largestFleet()
	if len(p.Instance.VehicleTypes) > 0 {
		at = "/vehicle_types"
	}
	for kind := range p.pickupKind() + 1 {
		total, capacity := load{}, 0.0
		for c := range p.Instance.Customers {
			if !p.optional(c) {
				total = total.plus(p.loadOf(c, kind))
			}
		}
		limits := make([]float64, len(fleet))
		for i, v := range fleet {
			limits[i] = v.limitOn(kind)
		}
		// With fewer drivers than vehicles, the largest go out.
		slices.Sort(limits)
		routes := min(len(limits), cmp.Or(p.Instance.Fleet.Drivers, len(limits)))
		for _, limit := range limits[len(limits)-routes:] {
			capacity += limit
		}
		if routes >= len(p.Instance.Customers) || total.heavy <= capacity {
			continue
		}
		what, room := p.kindName(kind), figure(capacity)
		if len(p.vehicles) == 1 && (kind == 0 || kind == p.pickupKind()) {
			room.Text += fmt.Sprintf(" (%d × %v)", routes, p.vehicles[0].Capacity)
		}
		if limit := p.Instance.Fleet.OverloadRisk; limit == 0 {
			faults.add(at, "fleet_too_small", "the total {kind} of {load} is over the fleet's capacity of {capacity}{hint}; partial=true would serve as many as fit", what, p.atPeak(total), room, p.overbookingHint(fleet))
		} else if chance, allowed := p.fleetRisk(kind, routes, capacity); chance > allowed+1e-8 {
			faults.add(at, "fleet_too_often_overloaded", "the total {kind}, {load} with everyone present, is over the fleet's capacity of {capacity} on at least {risk} of days; an overload_risk of {overload_risk} per route allows {allowed}",
				what, figure(total.mean), room, percent(chance), limit, percent(allowed))
		}
	}
}

// checkSkilledTotals is checkTotals for the customers who need a skill that only some types have.
func (p *Problem) checkSkilledTotals(faults *Faults) {
	if p.Instance.Fleet.OverloadRisk > 0 {
		return
	}
	needing, having := map[string][]int{}, map[string][]*Vehicle{}
	for i, c := range p.Instance.Customers {
		for _, skill := range distinct(c.Skills) {
			if !p.optional(i) {
				needing[skill] = append(needing[skill], i)
			}
		}
	}
	for _, v := range p.vehicles {
		for _, skill := range distinct(v.Skills) {
			having[skill] = append(having[skill], v)
		}
	}
	for _, skill := range slices.Sorted(maps.Keys(having)) {
		customers, types := needing[skill], having[skill]
		if len(customers) < 2 || len(types) == len(p.vehicles) || slices.ContainsFunc(types, func(v *Vehicle) bool { return v.Count == 0 }) {
			continue
		}
		for kind := range p.pickupKind() + 1 {
			total, capacity, count := load{}, 0.0, 0
			for _, c := range customers {
				total = total.plus(p.loadOf(c, kind))
			}
			for _, v := range types {
				capacity, count = capacity+float64(v.Count)*v.limitOn(kind), count+v.Count
			}
			if total.heavy > capacity {
				faults.add("/vehicle_types", "skilled_fleet_too_small", "the customers who need the skill {skill:q} have a total {kind} of {load}, over the capacity of {capacity} of the vehicles that have it ({vehicles} in all); partial=true would serve as many as fit",
					skill, p.kindName(kind), p.atPeak(total), figure(capacity), count)
			}
		}
	}
}

func distinct(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

func (p *Problem) kindName(kind int) message.Shown {
	switch kind {
	case 0:
		return message.As("demand", "demand")
	case p.pickupKind():
		return message.As("pickup", "pickup")
	}
	return message.As(p.kinds[kind-1], strconv.Quote(p.kinds[kind-1]))
}

// limitOn returns the limit on a kind of load, or on the pickups.
func (v *Vehicle) limitOn(kind int) float64 {
	if kind == v.p.pickupKind() {
		return v.Limits[0]
	}
	return v.Limits[kind]
}

// largestFleet lists each vehicle that a plan could use.
func (p *Problem) largestFleet() []*Vehicle {
	var all []*Vehicle
	for _, v := range p.vehicles {
		most := len(p.Instance.Customers)
		all = append(all, slices.Repeat([]*Vehicle{v}, min(cmp.Or(v.Count, most), cmp.Or(p.Instance.Fleet.Drivers, most), most))...)
		if len(all) >= most && p.Instance.Fleet.Drivers == 0 {
			break // There is a vehicle for each customer.
		}
	}
	return all
}

// fleetRisk bounds from below the chance that the whole fleet is over its
// capacity, when some route must be; and from above the chance that the routes' risks allow.
func (p *Problem) fleetRisk(kind, routes int, capacity float64) (chance, allowed float64) {
	limit, amounts := p.Instance.Fleet.OverloadRisk, p.ordersOf(kind).Amounts
	allowed = float64(routes) * limit
	if len(p.dayTypes) == 1 && p.Instance.DaySpread == 0 {
		allowed = 1 - math.Pow(1-limit, float64(routes)) // The routes are independent.
	}
	fixed := p.Instance.DaySpread == 0 && !slices.ContainsFunc(amounts, func(a overload.Amount) bool { return a.Spread > 0 })
	for _, t := range p.orders.Types {
		var sum overload.Cumulants
		var orders []overload.Order
		for c, amount := range amounts {
			if !p.optional(c) {
				sum, orders = sum.Plus(amount.Cumulants(t.Probabilities[c]), 1), append(orders, overload.Order{Demand: amount.Mean, Probability: t.Probabilities[c]})
			}
		}
		least := sum.Times(p.Instance.DaySpread).LeastTail(capacity / t.Factor)
		if fixed && len(orders)*len(p.dayTypes) <= mostForQuadraticChecks {
			least, _ = overload.Chance(orders, capacity/t.Factor)
		}
		chance += t.Share * least
	}
	return chance, allowed
}

// overbookingHint names a risk at which these vehicles would carry the loads, if a usual one does.
func (p *Problem) overbookingHint(fleet []*Vehicle) message.Message {
	customers := len(p.Instance.Customers)
	if customers*len(p.dayTypes) > mostForQuadraticChecks || p.Instance.Fleet.Drivers > 0 {
		return none
	}
	// Largest first, each customer joins the vehicle that is least full on a mean day.
	means, order := make([]float64, customers), make([]int, customers)
	for c := range order {
		means[c], order[c] = p.MeanProbability(c)*p.Amounts(c)[0], c
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(means[b], means[a]) })
	fullness, groups := make([]float64, len(fleet)), make([][]Visit, len(fleet))
	for _, c := range slices.DeleteFunc(order, p.optional) {
		v := slices.Index(fullness, slices.Min(fullness))
		fullness[v], groups[v] = fullness[v]+means[c]/cmp.Or(fleet[v].Capacity, 1), append(groups[v], Visit{Customer: c})
	}
	worst := 0.0
	for v, group := range groups {
		_, risk := fleet[v].Tour(group).OverloadRisk(context.Background())
		worst = max(worst, risk)
	}
	for _, risk := range []float64{0.05, 0.1, 0.2} {
		if worst <= risk {
			return message.New("would_fit_if_overbooked", " with everyone present; but they seldom all order on one day, and the loads would fit at an overload_risk of {overload_risk}", risk)
		}
	}
	return none
}
