package graph

import (
	"cmp"
	"context"
	"slices"

	"priori/model"
)

const (
	// maxDenseNodes is the most nodes for which a graph keeps matrices. One matrix then takes 50 MB.
	maxDenseNodes = 2500
	// maxFleetCells is the most cells in all of a fleet's matrices. A vehicle type for which there is no room left
	// works out each leg when it is needed.
	maxFleetCells = 4 * maxDenseNodes * maxDenseNodes
)

// rates turn a leg's distance and time into money. Vehicle types with the same rates share a matrix.
type rates struct{ perDistance, perTime, speed float64 }

// matrices holds the matrices that a fleet's graphs share.
type matrices struct {
	symmetric bool                   // distances are the same both ways, at the terminals too
	costs     map[rates][2][]float64 // a matrix and its transpose
	times     map[float64][]float64  // by speed
	cells     int
}

func newMatrices(problem *model.Problem, vehicles []*model.Vehicle) *matrices {
	return emptyMatrices(isSymmetric(problem.Instance.Distances) && !slices.ContainsFunc(vehicles, func(v *model.Vehicle) bool { return v.From != v.To }))
}

func emptyMatrices(symmetric bool) *matrices {
	return &matrices{symmetric: symmetric, costs: map[rates][2][]float64{}, times: map[float64][]float64{}}
}

func isSymmetric(m model.Matrix) bool {
	for i, row := range m {
		for j := range i {
			if row[j] != m[j][i] {
				return false
			}
		}
	}
	return true
}

// allocate returns a new matrix for a graph, or nil if there is no room.
func (m *matrices) allocate(size int) []float64 {
	if size > maxDenseNodes || m.cells+size*size > maxFleetCells {
		return nil
	}
	m.cells += size * size
	return make([]float64, size*size)
}

// measureDistances sets the costs of legs. In a fleet, the types that pay by distance alone share one matrix.
func (g *Graph) measureDistances(ctx context.Context, inFleet bool) {
	in, v := g.Problem.Instance, g.Vehicle
	g.rates, g.Scale, g.Symmetric = rates{perDistance: *v.DistanceCost}, 1, g.shared.symmetric
	if v.TimeCost > 0 {
		g.rates.perTime, g.rates.speed = v.TimeCost, v.Speed
		g.Symmetric = g.Symmetric && isSymmetric(in.Durations) && !slices.ContainsFunc(in.Locations, func(l model.Location) bool { return l.ServiceTime > 0 })
	} else if inFleet && *v.DistanceCost > 0 {
		g.rates.perDistance, g.Scale = 1, *v.DistanceCost
	}
	if _, known := g.shared.costs[g.rates]; !known {
		g.shared.costs[g.rates] = g.tabulate(ctx)
	}
	g.from, g.to = g.shared.costs[g.rates][0], g.shared.costs[g.rates][1]
}

// tabulate returns the matrix of the legs' costs and its transpose, or two nils if there is no room or ctx ends.
func (g *Graph) tabulate(ctx context.Context) [2][]float64 {
	from := g.shared.allocate(g.size)
	to := from
	if !g.Symmetric {
		to = g.shared.allocate(g.size)
	}
	if to == nil {
		return [2][]float64{}
	}
	for a := range g.size {
		if ctx.Err() != nil {
			return [2][]float64{}
		}
		for b := range g.size {
			if b > a || !g.Symmetric {
				d := g.legCost(a, b)
				from[a*g.size+b], to[b*g.size+a] = d, d
			}
		}
	}
	return [2][]float64{from, to}
}

// KeepDurations makes [Graph.Duration] quick, if the graph is small enough for a
// matrix. Call it before the fleet's graphs are shared.
func (g *Graph) KeepDurations() {
	if _, known := g.shared.times[g.Vehicle.Speed]; !known {
		var times []float64
		if g.Dense() {
			times = g.shared.allocate(g.size)
		}
		for i := range times {
			times[i] = g.legTime(i/g.size, i%g.size)
		}
		g.shared.times[g.Vehicle.Speed] = times
	}
	g.times = g.shared.times[g.Vehicle.Speed]
}

// legCost works out what [Graph.Distance] looks up. It is not inlined, so that Distance is small enough to be.
//
//go:noinline
func (g *Graph) legCost(a, b int) float64 {
	if g.whole != nil && g.whole.Dense() {
		return g.whole.Distance(g.inWhole[a], g.inWhole[b])
	}
	cost := g.rates.perDistance * g.legLength(a, b)
	if g.rates.perTime > 0 {
		// A present stop has one leg in and one leg out, and each pays for half of its service time.
		cost += g.rates.perTime * (g.legTime(a, b) + (g.Nodes[a].Service+g.Nodes[b].Service)/2)
	}
	return cost
}

// Distance returns the distance, in money before Scale, from node a to node b.
func (g *Graph) Distance(a, b int) float64 {
	if g.from == nil {
		return g.legCost(a, b)
	}
	return g.from[a*g.size+b]
}

// Length returns the distance in the instance's own unit.
func (g *Graph) Length(a, b int) float64 {
	if g.rates == (rates{perDistance: 1}) {
		return g.Distance(a, b)
	}
	return g.legLength(a, b)
}

func (g *Graph) legLength(a, b int) float64 {
	from, to := &g.Nodes[a], &g.Nodes[b]
	if from.Customer < 0 && to.Customer < 0 {
		return 0 // With no stop, the vehicle does not go out.
	}
	return g.Vehicle.Distance(from.Location, to.arrival)
}

// RoundTrip returns the distance from the terminal to a node and back.
func (g *Graph) RoundTrip(a int) float64 {
	return g.Distance(g.Terminal, a) + g.Distance(a, g.Terminal)
}

// Metric reports whether distances are known to keep the triangle inequality.
func (g *Graph) Metric() bool {
	in := g.Problem.Instance
	return in.Distances == nil && cmp.Or(in.Metric, model.Euclidean) == model.Euclidean && (in.Durations == nil || g.rates.perTime == 0)
}

// Dense reports whether the graph keeps a matrix.
func (g *Graph) Dense() bool { return g.from != nil }

// Rows returns the distances from and to a node, indexed by node, or nil if the
// graph is too large to keep a matrix.
func (g *Graph) Rows(a int) (from, to []float64) {
	if g.from == nil {
		return nil, nil
	}
	return g.from[a*g.size:][:g.size], g.to[a*g.size:][:g.size]
}

// Duration returns the time from leaving node a until service can start at node b.
func (g *Graph) Duration(a, b int) float64 {
	if g.times == nil {
		return g.legTime(a, b)
	}
	return g.times[a*g.size+b]
}

// legTime works out what [Graph.Duration] looks up. It is the only place where the solver gets a leg's time, and it
// asks the model. It is not inlined, so that Duration is small enough to be.
//
//go:noinline
func (g *Graph) legTime(a, b int) float64 {
	switch from, to := &g.Nodes[a], &g.Nodes[b]; {
	case g.whole != nil && g.whole.times != nil:
		return g.whole.Duration(g.inWhole[a], g.inWhole[b])
	case to.Customer >= 0:
		return g.Vehicle.Approach(from.Location, to.Location)
	case from.Customer >= 0:
		return g.Vehicle.Duration(from.Location, to.arrival)
	}
	return 0
}
