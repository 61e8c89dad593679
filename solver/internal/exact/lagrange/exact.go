package lagrange

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/solver/internal/exact/simd"
)

// pass is the memory of the exact pass, which sees every call.
type pass struct {
	// heads are the lanes that have nodes, and charges are by tile and then by head.
	heads   []int32
	charges []simd.Pair
	best    []simd.Best
	// cutCharges are by key, and wanted has the flow that the best calls would give each key.
	cutCharges [][2][width]float64
	wanted     []float32
}

func newPass(l *layout, top int) *pass {
	p := &pass{best: make([]simd.Best, (top+1)*l.tiles), cutCharges: make([][2][width]float64, l.keys()), wanted: make([]float32, l.keys())}
	for lane, node := range l.nodeAt {
		if node != vacant {
			p.heads = append(p.heads, int32(lane))
		}
	}
	p.charges = make([]simd.Pair, l.tiles*len(p.heads))
	return p
}

// bound returns the bound that the multipliers give, or −Inf if ctx ends first: their
// constant, and the least that a plan's routes can be worth at their charges. It parks the ties.
func (s *Solver) bound(ctx context.Context) float64 {
	s.park()
	clear(s.pass.wanted)
	total := 0.0
	for customer := range s.net.Customers {
		_, paid := s.prize(customer)
		total += paid
	}
	margin := 0.0
	for _, d := range s.days {
		clear(s.pass.cutCharges)
		prizes := make([]float64, s.layout.lanes)
		total += d.share * d.pool.addTo(s.pass.cutCharges, prizes)
		d.cover.eachPrize(func(lane int, prize float32) { d.prizes[lane] = float32(prizes[lane] + float64(prize)) })
		for _, t := range d.drivers {
			size := s.pass.charge(t)
			if !t.minimise(ctx, s.pass.heads, s.pass.charges, d.prizes, s.pass.best) {
				return math.Inf(-1)
			}
			margin = max(margin, t.roundingMargin(size+largest(d.prizes)))
			s.pass.follow(t)
		}
	}
	for _, v := range s.fleet {
		v.price()
		for spare := range v.routes {
			v.routes[spare] -= margin
		}
	}
	return (total + s.leastRoutes()) * s.unit
}

func (s *Solver) park() {
	for _, v := range s.fleet {
		for _, days := range v.sides {
			if len(days) > 1 {
				centre(days)
			}
			for _, t := range days {
				t.park(s.lists)
			}
		}
	}
}

// charge sets a driver's charges on all pairs, and returns the largest size of what goes into one.
func (p *pass) charge(t *table) (size float64) {
	l := t.layout
	var noTie simd.Pair
	for tile := range l.tiles {
		for k, head := range p.heads {
			key, charge := l.key(tile, int(head)), &p.charges[tile*len(p.heads)+k]
			cut, mirror, day := &p.cutCharges[key], &t.mirrorPairs.parked[key], &noTie
			if t.dayPairs.parked != nil {
				day = &t.dayPairs.parked[key]
			}
			for i := 0; i < width && l.nodeAt[tile*width+i] != vacant; i++ {
				leg, arc := t.cost(tile*width+i, int(head))
				for kind, cost := range [2]float64{simd.Leg: leg, simd.Arc: arc} {
					sum := cost + cut[kind][i] + float64(mirror[kind][i]) + float64(day[kind][i])
					charge[kind][i] = float32(sum)
					if cost != never {
						size = max(size, math.Abs(sum)+math.Abs(float64(day[kind][i])))
					}
				}
			}
		}
	}
	return size
}

// roundingMargin bounds how far a route's value in the table can be above the true one,
// given the size of the charges on pairs and of the prizes.
//
// A call's value is a weighted mean of later values, so it passes their errors on without
// growth. It adds those of its own few roundings, each at most 2⁻²⁴ of the terms' sizes together.
func (t *table) roundingMargin(size float64) float64 {
	// The day ties' mean has a rounding for each type of day besides.
	const own, precision = 12, 0x1p-24
	roundings := own + float64(len(t.DayTypes)-1)
	size += 2 * largest(simd.Floats(t.values))
	for _, tie := range []simd.Adam{t.order, t.orderSum, t.mirrorCalls, t.dayCalls} {
		size += 2 * largest(tie.Value)
	}
	return float64(t.mostCalls()) * roundings * precision * size
}

// mostCalls bounds the calls of a route, with the one that ends it.
func (v *vehicle) mostCalls() int {
	calls, load := 1, 0
	for _, size := range slices.Sorted(slices.Values(v.sizes[width:v.layout.end])) {
		if load += size; load <= v.top {
			calls++
		}
	}
	return calls
}

// largest returns the greatest absolute value, leaving out those of barred calls. A NaN spoils it, and so the bound.
func largest(values []float32) float64 {
	most := 0.0
	for _, value := range values {
		if barred := value > never/2; !barred {
			most = max(most, math.Abs(float64(value)))
		}
	}
	return most
}

// leastRoutes bounds the sum of the values of a plan's routes. Their sizes add up to that of the
// customers served, which a price for each level makes use of. Any price will do, and the sum is concave in it.
func (s *Solver) leastRoutes() float64 {
	const steps = 60
	high := 1.0
	for _, v := range s.fleet {
		for _, value := range v.routes {
			if value < never/4 {
				high = max(high, math.Abs(value))
			}
		}
	}
	for low, step := -high, 0; step < steps; step++ {
		left, right := low+(high-low)/3, high-(high-low)/3
		if s.leastRoutesAt(left) < s.leastRoutesAt(right) {
			low = left
		} else {
			high = right
		}
	}
	return max(s.leastRoutesAt(0), s.leastRoutesAt(high))
}

func (s *Solver) leastRoutesAt(price float64) float64 {
	type offer struct {
		value float64
		count int
	}
	var offers []offer
	for _, v := range s.fleet {
		best := offer{never, v.Count}
		for spare, value := range v.routes {
			best.value = min(best.value, value-price*float64(v.top-spare))
		}
		offers = append(offers, best)
	}
	slices.SortFunc(offers, func(a, b offer) int { return cmp.Compare(a.value, b.value) })
	total, taken := min(price*s.leastSize, price*s.mostSize), 0
	for _, o := range offers {
		limit := s.net.Vehicles
		if o.value > 0 {
			limit = s.fewest
		}
		count := max(0, min(o.count, limit-taken))
		total, taken = total+float64(count)*o.value, taken+count
	}
	// At a great price, large terms cancel, and their rounding must not pass for a gain.
	const rounding = 1e-14
	return total - rounding*math.Abs(price)*s.mostSize
}
