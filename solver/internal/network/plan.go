package network

import (
	"slices"

	"priori/internal/base/numeric/tolerance"
	"priori/model"
	"priori/solver/internal/graph"
)

// Plan is a list of routes. Whoever is on none is left out.
type Plan []Route

// Route is a list of nodes, without the terminal, and the index of its vehicle type.
type Route struct {
	Type  int
	Nodes []int
}

// AnyType is the type of a route that has not been given one.
const AnyType = -1

// PlanOf returns the plan of some routes, whose types are left open if there is a choice.
func (n *Network) PlanOf(routes ...[]int) Plan {
	plan := make(Plan, len(routes))
	for i, nodes := range routes {
		plan[i].Nodes = nodes
		if n.Mixed() {
			plan[i].Type = AnyType
		}
	}
	return plan
}

// Nodes returns each route's nodes.
func (p Plan) Nodes() [][]int {
	routes := make([][]int, len(p))
	for i, r := range p {
		routes[i] = r.Nodes
	}
	return routes
}

// Served marks the customers on some routes.
func (n *Network) Served(routes ...[]int) []bool {
	on := make([]bool, len(n.Customers))
	for _, r := range routes {
		for _, v := range r {
			on[n.Nodes[v].Customer] = true
		}
	}
	return on
}

// Lost returns the expected orders that a partial plan leaves out.
func (n *Network) Lost(plan Plan) float64 {
	if !n.Problem.Instance.Partial {
		return 0
	}
	lost := 0.0
	for c, served := range n.Served(plan.Nodes()...) {
		if !served {
			lost += n.Skips[c].Lost
		}
	}
	return lost
}

// Evaluate has the model price and check a plan.
func (n *Network) Evaluate(plan Plan) model.Evaluation { return n.Problem.Check(n.Named(plan)) }

// Named returns a plan with the names of its stops.
func (n *Network) Named(plan Plan) *model.Plan {
	in := n.Problem.Instance
	named := &model.Plan{Routes: make([]model.Route, len(plan))}
	for r, route := range plan {
		stops := make([]model.Stop, len(route.Nodes))
		for i, a := range route.Nodes {
			node := n.Nodes[a]
			stops[i] = model.Stop{Customer: in.Customers[n.Customers[node.Customer].Index].ID, Location: in.Locations[node.Location].ID}
		}
		named.Routes[r].Stops = stops
		if route.Type != AnyType {
			named.Routes[r].VehicleType = n.Fleet[route.Type].Vehicle.ID
		}
		// A move cost depends on which of the initial plan's routes this one continues, so the name must say so. With
		// no move cost the name is left to the model, which goes by the pins, or else by the route that is most alike.
		if route.Type != AnyType && in.MoveCost > 0 {
			named.Routes[r].Name = n.Fleet[route.Type].Vehicle.Route
		}
	}
	return named
}

// Import turns a named plan into nodes, and keeps as much of it as it can. It drops unknown customers and repeated
// stops. A customer is served at its first node if the location given is not one of its own.
func (n *Network) Import(named *model.Plan) Plan {
	open := make([]*graph.Customer, len(n.Customers))
	for i := range n.Customers {
		open[n.Customers[i].Index] = &n.Customers[i]
	}
	if n.HasTypePerRoute() {
		named = n.Problem.Check(named).Plan // The model matches each route to one of the initial plan's.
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
			plan = append(plan, Route{n.typeOf(given), route})
		}
	}
	if n.Mixed() || n.HasTwins() {
		n.adoptModelChoices(plan)
	}
	return plan
}

// typeOf returns the type of a named route: the type that continues the initial plan's route of that name, or else its
// vehicle type.
func (n *Network) typeOf(route model.Route) int {
	for _, name := range [...]string{route.Name, ""} {
		if k := slices.IndexFunc(n.Fleet, func(t *VehicleType) bool { return t.Vehicle.Route == name && t.Vehicle.ID == route.VehicleType }); k >= 0 {
			return k
		}
	}
	return n.PlanOf(nil)[0].Type
}

// adoptModelChoices gives a plan the vehicle types and the windows that the model chooses for it.
func (n *Network) adoptModelChoices(plan Plan) {
	for r, priced := range n.Evaluate(plan).Plan.Routes {
		plan[r].Type = n.typeOf(priced)
		for i, stop := range priced.Stops {
			node := &plan[r].Nodes[i]
			for *node+1 < len(n.Nodes) && n.Nodes[*node+1].Twin && *stop.Arrival+stop.Wait > tolerance.Deadline(n.Nodes[*node].Window[1]) {
				*node++
			}
		}
	}
}
