package network

import (
	"math"
	"slices"

	"priori/model"
)

// Skip is the price of leaving out some customers. Plans are compared by Lost first, and then by Cost.
type Skip struct {
	// Lost is the expected number of orders that go unserved, of those that a partial plan should serve if it can.
	Lost float64
	// Cost is the expected skip cost. It is infinite for a customer who must be served.
	Cost float64
}

// leastLoss is the least that leaving out a customer loses. It makes a partial plan serve even a customer who never
// orders, if it can.
const leastLoss = 1e-6

func (n *Network) findSkips() {
	in := n.Problem.Instance
	if !in.Partial && !slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.SkipCost != nil }) {
		return
	}
	n.Skips = make([]Skip, len(n.Customers))
	for i, c := range n.Customers {
		switch price := n.Problem.SkipCost(c.Index); {
		case price != nil:
			n.Skips[i].Cost = c.P * *price
		case !in.Partial:
			n.Skips[i].Cost = math.Inf(1)
		case slices.ContainsFunc(n.Problem.Vehicles(), func(v *model.Vehicle) bool { return v.May(c.Index) }):
			n.Skips[i].Lost = max(c.P, leastLoss)
		}
	}
}

// Required reports whether every plan that loses no orders serves a customer.
func (n *Network) Required(customer int) bool {
	return n.Skips == nil || n.Skips[customer].Lost > 0 || math.IsInf(n.Skips[customer].Cost, 1)
}
