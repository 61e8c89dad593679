package network

import (
	"cmp"
	"math"
	"slices"

	"priori/solver/internal/graph"
)

// Costs are what the routes of one vehicle type pay beside their legs. A plan's cost is the sum of its legs
// ([graph.Graph.Cost]), these, and the prices of the customers that it leaves out ([Skip]).
//
// No term may be negative. A method that ignores a term then solves a relaxation, and its bound stays valid:
//
//	                             legs  Fixed  Assignment  Route    skips
//	the search                   yes   yes    yes         yes      yes
//	subsets                      yes   yes    yes         ignored  yes
//	lagrange, quickbound         yes   yes    ignored     ignored  yes
//	relaxation, then the LP      yes   bound  ignored     ignored  ignored
//
// "bound" means that a lower bound on the term is added afterwards. A method cannot prove a plan optimal while the
// plan pays a term that the method ignores. Methods that need the legs to be the whole cost ask [Network.Uniform].
type Costs struct {
	// Fixed is paid once by each route that has a customer.
	Fixed float64
	// Assignment has, by customer, what it costs that this type serves the customer. It is nil if that is always 0.
	Assignment []float64
	// Route returns any further cost of a route as a whole, which may depend on the order of its stops. The stops
	// have the terminal at both ends and at least one customer. It may read only their Node and Customer, and is
	// called from many threads, after each edit and for each promising insertion. It is nil if there is no such cost.
	Route func(stops []graph.Stop) float64
}

// CostSource gives the costs of a graph's vehicle type. It is asked again for each graph that is derived from a
// network, such as a [Part], where customers have other numbers: only [graph.Customer.Index] stays the same.
type CostSource func(*graph.Graph) Costs

// InstanceCosts is the [CostSource] for the costs that an instance states. A new term is added here, and to the
// model's evaluation, which prices every plan independently.
func InstanceCosts(g *graph.Graph) Costs {
	return Costs{Fixed: g.Vehicle.FixedCost, Assignment: AssignmentCosts(g, g.Vehicle.MoveCost)}
}

// AssignmentCosts makes [Costs.Assignment] from a function of a customer's index in the instance.
func AssignmentCosts(g *graph.Graph, cost func(index int) float64) []float64 {
	if !slices.ContainsFunc(g.Customers, func(c graph.Customer) bool { return cost(c.Index) != 0 }) {
		return nil
	}
	costs := make([]float64, len(g.Customers))
	for i, c := range g.Customers {
		costs[i] = cost(c.Index)
	}
	return costs
}

// none reports whether a route costs nothing beside its legs.
func (c *Costs) none() bool { return c.Fixed == 0 && c.Assignment == nil && c.Route == nil }

// OfCustomer returns one customer's [Costs.Assignment].
func (c *Costs) OfCustomer(customer int) float64 {
	if c.Assignment == nil {
		return 0
	}
	return c.Assignment[customer]
}

// OfRoute returns [Costs.Route] for any stops with the terminal at both ends. An empty route costs nothing.
func (c *Costs) OfRoute(stops []graph.Stop) float64 {
	if c.Route == nil || len(stops) == 2 {
		return 0
	}
	return c.Route(stops)
}

// BesideLegs returns all that a route costs beside its legs. Its stops have the terminal at both ends.
func (c *Costs) BesideLegs(stops []graph.Stop) float64 {
	if len(stops) == 2 {
		return 0
	}
	total := c.Fixed
	for i := 1; i < len(stops)-1 && c.Assignment != nil; i++ {
		total += c.Assignment[stops[i].Customer]
	}
	return total + c.OfRoute(stops)
}

// FullCost returns the expected cost of a route on this vehicle type with every term, summed in full.
func (t *VehicleType) FullCost(nodes []int) float64 {
	return t.Cost(nodes) + t.Costs.BesideLegs(t.Stops(nodes))
}

// Uniform reports whether a plan's cost is that of its legs alone, on one type of vehicle, with everyone served.
func (n *Network) Uniform() bool { return !n.Mixed() && n.Skips == nil && n.Costs.none() }

// MostCostAlone returns at least what any vehicle type pays for a route to one customer's first node, on a day when
// that customer is present.
func (n *Network) MostCostAlone() float64 {
	trip, assignment := 0.0, 0.0
	for _, t := range n.Fleet {
		for i, c := range t.Customers {
			cost := t.Costs.Fixed + t.Scale*t.RoundTrip(c.First)
			if t.Costs.Route != nil {
				cost += t.Costs.Route(t.Stops([]int{c.First}))
			}
			trip, assignment = max(trip, cost), max(assignment, t.Costs.OfCustomer(i))
		}
	}
	return trip + assignment
}

// CostStep returns a number that every plan's cost is a multiple of, or 0 if none is known. A bound can be rounded up
// to it.
func (n *Network) CostStep() float64 {
	for _, parts := range []float64{1, 10} {
		if n.Certain && n.Uniform() && n.distancesAreMultiples(parts) {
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

// Ceiling returns a cost that the legs of no plan reach, on the largest vehicle type and before its Scale.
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
