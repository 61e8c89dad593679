package quickbound

import (
	"cmp"
	"slices"

	"priori/solver/internal/network"
)

// FixedCost is a lower bound on the fixed costs of any plan that loses no orders. It is the larger of two: the
// cost of covering the total load with the vehicles that are cheapest per unit of capacity, and the cost of the
// fewest vehicles that are needed, taking the cheapest first.
func FixedCost(net *network.Network) float64 {
	knapsack := net.Loosest()
	var required []int
	for c := range net.Customers {
		if net.Required(c) {
			required = append(required, c)
		}
	}
	if required == nil {
		return 0
	}
	size := knapsack.Size(required)
	routes := knapsack.FewestVehicles(size)
	if net.UseAll {
		routes = float64(net.Vehicles)
	}
	byCapacity := cheapestCover(net.Fleet, size, func(t *network.VehicleType) float64 { return t.Knapsack.Capacity })
	return max(byCapacity, cheapestCover(net.Fleet, routes, func(*network.VehicleType) float64 { return 1 }))
}

// cheapestCover returns the least fixed cost of meeting a need, if each vehicle gives so much of it and fractions
// of vehicles are allowed.
func cheapestCover(fleet []*network.VehicleType, need float64, gives func(*network.VehicleType) float64) float64 {
	rate := func(t *network.VehicleType) float64 { return t.Costs.Fixed / gives(t) }
	cost := 0.0
	for _, t := range slices.SortedFunc(slices.Values(fleet), func(a, b *network.VehicleType) int { return cmp.Compare(rate(a), rate(b)) }) {
		part := min(need, float64(t.Count)*gives(t))
		cost, need = cost+part*rate(t), need-part
	}
	return cost
}
