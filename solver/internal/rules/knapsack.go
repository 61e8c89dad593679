package rules

import (
	"math"

	"priori/solver/internal/graph"
)

// Knapsack is a linear rule: the sizes of a route's customers add up to at most
// the capacity, which may be infinite. Capacity cuts and labels are built on it.
type Knapsack struct {
	Sizes    []float64 // by customer
	Capacity float64
}

// demandKnapsack is the rule that the mean amounts fit with everyone present, each on its heaviest type of day.
func demandKnapsack(g *graph.Graph) Knapsack {
	k := Knapsack{Capacity: g.Vehicle.Limits[0]}
	for _, c := range g.Customers {
		k.Sizes = append(k.Sizes, c.Demand*g.Problem.PeakFactor(c.Index))
	}
	return k
}

// Size returns the total size of some customers.
func (k Knapsack) Size(customers []int) float64 {
	size := 0.0
	for _, c := range customers {
		size += k.Sizes[c]
	}
	return size
}

// Total returns the size of all the customers.
func (k Knapsack) Total() (total float64) {
	for _, size := range k.Sizes {
		total += size
	}
	return total
}

// Binds reports whether the capacity is finite.
func (k Knapsack) Binds() bool { return !math.IsInf(k.Capacity, 1) }

// FewestVehicles bounds the routes that serve customers of this total size.
func (k Knapsack) FewestVehicles(size float64) float64 {
	return max(1, math.Ceil(size/k.Capacity-1e-9))
}

// Rounding is the side that a size is moved to, on a grid too coarse to hold it.
type Rounding bool

// Rounded up, whatever fits on the grid really fits. Rounded down, whatever really fits also fits on the grid.
const (
	RoundUp   Rounding = true
	RoundDown Rounding = false
)

// Grid returns the sizes and the capacity in whole units. The parameter most limits the
// capacity's units. Nothing is rounded if the sizes have a common divisor that is coarse enough.
func (k Knapsack) Grid(most int, rounding Rounding) (sizes []int, capacity int) {
	finest := k.Capacity / float64(most)
	unit := 0.0
	for _, size := range k.Sizes {
		for rest := size; rest > finest*1e-6; {
			unit, rest = rest, math.Abs(math.Remainder(unit, rest))
		}
	}
	unit = max(unit, finest)
	// The margins keep a quotient that is a whole number, but for rounding, from moving to the next one.
	for _, exact := range k.Sizes {
		size := math.Floor(exact / unit * (1 + 1e-12))
		if rounding == RoundUp {
			size = math.Ceil(exact / unit * (1 - 1e-12))
		}
		sizes = append(sizes, int(min(size, float64(most+1))))
	}
	return sizes, int(k.Capacity / unit * (1 + 2e-12))
}
