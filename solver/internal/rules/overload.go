package rules

import (
	"context"
	"math"

	"priori/internal/numeric/overload"
	"priori/internal/numeric/tolerance"
	"priori/solver/internal/graph"
)

// overloadRisk lets a route carry more than the capacity at a stated risk.
type overloadRisk struct {
	g *graph.Graph
	// Both limits include their tolerance.
	capacity, risk float64
	// relaxation holds the mean demands to what any feasible route keeps.
	relaxation Knapsack
	// varies means that there are day types or spreads.
	varies bool

	// Unless it varies, cells and units put the capacity and each customer's demand
	// on a grid of whole numbers, with demands rounded up.
	cells int
	units []int

	// If it varies, orders has the cumulants of each customer's order, by type of day.
	orders [][]overload.Cumulants
	// most is each customer's largest order, which is infinite if there is a spread.
	most   []float64
	audits audits
}

func newOverloadRisk(g *graph.Graph) *overloadRisk {
	in, demands := g.Problem.Instance, demandKnapsack(g)
	if in.Fleet.OverloadRisk == 0 || !demands.Binds() {
		return nil
	}
	r := &overloadRisk{g: g, capacity: demands.Capacity, risk: tolerance.Limit(in.Fleet.OverloadRisk), varies: len(g.Problem.DayTypes()) > 1}
	total := 0.0
	for c, customer := range g.Customers {
		r.describeOrder(customer.Index, demands.Sizes[c])
		total += r.most[c]
	}
	if total <= r.capacity {
		return nil
	}
	r.relaxation.Capacity = r.mostMeanLoad()
	if !r.varies {
		r.units, r.cells = demands.Grid(maxCells, RoundUp)
	}
	return r
}

// describeOrder adds the next customer, given its index in the instance and its mean order on the heaviest day.
func (r *overloadRisk) describeOrder(index int, most float64) {
	problem := r.g.Problem
	given, mean := &problem.Instance.Customers[index], 0.0
	orders := make([]overload.Cumulants, len(problem.DayTypes()))
	for t, dayType := range problem.DayTypes() {
		orders[t] = overload.Amount{Mean: given.Demand * dayType.DemandFactor, Spread: given.DemandSpread}.Cumulants(problem.Probability(index, t))
		mean += dayType.Share * orders[t].Mean
	}
	if most > 0 && given.DemandSpread+problem.Instance.DaySpread > 0 {
		most, r.varies = math.Inf(1), true
	}
	r.orders, r.most, r.relaxation.Sizes = append(r.orders, orders), append(r.most, most), append(r.relaxation.Sizes, mean)
}

// mostMeanLoad bounds the mean load μ of a feasible route, in two ways.
//
// On one type of day, a route's variance is at most dispersion·μ + s²·μ², with s
// the day's spread, and its risk at most the limit over the type's share.
// Over all days the means differ too, by no more than any one customer's do.
func (r *overloadRisk) mostMeanLoad() float64 {
	spread := r.g.Problem.Instance.DaySpread
	growth := 1 + spread*spread
	byType, mostDispersion, unevenness := 0.0, 0.0, 1.0
	for t, dayType := range r.g.Problem.DayTypes() {
		dispersion := 0.0
		for c, orders := range r.orders {
			if order := orders[t]; order.Mean > 0 {
				dispersion, unevenness = max(dispersion, growth*order.Variance/order.Mean), max(unevenness, order.Mean/r.relaxation.Sizes[c])
			}
		}
		byType += dayType.Share * cantelli(r.capacity, r.risk/dayType.Share, dispersion, growth-1)
		mostDispersion = max(mostDispersion, dispersion)
	}
	most := min(byType, cantelli(r.capacity, r.risk, mostDispersion, growth*unevenness-1))
	if r.varies {
		// The model's risk is then worked out on a grid, and may be a shade below the true one.
		const gridMargin = 1.01
		most *= gridMargin
	}
	return most
}

// cantelli returns the largest mean μ of a load that is within a capacity Q at this risk,
// if σ² ≤ a·μ + b·μ². By Cantelli's inequality, (μ − Q)² ≤ σ²·risk/(1 − risk).
func cantelli(capacity, risk, a, b float64) float64 {
	odds := risk / (1 - risk)
	if risk >= 1 || odds*b >= 1 {
		return math.Inf(1)
	}
	k := odds * a
	return (capacity + k/2 + math.Sqrt(k*capacity+k*k/4+odds*b*capacity*capacity)) / (1 - odds*b)
}

// modelRisk asks the model for the risk of some customers.
func (r *overloadRisk) modelRisk(customers []int) (low, high float64) {
	nodes := make([]int, len(customers))
	for i, c := range customers {
		nodes[i] = r.g.Customers[c].First
	}
	return r.g.Tour(nodes).OverloadRisk(context.Background())
}

func (r *overloadRisk) check(customers []int) Verdict {
	most := 0.0
	for _, c := range customers {
		most += r.most[c]
	}
	if most <= r.capacity {
		return Kept
	}
	low, high := r.modelRisk(customers)
	return verdictOn(low, high, r.risk)
}

// violation turns the risk over its limit into something like a load. The risk
// levels off at 1, so the mean load takes over from there.
func (r *overloadRisk) violation(mean, risk float64) float64 {
	if risk <= r.risk {
		return 0
	}
	return (risk-r.risk+riskStep)*r.capacity/2 + over(mean, r.capacity)
}

func (r *overloadRisk) newTracker() loadTracker {
	if r.varies {
		return &cumulantTracker{overloadRisk: r, sums: make([]overload.Cumulants, len(r.g.Problem.DayTypes())), calibration: uncalibrated}
	}
	return &distributionTracker{overloadRisk: r, within: make([]float64, r.cells+1), stale: true}
}
