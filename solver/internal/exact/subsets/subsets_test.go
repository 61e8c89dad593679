package subsets

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

func matchesEnumeration(t *testing.T, net *network.Network, random *rand.Rand) {
	t.Helper()
	optimum := nettest.Optimum(net)
	best := incumbent.New(net, func(s incumbent.State) {
		if s.Bound > optimum*(1+1e-8) {
			t.Errorf("bound %v is above the optimum %v", s.Bound, optimum)
		}
	})
	best.Offer(nettest.AnyPlan(net, random))
	err := Solve(t.Context(), net, best, func() {}, 1<<30)
	if s := best.State(); err != nil || !testkit.Close(s.Cost, optimum, 1e-8) || !testkit.Close(s.Bound, optimum, 1e-8) {
		t.Errorf("plan %v, bound %v, error %v; the optimum is %v", s.Cost, s.Bound, err, optimum)
	}
}

func TestSolveMatchesEnumeration(t *testing.T) {
	for _, shape := range testkit.Kinds(6, 8) {
		nettest.Each(t, testkit.Seeds(12, 200), shape, matchesEnumeration)
	}
}

// Matrices from other programs hold −0, and huge numbers that stand for no road.
func TestExtremeDistances(t *testing.T) {
	testkit.Each(t, testkit.Seeds(30, 120), testkit.Shape{Customers: 5, Nodes: 9}, func(t *testing.T, problem *model.Problem, random *rand.Rand) {
		in := *problem.Instance
		n := len(in.Locations)
		in.Distances = make(model.Matrix, n+1)
		for i := range in.Distances {
			in.Distances[i] = slices.Repeat([]float64{1e15}, n+1)
			for j := 0; j < n && i < n; j++ {
				in.Distances[i][j] = problem.Distance(i, j) / 7
				if random.IntN(6) == 0 {
					in.Distances[i][j] = math.Copysign(0, -1)
				}
			}
		}
		in.Locations = append(in.Locations, model.Location{ID: "far"})
		in.Customers[0].Locations = append(in.Customers[0].Locations, "far")
		matchesEnumeration(t, network.New(testkit.Problem(t, &in)), random)
	})
}

func TestTableBoundsEveryRoute(t *testing.T) {
	nettest.Each(t, testkit.Seeds(15, 100), testkit.Shape{Customers: 5, Nodes: 8, Rules: true, Days: true}, func(t *testing.T, net *network.Network, _ *rand.Rand) {
		table := newTable(net, &limits{ctx: t.Context(), pause: func() {}})
		for customers, routes := range nettest.Routes(net) {
			for _, r := range routes {
				if bound := table.bound(set(customers)); bound > r.Cost {
					t.Fatalf("route %v costs %v, below its bound %v", r.Nodes, r.Cost, bound)
				}
			}
		}
	})
}

func TestSolveKeepsToItsLimits(t *testing.T) {
	nettest.Each(t, 1, testkit.Shape{Customers: 16, Nodes: 20}, func(t *testing.T, net *network.Network, _ *rand.Rand) {
		best, pause := incumbent.New(net, nil), func() {}
		if err := Solve(t.Context(), net, best, pause, 1000); !errors.Is(err, ErrMemory) {
			t.Errorf("with no memory: %v", err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if err := Solve(ctx, net, best, pause, 1<<30); !errors.Is(err, context.Canceled) || best.State().Bound != 0 {
			t.Errorf("with no time: %v, bound %v", err, best.State().Bound)
		}
	})
}
