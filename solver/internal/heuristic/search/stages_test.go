package search

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"sync/atomic"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/heuristic/coarse"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

// With probabilities of 0 and 1, the day types are scenarios.
func TestManyDayTypesAreRefinedAtTrueCosts(t *testing.T) {
	in := testkit.Town(7, 1)
	random := rand.New(rand.NewPCG(1, 1))
	for i := range in.Customers {
		in.Customers[i].Locations, in.Customers[i].Probabilities = in.Customers[i].Locations[:1], map[string]float64{}
	}
	for day := range 2 * fewDayTypes {
		in.DayTypes = append(in.DayTypes, model.DayType{ID: fmt.Sprint(day), Share: 0.5 / fewDayTypes})
		for _, c := range in.Customers {
			c.Probabilities[fmt.Sprint(day)] = float64(random.IntN(2))
		}
	}
	in.Fleet.Capacity = 14
	net := network.New(testkit.Problem(t, in))
	found := net.Evaluate(best(t, net, nil, Options{Iterations: 5000, Width: 1})).Plan.ExpectedDistance
	if optimum := nettest.Optimum(net); !testkit.Close(found, optimum, 1e-9) {
		t.Errorf("found %v; the optimum is %v", found, optimum)
	}
}

// seldom returns a town that has a coarse form, with this many types of day.
func seldom(t *testing.T, dayTypes int) *network.Network {
	t.Helper()
	in := testkit.Town(coarseFrom, 1)
	in.Fleet = model.Fleet{Capacity: 100, OverloadRisk: 0.05}
	for day := range dayTypes {
		in.DayTypes = append(in.DayTypes, model.DayType{ID: fmt.Sprint(day), Share: 1 / float64(dayTypes)})
	}
	for i := range in.Customers {
		c := &in.Customers[i]
		c.Locations, c.Probability = c.Locations[:1], c.Probability/2
		c.Probabilities = map[string]float64{fmt.Sprint(i % dayTypes): 0.7}
	}
	net := network.New(testkit.Problem(t, in))
	if coarse.New(t.Context(), net) == nil {
		t.Fatal("the town has no coarse form")
	}
	return net
}

// The budgets end in each stage.
func TestTheStagesShareTheIterationsAndGiveOnePlanAtAnyWidth(t *testing.T) {
	for dayTypes, budgets := range map[int][]int64{1: {1, 1501, 1503, 3000, 30_000}, fewDayTypes + 1: {1, 4, 3000}} {
		net := seldom(t, dayTypes)
		for _, budget := range budgets {
			var steps atomic.Int64
			plan := best(t, net, nil, Options{Seed: 3, Iterations: budget, Width: 1, Steps: &steps})
			if violations := net.Evaluate(plan).Violations; steps.Load() != budget || len(violations) > 0 {
				t.Errorf("%d types of day: %d steps of %d, and the violations %v", dayTypes, steps.Load(), budget, violations)
			}
			if again := best(t, net, nil, Options{Seed: 3, Iterations: budget, Width: 2}); !reflect.DeepEqual(plan, again) {
				t.Errorf("%d types of day, %d steps: two threads give another plan", dayTypes, budget)
			}
		}
	}
}

// The budget is far too short for plans built from nothing to catch up with the one given.
func TestAPopulationGoesOnFromExpandedPlans(t *testing.T) {
	net := seldom(t, 1)
	expandedPlan := best(t, net, nil, Options{Iterations: 30_000, Width: 1})
	bred := func(expanded []network.Plan) float64 {
		s := newSearcher(net, Options{Iterations: 2000, Width: 1, Found: func(network.Plan) {}})
		s.initialRun(t.Context(), nil)
		s.geneticSearch(t.Context(), expanded)
		return net.Evaluate(s.best.plan).Plan.ExpectedDistance
	}
	want := net.Evaluate(expandedPlan).Plan.ExpectedDistance
	if with, without := bred([]network.Plan{expandedPlan}), bred(nil); with > want+1e-6 || without <= want {
		t.Errorf("the plan given drives %v; a population drives %v with it, and %v without", want, with, without)
	}
}

func TestAPlanComesBeforeTheCoarseSearch(t *testing.T) {
	net := seldom(t, 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var steps atomic.Int64
	const budget = 100_000
	Run(ctx, net, nil, Options{Iterations: budget, Width: 1, Steps: &steps, Found: func(plan network.Plan) {
		if len(net.Evaluate(plan).Violations) == 0 {
			cancel()
		}
	}})
	if steps.Load() > budget/10 {
		t.Errorf("the first plan came after %d steps", steps.Load())
	}
}
