// Package graph is the instance as the algorithms see it: numbered nodes, flat
// arrays and a distance function. A node is one customer at one location, so a
// locker that two customers share is two nodes.
package graph

import (
	"priori/internal/numeric/tolerance"
	"priori/model"
)

// Depot is the depot's node. It is always present and belongs to no customer.
const Depot = 0

// maxDense is the most nodes that get a distance matrix: 50 MB of it.
const maxDense = 2500

// Graph is immutable, and safe for concurrent use.
type Graph struct {
	Problem *model.Problem
	Nodes   []Node
	// Customers that are near in space are near in this order, which keeps the
	// distances that one move needs in a few cache lines.
	Customers []Customer

	// DayTypes are the instance's, with those that differ only in their amounts merged.
	DayTypes []DayType

	// Symmetric means that distances are the same both ways.
	Symmetric bool
	// Certain means that every probability is 1.
	Certain bool

	size     int
	from, to []float64 // the matrix and its transpose, or nil
	times    []float64 // the matrix of travel times, or nil
	tree     *kdTree   // nil unless distance grows with the straight line
}

// Node is a customer at one of its locations.
type Node struct {
	Customer int     // −1 for the depot
	Location int     // its index in the instance
	P        float64 // over all days
	// Window is when service may start, and Service how long it takes.
	Window  model.Window
	Service float64
}

// Customer owns the nodes First to End−1.
type Customer struct {
	Index      int // its index in the instance
	First, End int
	P, Demand  float64
	// Neighbours are the nearest other customers, nearest first.
	Neighbours []int32
}

// New indexes a problem.
func New(problem *model.Problem) *Graph {
	g := &Graph{Problem: problem, Nodes: []Node{{Customer: -1, Location: problem.Depot(), P: 1, Window: problem.Day()}}, Certain: true}
	points := embed(problem)
	for _, index := range spatialOrder(problem, points) {
		g.addCustomer(index)
	}
	g.size = len(g.Nodes)
	g.findDayTypes()
	g.measureDistances()
	g.findNeighbours(points)
	return g
}

func (g *Graph) addCustomer(index int) {
	given := g.Problem.Instance.Customers[index]
	c := Customer{Index: index, First: len(g.Nodes), P: g.Problem.MeanProbability(index), Demand: given.Demand}
	seen := make(map[string]bool, len(given.Locations))
	for _, id := range given.Locations {
		location, _ := g.Problem.Location(id)
		window := g.Problem.Window(index, location)
		if !seen[id] && window[0] <= tolerance.Deadline(window[1]) {
			g.Nodes = append(g.Nodes, Node{Customer: len(g.Customers), Location: location, P: c.P, Window: window, Service: given.ServiceTime})
		}
		seen[id] = true
	}
	c.End = len(g.Nodes)
	g.Customers = append(g.Customers, c)
	g.Certain = g.Certain && c.P == 1
}

func (g *Graph) measureDistances() {
	g.Symmetric = true
	for i, row := range g.Problem.Instance.Distances {
		for j := range i {
			g.Symmetric = g.Symmetric && row[j] == g.Problem.Instance.Distances[j][i]
		}
	}
	if g.size > maxDense {
		return
	}
	from := make([]float64, g.size*g.size)
	to := from
	if !g.Symmetric {
		to = make([]float64, len(from))
	}
	for a := range g.size {
		for b := range g.size {
			if b > a || !g.Symmetric {
				d := g.measure(a, b)
				from[a*g.size+b], to[b*g.size+a] = d, d
			}
		}
	}
	g.from, g.to = from, to
}

// KeepDurations makes [Graph.Duration] quick, if the graph is small enough for a
// matrix. Call it before the graph is shared.
func (g *Graph) KeepDurations() {
	if g.from == nil || g.times != nil {
		return
	}
	times := make([]float64, len(g.from))
	for i := range times {
		times[i] = g.time(i/g.size, i%g.size)
	}
	g.times = times
}

// measure stays out of line so that Distance is small enough to be inlined.
//
//go:noinline
func (g *Graph) measure(a, b int) float64 {
	return g.Problem.Distance(g.Nodes[a].Location, g.Nodes[b].Location)
}

// Distance returns the distance from node a to node b.
func (g *Graph) Distance(a, b int) float64 {
	if g.from == nil {
		return g.measure(a, b)
	}
	return g.from[a*g.size+b]
}

// RoundTrip returns the distance from the depot to a node and back.
func (g *Graph) RoundTrip(a int) float64 { return g.Distance(Depot, a) + g.Distance(a, Depot) }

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

// Duration returns the travel time from node a to node b.
func (g *Graph) Duration(a, b int) float64 {
	if g.times == nil {
		return g.time(a, b)
	}
	return g.times[a*g.size+b]
}

//go:noinline
func (g *Graph) time(a, b int) float64 {
	return g.Problem.Duration(g.Nodes[a].Location, g.Nodes[b].Location)
}
