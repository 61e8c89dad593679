package levels

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/internal/base/numeric/overload"
	"priori/internal/base/numeric/tolerance"
	"priori/solver/internal/exact/simd"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// heaviestDay is the overload rule on the type of day with the highest mean load. If a route keeps the rule over
// all days, its risk on that type alone is at most the allowed risk divided by the type's share.
type heaviestDay struct {
	risk, daySpread float64
	// By customer:
	chances []float64
	amounts []overload.Amount
}

// newHeaviestDay returns nil unless there is overbooking, and the allowed risk limits the load on some single type
// of day.
func newHeaviestDay(net *network.Network) *heaviestDay {
	problem, in := net.Problem, net.Problem.Instance
	if in.Fleet.OverloadRisk == 0 || math.IsInf(net.Vehicle.Limits[0], 1) {
		return nil
	}
	var heaviest *heaviestDay
	most := 0.0
	for t, dayType := range problem.DayTypes() {
		day, load := &heaviestDay{risk: tolerance.Limit(in.Fleet.OverloadRisk) / dayType.Share, daySpread: in.DaySpread}, 0.0
		for _, c := range net.Customers {
			p, amount := problem.Probability(c.Index, t), overload.Amount{Mean: c.Demand * dayType.DemandFactor, Spread: in.Customers[c.Index].DemandSpread}
			day.chances, day.amounts, load = append(day.chances, p), append(day.amounts, amount), load+p*amount.Mean
		}
		if load > most && day.risk < 1 {
			heaviest, most = day, load
		}
	}
	return heaviest
}

// knapsack returns a linear approximation of the rule, which is used only to choose sizes. With a normal load, a
// full route has μ + z·σ at about the capacity. The approximation is the tangent to that curve, in μ and σ², at a
// route whose ratio of variance to mean is that of all the customers.
func (d *heaviestDay) knapsack(capacity float64) rules.Knapsack {
	var all overload.Cumulants
	for c, amount := range d.amounts {
		all = all.Plus(amount.Cumulants(d.chances[c]), 1)
	}
	z, ratio := max(0, math.Sqrt2*math.Erfcinv(2*d.risk)), all.Variance/all.Mean
	deviation := (math.Sqrt(z*z*ratio*ratio+4*ratio*capacity) - z*ratio) / 2
	k := rules.Knapsack{Capacity: capacity - z*deviation/2}
	for c, amount := range d.amounts {
		order := amount.Cumulants(d.chances[c])
		size := order.Mean
		if deviation > 0 {
			size += z / (2 * deviation) * order.Variance
		}
		k.Sizes = append(k.Sizes, size)
	}
	return k
}

// cells is the number of points on the grid of loads.
const cells = 1024

// capacityInLevels returns an upper bound, of at most limit, on the sum of the sizes on any route that keeps the
// risk.
//
// It solves an adaptive stochastic knapsack problem. A policy goes through the customers in a fixed order, and
// takes or passes each. It sees the amount of each that it takes before it decides on the next, and must take
// sizes that add up to k. Taking a fixed set is one such policy, so the best policy's chance that the load fits is
// at least that of any route of size k. fits[k][x] is that chance, given a load of x so far.
func (d *heaviestDay) capacityInLevels(ctx context.Context, capacity float64, sizes []int, limit int) int {
	// riskMargin covers the rounding of chances in float32, and the model's own error in computing a risk.
	const riskMargin = 1e-3
	step, empty := d.fitChances(capacity)
	fits, enough := make([][]float32, limit+1), float32(1-d.risk-riskMargin)
	fits[0] = empty
	largest, ifTaken := 0, make([]float32, cells)
	for _, c := range d.riskiestFirst(sizes) {
		if ctx.Err() != nil {
			return limit
		}
		outcomes := outcomesOf(d.amounts[c], d.chances[c], step)
		for k := min(largest, limit-sizes[c]); k >= 0; k-- {
			if fits[k] == nil {
				continue
			}
			clear(ifTaken)
			for _, a := range outcomes {
				simd.Blend(ifTaken, 1, fits[k][a.cell:], a.chance)
			}
			// Every subset of a feasible route is feasible, so a set that is already too risky need not be
			// extended.
			if ifTaken[0] < enough {
				continue
			}
			if fits[k+sizes[c]] == nil {
				fits[k+sizes[c]] = make([]float32, 2*cells)
				copy(fits[k+sizes[c]][cells:], empty[cells:])
			}
			for x, chance := range ifTaken {
				if best := &fits[k+sizes[c]][x]; chance > *best {
					*best = chance
				}
			}
			largest = max(largest, k+sizes[c])
		}
	}
	return largest
}

// riskiestFirst orders the customers by variance per unit of size, highest first. The policy meets them in the
// reverse order, so its last choices are among the riskiest. That leaves it less to gain from adapting, and so
// tightens the bound.
func (d *heaviestDay) riskiestFirst(sizes []int) []int {
	order := make([]int, len(sizes))
	for c := range order {
		order[c] = c
	}
	risk := func(c int) float64 { return d.amounts[c].Cumulants(d.chances[c]).Variance / float64(sizes[c]) }
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(risk(b), risk(a)) })
	return order
}

// fitChances returns the step of the grid of loads and, for each cell, the chance that its load fits once the
// day's common factor is applied. Loads past the last cell get the chance of the last.
func (d *heaviestDay) fitChances(capacity float64) (step float64, chances []float32) {
	// Where amounts vary, the model computes risks on a grid of its own, and gridMargin allows for its error. The
	// grid here covers the loads that fit on a day whose factor is lightestDay standard deviations from its mean.
	const gridMargin, lightestDay = 1.01, -3
	if d.daySpread > 0 || slices.ContainsFunc(d.amounts, func(a overload.Amount) bool { return a.Spread > 0 }) {
		capacity *= gridMargin
	}
	step = capacity / overload.Lognormal(d.daySpread, lightestDay) / (cells - 2)
	if whole := 1 / math.Floor(1/step); step < 1 && d.daySpread == 0 {
		step = whole // Whole amounts then lie exactly on the grid.
	}
	chances = make([]float32, 2*cells)
	factor := overload.Amount{Mean: 1, Spread: d.daySpread}
	for x := range chances {
		chances[x] = float32(1 - factor.Tail(capacity/(float64(min(x, cells-1))*step)))
	}
	return step, chances
}

// outcome is one possible amount of an order, as a cell of the grid, and its probability.
type outcome struct {
	cell   int
	chance float32
}

// outcomesOf returns the distribution of an order. Amounts are rounded down, which can only make a load fit more
// often.
func outcomesOf(amount overload.Amount, p, step float64) []outcome {
	// Each outcome covers a range that is resolution times its amount. The last also takes the tail, once that is
	// less than the share rare of the orders.
	const resolution, rare = 0.04, 1e-3
	if amount.Spread == 0 {
		return []outcome{{0, float32(1 - p)}, {int(min(amount.Mean/step, cells)), float32(p)}}
	}
	var outcomes []outcome
	for cell, left := 0, 1.0; left > 0; {
		next := cell + max(1, int(resolution*float64(cell)))
		beyond := p * amount.Tail(float64(next)*step)
		if beyond < rare*p || next > cells {
			beyond = 0
		}
		if left-beyond > 1e-9 {
			outcomes = append(outcomes, outcome{cell, float32(left - beyond)})
		}
		cell, left = next, beyond
	}
	return outcomes
}
