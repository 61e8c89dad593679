package network_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

func TestPartPricesAndJudgesRoutesAsTheWholeDoes(t *testing.T) {
	for _, shape := range testkit.Fleets(8, 12) {
		nettest.Each(t, testkit.Seeds(10, 40), shape, func(t *testing.T, net *network.Network, random *rand.Rand) {
			plan := nettest.AnyPlan(net, random)
			plan = plan[:(len(plan)+1)/2]
			part := net.Part(plan)
			if back := part.Whole(part.Plan); !reflect.DeepEqual(back, plan) {
				t.Fatalf("%v came back as %v", plan, back)
			}
			for i, r := range plan {
				whole, own, nodes := net.Fleet[r.Type], part.Fleet[r.Type], part.Plan[i].Nodes
				if !testkit.Close(own.Cost(nodes), whole.Cost(r.Nodes), 1e-12) {
					t.Errorf("route %v costs %v in the part, and %v in the whole", r, own.Cost(nodes), whole.Cost(r.Nodes))
				}
				if inPart, inWhole := own.Rules.Audit(nodes), whole.Rules.Audit(r.Nodes); inPart.None() != inWhole.None() {
					t.Errorf("route %v has violation %v in the part, and %v in the whole", r, inPart, inWhole)
				}
			}
		})
	}
}
