package network

import (
	"cmp"
	"math"
	"slices"
)

// VehicleBound bounds from below the expected number of vehicles that serve some customers on a day.
type VehicleBound struct {
	net *Network
	// weights are h = −ln q by customer. They add up: someone in a set is present
	// with chance 1 − e^(−Σh). Capping h for a sure customer only lowers that chance.
	weights []float64
	order   []int // most weight per size first
}

// maxWeight stands for the infinite weight of a sure customer.
const maxWeight = 30

// Chances returns the customers' probabilities.
func (n *Network) Chances() []float64 {
	chances := make([]float64, len(n.Customers))
	for c := range chances {
		chances[c] = n.Customers[c].P
	}
	return chances
}

// NewVehicleBound returns the bound for customers that are present with these chances.
func (n *Network) NewVehicleBound(chances []float64) *VehicleBound {
	b := &VehicleBound{net: n}
	for c, chance := range chances {
		b.weights, b.order = append(b.weights, min(-math.Log1p(-chance), maxWeight)), append(b.order, c)
	}
	density := func(c int) float64 { return b.weights[c] / (n.Knapsack.Sizes[c] + 1e-300) }
	slices.SortFunc(b.order, func(a, b int) int { return cmp.Compare(density(b), density(a)) })
	return b
}

// Of returns the bound for the customers marked. It packs them, split as need be, into
// one vehicle after another, most weight per size first, and then tops the last up to
// the weight of one whole customer. No real packing piles weight up more
// unevenly, and 1 − e^(−h) is concave, so none has a smaller sum.
func (b *VehicleBound) Of(marked []bool) float64 {
	capacity := b.net.Knapsack.Capacity
	total, previous, weight, free, lightest := 0.0, 0.0, 0.0, capacity, math.Inf(1)
	for _, c := range b.order {
		if !marked[c] {
			continue
		}
		h, size := b.weights[c], b.net.Knapsack.Sizes[c]
		lightest = min(lightest, h)
		if size > free {
			part := h * free / size
			total -= math.Expm1(-previous)
			previous, weight, h, size, free = weight+part, 0, h-part, size-free, capacity
		}
		weight, free = weight+h, max(0, free-size)
	}
	// A last vehicle that only rounding calls for gets nothing.
	if moved := min(lightest-weight, previous); moved > 0 && free < capacity*(1-1e-6) {
		previous, weight = previous-moved, weight+moved
	}
	return total - math.Expm1(-previous) - math.Expm1(-weight)
}
