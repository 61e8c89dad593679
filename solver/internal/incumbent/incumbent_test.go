package incumbent_test

import (
	"math"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
)

// triangle has legs of 3, 4 and 5, so every plan's cost is a whole number.
func triangle(t *testing.T) *network.Network {
	t.Helper()
	return network.New(testkit.Problem(t, testkit.Decode(t, `{"depot": "hub",
		"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "a", "x": 3, "y": 0}, {"id": "b", "x": 3, "y": 4}],
		"customers": [{"id": "a", "locations": ["a"]}, {"id": "b", "locations": ["b"]}]}`)))
}

var (
	together = network.Plan{{Nodes: []int{1, 2}}}                 // costs 12
	apart    = network.Plan{{Nodes: []int{1}}, {Nodes: []int{2}}} // costs 16
)

func TestOnlyABetterPlanIsKeptAndAnnounced(t *testing.T) {
	var heard []float64
	best := incumbent.New(triangle(t), func(s incumbent.State) { heard = append(heard, s.Cost) })
	for _, plan := range []network.Plan{apart, together, apart, together} {
		if !best.Offer(plan) {
			t.Errorf("%v is called infeasible", plan)
		}
	}
	if !slices.Equal(heard, []float64{16, 12}) || best.State().Cost != 12 {
		t.Errorf("heard of %v and kept %v, want 16 and then 12", heard, best.State().Cost)
	}
}

func TestAPlanThatLeavesSomeoneOutIsRefused(t *testing.T) {
	best := incumbent.New(triangle(t), nil)
	if best.Offer(network.Plan{{Nodes: []int{1}}}) || best.State().Plan != nil {
		t.Errorf("took the plan %v", best.State().Plan)
	}
}

func TestTheBoundRisesInWholeStepsUpToThePlan(t *testing.T) {
	best := incumbent.New(triangle(t), nil)
	best.Offer(together)
	for _, step := range []struct{ raise, want float64 }{{9.2, 10}, {5, 10}, {math.Inf(1), 12}} {
		best.Raise(step.raise)
		if got := best.State().Bound; got != step.want {
			t.Errorf("raised to %v, the bound is %v, want %v", step.raise, got, step.want)
		}
	}
}

func TestCutoffIsJustOverTheNextBetterCost(t *testing.T) {
	best := incumbent.New(triangle(t), nil)
	if !math.IsInf(best.Cutoff(), 1) {
		t.Errorf("the cutoff is %v with no plan", best.Cutoff())
	}
	best.Offer(together)
	if got := best.Cutoff(); got <= 11 || got > 11.001 {
		t.Errorf("the cutoff is %v, want just over 11", got)
	}
}

func TestAStateDoesNotChangeOnceTaken(t *testing.T) {
	best := incumbent.New(triangle(t), nil)
	best.CountCuts("subtour", 2)
	before := best.State()
	best.CountCuts("subtour", 3)
	if then, now := before.Cuts["subtour"], best.State().Cuts["subtour"]; then != 2 || now != 5 {
		t.Errorf("%d cuts and then %d, want 2 and then 5", then, now)
	}
}
