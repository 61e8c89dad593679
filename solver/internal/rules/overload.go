package rules

import (
	"context"
	"math"
	"slices"

	"priori/internal/base/numeric/overload"
	"priori/internal/base/numeric/tolerance"
	"priori/solver/internal/graph"
)

// overloadRisk lets a route carry more than the capacity at a stated risk.
type overloadRisk struct {
	g *graph.Graph
	// capacity and risk are the two limits, each with its tolerance.
	capacity, risk float64
	// relaxation is a limit on the sum of the mean demands, which every feasible route keeps.
	relaxation Knapsack
	// varies means that there are day types, spreads, several kinds of load or pickups.
	varies bool
	// estimated means that the search estimates the risk from cumulants. Otherwise it keeps the load's distribution on
	// a grid.
	estimated bool

	// cells is the capacity on that grid, and units has each customer's demand on it, rounded up.
	cells int
	units []int

	// orders has the cumulants of each customer's order: for each kind
	// of load in limits, by type of day. With hasPickups, the last kind is the pickups.
	orders     [][]overload.Cumulants
	limits     []float64
	hasPickups bool
	// largestShare has, by customer, the largest share of any limit that its order can take. It is infinite if the
	// amount has a spread.
	largestShare []float64
	// unit is the demand that fills one vehicle. It converts an excess risk into units of demand.
	unit       float64
	auditCache auditCache
}

// newOverloadRisk returns nil if one vehicle can always hold every order.
func newOverloadRisk(g *graph.Graph) *overloadRisk {
	demands := demandKnapsack(g)
	r := &overloadRisk{g: g, capacity: demands.Capacity, risk: tolerance.Limit(g.Problem.Instance.Fleet.OverloadRisk), limits: g.Vehicle.Limits, hasPickups: hasPickups(g)}
	if r.hasPickups {
		r.limits = append(slices.Clip(r.limits), r.capacity)
	}
	r.varies = len(g.Problem.DayTypes()) > 1 || len(r.limits) > 1
	total := 0.0
	for c, customer := range g.Customers {
		r.describeOrder(customer.Index)
		total += r.largestShare[c]
	}
	if total <= 1 {
		return nil
	}
	r.relaxation.Capacity, r.unit = r.maxMeanLoad(), r.capacity
	if !demands.Binds() {
		r.relaxation.Capacity, r.unit = math.Inf(1), totalDemand(g)
	}
	// For a long route the grid is slow to keep up to date, and the load is smooth enough to estimate.
	const longRoute = 20
	r.estimated = r.varies || r.capacity*float64(len(g.Customers)) > longRoute*r.relaxation.Total()
	if !r.estimated {
		r.units, r.cells = demands.Grid(maxCells, RoundUp)
	}
	return r
}

// describeOrder adds the next customer, given its index in the instance.
func (r *overloadRisk) describeOrder(index int) {
	problem := r.g.Problem
	given, amounts := &problem.Instance.Customers[index], problem.Amounts(index)
	if r.hasPickups {
		amounts = append(slices.Clip(amounts), given.Pickup)
	}
	var orders []overload.Cumulants
	mean, largestShare := 0.0, 0.0
	for kind, amount := range amounts {
		for t, dayType := range problem.DayTypes() {
			orders = append(orders, overload.Amount{Mean: amount * dayType.DemandFactor, Spread: given.DemandSpread}.Cumulants(problem.Probability(index, t)))
			largestShare = max(largestShare, amount*dayType.DemandFactor/r.limits[kind])
		}
	}
	for t, dayType := range problem.DayTypes() {
		mean += dayType.Share * orders[t].Mean
	}
	if largestShare > 0 && given.DemandSpread+problem.Instance.DaySpread > 0 {
		largestShare, r.varies = math.Inf(1), true
	}
	r.orders, r.largestShare, r.relaxation.Sizes = append(r.orders, orders), append(r.largestShare, largestShare), append(r.relaxation.Sizes, mean)
}

// maxMeanLoad bounds the mean load μ of a feasible route. It takes the lesser of two bounds by Cantelli's inequality.
//
// On one type of day, a route's variance is at most dispersion·μ + s²·μ², with s
// the day's spread, and its risk is at most the limit divided by that type's share of the days.
// Over all days together, the variance also includes how the mean differs between the types of day.
// That is no more, in proportion, than the mean of some one customer differs.
func (r *overloadRisk) maxMeanLoad() float64 {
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
	bound := min(byType, cantelli(r.capacity, r.risk, mostDispersion, growth*unevenness-1))
	if r.varies {
		// The model's risk is then worked out on a grid, and may be slightly below the true one.
		const gridMargin = 1.01
		bound *= gridMargin
	}
	return bound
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

func (r *overloadRisk) check(customers []int) Verdict {
	nodes, shares := make([]int, len(customers)), 0.0
	for i, c := range customers {
		nodes[i], shares = r.g.Customers[c].First, shares+r.largestShare[c]
	}
	if shares <= 1 {
		return Kept
	}
	if r.hasPickups {
		// With pickups the risk depends on the order of the stops, so only its least value can be checked here.
		least := r.g.Tour(nodes).LeastOverloadRisk(context.Background())
		return judgeRisk(least, least, r.risk)
	}
	low, high := r.g.Tour(nodes).OverloadRisk(context.Background())
	return judgeRisk(low, high, r.risk)
}

func (r *overloadRisk) checkPath(path []int) Verdict {
	last := len(path) - 1
	if last == 0 || path[last] != r.g.Terminal {
		return Kept
	}
	low, high := r.g.Tour(path[1:last]).OverloadRisk(context.Background())
	return judgeRisk(low, high, r.risk)
}

// violation converts a risk over its limit into units of demand. A risk cannot rise past 1, so the mean load over the
// capacity is added to tell a very full route from a full one.
func (r *overloadRisk) violation(mean, risk float64) float64 {
	if risk <= r.risk {
		return 0
	}
	return (risk-r.risk+riskExcessFloor)*r.unit/2 + over(mean, r.capacity)
}

func (r *overloadRisk) newTracker() loadTracker {
	if r.estimated {
		return &cumulantTracker{overloadRisk: r, sums: make([]overload.Cumulants, len(r.orders[0])), calibration: uncalibrated}
	}
	return &distributionTracker{overloadRisk: r, within: make([]float64, r.cells+1), stale: true}
}
