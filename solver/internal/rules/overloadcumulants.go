package rules

import (
	"context"
	"math"

	"priori/internal/base/numeric/overload"
	"priori/solver/internal/graph"
)

// cumulantTracker estimates the overload risk where amounts or days vary. The
// cumulants of a route's load add up on each type of day, so an edit and a price
// take constant time, and a shifted gamma distribution gives the tail.
type cumulantTracker struct {
	*overloadRisk
	calibration calibration
	sums        []overload.Cumulants // as in orders
	// fullest has, by type of day, the load at the point of the route where its mean is greatest. It is kept only with
	// hasPickups.
	fullest []overload.Cumulants
	// set is a hash of who is on the route. key is a hash of all that the risk depends on, which with pickups includes
	// the order.
	set, key uint64
	// largest is the sum of the customers' finite largest shares, and unlimited counts the customers whose share is
	// infinite. With a sum of at most 1 and none of those, there is no risk.
	largest   float64
	unlimited int
	stale     bool
}

func (t *cumulantTracker) reset()              { t.stale = true }
func (t *cumulantTracker) add(customer int)    { t.count(customer, 1) }
func (t *cumulantTracker) remove(customer int) { t.count(customer, -1) }

func (t *cumulantTracker) count(customer, sign int) {
	for k, order := range t.orders[customer] {
		t.sums[k] = t.sums[k].Plus(order, float64(sign))
	}
	t.set ^= hash(uint64(customer))
	if largestShare := t.largestShare[customer]; math.IsInf(largestShare, 1) {
		t.unlimited += sign
	} else {
		t.largest += float64(sign) * largestShare
	}
}

// estimate returns the route's risk, with one more customer's orders if there are any.
func (t *cumulantTracker) estimate(more []overload.Cumulants, largestShare float64) float64 {
	// The kinds of load tend to be over their limits on the same days. So the largest risk counts in full, and the
	// others only at this share.
	const lesserShare = 0.3
	if t.unlimited == 0 && t.largest+largestShare <= 1 {
		return 0
	}
	types, spread, risk := t.g.Problem.DayTypes(), t.g.Problem.Instance.DaySpread, 0.0
	for k, dayType := range types {
		worst, all := 0.0, 0.0
		for kind, limit := range t.limits {
			load := t.sums[kind*len(types)+k]
			if more != nil {
				load = load.Plus(more[kind*len(types)+k], 1)
			}
			tail := load.Times(spread).Tail(limit)
			worst, all = max(worst, tail), all+tail
		}
		if t.hasPickups {
			worst = max(worst, t.fullest[k].Times(spread).Tail(t.capacity))
		}
		risk += dayType.Share * min(1, worst+lesserShare*over(all, worst))
	}
	return risk
}

func (t *cumulantTracker) update(stops []graph.Stop, size float64) float64 {
	if t.stale {
		clear(t.sums)
		t.set, t.largest, t.unlimited, t.stale = 0, 0, 0, false
		for _, stop := range stops[1 : len(stops)-1] {
			t.add(int(stop.Customer))
		}
	}
	t.key = t.set
	if t.hasPickups {
		t.key = routeKey(stops)
		t.findFullest(stops)
	}
	return t.violation(size, t.calibration.correct(t.key, t.estimate(nil, 0)))
}

// findFullest follows the load along the route, as deliveries give way to pickups.
func (t *cumulantTracker) findFullest(stops []graph.Stop) {
	types := len(t.g.Problem.DayTypes())
	t.fullest = append(t.fullest[:0], t.sums[:types]...)
	for k, load := range t.fullest {
		for _, stop := range stops[1 : len(stops)-1] {
			orders := t.orders[stop.Customer]
			load = load.Plus(orders[k], -1).Plus(orders[len(orders)-types+k], 1)
			if load.Mean > t.fullest[k].Mean {
				t.fullest[k] = load
			}
		}
	}
}

func (t *cumulantTracker) with(customer int, size float64) float64 {
	return t.violation(size, t.calibration.correct(t.key^hash(uint64(customer)), t.estimate(t.orders[customer], t.largestShare[customer])))
}

func (t *cumulantTracker) audit(stops []graph.Stop) {
	risk := t.auditCache.risk(t.key, func() float64 {
		_, high := t.g.Tour(nodesOf(stops)).OverloadRisk(context.Background())
		return high
	})
	t.calibration.learn(t.key, t.estimate(nil, 0), risk, t.risk)
}

func (t *cumulantTracker) copyFrom(tracker loadTracker) {
	other, sums, fullest := tracker.(*cumulantTracker), t.sums, t.fullest
	*t = *other
	t.sums, t.fullest = append(sums[:0], other.sums...), append(fullest[:0], other.fullest...)
}
