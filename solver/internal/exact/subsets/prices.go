package subsets

import (
	"math"
	"slices"

	"priori/solver/internal/exact/simplex"
)

// prices are the duals of the set-partitioning LP: one for each customer and, last, one for a vehicle. A set's
// reduced cost is its bound less the prices of its customers and of one vehicle.
type prices []float64

// sums gives the total price of any set with two look-ups: one for its lowBits first customers, and one for the
// rest.
type sums struct{ low, high []float64 }

const lowBits = 12

func (p prices) sums() sums {
	half := func(values []float64, base float64) []float64 {
		sum := make([]float64, 1<<len(values))
		sum[0] = base
		for s := set(1); int(s) < len(sum); s++ {
			sum[s] = sum[s&(s-1)] + values[s.first()]
		}
		return sum
	}
	n := len(p) - 1
	return sums{half(p[:min(n, lowBits)], p[n]), half(p[min(n, lowBits):n], 0)}
}

func (s sums) of(r set) float64 { return s.low[r&(1<<lowBits-1)] + s.high[r>>lowBits] }

// findPrices solves the linear relaxation of the set-partitioning problem by column generation, with these costs
// for the sets, and returns its duals. Any prices give a valid bound, and good ones give a tight one. known is the
// cost of a known plan, or +Inf, and sets their scale.
func (t *table) findPrices(costs []float64, known float64, l *limits) prices {
	n := len(t.net.Customers)
	column := append(slices.Repeat([]float64{1}, n), float64(t.net.Vehicles))
	scale := min(t.unit, 10*known)
	lp := simplex.New(column, scale)
	for range 40 * (n + 1) {
		entering, reduced := t.cheapest(costs, lp.Duals)
		clear(column)
		for _, row := range append(t.sets[entering].members(), n) {
			column[row] = 1
		}
		if reduced > -1e-9*scale || l.check() || !lp.Enter(costs[entering], column) {
			break
		}
	}
	// Large prices that mostly cancel would lose the precision that a proof needs. Zero prices are then used.
	value, magnitude := 0.0, 0.0
	for row, dual := range lp.Duals {
		if row == n {
			dual *= float64(t.net.Vehicles)
		}
		value, magnitude = value+dual, magnitude+math.Abs(dual)
	}
	if magnitude > 1e4*value {
		clear(lp.Duals)
	}
	return lp.Duals
}

// cheapest returns the index of the set with the least reduced cost, and that cost.
func (t *table) cheapest(costs []float64, p prices) (int, float64) {
	sums, best, least := p.sums(), 0, math.Inf(1)
	for i, s := range t.sets {
		if reduced := costs[i] - sums.of(s); reduced < least {
			best, least = i, reduced
		}
	}
	return best, least
}
