package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

func agree(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 0.01 {
		t.Errorf("%s is %v, and %v by the full sum", what, got, want)
	}
}

// The pricer must pick what trying every node in every gap would, and refuse just what the model does.
func TestPricerFindsTheCheapestFeasibleInsertion(t *testing.T) {
	nettest.Each(t, 300, testkit.Shape{Customers: 6, Nodes: 11, Rules: true, Days: true}, pricerMatchesTrial)
	nettest.Each(t, 300, testkit.Shape{Customers: 6, Nodes: 11, Rules: true}, pricerMatchesTrial)
}

func pricerMatchesTrial(t *testing.T, net *network.Network, random *rand.Rand) {
	nodes := nettest.AnyPlan(net, random).Nodes()[0]
	customer, nodes := net.Nodes[nodes[0]].Customer, nodes[1:]
	r, cheapest := New(&net.VehicleType, nodes), math.Inf(1)
	if !r.Feasible() || net.Rules.Estimated() {
		return
	}
	for v := net.Customers[customer].First; v < net.Customers[customer].End; v++ {
		for gap := range len(nodes) + 1 {
			longer := slices.Insert(slices.Clone(nodes), gap, v)
			if nettest.Feasible(net, longer) {
				cheapest = min(cheapest, net.Cost(longer)-net.Cost(nodes))
			}
		}
	}
	pricer := Pricer{Strict: true}
	pricer.Reset(customer)
	pricer.Try(r)
	if pricer.Best.Cost != cheapest {
		agree(t, "the cheapest insertion", pricer.Best.Cost, cheapest)
	}
}

func TestMovesArePricedExactly(t *testing.T) {
	nettest.Each(t, 200, testkit.Shape{Customers: 30, Nodes: 50, Days: true}, func(t *testing.T, net *network.Network, random *rand.Rand) {
		all := slices.Concat(nettest.AnyPlan(net, random).Nodes()...)
		x, y := all[:len(all)/2], all[len(all)/2:]
		a, b, before := New(&net.VehicleType, x), New(&net.VehicleType, y), net.Cost(x)+net.Cost(y)
		i, j := random.IntN(len(x)+1), random.IntN(len(y)+1)
		agree(t, "a tail swap", TailSwapCost(a, i, b, j), net.Cost(slices.Concat(x[:i], y[j:]))+net.Cost(slices.Concat(y[:j], x[i:]))-before)
		if net.Symmetric {
			heads, tails := slices.Concat(x[:i], graph.Reversed(y[:j])), slices.Concat(graph.Reversed(x[i:]), y[j:])
			agree(t, "a head swap", HeadSwapCost(a, i, b, j), net.Cost(heads)+net.Cost(tails)-before)
		}
		first := random.IntN(len(x))
		last := first + random.IntN(len(x)-first)
		changed := slices.Clone(x)
		slices.Reverse(changed[first : last+1])
		agree(t, "a reversal", a.ReversalCost(first+1, last+1), net.Cost(changed)-net.Cost(x))

		changed = slices.Clone(x)
		changed[first] = net.Customers[net.Nodes[x[first]].Customer].End - 1
		agree(t, "a relocation", a.RelocationCost(first+1, changed[first]), net.Cost(changed)-net.Cost(x))

		a.Remove(first + 1)
		a.Insert(y[0], random.IntN(a.Len()+1))
		fresh := New(&net.VehicleType, a.AppendNodes(nil))
		agree(t, "the cost after two edits", a.Cost, net.Cost(a.AppendNodes(nil)))
		for gap := range a.Len() + 1 {
			agree(t, "a gap's cross", a.Stops[gap].Cross, fresh.Stops[gap].Cross)
		}
	})
}
