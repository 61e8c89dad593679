package network

import (
	"cmp"
	"math"
	"slices"

	"priori/solver/internal/rules"
)

// VehicleBound bounds from below the expected number of vehicles that serve some customers on a day.
type VehicleBound []packing

// packing is the bound on one type of day.
type packing struct {
	rules.Knapsack
	share float64
	// weights has h = −ln q by customer, where q is the probability that it is absent. Weights add up: at least one
	// customer of a set is present with probability 1 − e^(−Σh). Capping h for a customer who is always present only
	// lowers that probability, so the bound stays valid.
	weights []float64
	order   []int // most weight per size first
}

// maxWeight stands for the infinite weight of a customer who is always present.
const maxWeight = 30

// NewVehicleBound returns the bound with each customer's probabilities times a factor, if there are factors.
func (n *Network) NewVehicleBound(factors []float64) VehicleBound {
	var bound VehicleBound
	knapsack := n.Loosest()
	for _, t := range n.DayTypes {
		b := packing{Knapsack: knapsack, share: t.Share}
		for c, customer := range n.Customers {
			chance := t.P[customer.First]
			if factors != nil {
				chance = min(1, chance*factors[c])
			}
			b.weights, b.order = append(b.weights, min(-math.Log1p(-chance), maxWeight)), append(b.order, c)
		}
		density := func(c int) float64 { return b.weights[c] / (b.Sizes[c] + 1e-300) }
		slices.SortFunc(b.order, func(x, y int) int { return cmp.Compare(density(y), density(x)) })
		bound = append(bound, b)
	}
	return bound
}

// Of returns the bound for the customers marked.
func (bound VehicleBound) Of(marked []bool) float64 {
	total := 0.0
	for i := range bound {
		total += bound[i].share * bound[i].vehicles(marked)
	}
	return total
}

// vehicles returns the bound on one type of day, from a fractional packing.
//
// It packs the marked customers into one vehicle after another, most weight per size first, and splits a customer where
// a vehicle is full. Then it moves weight into the last vehicle until that has the weight of one whole customer. No
// real packing spreads the weight more unevenly, and 1 − e^(−h) is concave, so no real packing has fewer expected
// vehicles.
func (b *packing) vehicles(marked []bool) float64 {
	capacity := b.Capacity
	total, previous, weight, free, lightest := 0.0, 0.0, 0.0, capacity, math.Inf(1)
	for _, c := range b.order {
		if !marked[c] {
			continue
		}
		h, size := b.weights[c], b.Sizes[c]
		lightest = min(lightest, h)
		if size > free {
			part := h * free / size
			total -= math.Expm1(-previous)
			previous, weight, h, size, free = weight+part, 0, h-part, size-free, capacity
		}
		weight, free = weight+h, max(0, free-size)
	}
	// A last vehicle that is needed only because of rounding gets no more weight.
	if moved := min(lightest-weight, previous); moved > 0 && free < capacity*(1-1e-6) {
		previous, weight = previous-moved, weight+moved
	}
	return total - math.Expm1(-previous) - math.Expm1(-weight)
}
