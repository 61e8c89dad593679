package graph

import (
	"cmp"
	"context"
	"slices"

	"priori/model"
)

const (
	// maxDense is the most nodes that get matrices, of 50 MB each.
	maxDense = 2500
	// fleetCells is the most cells in all of a fleet's matrices. Types past it measure each leg when it is needed.
	fleetCells = 4 * maxDense * maxDense
)

// tariff turns a leg into money.
type tariff struct{ perDistance, perTime, speed float64 }

// matrices are those that a fleet's graphs have made so far.
type matrices struct {
	symmetric bool                    // distances are, from and to the terminals too
	costs     map[tariff][2][]float64 // a matrix and its transpose
	times     map[float64][]float64   // by speed
	cells     int
}

func newMatrices(problem *model.Problem, vehicles []*model.Vehicle) *matrices {
	return emptyMatrices(isSymmetric(problem.Instance.Distances) && !slices.ContainsFunc(vehicles, func(v *model.Vehicle) bool { return v.From != v.To }))
}

func emptyMatrices(symmetric bool) *matrices {
	return &matrices{symmetric: symmetric, costs: map[tariff][2][]float64{}, times: map[float64][]float64{}}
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
	if size > maxDense || m.cells+size*size > fleetCells {
		return nil
	}
	m.cells += size * size
	return make([]float64, size*size)
}

// measureDistances sets the costs of legs. In a fleet, the types that pay by distance alone share one matrix.
func (g *Graph) measureDistances(ctx context.Context, inFleet bool) {
	in, v := g.Problem.Instance, g.Vehicle
	g.tariff, g.Scale, g.Symmetric = tariff{perDistance: *v.DistanceCost}, 1, g.shared.symmetric
	if v.TimeCost > 0 {
		g.tariff.perTime, g.tariff.speed = v.TimeCost, v.Speed
		g.Symmetric = g.Symmetric && isSymmetric(in.Durations) && !slices.ContainsFunc(in.Locations, func(l model.Location) bool { return l.ServiceTime > 0 })
	} else if inFleet && *v.DistanceCost > 0 {
		g.tariff.perDistance, g.Scale = 1, *v.DistanceCost
	}
	if _, known := g.shared.costs[g.tariff]; !known {
		g.shared.costs[g.tariff] = g.tabulate(ctx)
	}
	g.from, g.to = g.shared.costs[g.tariff][0], g.shared.costs[g.tariff][1]
}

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
				d := g.measure(a, b)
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
			times[i] = g.time(i/g.size, i%g.size)
		}
		g.shared.times[g.Vehicle.Speed] = times
	}
	g.times = g.shared.times[g.Vehicle.Speed]
}

// measure stays out of line so that Distance is small enough to be inlined.
//
//go:noinline
func (g *Graph) measure(a, b int) float64 {
	if g.whole != nil && g.whole.Dense() {
		return g.whole.Distance(g.inWhole[a], g.inWhole[b])
	}
	cost := g.tariff.perDistance * g.length(a, b)
	if g.tariff.perTime > 0 {
		// A present stop has one leg in and one out, which share its service.
		cost += g.tariff.perTime * (g.time(a, b) + (g.Nodes[a].Service+g.Nodes[b].Service)/2)
	}
	return cost
}

// Distance returns the distance, in money before Scale, from node a to node b.
func (g *Graph) Distance(a, b int) float64 {
	if g.from == nil {
		return g.measure(a, b)
	}
	return g.from[a*g.size+b]
}

// Length returns the distance in the instance's own unit.
func (g *Graph) Length(a, b int) float64 {
	if g.tariff == (tariff{perDistance: 1}) {
		return g.Distance(a, b)
	}
	return g.length(a, b)
}

func (g *Graph) length(a, b int) float64 {
	from, to := &g.Nodes[a], &g.Nodes[b]
	if from.Customer < 0 && to.Customer < 0 {
		return 0 // With no stop, the vehicle stays.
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
	return in.Distances == nil && cmp.Or(in.Metric, model.Euclidean) == model.Euclidean && (in.Durations == nil || g.tariff.perTime == 0)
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
		return g.time(a, b)
	}
	return g.times[a*g.size+b]
}

//go:noinline
func (g *Graph) time(a, b int) float64 {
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
