package network_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
	"priori/solver/internal/rules"
)

func TestRulesAgreeWithTheModel(t *testing.T) {
	verdicts := map[bool]int{}
	nettest.Each(t, 400, testkit.Shape{Customers: 7, Nodes: 12, Rules: true}, func(t *testing.T, net *network.Network, random *rand.Rand) {
		for _, route := range nettest.AnyPlan(net, random) {
			ours := net.Rules.Drivable(graph.Closed(route)) && net.Rules.CheckLoad(net.Owners(route)) == rules.Kept
			verdicts[ours]++
			if ours != nettest.Feasible(net, route) {
				t.Errorf("route %v: feasible is %v here and not in the model", route, ours)
			}
			if got, want := net.Cost(route), net.Evaluate(network.Plan{route}).Plan.ExpectedDistance; !testkit.Close(got, want, 1e-12) {
				t.Errorf("route %v costs %v here and %v in the model", route, got, want)
			}
		}
	})
	if verdicts[true] < 100 || verdicts[false] < 100 {
		t.Errorf("too one-sided a test: %v", verdicts)
	}
}

func TestNearestMatchesBruteForce(t *testing.T) {
	testkit.Each(t, 30, testkit.Shape{Customers: 80, Nodes: 140}, func(t *testing.T, problem *model.Problem, random *rand.Rand) {
		if in := problem.Instance; in.Distances == nil && in.Metric == "" && random.IntN(2) == 0 {
			// Spread the points over a pole and the date line.
			for i, l := range in.Locations {
				in.Locations[i] = model.Location{ID: l.ID, Lat: new(*l.Y - 10), Lon: new(3.6**l.X - 180)}
			}
			problem, _ = model.NewProblem(in)
		}
		net := network.New(problem)
		a := random.IntN(len(net.Nodes))
		nearest := slices.Repeat([]float64{math.Inf(1)}, len(net.Customers))
		for b, node := range net.Nodes[1:] {
			if node.Customer != net.Nodes[a].Customer {
				nearest[node.Customer] = min(nearest[node.Customer], net.Distance(a, b+1), net.Distance(b+1, a))
			}
		}
		slices.Sort(nearest)
		found := net.Nearest(a, 10)
		for k := range 10 {
			if !testkit.Close(found[k].Distance, nearest[k], 1e-9) {
				t.Errorf("neighbour %d is at %v, want %v", k, found[k].Distance, nearest[k])
			}
		}
	})
}
