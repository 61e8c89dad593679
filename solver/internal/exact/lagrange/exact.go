package lagrange

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/solver/internal/exact/simd"
)

// exactPass is the working memory of the exact pass, which considers every probe and not only the candidate lists.
type exactPass struct {
	// heads are the lanes that have nodes. charges has the cost of each leg and planned arc with all multipliers
	// added, by tile and then by head. best has the cheapest probe in each state, by level and then by tile.
	heads   []int32
	charges []simd.Pair
	best    []simd.Best
	// cutCharges has what the cuts add to each pair, by key. wanted has the flow that each key would get if the
	// cheapest probes were taken; it decides which keys enter the candidate lists.
	cutCharges [][2][width]float64
	wanted     []float32
}

func newExactPass(l *layout, capacity int) *exactPass {
	p := &exactPass{best: make([]simd.Best, (capacity+1)*l.tiles), cutCharges: make([][2][width]float64, l.keys()), wanted: make([]float32, l.keys())}
	for lane, node := range l.nodeAt {
		if node != noNode {
			p.heads = append(p.heads, int32(lane))
		}
	}
	p.charges = make([]simd.Pair, l.tiles*len(p.heads))
	return p
}

// bound returns the Lagrangian bound at the current multipliers, or −Inf if ctx ends first. It is the multipliers'
// constant term plus the least total value that a plan's routes can have in the subproblems. It first balances and
// saves the coupling multipliers, which the bound needs in order to be valid.
func (s *Solver) bound(ctx context.Context) float64 {
	s.saveCouplings()
	clear(s.exact.wanted)
	total := 0.0
	for customer := range s.net.Customers {
		_, paid := s.prize(customer)
		total += paid
	}
	margin := 0.0
	for _, d := range s.days {
		clear(s.exact.cutCharges)
		prizes := make([]float64, s.layout.lanes)
		total += d.share * d.pool.addTo(s.exact.cutCharges, prizes)
		d.cover.eachPrize(func(lane int, prize float32) { d.prizes[lane] = float32(prizes[lane] + float64(prize)) })
		for _, t := range d.tables {
			magnitude := s.exact.setCharges(t)
			if !t.solveExactly(ctx, s.exact.heads, s.exact.charges, d.prizes, s.exact.best) {
				return math.Inf(-1)
			}
			margin = max(margin, t.roundingMargin(magnitude+largest(d.prizes)))
			s.exact.markWanted(t)
		}
	}
	for _, v := range s.fleet {
		v.priceRoutes()
		for unused := range v.routes {
			v.routes[unused] -= margin
		}
	}
	return (total + s.leastRoutesValue()) * s.unit
}

// saveCouplings balances the coupling multipliers of every table, and stores those on pairs by key.
func (s *Solver) saveCouplings() {
	for _, v := range s.fleet {
		for _, days := range v.directions {
			if len(days) > 1 {
				centre(days)
			}
			for _, t := range days {
				t.saveCouplings(s.lists)
			}
		}
	}
}

// setCharges computes a table's costs, with the multipliers added, on all pairs. It returns the largest magnitude
// that goes into any of them, for [table.roundingMargin].
func (p *exactPass) setCharges(t *table) (magnitude float64) {
	l := t.layout
	var zero simd.Pair
	for tile := range l.tiles {
		for k, head := range p.heads {
			key, charge := l.key(tile, int(head)), &p.charges[tile*len(p.heads)+k]
			cut, reversal, day := &p.cutCharges[key], &t.reversalPairs.saved[key], &zero
			if t.dayPairs.saved != nil {
				day = &t.dayPairs.saved[key]
			}
			for i := 0; i < width && l.nodeAt[tile*width+i] != noNode; i++ {
				leg, arc := t.cost(tile*width+i, int(head))
				for kind, cost := range [2]float64{simd.Leg: leg, simd.Arc: arc} {
					sum := cost + cut[kind][i] + float64(reversal[kind][i]) + float64(day[kind][i])
					charge[kind][i] = float32(sum)
					if cost != barredCost {
						magnitude = max(magnitude, math.Abs(sum)+math.Abs(float64(day[kind][i])))
					}
				}
			}
		}
	}
	return magnitude
}

// roundingMargin bounds how far float32 rounding can lift a route's value in the table above the true value.
// magnitude is that of the largest charge on a pair plus that of the largest prize.
//
// A probe's value is a weighted mean of later values, so it passes their errors on without enlarging them. It adds
// the errors of its own few roundings, each at most 2⁻²⁴ of the sum of the terms' magnitudes.
func (t *table) roundingMargin(magnitude float64) float64 {
	// Centring the day multipliers adds one more rounding for each further type of day.
	const own, precision = 12, 0x1p-24
	roundings := own + float64(len(t.DayTypes)-1)
	magnitude += 2 * largest(simd.Floats(t.values))
	for _, multipliers := range []simd.Adam{t.order, t.orderSum, t.reversalProbes, t.dayProbes} {
		magnitude += 2 * largest(multipliers.Value)
	}
	return float64(t.mostProbes()) * roundings * precision * magnitude
}

// mostProbes bounds the number of probes on a route, counting the return to the depot as one.
func (v *vehicle) mostProbes() int {
	probes, load := 1, 0
	for _, size := range slices.Sorted(slices.Values(v.sizes[width:v.layout.end])) {
		if load += size; load <= v.capacity {
			probes++
		}
	}
	return probes
}

// largest returns the greatest absolute value, leaving out those of barred probes. If any value is NaN the result
// is NaN, and so is the bound, which is then not used.
func largest(values []float32) float64 {
	most := 0.0
	for _, value := range values {
		if barred := value > barredCost/2; !barred {
			most = max(most, math.Abs(float64(value)))
		}
	}
	return most
}

// leastRoutesValue bounds the sum of the subproblem values of a plan's routes. The loads of those routes must add
// up to the total size of the customers served. That constraint is relaxed with one more multiplier, a price for
// each load level. Any price gives a valid bound, and the bound is concave in the price, so a ternary search finds
// the best.
func (s *Solver) leastRoutesValue() float64 {
	const steps = 60
	high := 1.0
	for _, v := range s.fleet {
		for _, value := range v.routes {
			if value < barredCost/4 {
				high = max(high, math.Abs(value))
			}
		}
	}
	for low, step := -high, 0; step < steps; step++ {
		left, right := low+(high-low)/3, high-(high-low)/3
		if s.leastRoutesValueAt(left) < s.leastRoutesValueAt(right) {
			low = left
		} else {
			high = right
		}
	}
	return max(s.leastRoutesValueAt(0), s.leastRoutesValueAt(high))
}

// leastRoutesValueAt is the bound at one price. Each vehicle type offers its cheapest route. Routes of negative
// value are taken up to the size of the fleet, and others only up to the fewest routes that a plan needs.
func (s *Solver) leastRoutesValueAt(price float64) float64 {
	type offer struct {
		value float64
		count int
	}
	var offers []offer
	for _, v := range s.fleet {
		best := offer{barredCost, v.Count}
		for unused, value := range v.routes {
			best.value = min(best.value, value-price*float64(v.capacity-unused))
		}
		offers = append(offers, best)
	}
	slices.SortFunc(offers, func(a, b offer) int { return cmp.Compare(a.value, b.value) })
	total, taken := min(price*s.leastSize, price*s.mostSize), 0
	for _, o := range offers {
		limit := s.net.Vehicles
		if o.value > 0 {
			limit = s.fewestRoutes
		}
		count := max(0, min(o.count, limit-taken))
		total, taken = total+float64(count)*o.value, taken+count
	}
	// At a high price, large terms cancel. Subtract their possible rounding error, so that it cannot raise the
	// bound.
	const rounding = 1e-14
	return total - rounding*math.Abs(price)*s.mostSize
}
