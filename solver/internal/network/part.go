package network

import (
	"slices"

	"priori/solver/internal/graph"
)

// Part is a subproblem: a network with only the customers of some routes, numbered anew.
type Part struct {
	*Network
	// Plan has those routes, in the part's numbers.
	Plan Plan
	// nodes has each node's number in the whole network.
	nodes []int
}

// Part returns the subproblem for some routes. The network must have no customer who may be left out.
func (n *Network) Part(plan Plan) *Part {
	customers := n.Owners(slices.Concat(plan.Nodes()...))
	slices.Sort(customers)
	whole := make([]*graph.Graph, len(n.Fleet))
	for k, t := range n.Fleet {
		whole[k] = t.Graph
	}
	graphs, nodes := graph.Part(whole, customers)
	p := &Part{Network: &Network{Vehicles: n.Vehicles, UseAll: n.UseAll, Approximate: n.Approximate, costSource: n.costSource}, nodes: nodes}
	for k, g := range graphs {
		p.Fleet = append(p.Fleet, newVehicleType(g, k, n.Fleet[k].Count, n.costSource))
	}
	p.VehicleType = *p.Fleet[n.Type]
	p.Plan = plan.renumbered(func(a int) int {
		number, _ := slices.BinarySearch(nodes, a)
		return number
	})
	return p
}

// Whole returns a plan of the part in the whole network's numbers.
func (p *Part) Whole(plan Plan) Plan { return plan.renumbered(func(a int) int { return p.nodes[a] }) }

func (p Plan) renumbered(number func(node int) int) Plan {
	plan := make(Plan, len(p))
	for i, r := range p {
		plan[i] = Route{r.Type, make([]int, len(r.Nodes))}
		for k, a := range r.Nodes {
			plan[i].Nodes[k] = number(a)
		}
	}
	return plan
}
