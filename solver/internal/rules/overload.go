package rules

import (
	"math"

	"priori/internal/numeric/overload"
	"priori/internal/numeric/tolerance"
	"priori/solver/internal/graph"
)

// overloadRisk lets a route carry more than the capacity at a stated risk.
type overloadRisk struct {
	g *graph.Graph
	// Both limits include their tolerance.
	capacity, risk float64
	// relaxation holds the mean demands to what any feasible route keeps.
	relaxation Knapsack
	// cells and units put the capacity and each customer's demand on a grid of
	// whole numbers. Demands are rounded up, so a risk on the grid is never too low.
	cells int
	units []int
}

// maxCells bounds the work of one update of a route's load distribution.
const maxCells = 1024

func newOverloadRisk(g *graph.Graph) *overloadRisk {
	demands, risk := demandKnapsack(g), g.Problem.Instance.Fleet.OverloadRisk
	r := &overloadRisk{g: g, capacity: demands.Capacity, risk: tolerance.Limit(risk)}
	total, dispersion := 0.0, 0.0
	for _, c := range g.Customers {
		r.relaxation.Sizes = append(r.relaxation.Sizes, c.Demand*c.P)
		total += c.Demand
		dispersion = max(dispersion, (1-c.P)*c.Demand)
	}
	if risk == 0 || total <= r.capacity {
		return nil
	}
	r.units, r.cells = demands.Grid(maxCells, RoundUp)
	// By Cantelli's inequality, a load with mean μ over the capacity Q fits on
	// enough days only if (μ − Q)² ≤ σ²·risk/(1 − risk), and σ² ≤ dispersion·μ.
	k := dispersion * r.risk / max(1-r.risk, 1e-300)
	r.relaxation.Capacity = r.capacity + k/2 + math.Sqrt(k*r.capacity+k*k/4)
	return r
}

func (r *overloadRisk) check(customers []int) Verdict {
	orders := make([]overload.Order, len(customers))
	for i, c := range customers {
		orders[i] = overload.Order{Demand: r.g.Customers[c].Demand, Probability: r.g.Customers[c].P}
	}
	switch low, high := overload.Chance(orders, r.capacity); {
	case high <= r.risk:
		return Kept
	case low <= r.risk:
		return Doubtful
	}
	return Broken
}

// violation turns the risk over its limit into something like a load. The risk
// levels off at 1, so the mean load takes over from there.
func (r *overloadRisk) violation(mean, risk float64) float64 {
	// step keeps a risk that is barely too high from being nearly free.
	const step = 0.01
	if risk <= r.risk {
		return 0
	}
	return (risk-r.risk+step)*r.capacity/2 + over(mean, r.capacity)
}

func (r *overloadRisk) newTracker() loadTracker {
	return &distributionTracker{overloadRisk: r, within: make([]float64, r.cells+1), stale: true}
}

// distributionTracker keeps the distribution of a route's load on the grid.
type distributionTracker struct {
	*overloadRisk
	within []float64 // the chance of a load of at most each cell
	stale  bool      // within still counts a customer that has left
}

func (t *distributionTracker) drop() { t.stale = true }

// add convolves the load with one more demand: F(x) ← q·F(x) + p·F(x − demand).
func (t *distributionTracker) add(customer int) {
	if t.stale {
		return
	}
	within, p := t.within, t.g.Customers[customer].P
	units := min(t.units[customer], len(within))
	for x := len(within) - 1; x >= units; x-- {
		within[x] += p * (within[x-units] - within[x])
	}
	for x := range units {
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
