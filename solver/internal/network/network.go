// Package network is what the search and the proof both work on: the graph, the
// rules of a route, the fleet, and plans in terms of nodes.
package network

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/model"
	"priori/solver/internal/graph"
	"priori/solver/internal/rules"
)

// VehicleType is the instance as one type of vehicle meets it.
type VehicleType struct {
	*graph.Graph
	// Rules are what each of its routes must keep, and Knapsack the linear part of them.
	Rules    *rules.Set
	Knapsack rules.Knapsack
	// Type is its index in the fleet, and Count the most routes that it may have.
	Type, Count int
	// moveCosts has, by customer, what it costs that this type serves it. It is nil if moves are free.
	moveCosts []float64
}

func newVehicleType(g *graph.Graph, index, count int) *VehicleType {
	t := &VehicleType{Graph: g, Rules: rules.New(g), Type: index, Count: count}
	t.Knapsack = t.Rules.Knapsack()
	for i := 0; i < len(g.Customers) && g.Problem.Instance.MoveCost > 0; i++ {
		t.moveCosts = append(t.moveCosts, g.Vehicle.MoveCost(g.Customers[i].Index))
	}
	return t
}

// MoveCost returns what it costs that this type serves a customer, beside the legs.
func (t *VehicleType) MoveCost(customer int) float64 {
	if t.moveCosts == nil {
		return 0
	}
	return t.moveCosts[customer]
}

// MoveCosts is the sum of that over some nodes.
func (t *VehicleType) MoveCosts(nodes []int) (total float64) {
	for i := 0; i < len(nodes) && t.moveCosts != nil; i++ {
		total += t.moveCosts[t.Nodes[nodes[i]].Customer]
	}
	return total
}

// Network is immutable, and safe for concurrent use. It stands for its roomiest
// vehicle type, which is all that a method for one type needs.
type Network struct {
	VehicleType
	// Fleet is in the order of [model.Problem.Crews].
	Fleet []*VehicleType
	// Vehicles is the most routes allowed; with UseAll, the number required.
	Vehicles int
	UseAll   bool
	// Skips has what it means to leave out each customer. It is nil if no one may be.
	Skips []Skip
	// Rough means that it only stands in for another, so that estimates of its risks need no audit.
	Rough bool
}

// Skip is the price of leaving out some customers. Lost comes before Cost.
type Skip struct {
	// Lost is the expected orders that a partial plan could have been asked to serve.
	Lost float64
	// Cost is infinite for a customer who must be served.
	Cost float64
}

// New indexes a problem.
func New(problem *model.Problem) *Network { return NewWithin(context.Background(), problem) }

// NewWithin is [New] for a caller that cannot wait. If ctx ends, the network is fit only for a first plan.
func NewWithin(ctx context.Context, problem *model.Problem) *Network {
	return newNetwork(ctx, problem, problem.Crews())
}

// Alone returns the network with only one of its vehicle types.
func (n *Network) Alone(vehicleType int) *Network {
	if len(n.Fleet) == 1 {
		return n
	}
	return newNetwork(context.Background(), n.Problem, []*model.Vehicle{n.Fleet[vehicleType].Vehicle})
}

func newNetwork(ctx context.Context, problem *model.Problem, vehicles []*model.Vehicle) *Network {
	fleet, customers := problem.Instance.Fleet, len(problem.Instance.Customers)
	n := &Network{UseAll: fleet.UseAll, Fleet: make([]*VehicleType, len(vehicles))}
	roomiestFirst := slices.SortedStableFunc(slices.Values(vehicles), func(a, b *model.Vehicle) int { return cmp.Compare(b.Limits[0], a.Limits[0]) })
	for _, g := range graph.NewFleet(ctx, problem, roomiestFirst) {
		t := newVehicleType(g, slices.Index(vehicles, g.Vehicle), min(customers, cmp.Or(g.Vehicle.Count, customers)))
		n.Fleet[t.Type], n.Vehicles = t, n.Vehicles+t.Count
		if g.Terminal == graph.Depot {
			n.VehicleType = *t
		}
	}
	n.Vehicles = min(n.Vehicles, customers, cmp.Or(fleet.Drivers, customers))
	if types := problem.Vehicles(); len(types) == 1 {
		// An initial plan may have more routes, and so more crews, than there are vehicles.
		n.Vehicles = min(n.Vehicles, cmp.Or(types[0].Count, customers))
	}
	n.findSkips()
	return n
}

// leastLoss makes a partial plan serve even a customer who never orders, if it can.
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

// Required reports whether a plan that loses no orders serves a customer.
func (n *Network) Required(customer int) bool {
	return n.Skips == nil || n.Skips[customer].Lost > 0 || math.IsInf(n.Skips[customer].Cost, 1)
}

// Mixed reports whether there are several vehicle types.
func (n *Network) Mixed() bool { return len(n.Fleet) > 1 }

// Crewed reports whether the routes of an initial plan are vehicle types of their own.
func (n *Network) Crewed() bool { return n.Fleet[0].Vehicle.Route != "" }

// Uniform reports whether a plan's cost is that of its legs alone, on one type of vehicle, with everyone served.
func (n *Network) Uniform() bool { return !n.Mixed() && n.Skips == nil && n.Vehicle.FixedCost == 0 }

// Loosest returns a knapsack that every route keeps, whatever its vehicle.
func (n *Network) Loosest() rules.Knapsack {
	loosest := rules.Knapsack{Sizes: slices.Clone(n.Knapsack.Sizes)}
	for _, t := range n.Fleet {
		loosest.Capacity = max(loosest.Capacity, t.Knapsack.Capacity)
		for c, size := range t.Knapsack.Sizes {
			loosest.Sizes[c] = min(loosest.Sizes[c], size)
		}
	}
	return loosest
}

// Averaged returns the network on [graph.Graph.Averaged]. Its rules are still the true ones.
func (n *Network) Averaged() *Network {
	averaged := *n
	averaged.Fleet = make([]*VehicleType, len(n.Fleet))
	for i, t := range n.Fleet {
		averaged.Fleet[i] = new(*t)
		averaged.Fleet[i].Graph = t.Averaged()
	}
	averaged.VehicleType = *averaged.Fleet[n.Type]
	return &averaged
}
