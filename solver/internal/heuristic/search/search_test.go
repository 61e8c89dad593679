package search

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

func best(t *testing.T, net *network.Network, start network.Plan, options Options) (plan network.Plan) {
	t.Helper()
	options.Found = func(found network.Plan) {
		plan = found
		for _, v := range net.Evaluate(found).Violations {
			if v.Route == nil || v.Rule == model.RuleServedTwice {
				t.Errorf("a plan of the search: %s", v.Message)
			}
		}
	}
	Run(t.Context(), net, start, options)
	return plan
}

func TestEveryMoveMatchesRecomputation(t *testing.T) {
	for _, c := range []struct {
		count, steps int
		shape        testkit.Shape
	}{
		{40, 600, testkit.Shape{Customers: 9, Nodes: 16}},
		{60, 600, testkit.Shape{Customers: 9, Nodes: 16, Rules: true}},
		{60, 600, testkit.Shape{Customers: 9, Nodes: 16, Rules: true, Days: true}},
		{80, 400, testkit.Shape{Customers: 12, Nodes: 18, Fleet: true}},
		{80, 400, testkit.Shape{Customers: 12, Nodes: 18, Rules: true, Fleet: true}},
		{40, 300, testkit.Shape{Customers: 9, Nodes: 14, Rules: true, Days: true, Fleet: true}},
		{6, 60, testkit.Shape{Customers: 130, Nodes: 180}},
	} {
		nettest.Each(t, testkit.Seeds((c.count+7)/8, c.count), c.shape, func(t *testing.T, net *network.Network, random *rand.Rand) {
			t.Parallel()
			best(t, net, nettest.AnyPlan(net, random), Options{Iterations: int64(c.steps), Width: 1, Check: func(err error) { t.Error(err) }})
		})
	}
}

func TestCheckedModeCatchesAStaleCache(t *testing.T) {
	nettest.Each(t, 1, testkit.Shape{Customers: 9, Nodes: 12}, func(t *testing.T, net *network.Network, _ *rand.Rand) {
		caught := 0
		s := newSearcher(net, Options{Check: func(error) { caught++ }})
		an := s.repairer
		an.load(s.wholeTask(nil, 0, 1, 1))
		an.slots[0].Cost++
		an.checkRoutes()
		if caught != 1 {
			t.Errorf("%d complaints, want 1", caught)
		}
	})
}

func TestFindsTheOptimumOfSmallInstances(t *testing.T) {
	for _, shape := range testkit.Kinds(5, 8) {
		nettest.Each(t, testkit.Seeds(5, 60), shape, func(t *testing.T, net *network.Network, _ *rand.Rand) {
			e, optimum := net.Evaluate(best(t, net, nil, Options{Iterations: 5000, Width: 1})), nettest.Optimum(net)
			if optimum < 1e9 && (len(e.Violations) > 0 || !testkit.Close(e.Plan.ExpectedDistance, optimum, 1e-6)) {
				t.Errorf("found %v with violations %v; the optimum is %v", e.Plan.ExpectedDistance, e.Violations, optimum)
			}
		})
	}
}

// The small shape breeds a population, and the large one is divided into parts.
func TestIterationsGiveOnePlanAtAnyWidth(t *testing.T) {
	for _, shape := range []testkit.Shape{{Customers: 25, Nodes: 40}, {Customers: 300, Nodes: 400}} {
		nettest.Each(t, testkit.Seeds(1, 3), shape, func(t *testing.T, net *network.Network, _ *rand.Rand) {
			first := best(t, net, nil, Options{Seed: 7, Iterations: 8000, Width: 1})
			for _, width := range []int{2, 5} {
				if again := best(t, net, nil, Options{Seed: 7, Iterations: 8000, Width: width}); !reflect.DeepEqual(first, again) {
					t.Errorf("width %d gives another plan", width)
				}
			}
		})
	}
}

// Estimates steer the search, but what a task takes for feasible the model must too.
func TestBestPlansAreAudited(t *testing.T) {
	feasible := 0
	nettest.Each(t, testkit.Seeds(15, 60), testkit.Shape{Customers: 24, Nodes: 30, Rules: true, Days: true}, func(t *testing.T, net *network.Network, _ *rand.Rand) {
		s := newSearcher(net, Options{})
		task := s.wholeTask(nil, 700, s.typicalDetour, lowestTemp*s.typicalDetour)
		s.repairer.anneal(task, func() bool { return true })
		if task.best.feasible() {
			feasible++
			if violations := net.Evaluate(task.best.plan).Violations; len(violations) > 0 {
				t.Error(violations[0].Message)
			}
		}
	})
	if feasible < testkit.Seeds(5, 20) {
		t.Errorf("only %d plans were feasible", feasible)
	}
}

func TestStepsDoNotAllocate(t *testing.T) {
	nettest.Each(t, 4, testkit.Shape{Customers: 40, Nodes: 70}, func(t *testing.T, net *network.Network, _ *rand.Rand) {
		s := newSearcher(net, Options{})
		an, task := s.repairer, s.wholeTask(nil, 5000, s.typicalDetour, s.typicalDetour)
		an.anneal(task, func() bool { return true })
		if allocations := testing.AllocsPerRun(2000, func() { an.step(task, s.typicalDetour) }); allocations > 0 {
			t.Errorf("%v allocations per step", allocations)
		}
	})
}
