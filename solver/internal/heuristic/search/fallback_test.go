package search

import (
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/network"
)

func TestTheFallbackSplitsARouteThatFailsItsAudit(t *testing.T) {
	in := testkit.Town(30, 1)
	in.DaySpread, in.Fleet.Vehicles, in.Fleet.Capacity, in.Fleet.OverloadRisk = 0.2, 0, 25, 0.05
	net := network.New(testkit.Problem(t, in))
	var everyone []int
	for _, c := range net.Customers {
		everyone = append(everyone, c.First)
	}
	if len(net.Evaluate(net.PlanOf(everyone)).Violations) == 0 {
		t.Fatal("one route should be too few")
	}
	feasiblePlan, ok := newSearcher(net, Options{}).makeFeasible(net.PlanOf(everyone))
	e := net.Evaluate(feasiblePlan.plan)
	if !ok || len(e.Violations) > 0 || !testkit.Close(feasiblePlan.cost, e.Plan.ExpectedCost, 1e-9) {
		t.Errorf("made feasible: %v, at %v for a true %v, with violations %v", ok, feasiblePlan.cost, e.Plan.ExpectedCost, e.Violations)
	}
}
