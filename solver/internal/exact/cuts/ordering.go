package cuts

import "math/bits"

// maxItems is the most items that an ordering can have.
const maxItems = 10

// ordering finds the most that a few items can earn in one line. Each item is
// present by chance; every two present items with no present one between them
// earn their gain; and each item that is in the line at all pays its fee.
type ordering struct {
	n    int
	p    [maxItems]float64
	fee  [maxItems]float64
	gain [maxItems + 1][maxItems]float64 // row n, for no one yet, is zero
	// most[R][u] bounds what the items R can still earn after u was the last
	// present. It lets the next item depend on who turned out to be present.
	most [][maxItems + 1]float64

	line, best []int
	record     float64
	steps      int // left
}

// beat looks for a line that earns more than a target. It returns a good one, or
// nil; and whether it could tell, within its allowance of steps.
func (o *ordering) beat(target float64) (line []int, known bool) {
	const allowance = 30_000
	o.tabulate()
	o.record, o.best, o.steps = target, nil, allowance
	var last [maxItems + 1]float64
	last[o.n] = 1
	o.extend(1<<o.n-1, 0, &last)
	return o.best, o.best != nil || o.steps > 0
}

func (o *ordering) tabulate() {
	if len(o.most) < 1<<o.n {
		o.most = make([][maxItems + 1]float64, 1<<o.n)
	}
	everyone := uint(1)<<(o.n+1) - 1
	for open := uint(1); open < 1<<o.n; open++ {
		row := &o.most[open]
		*row = [maxItems + 1]float64{}
		for rest := open; rest != 0; rest &= rest - 1 {
			c := bits.TrailingZeros(rest)
			after, p := &o.most[open&^(1<<c)], o.p[c]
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

// extend tries each way to go on from a line that has earned so much, where
// last[u] is the chance that u is its last present item.
func (o *ordering) extend(open uint, earned float64, last *[maxItems + 1]float64) {
	if earned > o.record {
		// Any such line will do, so the search for a still better one is brief.
		o.record, o.best, o.steps = earned, append(o.best[:0], o.line...), min(o.steps, 30)
	}
	o.steps--
	var now, bound [maxItems]float64
	for rest := open; rest != 0; rest &= rest - 1 {
		c := bits.TrailingZeros(rest)
		after, p := &o.most[open&^(1<<c)], o.p[c]
		gain, absent := 0.0, last[o.n]*after[o.n]
		for _, u := range o.line {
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
		if bound[c] <= o.record || o.steps <= 0 {
			return
		}
		untried &^= 1 << c
		next := *last
		for u := range next[:o.n+1] {
			next[u] *= 1 - o.p[c]
		}
		next[c] = o.p[c]
		o.line = append(o.line, c)
		o.extend(open&^(1<<c), now[c], &next)
		o.line = o.line[:len(o.line)-1]
	}
}
