// Package route keeps one changing route with the caches that price a move on
// it without summing the route again.
//
// Stops are numbered from 0, the depot, to Len()+1, the depot again. Gap g lies
// between stops g and g+1.
package route

import (
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// Route is a route that is being changed. After any edits, call [Route.Settle] before pricing anything on it.
type Route struct {
	// Stops are those of the first type of day. The other types have the same
	// nodes, with their own probabilities and caches.
	Stops []graph.Stop
	// Cost is the expected cost: the legs, and all of the vehicle type's [network.Costs]. An empty route has none.
	Cost float64
	// RouteTerm is the part of Cost that [network.Costs.Route] gives, as of the last [Route.Settle].
	RouteTerm float64
	// Rules follows by how much the route breaks them.
	Rules rules.State

	// Vehicle is its type.
	Vehicle *network.VehicleType

	net       *graph.Graph   // the vehicle type's graph
	otherDays [][]graph.Stop // the stops on each type of day after the first
	edits     int            // since Cost and Cross were last summed in full
	// statesByType keeps the rules' states of the vehicle types that the route has had, so that a change of type
	// allocates nothing.
	statesByType []*rules.State
}

// New returns a route over these nodes.
func New(vehicle *network.VehicleType, nodes []int) *Route {
	r := &Route{Vehicle: vehicle, net: vehicle.Graph, Rules: vehicle.Rules.NewState(), otherDays: make([][]graph.Stop, len(vehicle.DayTypes)-1)}
	r.Set(nodes)
	return r
}

// Assign replaces the route's vehicle and its nodes.
func (r *Route) Assign(vehicle *network.VehicleType, nodes []int) {
	if vehicle != r.Vehicle {
		r.switchVehicle(vehicle)
	}
	r.Set(nodes)
}

// switchVehicle gives the route another vehicle type. The caller must then set its stops and the rules' state.
func (r *Route) switchVehicle(vehicle *network.VehicleType) {
	if need := 1 + max(vehicle.Type, r.Vehicle.Type); len(r.statesByType) < need {
		r.statesByType = append(r.statesByType, make([]*rules.State, need-len(r.statesByType))...)
	}
	for _, t := range [...]*network.VehicleType{r.Vehicle, vehicle} {
		if r.statesByType[t.Type] == nil {
			r.statesByType[t.Type] = new(t.Rules.NewState())
		}
	}
	*r.statesByType[r.Vehicle.Type] = r.Rules
	r.Vehicle, r.net, r.Rules = vehicle, vehicle.Graph, *r.statesByType[vehicle.Type]
}

// on returns the stops on a type of day.
func (r *Route) on(dayType int) *[]graph.Stop {
	if dayType == 0 {
		return &r.Stops
	}
	return &r.otherDays[dayType-1]
}

// Len returns the number of customers.
func (r *Route) Len() int { return len(r.Stops) - 2 }

// AppendNodes appends the route's nodes, without the depot.
func (r *Route) AppendNodes(nodes []int) []int {
	for _, s := range r.Stops[1 : len(r.Stops)-1] {
		nodes = append(nodes, int(s.Node))
	}
	return nodes
}

// Set replaces the route's nodes.
func (r *Route) Set(nodes []int) {
	for t := range r.net.DayTypes {
		stops := append((*r.on(t))[:0], r.net.StopAt(r.net.Terminal, t))
		for _, node := range nodes {
			stops = append(stops, r.net.StopAt(node, t))
		}
		*r.on(t) = append(stops, r.net.StopAt(r.net.Terminal, t))
	}
	r.sum()
	r.Rules.Reset(r.Stops)
}

// Settle ends a run of edits. It brings the cost by route and the rules' caches up to date.
func (r *Route) Settle() {
	if costs := &r.Vehicle.Costs; costs.Route != nil {
		term := costs.OfRoute(r.Stops)
		r.Cost, r.RouteTerm = r.Cost+term-r.RouteTerm, term
	}
	r.Rules.Update(r.Stops)
}

// Audit replaces estimated risks by the model's own.
func (r *Route) Audit() { r.Rules.Audit(r.Stops) }

// Feasible reports whether the route keeps every rule.
func (r *Route) Feasible() bool { return r.Rules.Violation.None() }

// Penalty returns the price of the rules that the route breaks.
func (r *Route) Penalty(price *rules.Penalties) float64 { return r.Rules.Violation.Cost(price) }

// CopyFrom makes r the same as other, in r's own memory.
func (r *Route) CopyFrom(other *Route) {
	if other.Vehicle != r.Vehicle {
		r.switchVehicle(other.Vehicle)
	}
	r.Stops, r.Cost, r.RouteTerm, r.edits = append(r.Stops[:0], other.Stops...), other.Cost, other.RouteTerm, other.edits
	for t, stops := range other.otherDays {
		r.otherDays[t] = append(r.otherDays[t][:0], stops...)
	}
	r.Rules.CopyFrom(&other.Rules)
}

// sum computes the cost and every Cross in full.
func (r *Route) sum() {
	r.Cost, r.RouteTerm, r.edits = r.Vehicle.Costs.BesideLegs(r.Stops), r.Vehicle.Costs.OfRoute(r.Stops), 0
	for t := range r.net.DayTypes {
		r.Cost += r.net.Scale * r.net.DayTypes[t].Share * sumLegs(r.net, *r.on(t))
	}
}

// Refresh sums the route in full if it has had many edits, which clears their rounding and cut-off errors. Call it
// after each change that is kept. On average it adds constant time per edit.
func (r *Route) Refresh() {
	const editsPerStop = 4
	if r.edits > editsPerStop*len(r.Stops) {
		r.sum()
		r.Rules.Recount(r.Stops)
	}
}

// Insert puts a node in a gap.
func (r *Route) Insert(node, gap int) {
	net := r.net
	r.edits++
	if r.Len() == 0 {
		r.Cost += r.Vehicle.Costs.Fixed
	}
	r.Cost += r.Vehicle.Costs.OfCustomer(net.Nodes[node].Customer)
	r.Rules.Add(net.Nodes[node].Customer)
	for t := range net.DayTypes {
		// The new stop starts as a copy of the one before the gap, so that it has that gap's Cross.
		stops := append(*r.on(t), graph.Stop{})
		copy(stops[gap+1:], stops[gap:])
		stop := &stops[gap+1]
		stop.Node, stop.Customer, stop.P = int32(node), int32(net.Nodes[node].Customer), net.DayTypes[t].P[node]
		r.Cost += net.Scale * net.DayTypes[t].Share * spliceLegs(net, stops, gap+1, 1)
		*r.on(t) = stops
	}
}

// Remove takes out the stop at a position.
func (r *Route) Remove(position int) {
	net := r.net
	r.edits++
	if r.Len() == 1 {
		r.Cost -= r.Vehicle.Costs.Fixed
	}
	r.Cost -= r.Vehicle.Costs.OfCustomer(int(r.Stops[position].Customer))
	r.Rules.Remove(int(r.Stops[position].Customer))
	for t := range net.DayTypes {
		day := r.on(t)
		stops := *day
		r.Cost += net.Scale * net.DayTypes[t].Share * spliceLegs(net, stops, position, -1)
		copy(stops[position:], stops[position+1:])
		*day = (*day)[:len(*day)-1]
	}
}
