// Package relaxation turns an instance with several vehicle types, fixed costs or customers who may be left out
// into a uniform one, which the branch-and-cut can bound.
//
// The relaxed instance has only the customers who must be served, and one type of vehicle, which is as large as
// any and has no other rule. Each leg costs the least that it does for any type, directly or through any customers
// who were dropped. Take a plan that loses no orders, and remove the dropped customers from it. The result is a
// plan of the relaxation, and its legs cost no more there.
package relaxation

import (
	"context"
	"math"
	"slices"
	"strconv"

	"priori/model"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// Relaxation is a uniform network whose optimum is a lower bound for the original network.
type Relaxation struct {
	*network.Network
	original *network.Network
}

// New returns a network's relaxation, or nil if no customer must be served or ctx ends first.
func New(ctx context.Context, net *network.Network) *Relaxation {
	knapsack := net.Loosest()
	in := &model.Instance{Depot: "depot", Fleet: model.Fleet{Vehicles: net.Vehicles}, Locations: []model.Location{{ID: "depot"}}}
	if knapsack.Binds() {
		in.Fleet.Capacity = knapsack.Capacity
	}
	for t, dayType := range net.DayTypes {
		in.DayTypes = append(in.DayTypes, model.DayType{ID: strconv.Itoa(t), Share: min(dayType.Share, 1)})
	}
	// A customer's id is its number in the original, and a location's that of its node.
	kept, dropped := []int{graph.Depot}, []int(nil)
	for i, c := range net.Customers {
		relaxed := model.Customer{ID: strconv.Itoa(i), Demand: knapsack.Sizes[i], Probabilities: map[string]float64{}}
		for a := c.First; a < c.End; a++ {
			switch {
			case net.Nodes[a].Twin:
			case net.Required(i):
				kept, relaxed.Locations = append(kept, a), append(relaxed.Locations, strconv.Itoa(a))
				in.Locations = append(in.Locations, model.Location{ID: strconv.Itoa(a)})
			default:
				dropped = append(dropped, a)
			}
		}
		for t, dayType := range net.DayTypes {
			relaxed.Probabilities[strconv.Itoa(t)] = dayType.P[c.First]
		}
		if net.Required(i) {
			in.Customers = append(in.Customers, relaxed)
		}
	}
	in.Distances = cheapestLegs(ctx, net, kept, dropped)
	problem, err := model.NewProblem(in)
	if err != nil || len(in.Customers) == 0 || ctx.Err() != nil {
		return nil
	}
	return &Relaxation{network.New(problem), net}
}

// cheapestLegs returns the matrix between the kept nodes, of which the first stands for every terminal.
func cheapestLegs(ctx context.Context, net *network.Network, kept, dropped []int) model.Matrix {
	nodes := slices.Concat(kept, dropped)
	m := make(model.Matrix, len(nodes))
	for i := range m {
		m[i] = slices.Repeat([]float64{math.Inf(1)}, len(nodes))
	}
	for k := 0; k < len(net.Fleet) && ctx.Err() == nil; k++ {
		t := net.Fleet[k]
		nodes[0] = t.Terminal
		for i, a := range nodes {
			for j, b := range nodes {
				m[i][j] = min(m[i][j], t.Scale*t.Distance(a, b))
			}
		}
	}
	// Floyd and Warshall's method, through the dropped nodes only.
	for via := len(nodes) - 1; via >= len(kept) && ctx.Err() == nil; via-- {
		for _, row := range m[:via] {
			for j, onward := range m[via][:via] {
				row[j] = min(row[j], row[via]+onward)
			}
		}
	}
	m = m[:len(kept)]
	for i := range m {
		m[i] = m[i][:len(kept)]
	}
	return m
}

// Plan converts a plan of the original network to a plan of the relaxation.
func (r *Relaxation) Plan(plan network.Plan) network.Plan {
	named := &model.Plan{Routes: make([]model.Route, len(plan))}
	for i, route := range plan {
		for _, a := range route.Nodes {
			for r.original.Nodes[a].Twin {
				a--
			}
			stop := model.Stop{Customer: strconv.Itoa(r.original.Nodes[a].Customer), Location: strconv.Itoa(a)}
			named.Routes[i].Stops = append(named.Routes[i].Stops, stop)
		}
	}
	return r.Import(named)
}
