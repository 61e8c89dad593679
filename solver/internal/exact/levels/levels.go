// Package levels discretises a vehicle's load for dynamic programming. Each customer gets a whole size of at least
// 1. Each vehicle type gets a whole capacity, such that the sizes on any feasible route add up to at most that.
//
// Any sizes are valid, because the capacities are computed for them afterwards. The best sizes are those that need
// the most vehicles, so the package tries the sizes that each rule suggests.
package levels

import (
	"context"
	"math"
	"slices"

	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// Levels has the sizes by customer, and the capacities by vehicle type.
type Levels struct {
	Sizes, Capacities []int
	// Binding means that some rule limits a route: the capacity is less than one vehicle could take with no rules.
	Binding bool
}

// Total returns the sum of the sizes.
func (l Levels) Total() (total int) {
	for _, size := range l.Sizes {
		total += size
	}
	return total
}

// MaxCapacity returns the largest capacity, or 1 if no route can serve anyone.
func (l Levels) MaxCapacity() int { return max(1, slices.Max(l.Capacities)) }

// Vehicles returns how many of the largest vehicles all customers together would fill.
func (l Levels) Vehicles() float64 { return float64(l.Total()) / float64(l.MaxCapacity()) }

// Knapsack returns the levels as a knapsack constraint that every route satisfies.
func (l Levels) Knapsack() rules.Knapsack {
	k := rules.Knapsack{Capacity: float64(l.MaxCapacity())}
	for _, size := range l.Sizes {
		k.Sizes = append(k.Sizes, float64(size))
	}
	return k
}

// perStop is the mean size past which a finer grid is not worth its time.
const perStop = 16

// New returns levels whose capacities are about mostLevels, or less. If ctx ends, they are looser but still valid.
func New(ctx context.Context, net *network.Network, mostLevels int) Levels {
	limits := make([][]rules.Knapsack, len(net.Fleet))
	for i := 0; i < len(limits) && ctx.Err() == nil; i++ {
		limits[i] = net.Fleet[i].Rules.Knapsacks()
	}
	best := withCapacities(net, limits, slices.Repeat([]int{1}, len(net.Customers)))
	try := func(l Levels) {
		// Other sizes make the tables larger, so they must need at least 2% more vehicles.
		const gain = 1.02
		if l.Vehicles() > gain*best.Vehicles() && l.MaxCapacity() <= max(2*mostLevels, best.MaxCapacity()) {
			best = l
		}
	}
	for _, k := range limits[net.Type] {
		try(withCapacities(net, limits, onGrid(k, mostLevels)))
	}
	if risk := newHeaviestDay(net); risk != nil {
		l := withCapacities(net, limits, onGrid(risk.knapsack(net.Vehicle.Limits[0]), mostLevels))
		for i, t := range net.Fleet {
			l.Capacities[i] = risk.capacityInLevels(ctx, t.Vehicle.Limits[0], l.Sizes, l.Capacities[i])
		}
		try(l)
	}
	best.Binding = best.MaxCapacity() < unlimitedCapacity(net, best)
	return best
}

// onGrid scales a knapsack's sizes and rounds them down to whole numbers, but not below 1.
func onGrid(k rules.Knapsack, mostLevels int) []int {
	stops := k.Capacity / k.Total() * float64(len(k.Sizes))
	sizes, _ := k.Grid(int(math.Ceil(min(float64(mostLevels), perStop*stops))), rules.RoundDown)
	for c, size := range sizes {
		sizes[c] = max(1, size)
	}
	return sizes
}

// withCapacities computes each vehicle type's capacity for these sizes, from its knapsack constraints.
func withCapacities(net *network.Network, limits [][]rules.Knapsack, sizes []int) Levels {
	l := Levels{Sizes: sizes}
	for i := range net.Fleet {
		capacity := unlimitedCapacity(net, l)
		for _, k := range limits[i] {
			capacity = fullest(k, sizes, capacity)
		}
		l.Capacities = append(l.Capacities, capacity)
	}
	return l
}

// unlimitedCapacity returns the capacity if no rule applied: the total size, less one for each other vehicle that
// must be used.
func unlimitedCapacity(net *network.Network, l Levels) int {
	if net.UseAll {
		return l.Total() - net.Vehicles + 1
	}
	return l.Total()
}

// fullest returns the greatest sum of sizes, up to a limit, of a set of customers that fits a knapsack. It is the
// usual dynamic programme for the 0-1 knapsack problem.
func fullest(k rules.Knapsack, sizes []int, limit int) int {
	room := k.Capacity * (1 + 1e-12) // A floating-point sum depends a little on the order of its terms.
	lightest := []float64{0}         // by sum of sizes: the least load of a set with that sum
	for c, size := range sizes {
		for sum := min(len(lightest)-1, limit-size); sum >= 0; sum-- {
			if load := lightest[sum] + k.Sizes[c]; load <= room {
				for len(lightest) <= sum+size {
					lightest = append(lightest, math.Inf(1))
				}
				lightest[sum+size] = min(lightest[sum+size], load)
			}
		}
	}
	return len(lightest) - 1
}
