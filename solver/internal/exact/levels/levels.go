// Package levels measures how full a route is in whole numbers: each customer has a size
// of at least 1, and each vehicle type a top that no feasible route's sizes add up to more than.
//
// Any sizes will do, since the tops are found for them afterwards. The best are those that
// call for the most vehicles, so it tries the sizes that each rule suggests.
package levels

import (
	"context"
	"math"
	"slices"

	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// Levels are sizes by customer, and tops by vehicle type.
type Levels struct {
	Sizes, Tops []int
	// Binding means that some rule keeps one vehicle from serving as many as the fleet would let it.
	Binding bool
}

// Total returns the sum of the sizes.
func (l Levels) Total() (total int) {
	for _, size := range l.Sizes {
		total += size
	}
	return total
}

// Top returns the highest top, or 1 if no route can have anyone.
func (l Levels) Top() int { return max(1, slices.Max(l.Tops)) }

// Vehicles returns how many of the roomiest vehicles everyone fills.
func (l Levels) Vehicles() float64 { return float64(l.Total()) / float64(l.Top()) }

// Knapsack returns the levels as a rule that every route keeps.
func (l Levels) Knapsack() rules.Knapsack {
	k := rules.Knapsack{Capacity: float64(l.Top())}
	for _, size := range l.Sizes {
		k.Sizes = append(k.Sizes, float64(size))
	}
	return k
}

// perStop is the mean size past which a finer grid is not worth its time.
const perStop = 16

// New returns levels with tops of about most, or fewer. If ctx ends, they are looser but still valid.
func New(ctx context.Context, net *network.Network, most int) Levels {
	limits := make([][]rules.Knapsack, len(net.Fleet))
	for i := 0; i < len(limits) && ctx.Err() == nil; i++ {
		limits[i] = net.Fleet[i].Rules.Knapsacks()
	}
	best := measure(net, limits, slices.Repeat([]int{1}, len(net.Customers)))
	try := func(l Levels) {
		// Finer levels must pay for their time.
		const gain = 1.02
		if l.Vehicles() > gain*best.Vehicles() && l.Top() <= max(2*most, best.Top()) {
			best = l
		}
	}
	for _, k := range limits[net.Type] {
		try(measure(net, limits, onGrid(k, most)))
	}
	if risk := newOverload(net); risk != nil {
		l := measure(net, limits, onGrid(risk.knapsack(net.Vehicle.Limits[0]), most))
		for i, t := range net.Fleet {
			l.Tops[i] = risk.top(ctx, t.Vehicle.Limits[0], l.Sizes, l.Tops[i])
		}
		try(l)
	}
	best.Binding = best.Top() < mostOf(net, best)
	return best
}

// onGrid returns whole sizes for a knapsack.
func onGrid(k rules.Knapsack, most int) []int {
	stops := k.Capacity / k.Total() * float64(len(k.Sizes))
	sizes, _ := k.Grid(int(math.Ceil(min(float64(most), perStop*stops))), rules.RoundDown)
	for c, size := range sizes {
		sizes[c] = max(1, size)
	}
	return sizes
}

// measure finds the tops that some linear rules give, by vehicle type.
func measure(net *network.Network, limits [][]rules.Knapsack, sizes []int) Levels {
	l := Levels{Sizes: sizes}
	for i := range net.Fleet {
		top := mostOf(net, l)
		for _, k := range limits[i] {
			top = fullest(k, sizes, top)
		}
		l.Tops = append(l.Tops, top)
	}
	return l
}

// mostOf returns the top with no rule: everyone, but for those whom the other vehicles must have.
func mostOf(net *network.Network, l Levels) int {
	if net.UseAll {
		return l.Total() - net.Vehicles + 1
	}
	return l.Total()
}

// fullest returns the greatest sum of sizes, up to a limit, of customers who fit in a knapsack.
func fullest(k rules.Knapsack, sizes []int, limit int) int {
	room := k.Capacity * (1 + 1e-12) // A sum depends a little on its order.
	lightest := []float64{0}         // by sum of sizes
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
