// Package network is what the search and the proof both work on: the graph, the
// rules of a route, the fleet, and plans in terms of nodes.
package network

import (
	"priori/model"
	"priori/solver/internal/graph"
	"priori/solver/internal/rules"
)

// Network is immutable, and safe for concurrent use.
type Network struct {
	*graph.Graph
	// Rules are what each route must keep, and Knapsack the linear part of them.
	Rules    *rules.Set
	Knapsack rules.Knapsack
	// Vehicles is the most routes allowed; with UseAll, the number required.
	Vehicles int
	UseAll   bool
}

// New indexes a problem.
func New(problem *model.Problem) *Network {
	g, fleet := graph.New(problem), problem.Instance.Fleet
	n := &Network{Graph: g, Rules: rules.New(g), Vehicles: len(g.Customers), UseAll: fleet.UseAll}
	n.Knapsack = n.Rules.Knapsack()
	if fleet.Vehicles > 0 {
		n.Vehicles = min(n.Vehicles, fleet.Vehicles)
	}
	return n
}

// Averaged returns the network on [graph.Graph.Averaged]. Its rules are still the true ones.
func (n *Network) Averaged() *Network {
	averaged := *n
	averaged.Graph = n.Graph.Averaged()
	return &averaged
}
