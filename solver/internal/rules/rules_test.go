package rules_test

import (
	"fmt"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/graph"
	"priori/solver/internal/rules"
)

// street returns a graph whose node i is customer i−1, at 10·i along a street from the depot. The speed is 1.
func street(t *testing.T, fleet model.Fleet, customers ...model.Customer) *graph.Graph {
	t.Helper()
	in := &model.Instance{Depot: "0", Fleet: fleet, Locations: []model.Location{{ID: "0", X: new(0.0), Y: new(0.0)}}}
	for i, c := range customers {
		c.ID = fmt.Sprint(i + 1)
		c.Locations = []string{c.ID}
		in.Customers = append(in.Customers, c)
		in.Locations = append(in.Locations, model.Location{ID: c.ID, X: new(10 * float64(i+1)), Y: new(0.0)})
	}
	g := graph.New(testkit.Problem(t, in))
	for i, c := range g.Customers {
		if c.Index != i {
			t.Fatal("the graph does not number the customers along the street")
		}
	}
	return g
}

var (
	daily     = model.Customer{Probability: 1, Demand: 1}
	sometimes = model.Customer{Probability: 0.5, Demand: 1}
)

// stops returns a route as a State takes it.
func stops(g *graph.Graph, route ...int) (all []graph.Stop) {
	for _, node := range graph.Closed(route) {
		all = append(all, g.StopAt(node, 0))
	}
	return all
}

func stateOf(g *graph.Graph, route ...int) *rules.State {
	state := rules.New(g).NewState()
	state.Reset(stops(g, route...))
	return &state
}

// near compares amounts, forgiving the tolerance that each limit has.
func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !testkit.Close(got, want, 1e-6) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestOnlyStatedRulesApply(t *testing.T) {
	for name, c := range map[string]struct {
		fleet                  model.Fleet
		ordered, timed, linear bool
	}{
		"capacity":      {fleet: model.Fleet{Capacity: 1}, linear: true},
		"max_distance":  {fleet: model.Fleet{MaxDistance: 50}, ordered: true, linear: true},
		"max_duration":  {fleet: model.Fleet{MaxDuration: 50}, ordered: true, timed: true, linear: true},
		"overload_risk": {fleet: model.Fleet{Capacity: 1, OverloadRisk: 0.3}},
	} {
		set := rules.New(street(t, c.fleet, sometimes, sometimes))
		if set.Ordered() != c.ordered || set.Timed() != c.timed || set.Linear() != c.linear {
			t.Errorf("%s: ordered %v, timed %v, linear %v", name, set.Ordered(), set.Timed(), set.Linear())
		}
	}
}
