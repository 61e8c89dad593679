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

// heaviestDay is the overload rule on the type of day with the most load. On that type
// alone, a route's risk is at most the limit over the type's share.
type heaviestDay struct {
	risk, daySpread float64
	// By customer:
	chances []float64
	amounts []overload.Amount
}

// newOverload returns nil unless there is overbooking that says something about one type of day.
func newOverload(net *network.Network) *heaviestDay {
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

// knapsack returns sizes that nearly describe the rule. A full route has μ + z·σ at about the capacity,
// and they are the tangent to that, in μ and σ², at a route with the usual ratio between the two.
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

// cells is the number of loads that are told apart.
const cells = 1024

// top returns a sum of sizes, of at most limit, that no route within the risk passes.
//
// Imagine a loader who meets the customers in a fixed order, sees what each one taken has
// ordered, and must take sizes that add up to k. Keeping to a fixed set is one way, so the best
// chance that the load fits is at least any route's. fits[k][x] is that chance with a load of x so far.
func (d *heaviestDay) top(ctx context.Context, capacity float64, sizes []int, limit int) int {
	// doubt covers the rounding of chances in float32, and the model's own error in a risk.
	const doubt = 1e-3
	step, empty := d.fitting(capacity)
	fits, enough := make([][]float32, limit+1), float32(1-d.risk-doubt)
	fits[0] = empty
	top, with := 0, make([]float32, cells)
	for _, c := range d.riskiestFirst(sizes) {
		if ctx.Err() != nil {
			return limit
		}
		atoms := atomsOf(d.amounts[c], d.chances[c], step)
		for k := min(top, limit-sizes[c]); k >= 0; k-- {
			if fits[k] == nil {
				continue
			}
			clear(with)
			for _, a := range atoms {
				simd.Blend(with, 1, fits[k][a.cell:], a.chance)
			}
			// Any part of a feasible route is feasible, so a set that is not can be forgotten.
			if with[0] < enough {
				continue
			}
			if fits[k+sizes[c]] == nil {
				fits[k+sizes[c]] = make([]float32, 2*cells)
				copy(fits[k+sizes[c]][cells:], empty[cells:])
			}
			for x, chance := range with {
				if best := &fits[k+sizes[c]][x]; chance > *best {
					*best = chance
				}
			}
			top = max(top, k+sizes[c])
		}
	}
	return top
}

// riskiestFirst orders the customers by their variance for their size. The loader meets them last to first,
// and so can gamble when behind, but cannot play safe when ahead.
func (d *heaviestDay) riskiestFirst(sizes []int) []int {
	order := make([]int, len(sizes))
	for c := range order {
		order[c] = c
	}
	risk := func(c int) float64 { return d.amounts[c].Cumulants(d.chances[c]).Variance / float64(sizes[c]) }
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(risk(b), risk(a)) })
	return order
}

// fitting returns the load of a cell, and the chance that each cell's load fits after the day's factor.
// Loads past the last cell have the chance of the last.
func (d *heaviestDay) fitting(capacity float64) (step float64, chances []float32) {
	// The model's own grid blurs the capacity where amounts vary. rarestDay is in deviations.
	const blur, rarestDay = 1.01, -3
	if d.daySpread > 0 || slices.ContainsFunc(d.amounts, func(a overload.Amount) bool { return a.Spread > 0 }) {
		capacity *= blur
	}
	step = capacity / overload.Lognormal(d.daySpread, rarestDay) / (cells - 2)
	if whole := 1 / math.Floor(1/step); step < 1 && d.daySpread == 0 {
		step = whole // Whole amounts then lose nothing to the grid.
	}
	chances = make([]float32, 2*cells)
	factor := overload.Amount{Mean: 1, Spread: d.daySpread}
	for x := range chances {
		chances[x] = float32(1 - factor.Tail(capacity/(float64(min(x, cells-1))*step)))
	}
	return step, chances
}

// atom is one possible order.
type atom struct {
	cell   int
	chance float32
}

// atomsOf returns the distribution of an order, with each amount rounded down.
func atomsOf(amount overload.Amount, p, step float64) []atom {
	// Larger amounts are told apart by so much of their size, until those left are so rare.
	const resolution, rare = 0.04, 1e-3
	if amount.Spread == 0 {
		return []atom{{0, float32(1 - p)}, {int(min(amount.Mean/step, cells)), float32(p)}}
	}
	var atoms []atom
	for cell, left := 0, 1.0; left > 0; {
		next := cell + max(1, int(resolution*float64(cell)))
		beyond := p * amount.Tail(float64(next)*step)
		if beyond < rare*p || next > cells {
			beyond = 0
		}
		if left-beyond > 1e-9 {
			atoms = append(atoms, atom{cell, float32(left - beyond)})
		}
		cell, left = next, beyond
	}
	return atoms
}
