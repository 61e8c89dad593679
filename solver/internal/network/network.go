// Package network is the instance as both the search and the exact methods use it: the graph, the rules and the costs
// of each vehicle type, and plans in terms of nodes.
package network

import (
	"cmp"
	"context"
	"slices"

	"priori/model"
	"priori/solver/internal/graph"
	"priori/solver/internal/rules"
)

// VehicleType has the graph, the rules and the costs of one type of vehicle.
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

// Network is a problem with all its vehicle types. It is immutable, and safe for concurrent use. It embeds the type
// with the largest capacity, which is all that a method for a single type needs.
type Network struct {
	VehicleType
	// Fleet is in the order of [model.Problem.Crews].
	Fleet []*VehicleType
	// Vehicles is the most routes allowed; with UseAll, the number required.
	Vehicles int
	UseAll   bool
	// Skips has the price of leaving out each customer. It is nil if everyone must be served.
	Skips []Skip
	// Approximate means that the network only approximates another, as a coarse one does. Its plans are never results,
	// so the estimates of its risks need no audit.
	Approximate bool

	costSource CostSource
}

// New indexes a problem.
func New(problem *model.Problem) *Network { return NewWithin(context.Background(), problem) }

// NewWithin is [New] for a caller with a deadline. If ctx ends first, the network has no matrices and only rough
// neighbours, which is enough for a first plan.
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
	largestFirst := slices.SortedStableFunc(slices.Values(vehicles), func(a, b *model.Vehicle) int { return cmp.Compare(b.Limits[0], a.Limits[0]) })
	for _, g := range graph.NewFleet(ctx, problem, largestFirst) {
		t := newVehicleType(g, slices.Index(vehicles, g.Vehicle), min(customers, cmp.Or(g.Vehicle.Count, customers)), costs)
		n.Fleet[t.Type], n.Vehicles = t, n.Vehicles+t.Count
		if g.Terminal == graph.Depot {
			n.VehicleType = *t
		}
	}
	n.Vehicles = min(n.Vehicles, customers, cmp.Or(fleet.Drivers, customers))
	if types := problem.Vehicles(); len(types) == 1 {
		// Each route of an initial plan may be a type of its own, and that plan may have more routes than there are
		// vehicles.
		n.Vehicles = min(n.Vehicles, cmp.Or(types[0].Count, customers))
	}
	n.findSkips()
	return n
}

// Mixed reports whether there are several vehicle types.
func (n *Network) Mixed() bool { return len(n.Fleet) > 1 }

// HasTypePerRoute reports whether each route of the initial plan is a vehicle type of its own, with one vehicle. That
// is how a re-plan keeps pins and prices moves: see [model.Problem.Crews].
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

// Averaged returns the network with the legs' costs of [graph.Graph.Averaged]. Its rules still use the true types of
// day.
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
