package network_test

import (
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

func TestAnyCostBesideTheLegsCountsAndEndsUniformity(t *testing.T) {
	problem := testkit.Problem(t, testkit.Town(3, 1))
	for name, c := range map[string]struct {
		fixed, perCustomer float64
		route              func([]graph.Stop) float64
		want               float64 // for a route of two customers
	}{
		"legs only":          {},
		"a fixed cost":       {fixed: 7, want: 7},
		"a cost by customer": {perCustomer: 2, want: 4},
		"a cost by route":    {route: func(stops []graph.Stop) float64 { return float64(10 * len(stops)) }, want: 40},
	} {
		net := network.NewWithCosts(t.Context(), problem, func(g *graph.Graph) network.Costs {
			return network.Costs{Fixed: c.fixed, Assignment: network.AssignmentCosts(g, func(int) float64 { return c.perCustomer }), Route: c.route}
		})
		route := []int{net.Customers[0].First, net.Customers[1].First}
		if got := net.FullCost(route) - net.Cost(route); !testkit.Close(got, c.want, 1e-9) || net.FullCost(nil) != 0 {
			t.Errorf("%s: a route costs %v beside its legs, want %v; an empty one costs %v", name, got, c.want, net.FullCost(nil))
		}
		if net.Uniform() != (c.want == 0) {
			t.Errorf("%s: uniform is %v", name, net.Uniform())
		}
	}
}
