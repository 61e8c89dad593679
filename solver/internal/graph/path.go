package graph

import "slices"

// Stop is a node on a route that is being changed.
type Stop struct {
	Node, Customer int32
	P              float64
	// Cross is the expected length of the leg that passes over the next gap.
	Cross float64
}

// StopAt returns the stop for a node.
func (g *Graph) StopAt(node int) Stop {
	at := &g.Nodes[node]
	return Stop{Node: int32(node), Customer: int32(at.Customer), P: at.P}
}

// Owners returns the customers of these nodes.
func (g *Graph) Owners(nodes []int) []int {
	customers := make([]int, len(nodes))
	for i, a := range nodes {
		customers[i] = g.Nodes[a].Customer
	}
	return customers
}

// Closed returns a route with the depot at both ends.
func Closed(route []int) []int { return slices.Concat([]int{Depot}, route, []int{Depot}) }

// Reversed returns a reversed copy of a path.
func Reversed(path []int) []int {
	path = slices.Clone(path)
	slices.Reverse(path)
	return path
}

// Cost returns a route's expected distance, by the full sum.
func (g *Graph) Cost(route []int) float64 {
	total := 0.0
	g.Legs(route, func(a, b int, chance float64) { total += chance * g.Distance(a, b) })
	return total
}

// Legs calls visit for each leg that a route can call for, with its chance.
func (g *Graph) Legs(route []int, visit func(a, b int, chance float64)) {
	path := Closed(route)
	for i, a := range path {
		chance := g.Nodes[a].P
		for _, b := range path[i+1:] {
			if chance == 0 || a == Depot && b == Depot {
				break
			}
			visit(a, b, chance*g.Nodes[b].P)
			chance *= 1 - g.Nodes[b].P
		}
	}
}
