package graph_test

import (
	"maps"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/graph"
)

func TestANodeIsOneCustomerAtOneLocation(t *testing.T) {
	g := graph.New(testkit.Problem(t, testkit.Decode(t, `{"depot": "hub",
		"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "door", "x": 3, "y": 0}, {"id": "locker", "x": 3, "y": 4}],
		"customers": [{"id": "a", "locations": ["door", "locker"]}, {"id": "b", "locations": ["locker"]}]}`)))
	var got []string
	for _, node := range g.Nodes[1:] {
		in := g.Problem.Instance
		got = append(got, in.Customers[g.Customers[node.Customer].Index].ID+" at "+in.Locations[node.Location].ID)
	}
	slices.Sort(got)
	if want := []string{"a at door", "a at locker", "b at locker"}; !slices.Equal(got, want) {
		t.Errorf("the nodes are %q, want %q", got, want)
	}
}

func TestDistancesKeepTheirDirection(t *testing.T) {
	g := graph.New(testkit.Problem(t, testkit.Decode(t, `{"depot": "hub", "distances": [[0, 2], [7, 0]],
		"locations": [{"id": "hub"}, {"id": "door"}], "customers": [{"id": "a", "locations": ["door"]}]}`)))
	from, to := g.Rows(graph.Depot)
	if g.Symmetric || from[1] != 2 || to[1] != 7 || g.RoundTrip(1) != 9 {
		t.Errorf("symmetric %v, out %v, back %v, round trip %v", g.Symmetric, from[1], to[1], g.RoundTrip(1))
	}
}

func TestALegIsDrivenWhenBothEndsArePresentAndNobodyBetween(t *testing.T) {
	g := graph.New(testkit.Problem(t, testkit.Decode(t, `{"depot": "hub",
		"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "a", "x": 10, "y": 0}, {"id": "b", "x": 20, "y": 0}],
		"customers": [{"id": "a", "locations": ["a"], "probability": 0.5}, {"id": "b", "locations": ["b"], "probability": 0.5}]}`)))
	got := map[[2]int]float64{}
	g.Legs([]int{1, 2}, func(a, b int, chance float64) { got[[2]int{a, b}] = chance })
	if want := (map[[2]int]float64{{0, 1}: 0.5, {0, 2}: 0.25, {1, 2}: 0.25, {1, 0}: 0.25, {2, 0}: 0.5}); !maps.Equal(got, want) {
		t.Errorf("the legs are %v, want %v", got, want)
	}
	// The four kinds of day are 0, 20, 40 and 40 long.
	if cost := g.Cost([]int{1, 2}); cost != 25 {
		t.Errorf("the route costs %v, want 25", cost)
	}
}
