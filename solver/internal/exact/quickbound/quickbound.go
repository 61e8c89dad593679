// Package quickbound has two combinatorial lower bounds on the expected cost: a nearest-neighbour bound and a
// radial bound. They are loose, but quick at any size, and need neither an LP nor the triangle inequality.
package quickbound

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/internal/base/numeric/shortest"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// Bound returns a lower bound on the cost of the plans that lose at most this many expected orders. If ctx ends,
// it is weaker but still valid.
func Bound(ctx context.Context, net *network.Network, lost float64) float64 {
	bound := neighbourBound(ctx, net, lost)
	if lost == 0 {
		bound = max(bound, radialBound(ctx, net)) + FixedCost(net)
	}
	// Rounding must not lift a bound that is exact above the plan that meets it.
	return bound * (1 - 1e-12)
}

// neighbourCount is how many neighbours of a node are looked at. The others are at least as far as the last of
// them.
const neighbourCount = 16

// neighbourBound charges half of each leg to either end. A present customer's two legs go to two other present
// customers or to a terminal, so at best to the nearest two of those.
func neighbourBound(ctx context.Context, net *network.Network, lost float64) float64 {
	total, charges := 0.0, make([]float64, len(net.Customers))
	if net.Uniform() {
		total = nearestLegsCost(&net.VehicleType, graph.Depot, math.Inf(1), 1)
	}
	for i := 0; i < len(charges) && ctx.Err() == nil; i++ {
		c := &net.Customers[i]
		charges[i] = math.Inf(1)
		if !net.Required(i) {
			charges[i] = net.Skips[i].Cost
		}
		for _, t := range net.Fleet {
			for a := c.First; a < c.End; a++ {
				charges[i] = min(charges[i], nearestLegsCost(t, a, min(t.Distance(a, t.Terminal), t.Distance(t.Terminal, a)), 2)/2)
			}
		}
		total += charges[i]
	}
	return total - mostSavedByLosing(net, charges, lost)
}

// mostSavedByLosing bounds the total charge of the customers whom a plan can leave out by losing this many orders.
// It is a fractional knapsack: the highest charge per lost order goes first.
func mostSavedByLosing(net *network.Network, charges []float64, lost float64) float64 {
	var losable []int
	for c, skip := range net.Skips {
		if skip.Lost > 0 {
			losable = append(losable, c)
		}
	}
	rate := func(c int) float64 { return charges[c] / net.Skips[c].Lost }
	slices.SortFunc(losable, func(a, b int) int { return cmp.Compare(rate(b), rate(a)) })
	total := 0.0
	for _, c := range losable {
		part := min(lost, net.Skips[c].Lost)
		total, lost = total+part*rate(c), lost-part
	}
	return total
}

// nearestLegsCost returns the expected cost of the legs from a node to its nearest one or two present customers.
func nearestLegsCost(t *network.VehicleType, a int, toDepot float64, wanted int) float64 {
	near, total := t.Nearest(a, neighbourCount), 0.0
	for _, dayType := range t.DayTypes {
		total += dayType.Share * dayType.P[a] * nearestPresent(dayType, near, toDepot, wanted)
	}
	return t.Scale * total
}

// nearestPresent returns the expected sum of the distances to the nearest one or two present customers. The depot,
// at distance toDepot, replaces any that is missing or farther. If toDepot is infinite, a missing customer costs
// nothing.
func nearestPresent(dayType graph.DayType, near []graph.Near, toDepot float64, wanted int) float64 {
	total := 0.0
	lacking := [3]float64{} // the chance that this many are still to be found
	lacking[wanted] = 1
	for _, b := range near {
		p := dayType.P[b.Node]
		total += (lacking[1] + lacking[2]) * p * min(b.Distance, toDepot)
		lacking[1], lacking[2] = lacking[1]*(1-p)+lacking[2]*p, lacking[2]*(1-p)
	}
	if math.IsInf(toDepot, 1) {
		return total
	}
	if len(near) == neighbourCount {
		toDepot = min(toDepot, near[neighbourCount-1].Distance)
	}
	return total + (lacking[1]+2*lacking[2])*toDepot
}

// radialBound uses the fact that a vehicle drives at least the shortest round trip to its farthest present
// customer. So the expected distance is at least the integral, over r, of the expected number of vehicles that
// serve a customer whose round trip is r or more. The integral is rounded down to a sum over percentiles of the
// round trips.
func radialBound(ctx context.Context, net *network.Network) float64 {
	const percentiles = 100
	trips := roundTrips(ctx, net)
	if len(trips) == 0 {
		return 0
	}
	fewest, far := net.NewVehicleBound(nil), make([]bool, len(trips))
	sorted := slices.Sorted(slices.Values(trips))
	total, reached := 0.0, 0.0
	for percentile := range percentiles + 1 {
		r := sorted[percentile*(len(sorted)-1)/percentiles]
		for c, trip := range trips {
			far[c] = trip >= r
		}
		total, reached = total+(r-reached)*fewest.Of(far), r
	}
	return total
}

// roundTrips returns each required customer's cheapest round trip by way of any stops,
// or nil if that would take too long.
func roundTrips(ctx context.Context, net *network.Network) []float64 {
	const mostNodes = 3000
	trips := slices.Repeat([]float64{math.Inf(1)}, len(net.Customers))
	for _, t := range net.Fleet {
		trip := t.RoundTrip
		if !t.Metric() {
			if len(t.Nodes) > mostNodes || ctx.Err() != nil {
				return nil
			}
			out, back := shortest.From(len(t.Nodes), t.Terminal, t.Distance), shortest.To(len(t.Nodes), t.Terminal, t.Distance)
			trip = func(a int) float64 { return out(a) + back(a) }
		}
		for a := 1; a < t.Visits(); a++ {
			c := t.Nodes[a].Customer
			trips[c] = min(trips[c], t.Scale*trip(a))
		}
	}
	for c := range trips {
		if !net.Required(c) {
			trips[c] = 0
		}
	}
	return trips
}
