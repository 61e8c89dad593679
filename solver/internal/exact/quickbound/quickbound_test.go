package quickbound

import (
	"math/rand/v2"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/heuristic/search"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

func TestBoundIsBelowTheOptimum(t *testing.T) {
	sum, optima := 0.0, 0.0
	for _, shape := range testkit.Kinds(5, 7) {
		nettest.Each(t, testkit.Seeds(25, 200), shape, func(t *testing.T, net *network.Network, _ *rand.Rand) {
			bound, optimum := Bound(t.Context(), net, 0), nettest.Optimum(net)
			if bound > optimum {
				t.Errorf("bound %v is above the optimum %v", bound, optimum)
			}
			if !shape.Rules && optimum < 1e9 {
				sum, optima = sum+bound, optima+optimum
			}
		})
	}
	if sum < optima/2 {
		t.Errorf("the bounds add up to %v against optima of %v", sum, optima)
	}
}

// With more customers than are listed as neighbours, the rest are bounded as one.
func TestBoundIsBelowAPlanOnLargerInstances(t *testing.T) {
	nettest.Each(t, 40, testkit.Shape{Customers: 40, Nodes: 60}, func(t *testing.T, net *network.Network, _ *rand.Rand) {
		e := net.Evaluate(search.Repair(net, nil))
		if bound := Bound(t.Context(), net, 0); len(e.Violations) == 0 && bound > e.Plan.ExpectedDistance {
			t.Errorf("bound %v is above a plan of %v", bound, e.Plan.ExpectedDistance)
		}
	})
}
