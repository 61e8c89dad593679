package cuts

import "math/bits"

// maxItems is the most items that an ordering can have.
const maxItems = 10

// ordering is the pricing problem of the local cuts: choose some items and an order for them, with the highest
// expected value. Item i is present with probability p[i]. Two present items with no present item between them
// earn their gain, α. Each chosen item pays its fee, β. It is solved by branch and bound.
type ordering struct {
	n    int
	p    [maxItems]float64
	fee  [maxItems]float64
	gain [maxItems + 1][maxItems]float64 // row n stands for "no present item yet", and is zero
	// upper[R][u] is an upper bound on what the items R can still earn if u is the last present item. It is the
	// value of an adaptive policy, whose next item may depend on which items were present.
	upper [][maxItems + 1]float64

	// The order being built, the best order found and its value, and the number of search nodes still allowed.
	order, best []int
	bestValue   float64
	stepsLeft   int
}

// findAbove looks for an order whose value is above a target, and returns a good one or nil. known is false if it
// found none but ran out of steps, so that one may still exist.
func (o *ordering) findAbove(target float64) (order []int, known bool) {
	const allowance = 30_000
	o.fillUpperBounds()
	o.bestValue, o.best, o.stepsLeft = target, nil, allowance
	var last [maxItems + 1]float64
	last[o.n] = 1
	o.extend(1<<o.n-1, 0, &last)
	return o.best, o.best != nil || o.stepsLeft > 0
}

// fillUpperBounds computes upper by dynamic programming over the subsets.
func (o *ordering) fillUpperBounds() {
	if len(o.upper) < 1<<o.n {
		o.upper = make([][maxItems + 1]float64, 1<<o.n)
	}
	everyone := uint(1)<<(o.n+1) - 1
	for open := uint(1); open < 1<<o.n; open++ {
		row := &o.upper[open]
		*row = [maxItems + 1]float64{}
		for rest := open; rest != 0; rest &= rest - 1 {
			c := bits.TrailingZeros(rest)
			after, p := &o.upper[open&^(1<<c)], o.p[c]
			present := p*after[c] - o.fee[c]
			for others := everyone &^ open; others != 0; others &= others - 1 {
				u := bits.TrailingZeros(others)
				if value := present + p*o.gain[u][c] + (1-p)*after[u]; value > row[u] {
					row[u] = value
				}
			}
		}
	}
}

// extend tries each open item as the next of the current order, highest bound first. earned is the order's value
// so far, and last[u] is the chance that u is its last present item.
func (o *ordering) extend(open uint, earned float64, last *[maxItems + 1]float64) {
	if earned > o.bestValue {
		// Any order above the target will do, so only a few more steps are spent on finding a better one.
		o.bestValue, o.best, o.stepsLeft = earned, append(o.best[:0], o.order...), min(o.stepsLeft, 30)
	}
	o.stepsLeft--
	var now, bound [maxItems]float64
	for rest := open; rest != 0; rest &= rest - 1 {
		c := bits.TrailingZeros(rest)
		after, p := &o.upper[open&^(1<<c)], o.p[c]
		gain, absent := 0.0, last[o.n]*after[o.n]
		for _, u := range o.order {
			gain, absent = gain+last[u]*o.gain[u][c], absent+last[u]*after[u]
		}
		now[c] = earned + p*gain - o.fee[c]
		bound[c] = now[c] + p*after[c] + (1-p)*absent
	}
	for untried := open; untried != 0; {
		c := bits.TrailingZeros(untried)
		for rest := untried; rest != 0; rest &= rest - 1 {
			if other := bits.TrailingZeros(rest); bound[other] > bound[c] {
				c = other
			}
		}
		if bound[c] <= o.bestValue || o.stepsLeft <= 0 {
			return
		}
		untried &^= 1 << c
		next := *last
		for u := range next[:o.n+1] {
			next[u] *= 1 - o.p[c]
		}
		next[c] = o.p[c]
		o.order = append(o.order, c)
		o.extend(open&^(1<<c), now[c], &next)
		o.order = o.order[:len(o.order)-1]
	}
}
