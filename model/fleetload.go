package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"priori/internal/numeric/overload"
	"priori/internal/numeric/tolerance"
)

// tooHeavy says why a vehicle cannot carry a customer's order even by itself, or returns "".
func (p *Problem) tooHeavy(customer int, v *Vehicle) string {
	c, limit := &p.Instance.Customers[customer], p.Instance.Fleet.OverloadRisk
	fullest := c.Pickup / v.Limits[0]
	for kind, amount := range p.Amounts(customer) {
		if limit == 0 && amount*p.peak > v.Limits[kind] {
			return fmt.Sprintf("demand %s of customer %q is over %s", p.atPeak(amount), c.ID, v.capacityOf(kind))
		}
		fullest += amount / v.Limits[kind]
	}
	if limit == 0 && c.Pickup*p.peak > v.Limits[0] {
		return fmt.Sprintf("pickup %s of customer %q is over %s", p.atPeak(c.Pickup), c.ID, v.capacityOf(0))
	}
	// Markov's inequality clears nearly everyone with no work. Very many risks would take seconds, and the search finds the same.
	tooMany := len(p.dayTypes) > 1 && len(p.dayTypes)*len(p.Instance.Customers) > 10*quickToCheck
	if limit == 0 || tooMany || p.MeanProbability(customer)*fullest*p.peak <= limit {
		return ""
	}
	if risk := v.Tour([]Visit{{Customer: customer}}).linearRisks(context.Background()).low; risk > tolerance.Limit(limit) {
		return fmt.Sprintf("demand %v of customer %q is by itself over %s on %s of days, and overload_risk is %v", c.Demand, c.ID, v.capacityOf(0), percent(risk), limit)
	}
	return ""
}

// checkTotals names each kind of load of which the whole fleet cannot carry what must be served.
func (p *Problem) checkTotals(faults *Faults) {
	at, fleet := "/fleet", p.largestFleet()
	if len(p.Instance.VehicleTypes) > 0 {
		at = "/vehicle_types"
	}
	for kind := range 1 + len(p.kinds) {
		total, capacity := 0.0, 0.0
		for c := range p.Instance.Customers {
			if !p.optional(c) {
				total += p.Amounts(c)[kind]
			}
		}
		limits := make([]float64, len(fleet))
		for i, v := range fleet {
			limits[i] = v.Limits[kind]
		}
		// With fewer drivers than vehicles, the largest go out.
		slices.Sort(limits)
		routes := min(len(limits), cmp.Or(p.Instance.Fleet.Drivers, len(limits)))
		for _, limit := range limits[len(limits)-routes:] {
			capacity += limit
		}
		if routes >= len(p.Instance.Customers) || total*p.peak <= capacity {
			continue
		}
		what, room := "demand", "the fleet's capacity of "+figure(capacity)
		if kind > 0 {
			what = strconv.Quote(p.kinds[kind-1])
		} else if len(p.vehicles) == 1 {
			room += fmt.Sprintf(" (%d × %v)", routes, p.vehicles[0].Capacity)
		}
		if limit := p.Instance.Fleet.OverloadRisk; limit == 0 {
			faults.add(at, "the total %s of %s is over %s%s; partial=true would serve as many as fit", what, p.atPeak(total), room, p.overbookingHint(fleet))
		} else if chance, allowed := p.fleetRisk(kind, routes, capacity); chance > allowed+1e-8 {
			faults.add(at, "the total %s, %s with everyone present, is over %s on at least %s of days; an overload_risk of %v per route allows %s",
				what, figure(total), room, percent(chance), limit, percent(allowed))
		}
	}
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
		if fixed && len(orders)*len(p.dayTypes) <= quickToCheck {
			least, _ = overload.Chance(orders, capacity/t.Factor)
		}
		chance += t.Share * least
	}
	return chance, allowed
}

// overbookingHint names a risk at which these vehicles would carry the loads, if a usual one does.
func (p *Problem) overbookingHint(fleet []*Vehicle) string {
	customers := len(p.Instance.Customers)
	if customers*len(p.dayTypes) > quickToCheck || p.Instance.Fleet.Drivers > 0 {
		return ""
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
			return fmt.Sprintf(" with everyone present; but they seldom all order on one day, and the loads would fit at an overload_risk of %v", risk)
		}
	}
	return ""
}
