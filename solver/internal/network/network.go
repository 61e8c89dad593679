// Package network is what the search and the proof both work on: the graph, the
// rules of a route, the fleet, and plans in terms of nodes.
package network

import (
	"cmp"
	"context"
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
	// Costs are what its routes pay beside their legs.
	Costs Costs
}

func newVehicleType(g *graph.Graph, index, count int, costs CostSource) *VehicleType {
	t := &VehicleType{Graph: g, Rules: rules.New(g), Type: index, Count: count, Costs: costs(g)}
	t.Knapsack = t.Rules.Knapsack()
	return t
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

	costSource CostSource
}

// New indexes a problem.
func New(problem *model.Problem) *Network { return NewWithin(context.Background(), problem) }

// NewWithin is [New] for a caller that cannot wait. If ctx ends, the network is fit only for a first plan.
func NewWithin(ctx context.Context, problem *model.Problem) *Network {
	return NewWithCosts(ctx, problem, InstanceCosts)
}

// NewWithCosts is [NewWithin] with other costs than the instance's own. [Network.Evaluate] does not know of them.
func NewWithCosts(ctx context.Context, problem *model.Problem, costs CostSource) *Network {
	return newNetwork(ctx, problem, problem.Crews(), costs)
}

// Alone returns the network with only one of its vehicle types.
func (n *Network) Alone(vehicleType int) *Network {
	if len(n.Fleet) == 1 {
		return n
	}
	return newNetwork(context.Background(), n.Problem, []*model.Vehicle{n.Fleet[vehicleType].Vehicle}, n.costSource)
}

func newNetwork(ctx context.Context, problem *model.Problem, vehicles []*model.Vehicle, costs CostSource) *Network {
	fleet, customers := problem.Instance.Fleet, len(problem.Instance.Customers)
	n := &Network{UseAll: fleet.UseAll, Fleet: make([]*VehicleType, len(vehicles)), costSource: costs}
	roomiestFirst := slices.SortedStableFunc(slices.Values(vehicles), func(a, b *model.Vehicle) int { return cmp.Compare(b.Limits[0], a.Limits[0]) })
	for _, g := range graph.NewFleet(ctx, problem, roomiestFirst) {
		t := newVehicleType(g, slices.Index(vehicles, g.Vehicle), min(customers, cmp.Or(g.Vehicle.Count, customers)), costs)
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

// Mixed reports whether there are several vehicle types.
func (n *Network) Mixed() bool { return len(n.Fleet) > 1 }

// HasTypePerRoute reports whether the routes of an initial plan are vehicle types of their own.
func (n *Network) HasTypePerRoute() bool { return n.Fleet[0].Vehicle.Route != "" }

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
