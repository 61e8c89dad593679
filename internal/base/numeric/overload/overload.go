// Package overload computes the chance that one day's orders exceed a capacity:
// [Chance] for fixed amounts on one type of day, and a [Calculator] for any [Model].
package overload

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Order is a demand that turns up with some probability.
type Order struct{ Demand, Probability float64 }

// maxLoads is how many distinct loads are followed exactly. That covers any 14
// orders, and any number of them in whole units up to a capacity of 16,383.
const maxLoads = 1 << 14

// Chance brackets the chance that the load exceeds capacity. The two ends are
// equal unless the orders add up to more than maxLoads distinct loads.
func Chance(orders []Order, capacity float64) (low, high float64) {
	return ChanceContext(context.Background(), orders, capacity)
}

// ChanceContext is [Chance] for orders so many that the caller may not wait.
// Once ctx has ended, it returns early with a result that means nothing.
func ChanceContext(ctx context.Context, orders []Order, capacity float64) (low, high float64) {
	total := 0.0
	for _, o := range orders {
		total += o.Demand
	}
	if total <= capacity {
		return 0, 0
	}
	// A fixed order makes the result, rounding included, depend on the set alone.
	orders = slices.SortedFunc(slices.Values(orders), func(a, b Order) int {
		return cmp.Or(cmp.Compare(b.Demand, a.Demand), cmp.Compare(b.Probability, a.Probability))
	})
	high, exact := convolve(ctx, orders, capacity, math.Ceil)
	if exact {
		return high, high
	}
	low, _ = convolve(ctx, orders, capacity, math.Floor)
	return low, high
}

// atom is one possible load and its chance.
type atom struct{ load, chance float64 }

// convolve follows the distribution of the load, order by order. When that
// grows too fine, it moves every load onto a grid with round.
func convolve(ctx context.Context, orders []Order, capacity float64, round func(float64) float64) (over float64, exact bool) {
	loads, next := []atom{{0, 1}}, []atom(nil)
	same := capacity * 1e-13 // sums this close differ only by the order of addition
	push := func(load, chance float64) {
		switch last := len(next) - 1; {
		case chance == 0:
		case load > capacity:
			over += chance
		case last >= 0 && load-next[last].load <= same:
			next[last].chance += chance
		default:
			next = append(next, atom{load, chance})
		}
	}
	exact = true
	for _, o := range orders {
		if ctx.Err() != nil {
			break
		}
		if len(loads) > maxLoads {
			exact = false
			step := capacity / (maxLoads / 4)
			for _, a := range loads {
				push(min(capacity, round(a.load/step)*step), a.chance)
			}
			loads, next = next, loads[:0]
		}
		// Merge the days without this order and the days with it, both in order of load.
		without := 0
		for _, with := range loads {
			for ; without < len(loads) && loads[without].load <= with.load+o.Demand; without++ {
				push(loads[without].load, loads[without].chance*(1-o.Probability))
			}
			push(with.load+o.Demand, with.chance*o.Probability)
		}
		loads, next = next, loads[:0]
	}
	return min(over, 1), exact
}
