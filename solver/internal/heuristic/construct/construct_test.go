package construct

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

func TestRoutesKeepTheRules(t *testing.T) {
	for name, build := range map[string]func(context.Context, *network.Network) network.Plan{"min-min": MinMin, "max-min": MaxMin, "savings": Savings, "blind": AllPresentSavings, "sweep": Sweep} {
		t.Run(name, func(t *testing.T) {
			for _, shape := range testkit.Kinds(20, 35) {
				nettest.Each(t, testkit.Seeds(15, 60), shape, func(t *testing.T, net *network.Network, _ *rand.Rand) {
					plan := build(t.Context(), net).Nodes()
					served := net.Owners(slices.Concat(plan...))
					slices.Sort(served)
					if len(slices.Compact(slices.Clone(served))) != len(served) {
						t.Errorf("a customer is served twice: %v", plan)
					}
					if !shape.Rules && net.Problem.Instance.Fleet.Vehicles == 0 && len(served) != len(net.Customers) {
						t.Errorf("%d of %d customers served with vehicles to spare", len(served), len(net.Customers))
					}
					for _, route := range plan {
						if len(route) > 1 && !net.Rules.Estimated() && !nettest.Feasible(net, route) {
							t.Errorf("route %v breaks a rule", route)
						}
					}
				})
			}
		})
	}
}

// slowly is min-min or max-min as defined, with every insertion priced by the full sum.
func slowly(net *network.Network, sign float64) float64 {
	plan, open := make([][]int, net.Vehicles), make([]bool, len(net.Customers))
	for step := range net.Customers {
		first, end := 0, len(plan)
		if step < len(plan) {
			first, end = step, step+1
		}
		chosen, apply := math.Inf(1), func() {}
		for i, c := range net.Customers {
			cheapest, insert := math.Inf(1), func() {}
			for r := first; r < end && !open[i]; r++ {
				for v := c.First; v < c.End; v++ {
					for gap := range len(plan[r]) + 1 {
						longer := slices.Insert(slices.Clone(plan[r]), gap, v)
						if extra := net.Cost(longer) - net.Cost(plan[r]); extra < cheapest-1e-9 {
							cheapest, insert = extra, func() { plan[r], open[i] = longer, true }
						}
					}
				}
			}
			if !open[i] && sign*cheapest < chosen {
				chosen, apply = sign*cheapest, insert
			}
		}
		apply()
	}
	return net.Evaluate(net.PlanOf(plan...)).Plan.ExpectedDistance
}

func TestInsertionsFollowTheirDefinition(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		in := testkit.Instance(random, testkit.Shape{Customers: 8, Nodes: 8})
		in.Distances, in.Metric, in.Fleet = nil, "", model.Fleet{Vehicles: 1 + random.IntN(3), UseAll: true}
		for i := range in.Customers {
			in.Customers[i].Locations, in.Customers[i].Probability = in.Customers[i].Locations[:1], 0.05+0.5*random.Float64()
		}
		problem, err := model.NewProblem(in)
		if err != nil {
			t.Fatal(err)
		}
		net := network.New(problem)
		for sign, plan := range map[float64]network.Plan{1: MinMin(t.Context(), net), -1: MaxMin(t.Context(), net)} {
			if got, want := net.Evaluate(plan).Plan.ExpectedDistance, slowly(net, sign); !testkit.Close(got, want, 1e-9) {
				t.Errorf("seed %d, sign %v: %v, want %v", seed, sign, got, want)
			}
		}
	}
}
