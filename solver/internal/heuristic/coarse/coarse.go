// Package coarse makes the smaller network of a multilevel search, in which pairs of neighbours are merged into one
// customer.
//
// Where most customers are absent on any day, a move of a few stops hardly changes a route's shape, and each move is
// slow to price. A coarse network has fewer customers, who are more often present, so a search there finds the shape
// quickly. Its rules only approximate the true ones, so its plans are starting points and never results.
package coarse

import (
	"cmp"
	"context"
	"slices"

	"priori/model"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

const (
	// candidatePartners is how many of its nearest neighbours a customer may be paired with.
	candidatePartners = 8
	// leastPairedShare is the share of the customers who must find a partner.
	leastPairedShare = 0.5
)

// Network is the coarse form of another.
type Network struct {
	*network.Network
	fine *network.Network
	// groups has the one or two fine customers of each customer in the coarse instance, the likelier first.
	groups [][]int
}

// New returns a network's coarse form, or nil if too few of its customers can be paired.
func New(ctx context.Context, fine *network.Network) *Network {
	if fine.Skips != nil || fine.UseAll || fine.HasTypePerRoute() {
		return nil
	}
	groups := pair(fine)
	if paired := 2 * (len(fine.Customers) - len(groups)); float64(paired) < leastPairedShare*float64(len(fine.Customers)) {
		return nil
	}
	in := *fine.Problem.Instance
	in.Customers, in.InitialPlan, in.MoveCost = nil, nil, 0
	for _, group := range groups {
		in.Customers = append(in.Customers, merge(fine, group))
	}
	in.Locations = centred(fine, groups)
	problem, err := model.NewProblem(&in)
	if err != nil { // A sum may be too large.
		return nil
	}
	net := network.NewWithCosts(ctx, problem, groupCosts(fine, groups))
	net.Approximate = true
	return &Network{net, fine, groups}
}

// groupCosts returns the costs of the coarse instance, in which a vehicle type pays for a group what it would for the members.
func groupCosts(fine *network.Network, groups [][]int) network.CostSource {
	return func(g *graph.Graph) network.Costs {
		costs, fineType := network.InstanceCosts(g), fine.Fleet[slices.Index(g.Problem.Vehicles(), g.Vehicle)]
		costs.Assignment = network.AssignmentCosts(g, func(group int) (total float64) {
			for _, member := range groups[group] {
				total += fineType.Costs.OfCustomer(member)
			}
			return total
		})
		return costs
	}
}

// pair matches customers greedily. Merging moves the less likely customer to the other's place, so the pairs go in
// order of that customer's probability times the distance.
func pair(net *network.Network) (groups [][]int) {
	type candidate struct {
		a, b         int
		displacement float64
	}
	var candidates []candidate
	for a, c := range net.Customers {
		for _, b := range c.Neighbours[:min(len(c.Neighbours), candidatePartners)] {
			if other := &net.Customers[b]; other.P <= c.P && compatible(net, a, int(b)) {
				apart := net.Distance(c.First, other.First) + net.Distance(other.First, c.First)
				candidates = append(candidates, candidate{a, int(b), other.P * apart})
			}
		}
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return cmp.Compare(x.displacement, y.displacement) })
	taken := make([]bool, len(net.Customers))
	for _, c := range candidates {
		if !taken[c.a] && !taken[c.b] {
			groups, taken[c.a], taken[c.b] = append(groups, []int{c.a, c.b}), true, true
		}
	}
	for c := range taken {
		if !taken[c] {
			groups = append(groups, []int{c})
		}
	}
	return groups
}

// Coarsen returns the coarse plan for a fine one. Each pair takes the place of its likelier customer.
func (n *Network) Coarsen(plan network.Plan) network.Plan {
	coarseNode := make(map[int]int, len(n.groups)) // by fine node
	for _, c := range n.Customers {
		first := n.fine.Customers[n.groups[c.Index][0]].First
		for a := c.First; a < c.End; a++ {
			coarseNode[first+a-c.First] = a
		}
	}
	coarse := make(network.Plan, len(plan))
	for i, r := range plan {
		coarse[i].Type = r.Type
		for _, a := range r.Nodes {
			if node, isFirst := coarseNode[a]; isFirst {
				coarse[i].Nodes = append(coarse[i].Nodes, node)
			}
		}
	}
	return coarse
}

// Refine returns the fine plan for a coarse one. Each pair goes in the order that is shorter between its neighbours.
func (n *Network) Refine(plan network.Plan) network.Plan {
	fine := make(network.Plan, len(plan))
	for i, r := range plan {
		vehicle := n.fine.Fleet[r.Type]
		nodes := []int{vehicle.Terminal}
		for k, a := range r.Nodes {
			group, next := n.fineNodes(a), vehicle.Terminal
			if k+1 < len(r.Nodes) {
				next = n.fineNodes(r.Nodes[k+1])[0]
			}
			last, x, y := nodes[len(nodes)-1], group[0], group[len(group)-1]
			if vehicle.Distance(last, y)+vehicle.Distance(x, next) < vehicle.Distance(last, x)+vehicle.Distance(y, next) {
				slices.Reverse(group)
			}
			nodes = append(nodes, group...)
		}
		fine[i] = network.Route{Type: r.Type, Nodes: nodes[1:]}
	}
	return fine
}

// fineNodes returns the fine nodes that a coarse node stands for.
func (n *Network) fineNodes(node int) (nodes []int) {
	c := &n.Customers[n.Nodes[node].Customer]
	for _, member := range n.groups[c.Index] {
		nodes = append(nodes, n.fine.Customers[member].First+node-c.First)
	}
	return nodes
}
