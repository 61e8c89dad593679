package rules

import "priori/solver/internal/graph"

// maxCells bounds the work of one update of a route's load distribution.
const maxCells = 1024

// distributionTracker follows the overload risk where amounts are fixed and there is one type of day. It keeps the
// distribution of the load on a grid. Demands are rounded up, so its risk is never too low.
type distributionTracker struct {
	*overloadRisk
	within []float64 // the chance of a load of at most each cell
	stale  bool      // within still counts a customer that has left
}

func (t *distributionTracker) reset()     { t.stale = true }
func (t *distributionTracker) remove(int) { t.stale = true }

// add convolves the load with one more demand: F(x) ← q·F(x) + p·F(x − demand).
func (t *distributionTracker) add(customer int) {
	if t.stale {
		return
	}
	within, p := t.within, t.g.Customers[customer].P
	units := min(t.units[customer], len(within))
	// With slices of the same length, the compiler needs no bounds checks in the loop.
	with := within[units:]
	without := within[:len(with)]
	for x := len(with) - 1; x >= 0; x-- { //nolint:modernize // The hot loop stays a plain one.
		with[x] += p * (without[x] - with[x])
	}
	for x := range within[:units] {
		within[x] *= 1 - p
	}
}

func (t *distributionTracker) update(stops []graph.Stop, size float64) float64 {
	if t.stale {
		t.stale = false
		for x := range t.within {
			t.within[x] = 1
		}
		for _, stop := range stops[1 : len(stops)-1] {
			t.add(int(stop.Customer))
		}
	}
	return t.violation(size, 1-t.within[t.cells])
}

func (t *distributionTracker) with(customer int, size float64) float64 {
	p := t.g.Customers[customer].P
	fits := (1 - p) * t.within[t.cells]
	if left := t.cells - t.units[customer]; left >= 0 {
		fits += p * t.within[left]
	}
	return t.violation(size, 1-fits)
}

func (t *distributionTracker) copyFrom(tracker loadTracker) {
	other := tracker.(*distributionTracker)
	copy(t.within, other.within)
	t.stale = other.stale
}
