package search

import (
	"reflect"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/network"
)

func TestBisectKeepsNearRoutesTogether(t *testing.T) {
	f := newFixture(t, places{"a": {-50, 0}, "b": {-50, 0}, "y": {50, 0}, "z": {50, 0}}, model.Fleet{})
	f.expectOutcomes(func() string {
		parts := f.bisect(f.plan("a y b z"), 2)
		return f.spell(parts[0]) + " | " + f.spell(parts[1])
	},
		"a b | y z", "y z | a b",
		"a y | b z", // Where all the customers drawn stand together, the order stays.
	)
}

func TestPartitionGivesEachThreadAPartIfThereAreRoutesEnough(t *testing.T) {
	for routes, want := range map[int][]int{9: {9}, 10: {5, 5}, 40: {10, 10, 10, 10}} {
		s := newSearcher(network.New(testkit.Problem(t, testkit.Town(routes, 1))), Options{Width: 4})
		var plan network.Plan
		for _, c := range s.net.Customers {
			plan = append(plan, network.Route{Nodes: []int{c.First}})
		}
		parts := s.partition(plan)
		var sizes []int
		for _, part := range parts {
			sizes = append(sizes, len(part))
		}
		if !slices.Equal(sizes, want) {
			t.Errorf("%d routes make parts of %v, want %v", routes, sizes, want)
		}
		if slices.Contains(s.net.Served(slices.Concat(parts...).Nodes()...), false) {
			t.Errorf("%d routes: a customer is in no part", routes)
		}
	}
}

func TestALargePlanIsImprovedInNetworksOfItsOwn(t *testing.T) {
	net := network.New(testkit.Problem(t, testkit.Town(ownNetworkFrom, 1)))
	start := Repair(net, nil)
	typesByCost, together := best(t, net, start, Options{Iterations: 12_000, Width: 1}), best(t, net, start, Options{Iterations: 12_000, Width: 3})
	before, after := net.Evaluate(start), net.Evaluate(typesByCost)
	if len(after.Violations) > 0 || after.Plan.ExpectedCost > 0.9*before.Plan.ExpectedCost {
		t.Errorf("went from %v to %v, with violations %v", before.Plan.ExpectedCost, after.Plan.ExpectedCost, after.Violations)
	}
	if !reflect.DeepEqual(typesByCost, together) {
		t.Error("the plan depends on the threads")
	}
}
