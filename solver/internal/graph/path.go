package graph

import (
	"slices"

	"priori/model"
)

// Stop is a node on a route that is being changed.
type Stop struct {
	Node, Customer int32
	P              float64
	// Cross is the expected length of the leg that passes over the gap after this stop: from the last present stop up
	// to here, to the next present stop.
	Cross float64
}

// StopAt returns the stop for a node on a type of day.
func (g *Graph) StopAt(node, dayType int) Stop {
	return Stop{Node: int32(node), Customer: int32(g.Nodes[node].Customer), P: g.DayTypes[dayType].P[node]}
}

// Stops returns a route's stops on the first type of day, with the terminal at both ends. Their Cross is not set.
func (g *Graph) Stops(route []int) []Stop {
	stops := append(make([]Stop, 0, len(route)+2), g.StopAt(g.Terminal, 0))
	for _, node := range route {
		stops = append(stops, g.StopAt(node, 0))
	}
	return append(stops, g.StopAt(g.Terminal, 0))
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

// Closed returns a route with the graph's own terminal at both ends.
func (g *Graph) Closed(route []int) []int {
	return slices.Concat([]int{g.Terminal}, route, []int{g.Terminal})
}

// Reversed returns a reversed copy of a path.
func Reversed(path []int) []int {
	path = slices.Clone(path)
	slices.Reverse(path)
	return path
}

// Cost returns the expected cost of a route's legs, by the full sum.
func (g *Graph) Cost(route []int) float64 {
	total := 0.0
	g.Legs(route, func(a, b int, chance float64) { total += chance * g.Distance(a, b) })
	return total * g.Scale
}

// Legs calls visit for each leg that a route may drive on each type of day, with the probability that it does.
func (g *Graph) Legs(route []int, visit func(a, b int, chance float64)) {
	path := g.Closed(route)
	for _, t := range g.DayTypes {
		for i, a := range path {
			chance := t.Share * t.P[a]
			for _, b := range path[i+1:] {
				if chance == 0 || a == g.Terminal && b == g.Terminal {
					break
				}
				visit(a, b, chance*t.P[b])
				chance *= 1 - t.P[b]
			}
		}
	}
}

// Tour returns the model's form of a route.
func (g *Graph) Tour(route []int) *model.Tour {
	visits := make([]model.Visit, len(route))
	for i, a := range route {
		visits[i] = model.Visit{Customer: g.Customers[g.Nodes[a].Customer].Index, Location: g.Nodes[a].Location}
	}
	return g.Vehicle.Tour(visits)
}
