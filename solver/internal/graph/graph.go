// Package graph is the instance as the algorithms see it: numbered nodes, flat
// arrays and a distance function. A node is one customer at one location, so a
// locker that two customers share is two nodes.
package graph

import (
	"context"
	"math"
	"slices"

	"priori/internal/base/numeric/tolerance"
	"priori/model"
)

// Depot is the first terminal: the node where routes start and end. It is always
// present and belongs to no customer. Legs from it leave the vehicle's start, and legs to it reach its end.
const Depot = 0

// Graph has the nodes and the legs of one type of vehicle. It is immutable, and safe for concurrent use.
//
// Its distances are costs: a leg's distance times Scale is what the leg adds to a plan's cost.
type Graph struct {
	Problem *model.Problem
	// Nodes are the depot, the customers' nodes, and then the terminals of any other types in the same fleet.
	Nodes []Node
	// Customers are sorted so that those who are near in space are mostly near in the list. That keeps the distances
	// that one move needs in a few cache lines.
	Customers []Customer
	// DayTypes are the instance's, with those that differ only in their amounts merged.
	DayTypes []DayType

	Vehicle *model.Vehicle
	// Terminal is the node where this vehicle type starts and ends, and Scale turns its distances into money. With only
	// one type, they are Depot and 1.
	Terminal int
	Scale    float64

	// Symmetric means that distances are the same both ways.
	Symmetric bool
	// Certain means that every probability is 1.
	Certain bool

	size     int       // of a matrix's side
	from, to []float64 // the matrix and its transpose, or nil
	times    []float64 // the matrix of travel times, or nil
	rates    rates
	tree     *kdTree // nil unless distance grows with the straight line
	shared   *matrices
	// whole is set in a subproblem's graph, which copies from the whole graph's matrices if there are any. inWhole has
	// each node's number there.
	whole   *Graph
	inWhole []int
}

// Node is a customer at one of its locations, within one of its windows there.
type Node struct {
	Customer int     // −1 for a terminal
	Location int     // its index in the instance
	arrival  int     // where legs to it end: for a terminal, its vehicle's end
	P        float64 // over all days
	// Twin means that the node before it is the same customer at the same location, with another window.
	Twin bool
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

// New indexes a problem for its first vehicle type.
func New(problem *model.Problem) *Graph {
	return NewFleet(context.Background(), problem, problem.Vehicles()[:1])[0]
}

// NewFleet indexes a problem for some of its vehicle types. The graphs share what
// they can. A customer's nodes have the same numbers in all graphs of one problem.
// If ctx ends, they do without matrices and have only rough neighbours, which is enough for a first plan.
func NewFleet(ctx context.Context, problem *model.Problem, vehicles []*model.Vehicle) []*Graph {
	base := Graph{Problem: problem, Nodes: []Node{terminalOf(vehicles[0])}, Certain: true}
	points := embedLocations(problem)
	for _, index := range spatialOrder(problem, points) {
		base.addCustomer(index)
	}
	terminals := []int{Depot}
	for _, v := range vehicles[1:] {
		terminals, base.Nodes = append(terminals, len(base.Nodes)), append(base.Nodes, terminalOf(v))
	}
	base.size, base.shared = len(base.Nodes), newMatrices(problem, vehicles)
	base.findDayTypes()
	fleet := make([]*Graph, len(vehicles))
	for i, v := range vehicles {
		g := base
		g.Vehicle, g.Terminal = v, terminals[i]
		g.measureDistances(ctx, len(vehicles) > 1)
		if i == 0 {
			g.findNeighbours(ctx, points)
			base.tree = g.tree
		}
		fleet[i] = &g
	}
	return fleet
}

func terminalOf(v *model.Vehicle) Node {
	return Node{Customer: -1, Location: v.From, arrival: v.To, P: 1, Window: v.Day}
}

func (g *Graph) addCustomer(index int) {
	given := &g.Problem.Instance.Customers[index]
	c := Customer{Index: index, First: len(g.Nodes), P: g.Problem.MeanProbability(index), Demand: given.Demand}
	node := Node{Customer: len(g.Customers), P: c.P, Service: given.ServiceTime}
	seen := make(map[string]bool, len(given.Locations))
	for _, id := range given.Locations {
		node.Location, _ = g.Problem.Location(id)
		for k, window := range g.Problem.Windows(index, node.Location) {
			if !seen[id] && window[0] <= tolerance.Deadline(window[1]) {
				node.arrival, node.Window, node.Twin = node.Location, window, k > 0
				g.Nodes = append(g.Nodes, node)
			}
		}
		seen[id] = true
	}
	if len(g.Nodes) == c.First {
		// The customer has no usable window, so no vehicle may serve it. It still gets a node, so that no other code
		// needs a special case.
		node.arrival, node.Window = node.Location, model.Window{math.Inf(-1), math.Inf(1)}
		g.Nodes = append(g.Nodes, node)
	}
	c.End = len(g.Nodes)
	g.Customers = append(g.Customers, c)
	g.Certain = g.Certain && c.P == 1
}

// Visits returns the end of the customers' nodes, which are numbered from 1 to Visits()−1.
func (g *Graph) Visits() int {
	if len(g.Customers) == 0 {
		return 1
	}
	return g.Customers[len(g.Customers)-1].End
}

// HasTwins reports whether any customer has several windows at one location.
func (g *Graph) HasTwins() bool {
	return slices.ContainsFunc(g.Nodes, func(a Node) bool { return a.Twin })
}
