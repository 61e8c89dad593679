package rules_test

import (
	"math/rand/v2"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

func TestLookaheadKeepsEveryFeasibleRoute(t *testing.T) {
	infeasible, ruledOut := 0, 0
	for _, shape := range []testkit.Shape{
		{Customers: 4, Nodes: 7, Rules: true},
		{Customers: 4, Nodes: 7, Rules: true, Days: true},
		{Customers: 4, Nodes: 6, Rules: true, Fleet: true},
		{Customers: 4, Nodes: 6, Rules: true, Days: true, Fleet: true},
	} {
		nettest.Each(t, testkit.Seeds(15, 80), shape, func(t *testing.T, whole *network.Network, _ *rand.Rand) {
			net := whole.Alone(0)
			ahead, routes := net.Rules.Lookahead(), nettest.Routes(net)
			for set := uint32(1); set < 1<<len(net.Customers); set++ {
				if len(routes[uint(set)]) == 0 {
					infeasible++
				}
				if ahead.RulesOut([]int{graph.Depot}, set) {
					ruledOut++
				}
				for _, r := range routes[uint(set)] {
					path, rest := graph.Closed(r.Nodes), set
					if net.HasTwins() && !net.Rules.Drivable(path) {
						continue // The model takes any of a stop's windows, and a node has one.
					}
					for i, node := range path[:len(path)-1] {
						if i > 0 {
							rest &^= 1 << net.Nodes[node].Customer
						}
						if ahead.RulesOut(path[:i+1], rest) {
							t.Fatalf("the feasible route %v is ruled out after %d stops", r.Nodes, i)
						}
					}
				}
			}
		})
	}
	if ruledOut < infeasible/10 {
		t.Errorf("only %d of %d infeasible sets are ruled out", ruledOut, infeasible)
	}
}
