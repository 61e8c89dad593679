package branch_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/exact/branch"
	"priori/solver/internal/exact/columns"
	"priori/solver/internal/exact/edges"
	"priori/solver/internal/exact/lp"
	"priori/solver/internal/exact/subsets"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/heuristic/search"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
	"priori/solver/internal/rules"
)

type formulate func(*variables.Space, *incumbent.Incumbent) branch.Formulation

func legs(sp *variables.Space, best *incumbent.Incumbent) branch.Formulation {
	return edges.New(context.Background(), sp, best, false)
}

func classic(sp *variables.Space, best *incumbent.Incumbent) branch.Formulation {
	return edges.New(context.Background(), sp, best, true)
}

func routes(sp *variables.Space, best *incumbent.Incumbent) branch.Formulation {
	return columns.New(sp, best.State().Plan.Nodes(), 1<<28)
}

func newTree(t *testing.T, engine string, net *network.Network, f formulate, best *incumbent.Incumbent, memory int64) *branch.Tree {
	t.Helper()
	problem, err := lp.New(engine)
	if err != nil {
		t.Skip(err)
	}
	sp := variables.New(net)
	tree := branch.New(sp, f(sp, best), problem, best, memory)
	t.Cleanup(tree.Close)
	return tree
}

// The tree alone, with no search and no subsets, must find the optimum and
// prove it, or prove that there is no plan, and never overstate on the way.
func TestTreeMatchesEnumeration(t *testing.T) {
	for _, engine := range lp.Engines {
		for _, c := range []struct {
			name             string
			formulate        formulate
			count, customers int
		}{
			{"legs", legs, testkit.Seeds(5, 60), 5},
			{"classic", classic, testkit.Seeds(6, 40), 4},
			{"routes", routes, testkit.Seeds(15, 100), 5},
		} {
			t.Run(engine+"/"+c.name, func(t *testing.T) {
				if _, err := lp.New(engine); err != nil {
					t.Skip(err)
				}
				t.Parallel()
				for _, shape := range testkit.Kinds(c.customers, c.customers+3) {
					nettest.Each(t, c.count, shape, func(t *testing.T, net *network.Network, random *rand.Rand) {
						if sizes, _ := net.Knapsack.Grid(1000, rules.RoundDown); c.name == "routes" && (!net.Independent() || net.Knapsack.Capacity > 1e9 || slices.Min(sizes) == 0) {
							return
						}
						optimum := nettest.Optimum(net)
						best := incumbent.New(net, func(s incumbent.State) {
							if s.Bound > optimum*(1+1e-8) {
								t.Errorf("bound %v is above the optimum %v", s.Bound, optimum)
							}
						})
						best.Offer(nettest.AnyPlan(net, random))
						err := newTree(t, engine, net, c.formulate, best, 1<<30).Run(t.Context(), func() {})
						if s := best.State(); err != nil || !testkit.Close(s.Cost, optimum, 1e-8) || !testkit.Close(s.Bound, optimum, 1e-6) {
							t.Errorf("plan %v, bound %v, error %v; the optimum is %v", s.Cost, s.Bound, err, optimum)
						}
					})
				}
			})
		}
	}
}

// These are large enough for the first-order start and the local cuts, and are checked against the subset method.
func TestHeavyRootKeepsItsBoundValid(t *testing.T) {
	nettest.Each(t, testkit.Seeds(1, 8), testkit.Shape{Customers: 16, Nodes: 19}, func(t *testing.T, net *network.Network, _ *rand.Rand) {
		t.Parallel()
		truth, best := incumbent.New(net, nil), incumbent.New(net, nil)
		testkit.Must(t, subsets.Solve(t.Context(), net, truth, func() {}, 1<<30))
		optimum := truth.State().Cost
		// A poor plan to start from leaves the bound room to be wrong.
		best.Offer(search.Repair(net, nil))
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		_ = newTree(t, "", net, legs, best, 1<<30).Run(ctx, func() {
			if best.State().Nodes > 1 {
				stop()
			}
		})
		if bound := best.State().Bound; bound > optimum*(1+1e-8) || optimum < 1e9 && bound < 0.6*optimum {
			t.Errorf("bound %v; the optimum is %v", bound, optimum)
		}
	})
}

func TestMemoryLimitKeepsTheBound(t *testing.T) {
	nettest.Each(t, 1, testkit.Shape{Customers: 20, Nodes: 30}, func(t *testing.T, net *network.Network, _ *rand.Rand) {
		best := incumbent.New(net, nil)
		if err := newTree(t, "", net, classic, best, 600<<10).Run(t.Context(), func() {}); !errors.Is(err, branch.ErrMemory) || best.State().Bound <= 0 {
			t.Errorf("error %v with bound %v; want ErrMemory and a bound", err, best.State().Bound)
		}
	})
}
