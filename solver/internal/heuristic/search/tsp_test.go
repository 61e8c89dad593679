package search

import (
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/network"
)

func TestOneCertainRouteIsKickedToItsOptimum(t *testing.T) {
	const side = 14
	in := testkit.Town(side*side-1, 1)
	in.Fleet = model.Fleet{Vehicles: 1}
	*in.Locations[0].X, *in.Locations[0].Y = 0, 0
	for c := range in.Customers {
		in.Customers[c].Probability, in.Customers[c].Locations = 1, in.Customers[c].Locations[:1]
		*in.Locations[1+2*c].X, *in.Locations[1+2*c].Y = float64((c+1)%side), float64((c+1)/side)
	}
	net := network.New(testkit.Problem(t, in))
	e := net.Evaluate(best(t, net, nil, Options{Iterations: 4000, Width: 2}))
	if !isLargeTSP(net) || len(e.Violations) > 0 || !testkit.Close(e.Plan.ExpectedCost, side*side, 1e-9) {
		t.Errorf("cost %v with violations %v, want %v", e.Plan.ExpectedCost, e.Violations, side*side)
	}
}
