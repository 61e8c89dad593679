package rules

import (
	"context"
	"math"

	"priori/internal/numeric/overload"
	"priori/solver/internal/graph"
)

// cumulantTracker estimates the overload risk where amounts or days vary. The
// cumulants of a route's load add up on each type of day, so an edit and a price
// take constant time, and a shifted gamma distribution gives the tail.
type cumulantTracker struct {
	*overloadRisk
	calibration calibration
	sums        []overload.Cumulants // by type of day
	set         uint64               // the key of the route's customers
	// largest is the route's largest load, but for so many customers whose orders have no limit.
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
	t.set ^= mix(uint64(customer))
	if most := t.most[customer]; math.IsInf(most, 1) {
		t.unlimited += sign
	} else {
		t.largest += float64(sign) * most
	}
}

// estimate returns the route's risk, with one more customer's orders if there are any.
func (t *cumulantTracker) estimate(more []overload.Cumulants, most float64) float64 {
	if t.unlimited == 0 && t.largest+most <= t.capacity {
		return 0
	}
	problem, risk := t.g.Problem, 0.0
	for k, dayType := range problem.DayTypes() {
		load := t.sums[k]
		if more != nil {
			load = load.Plus(more[k], 1)
		}
		risk += dayType.Share * load.Times(problem.Instance.DaySpread).Tail(t.capacity)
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
	return t.violation(size, t.calibration.correct(t.set, t.estimate(nil, 0)))
}

func (t *cumulantTracker) with(customer int, size float64) float64 {
	return t.violation(size, t.calibration.correct(t.set^mix(uint64(customer)), t.estimate(t.orders[customer], t.most[customer])))
}

func (t *cumulantTracker) audit(stops []graph.Stop) {
	risk := t.audits.risk(t.set, func() float64 {
		_, high := t.g.Tour(nodesOf(stops)).OverloadRisk(context.Background())
		return high
	})
	t.calibration.learn(t.set, t.estimate(nil, 0), risk, t.risk)
}

func (t *cumulantTracker) copyFrom(tracker loadTracker) {
	other, sums := tracker.(*cumulantTracker), t.sums
	*t = *other
	t.sums = append(sums[:0], other.sums...)
}
