package network

import (
	"cmp"
	"math"
	"slices"

	"priori/model"
	"priori/solver/internal/graph"
)

// Plan is a list of routes, each a list of nodes without the depot.
type Plan [][]int

// Evaluate has the model price and check a plan.
func (n *Network) Evaluate(plan Plan) model.Evaluation { return n.Problem.Check(n.Named(plan)) }

// Named returns a plan with the names of its stops.
func (n *Network) Named(plan Plan) *model.Plan {
	in := n.Problem.Instance
	named := &model.Plan{Routes: make([]model.Route, len(plan))}
	for r, route := range plan {
		stops := make([]model.Stop, len(route))
		for i, a := range route {
			node := n.Nodes[a]
			stops[i] = model.Stop{Customer: in.Customers[n.Customers[node.Customer].Index].ID, Location: in.Locations[node.Location].ID}
		}
		named.Routes[r].Stops = stops
	}
	return named
}

// Import keeps what it can of a named plan. It drops unknown customers and
// repeated stops, and serves a customer at its first node if the location given will not do.
func (n *Network) Import(named *model.Plan) Plan {
	open := make([]*graph.Customer, len(n.Customers))
	for i := range n.Customers {
		open[n.Customers[i].Index] = &n.Customers[i]
	}
	var plan Plan
	for _, given := range named.Routes {
		var route []int
		for _, stop := range given.Stops {
			index, known := n.Problem.Customer(stop.Customer)
			if !known || open[index] == nil {
				continue
			}
			c := open[index]
			open[index] = nil
			location, known := n.Problem.Location(stop.Location)
			offset := slices.IndexFunc(n.Nodes[c.First:c.End], func(a graph.Node) bool { return known && a.Location == location })
			route = append(route, c.First+max(offset, 0))
		}
		if len(route) > 0 {
			plan = append(plan, route)
		}
	}
	return plan
}

// CostStep returns a step that every plan's cost is a multiple of, or 0.
func (n *Network) CostStep() float64 {
	for _, parts := range []float64{1, 10} {
		if n.Certain && n.distancesAreMultiples(parts) {
			return 1 / parts
		}
	}
	return 0
}

// distancesAreMultiples reports whether every distance is known to be a multiple of 1/parts.
func (n *Network) distancesAreMultiples(parts float64) bool {
	for a := range n.Nodes {
		row, _ := n.Rows(a)
		if row == nil || slices.ContainsFunc(row, func(d float64) bool { return math.Round(d*parts)/parts != d }) {
			return false
		}
	}
	return true
}

// Ceiling returns a cost that no plan reaches.
func (n *Network) Ceiling() float64 {
	longest := 0.0
	for a := range n.Nodes {
		for b := range n.Nodes {
			longest = max(longest, n.Distance(a, b))
		}
	}
	const margin = 1.1
	return margin * float64(len(n.Customers)+n.Vehicles) * cmp.Or(longest, 1)
}
