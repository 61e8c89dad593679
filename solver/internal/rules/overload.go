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
	// Both limits include their tolerance.
	capacity, risk float64
	// relaxation holds the mean demands to what any feasible route keeps.
	relaxation Knapsack
	// varies means that there are day types, spreads, several kinds of load or pickups.
	varies bool
	// estimated means that a search follows the risk by its cumulants.
	estimated bool

	// Unless it is estimated, cells and units put the capacity and each customer's demand
	// on a grid of whole numbers, with demands rounded up.
	cells int
	units []int

	// orders has the cumulants of each customer's order: for each kind
	// of load in limits, by type of day. If it collects, the last kind is the pickups.
	orders   [][]overload.Cumulants
	limits   []float64
	collects bool
	// most is each customer's largest share of any limit. It is infinite if there is a spread.
	most []float64
	// unit is a vehicle's worth of demand.
	unit   float64
	audits audits
}

func newOverloadRisk(g *graph.Graph) *overloadRisk {
	demands := demandKnapsack(g)
	r := &overloadRisk{g: g, capacity: demands.Capacity, risk: tolerance.Limit(g.Problem.Instance.Fleet.OverloadRisk), limits: g.Vehicle.Limits, collects: collects(g)}
	if r.collects {
		r.limits = append(slices.Clip(r.limits), r.capacity)
	}
	r.varies = len(g.Problem.DayTypes()) > 1 || len(r.limits) > 1
	total := 0.0
	for c, customer := range g.Customers {
		r.describeOrder(customer.Index)
		total += r.most[c]
	}
	if total <= 1 {
		return nil
	}
	r.relaxation.Capacity, r.unit = r.mostMeanLoad(), r.capacity
	if !demands.Binds() {
		r.relaxation.Capacity, r.unit = math.Inf(1), totalDemand(g)
	}
	// The grid of a long route is slow to keep, and its load is smooth enough to estimate.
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
	if r.collects {
		amounts = append(slices.Clip(amounts), given.Pickup)
	}
	var orders []overload.Cumulants
	mean, most := 0.0, 0.0
	for kind, amount := range amounts {
		for t, dayType := range problem.DayTypes() {
			orders = append(orders, overload.Amount{Mean: amount * dayType.DemandFactor, Spread: given.DemandSpread}.Cumulants(problem.Probability(index, t)))
			most = max(most, amount*dayType.DemandFactor/r.limits[kind])
		}
	}
	for t, dayType := range problem.DayTypes() {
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

func (r *overloadRisk) check(customers []int) Verdict {
	nodes, most := make([]int, len(customers)), 0.0
	for i, c := range customers {
		nodes[i], most = r.g.Customers[c].First, most+r.most[c]
	}
	if most <= 1 {
		return Kept
	}
	if r.collects {
		// The rest depends on the order.
		least := r.g.Tour(nodes).LeastOverloadRisk(context.Background())
		return verdictOn(least, least, r.risk)
	}
	low, high := r.g.Tour(nodes).OverloadRisk(context.Background())
	return verdictOn(low, high, r.risk)
}

func (r *overloadRisk) checkPath(path []int) Verdict {
	last := len(path) - 1
	if last == 0 || path[last] != r.g.Terminal {
		return Kept
	}
	low, high := r.g.Tour(path[1:last]).OverloadRisk(context.Background())
	return verdictOn(low, high, r.risk)
}

// violation turns the risk over its limit into something like a load. The risk
// levels off at 1, so the mean load takes over from there.
func (r *overloadRisk) violation(mean, risk float64) float64 {
	if risk <= r.risk {
		return 0
	}
	return (risk-r.risk+riskStep)*r.unit/2 + over(mean, r.capacity)
}

func (r *overloadRisk) newTracker() loadTracker {
	if r.estimated {
		return &cumulantTracker{overloadRisk: r, sums: make([]overload.Cumulants, len(r.orders[0])), calibration: uncalibrated}
	}
	return &distributionTracker{overloadRisk: r, within: make([]float64, r.cells+1), stale: true}
}
