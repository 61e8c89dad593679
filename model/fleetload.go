package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"priori/internal/numeric/overload"
	"priori/internal/numeric/tolerance"
)

// checkLoads names the demands that no vehicle can carry, and a total that the fleet cannot.
func (p *Problem) checkLoads(faults *Faults) {
	fleet := p.Instance.Fleet
	capacity, total := tolerance.Limit(fleet.Capacity), 0.0
	for i, c := range p.Instance.Customers {
		total += c.Demand
		at := fmt.Sprintf("/customers/%d/demand", i)
		if fleet.OverloadRisk == 0 && c.Demand*p.peak > capacity {
			faults.add(at, "demand %s of customer %q is over the capacity of %v", p.atPeak(c.Demand), c.ID, fleet.Capacity)
		}
		if risk := p.riskAlone(i); risk > tolerance.Limit(fleet.OverloadRisk) {
			faults.add(at, "demand %v of customer %q is by itself over the capacity of %v on %s of days, and overload_risk is %v",
				c.Demand, c.ID, fleet.Capacity, percent(risk), fleet.OverloadRisk)
		}
	}
	vehicles := float64(fleet.Vehicles)
	if vehicles == 0 || total*p.peak <= vehicles*capacity {
		return
	}
	room := fmt.Sprintf("the fleet's capacity of %s (%d × %v)", figure(vehicles*fleet.Capacity), fleet.Vehicles, fleet.Capacity)
	if fleet.OverloadRisk == 0 {
		faults.add("/fleet", "the total demand of %s is over %s%s", p.atPeak(total), room, p.overbookingHint())
	} else if chance, allowed := p.fleetRisk(); chance > allowed+1e-8 {
		faults.add("/fleet", "the total demand, %s with everyone present, is over %s on at least %s of days; an overload_risk of %v per route allows %s",
			figure(total), room, percent(chance), fleet.OverloadRisk, percent(allowed))
	}
}

// riskAlone bounds from below the overload risk of any route with a customer, if there is a limit on it.
func (p *Problem) riskAlone(customer int) float64 {
	limit := p.Instance.Fleet.OverloadRisk
	// So many risks would take seconds, and the search finds the same.
	if tooMany := len(p.dayTypes) > 1 && len(p.dayTypes)*len(p.Instance.Customers) > 10*quickToCheck; limit == 0 || tooMany {
		return 0
	}
	// Markov's inequality clears nearly everyone with no work.
	if p.MeanProbability(customer)*p.orders.Amounts[customer].Mean*p.peak <= limit*tolerance.Limit(p.Instance.Fleet.Capacity) {
		return 0
	}
	low, _ := p.overload.Risk(context.Background(), []int{customer})
	return low
}

// fleetRisk bounds from below the chance that the whole fleet is over its
// capacity, when some route must be; and from above the chance that the routes' risks allow.
func (p *Problem) fleetRisk() (chance, allowed float64) {
	fleet := p.Instance.Fleet
	vehicles := float64(fleet.Vehicles)
	capacity := vehicles * tolerance.Limit(fleet.Capacity)
	allowed = vehicles * fleet.OverloadRisk
	if len(p.dayTypes) == 1 && p.Instance.DaySpread == 0 {
		allowed = 1 - math.Pow(1-fleet.OverloadRisk, vehicles) // The routes are independent.
	}
	fixed := p.Instance.DaySpread == 0 && !slices.ContainsFunc(p.orders.Amounts, func(a overload.Amount) bool { return a.Spread > 0 })
	for _, t := range p.orders.Types {
		var sum overload.Cumulants
		orders := make([]overload.Order, len(p.orders.Amounts))
		for c, amount := range p.orders.Amounts {
			sum, orders[c] = sum.Plus(amount.Cumulants(t.Probabilities[c]), 1), overload.Order{Demand: amount.Mean, Probability: t.Probabilities[c]}
		}
		least := sum.Times(p.Instance.DaySpread).LeastTail(capacity / t.Factor)
		if fixed && len(orders)*len(p.dayTypes) <= quickToCheck {
			least, _ = overload.Chance(orders, capacity/t.Factor)
		}
		chance += t.Share * least
	}
	return chance, allowed
}

// overbookingHint names a risk at which the fleet would carry the loads, if a usual one does.
func (p *Problem) overbookingHint() string {
	customers, vehicles := len(p.Instance.Customers), p.Instance.Fleet.Vehicles
	if customers*len(p.dayTypes) > quickToCheck {
		return ""
	}
	// Largest first, each customer joins the vehicle with the least mean load so far.
	means, order := make([]float64, customers), make([]int, customers)
	for c := range order {
		means[c], order[c] = p.MeanProbability(c)*p.orders.Amounts[c].Mean, c
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(means[b], means[a]) })
	loads, groups := make([]float64, min(vehicles, customers)), make([][]int, min(vehicles, customers))
	for _, c := range order {
		v := slices.Index(loads, slices.Min(loads))
		loads[v], groups[v] = loads[v]+means[c], append(groups[v], c)
	}
	worst := 0.0
	for _, group := range groups {
		_, risk := p.overload.Risk(context.Background(), group)
		worst = max(worst, risk)
	}
	for _, risk := range []float64{0.05, 0.1, 0.2} {
		if worst <= risk {
			return fmt.Sprintf(" with everyone present; but they seldom all order on one day, and the loads would fit at an overload_risk of %v", risk)
		}
	}
	return ""
}
