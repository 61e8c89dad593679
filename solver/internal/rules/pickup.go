package rules

import (
	"math/bits"
	"slices"

	"priori/internal/base/numeric/tolerance"
	"priori/internal/base/scratch"
	"priori/internal/base/segment"
	"priori/model"
	"priori/solver/internal/graph"
)

// loadAt returns the segment of one node, with the amounts of its customer's heaviest type of day.
func loadAt(g *graph.Graph, node int) segment.Load {
	if g.Nodes[node].Customer < 0 {
		return segment.Load{}
	}
	index := g.Customers[g.Nodes[node].Customer].Index
	c, peak := &g.Problem.Instance.Customers[index], g.Problem.PeakFactor(index)
	return segment.StopLoad(peak*c.Demand, peak*c.Pickup)
}

// pickups is the rule that the load is within the capacity after every stop, with everyone present. An absence only
// lowers the load.
type pickups struct {
	limit float64
	nodes []segment.Load
}

func newPickups(g *graph.Graph) *pickups {
	if g.Problem.Instance.Fleet.OverloadRisk > 0 || !hasPickups(g) {
		return nil
	}
	r := &pickups{limit: g.Vehicle.Limits[0]}
	for node := range g.Nodes {
		r.nodes = append(r.nodes, loadAt(g, node))
	}
	return r
}

// hasPickups reports whether the vehicle has a capacity, and some customer hands over more than it gets. Only then can
// the load rise along a route.
func hasPickups(g *graph.Graph) bool {
	return g.Vehicle.Capacity > 0 && slices.ContainsFunc(g.Problem.Instance.Customers, func(c model.Customer) bool { return c.Pickup > c.Demand })
}

func (*pickups) kind() Kind { return Load }

// excess returns the peak load over the capacity. It leaves out the excess of the deliveries alone, which the knapsack
// counts.
func (r *pickups) excess(s segment.Load) float64 { return over(s.Peak, max(r.limit, s.Delivery)) }

func (r *pickups) extend(s Segment, node int) (Segment, bool) {
	s.load = s.load.Merge(r.nodes[node])
	return s, s.load.Peak <= r.limit
}

func (*pickups) dominates(a, b Segment) bool {
	return a.load.Peak <= b.load.Peak && a.load.Pickup <= b.load.Pickup*(1+1e-13)
}

// pickupLookahead treats all the remaining customers as one stop. No order of them has a lower peak than that stop.
type pickupLookahead struct {
	*pickups
	g *graph.Graph
}

func (r pickupLookahead) rulesOut(path []int, rest uint32) bool {
	var start, others segment.Load
	for _, node := range path {
		start = start.Merge(r.nodes[node])
	}
	for ; rest != 0; rest &= rest - 1 {
		others = others.Merge(r.nodes[r.g.Customers[bits.TrailingZeros32(rest)].First])
	}
	others.Peak = max(others.Delivery, others.Pickup)
	return start.Merge(others).Peak > tolerance.Limit(r.limit)
}

func (r *pickups) newTracker() sequenceTracker { return &pickupTracker{pickups: r} }

type pickupTracker struct {
	*pickups
	before, after []segment.Load // of stops 0 to i, and of i to the end
}

func (t *pickupTracker) update(stops []graph.Stop) float64 {
	last := len(stops) - 1
	t.before, t.after = scratch.Resized(t.before, len(stops)), scratch.Resized(t.after, len(stops))
	t.before[0], t.after[last] = segment.Load{}, segment.Load{}
	for i, j := 1, last-1; i <= last; i, j = i+1, j-1 {
		t.before[i] = t.before[i-1].Merge(t.nodes[stops[i].Node])
		t.after[j] = t.nodes[stops[j].Node].Merge(t.after[j+1])
	}
	return t.excess(t.before[last])
}

func (t *pickupTracker) extra(_ []graph.Stop, node, gap int) float64 {
	return t.excess(t.before[gap].Merge(t.nodes[node]).Merge(t.after[gap+1])) - t.excess(t.before[len(t.before)-1])
}

func (*pickupTracker) leastExtra([]graph.Stop, int) float64 { return 0 }

func (t *pickupTracker) copyFrom(tracker sequenceTracker) {
	other := tracker.(*pickupTracker)
	t.before, t.after = append(t.before[:0], other.before...), append(t.after[:0], other.after...)
}
