// Package network is the problem as the algorithms see it: numbered nodes, flat
// arrays and a distance function. A node is one customer at one location, so a
// locker that two customers share is two nodes.
package network

import (
	"slices"

	"priori/internal/numeric/tolerance"
	"priori/model"
)

// Depot is the depot's node. It is always present and belongs to no customer.
const Depot = 0

// maxDense is the most nodes that get a distance matrix: 50 MB of it.
const maxDense = 2500

// Network is immutable, and safe for concurrent use.
type Network struct {
	Problem *model.Problem
	Nodes   []Node
	// Customers that are near in space are near in this order, which keeps the
	// distances that one move needs in a few cache lines.
	Customers []Customer

	// Vehicles is the most routes allowed; with UseAll, the number required.
	Vehicles int
	UseAll   bool
	// The limits include their slack, and are infinite where there is none.
	Capacity, MaxDistance, MaxDuration float64
	// Overbooking is nil unless routes may be overbooked.
	Overbooking *Overbooking
	// Room bounds the sum of [Customer.Size] over any feasible route.
	Room float64

	// Symmetric means that distances are the same both ways.
	Symmetric bool
	// Certain means that every probability is 1.
	Certain bool
	// Timed means that there is a window or a limit on duration.
	Timed bool

	size     int
	from, to []float64 // the matrix and its transpose, or nil
	times    []float64 // the matrix of travel times, or nil
	tree     *kdTree   // nil unless distance grows with the straight line
}

// Node is a customer at one of its locations.
type Node struct {
	Customer int // −1 for the depot
	Location int // its index in the instance
	P        float64
	Span     Span
}

// Customer owns the nodes First to End−1.
type Customer struct {
	Index      int // its index in the instance
	First, End int
	P, Demand  float64
	// Size is the share of [Network.Room] that it takes: its demand or, under
	// overbooking, its mean demand.
	Size float64
	// Neighbours are the nearest other customers, nearest first.
	Neighbours []int32
}

// New indexes a problem.
func New(problem *model.Problem) *Network {
	in, day := problem.Instance, problem.Day()
	n := &Network{
		Problem:     problem,
		Nodes:       []Node{{Customer: -1, Location: problem.Depot(), P: 1, Span: spanOf(day, 0)}},
		Vehicles:    len(in.Customers),
		UseAll:      in.Fleet.UseAll,
		Capacity:    tolerance.Limit(in.Fleet.Capacity),
		MaxDistance: tolerance.Limit(in.Fleet.MaxDistance),
		MaxDuration: tolerance.Deadline(tolerance.Limit(in.Fleet.MaxDuration)),
		Certain:     true,
		Timed:       in.Fleet.MaxDuration > 0,
	}
	if in.Fleet.Vehicles > 0 {
		n.Vehicles = min(n.Vehicles, in.Fleet.Vehicles)
	}
	points := embed(problem)
	for _, index := range spatialOrder(problem, points) {
		n.addCustomer(index)
	}
	n.size = len(n.Nodes)
	n.Timed = n.Timed || slices.ContainsFunc(n.Nodes, func(a Node) bool { return a.Span.closes() })
	n.measureLoads(in.Fleet.OverloadRisk)
	n.measureDistances()
	n.findNeighbours(points)
	return n
}

func (n *Network) addCustomer(index int) {
	given := n.Problem.Instance.Customers[index]
	c := Customer{Index: index, First: len(n.Nodes), P: given.Probability, Demand: given.Demand}
	seen := make(map[string]bool, len(given.Locations))
	for _, id := range given.Locations {
		location, _ := n.Problem.Location(id)
		span := spanOf(n.Problem.Window(index, location), given.ServiceTime)
		if !seen[id] && span.Earliest <= span.Latest {
			n.Nodes = append(n.Nodes, Node{Customer: len(n.Customers), Location: location, P: c.P, Span: span})
		}
		seen[id] = true
	}
	c.End = len(n.Nodes)
	n.Customers = append(n.Customers, c)
	n.Certain = n.Certain && c.P == 1
}

func (n *Network) measureDistances() {
	n.Symmetric = true
	for i, row := range n.Problem.Instance.Distances {
		for j := range i {
			n.Symmetric = n.Symmetric && row[j] == n.Problem.Instance.Distances[j][i]
		}
	}
	if n.size > maxDense {
		return
	}
	from := make([]float64, n.size*n.size)
	to := from
	if !n.Symmetric {
		to = make([]float64, len(from))
	}
	for a := range n.size {
		for b := range n.size {
			if b > a || !n.Symmetric {
				d := n.measure(a, b)
				from[a*n.size+b], to[b*n.size+a] = d, d
			}
		}
	}
	if n.from, n.to = from, to; !n.Timed {
		return
	}
	times := make([]float64, len(from))
	for i := range times {
		times[i] = n.time(i/n.size, i%n.size)
	}
	n.times = times
}

// measure stays out of line so that Distance is small enough to be inlined.
//
//go:noinline
func (n *Network) measure(a, b int) float64 {
	return n.Problem.Distance(n.Nodes[a].Location, n.Nodes[b].Location)
}

// Distance returns the distance from node a to node b.
func (n *Network) Distance(a, b int) float64 {
	if n.from == nil {
		return n.measure(a, b)
	}
	return n.from[a*n.size+b]
}

// RoundTrip returns the distance from the depot to a node and back.
func (n *Network) RoundTrip(a int) float64 { return n.Distance(Depot, a) + n.Distance(a, Depot) }

// Rows returns the distances from and to a node, indexed by node, or nil if the
// network is too large to keep a matrix.
func (n *Network) Rows(a int) (from, to []float64) {
	if n.from == nil {
		return nil, nil
	}
	return n.from[a*n.size:][:n.size], n.to[a*n.size:][:n.size]
}

// Duration returns the travel time from node a to node b.
func (n *Network) Duration(a, b int) float64 {
	if n.times == nil {
		return n.time(a, b)
	}
	return n.times[a*n.size+b]
}

//go:noinline
func (n *Network) time(a, b int) float64 {
	return n.Problem.Duration(n.Nodes[a].Location, n.Nodes[b].Location)
}
