package network_test

import (
	"math/rand/v2"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
	"priori/solver/internal/rules"
)

func TestRulesAgreeWithTheModel(t *testing.T) {
	verdicts := map[bool]int{}
	nettest.Each(t, 400, testkit.Shape{Customers: 7, Nodes: 12, Rules: true, Days: true}, func(t *testing.T, net *network.Network, random *rand.Rand) {
		for _, route := range nettest.AnyPlan(net, random).Nodes() {
			ours := net.Rules.Drivable(graph.Closed(route)) && net.Rules.CheckLoad(net.Owners(route)) == rules.Kept
			verdicts[ours]++
			if ours != nettest.Feasible(net, route) {
				t.Errorf("route %v: feasible is %v here and not in the model", route, ours)
			}
			if got, want := net.Cost(route), net.Evaluate(net.PlanOf(route)).Plan.ExpectedDistance; !testkit.Close(got, want, 1e-12) {
				t.Errorf("route %v costs %v here and %v in the model", route, got, want)
			}
		}
	})
	if verdicts[true] < 100 || verdicts[false] < 100 {
		t.Errorf("too one-sided a test: %v", verdicts)
	}
}
