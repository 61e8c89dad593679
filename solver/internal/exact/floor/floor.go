// Package floor bounds the expected distance from below without an LP. The
// bounds are loose, but quick at any size, and need no triangle inequality.
package floor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/internal/numeric/shortest"
	"priori/model"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// Bound returns the better of two bounds. If ctx ends, it is weaker but still valid.
func Bound(ctx context.Context, net *network.Network) float64 {
	// Rounding must not lift a bound that is exact above the plan that meets it.
	return max(neighbours(ctx, net), radial(ctx, net)) * (1 - 1e-12)
}

// listed is how many neighbours are looked at. The rest are at least as far as the last.
const listed = 16

// neighbours charges each leg half to either end. A present customer's two legs
// go to two other present customers or to the depot, so at best to the nearest two.
func neighbours(ctx context.Context, net *network.Network) float64 {
	legs := func(a int, home float64, wanted int) float64 {
		near, total := net.Nearest(a, listed), 0.0
		for _, t := range net.DayTypes {
			total += t.Share * t.P[a] * nearestPresent(t, near, home, wanted)
		}
		return total
	}
	total := legs(graph.Depot, math.Inf(1), 1)
	for _, c := range net.Customers {
		if ctx.Err() != nil {
			break
		}
		least := math.Inf(1)
		for a := c.First; a < c.End; a++ {
			least = min(least, legs(a, min(net.Distance(a, graph.Depot), net.Distance(graph.Depot, a)), 2))
		}
		total += least / 2
	}
	return total
}

// nearestPresent returns the expected sum of the distances to the nearest one or
// two present customers. The depot, at distance home, stands in as often as
// needed; where home is infinite, a day with no one costs nothing.
func nearestPresent(dayType graph.DayType, near []graph.Near, home float64, wanted int) float64 {
	total := 0.0
	lacking := [3]float64{} // the chance that this many are still to be found
	lacking[wanted] = 1
	for _, b := range near {
		p := dayType.P[b.Node]
		total += (lacking[1] + lacking[2]) * p * min(b.Distance, home)
		lacking[1], lacking[2] = lacking[1]*(1-p)+lacking[2]*p, lacking[2]*(1-p)
	}
	if math.IsInf(home, 1) {
		return total
	}
	if len(near) == listed {
		home = min(home, near[listed-1].Distance)
	}
	return total + (lacking[1]+2*lacking[2])*home
}

// radial uses that a vehicle drives at least the shortest round trip to its
// farthest present customer. So the expected distance is at least the integral,
// over r, of the expected number of vehicles that serve a round trip of r or more.
func radial(ctx context.Context, net *network.Network) float64 {
	const levels = 100
	trips := roundTrips(ctx, net)
	if len(trips) == 0 {
		return 0
	}
	fewest, far := net.NewVehicleBound(nil), make([]bool, len(trips))
	sorted := slices.Sorted(slices.Values(trips))
	total, reached := 0.0, 0.0
	for level := range levels + 1 {
		r := sorted[level*(len(sorted)-1)/levels]
		for c, trip := range trips {
			far[c] = trip >= r
		}
		total, reached = total+(r-reached)*fewest.Of(far), r
	}
	return total
}

// roundTrips returns each customer's shortest round trip by way of any stops,
// or nil if that would take too long.
func roundTrips(ctx context.Context, net *network.Network) []float64 {
	const mostLocations = 3000
	problem := net.Problem
	in, depot := problem.Instance, problem.Depot()
	out := func(l int) float64 { return problem.Distance(depot, l) }
	back := func(l int) float64 { return problem.Distance(l, depot) }
	if in.Distances != nil || cmp.Or(in.Metric, model.Euclidean) != model.Euclidean {
		if len(in.Locations) > mostLocations || ctx.Err() != nil {
			return nil
		}
		out, back = shortest.From(len(in.Locations), depot, problem.Distance), shortest.To(len(in.Locations), depot, problem.Distance)
	}
	trips := make([]float64, len(net.Customers))
	for i, c := range net.Customers {
		trips[i] = math.Inf(1)
		for _, a := range net.Nodes[c.First:c.End] {
			trips[i] = min(trips[i], out(a.Location)+back(a.Location))
		}
	}
	return trips
}
