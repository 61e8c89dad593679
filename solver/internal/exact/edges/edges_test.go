package edges_test

import (
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/exact/branch"
	"priori/solver/internal/exact/edges"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
)

// The nodes of street.
const a, b = 1, 2

// street has customers at 10 and 20 from the depot, each present on half the days.
func street(t *testing.T, capacity float64) (*variables.Space, *edges.Formulation) {
	t.Helper()
	in := testkit.Decode(t, `{"depot": "hub",
		"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "a", "x": 10, "y": 0}, {"id": "b", "x": 20, "y": 0}],
		"customers": [{"id": "a", "locations": ["a"], "probability": 0.5}, {"id": "b", "locations": ["b"], "probability": 0.5}]}`)
	in.Fleet.Capacity = capacity
	net := network.New(testkit.Problem(t, in))
	sp := variables.New(net)
	return sp, edges.New(t.Context(), sp, incumbent.New(net, nil), false)
}

func noDuals(sp *variables.Space) *branch.Duals {
	return &branch.Duals{Charge: make([]float64, sp.Size()), FixedToZero: make([]bool, sp.Size()), InLP: func(variables.Var) bool { return false }}
}

func TestAPlanMeetsTheRowsAtItsExpectedDistance(t *testing.T) {
	sp, f := street(t, 2)
	for want, plan := range map[float64][][]int{25: {{a, b}}, 30: {{a}, {b}}} {
		point := sp.NewPoint()
		point.SetPlan(plan)
		cost := 0.0
		for _, column := range f.Columns() {
			cost += column.Cost * point.Value[column.Vars[0]]
		}
		if !testkit.Close(cost, want, 1e-9) {
			t.Errorf("%v costs %v, want %v", plan, cost, want)
		}
		for _, row := range f.Rows() {
			if point.Violation(row) > 1e-9 {
				t.Errorf("%v breaks the row %+v", plan, row)
			}
		}
	}
}

func TestCustomersWhoCannotShareAVehicleHaveNoEdge(t *testing.T) {
	for capacity, want := range map[float64]bool{1: false, 2: true} {
		sp, f := street(t, capacity)
		if got := slices.ContainsFunc(f.Columns(), func(c branch.Column) bool { return c.Vars[0] == sp.X(a, b) }); got != want {
			t.Errorf("a capacity of %v has the edge: %v, want %v", capacity, got, want)
		}
	}
}

func TestPricingOffersWhatIsChargedOverItsCost(t *testing.T) {
	sp, f := street(t, 2)
	duals := noDuals(sp)
	// Alone, a costs 10 and b costs 20.
	duals.Charge[sp.Z(a)], duals.Charge[sp.Z(b)] = 15, 15
	priced := f.Price(t.Context(), duals)
	if len(priced.Columns) != 1 || priced.Columns[0].Vars[0] != sp.Z(a) || priced.Least != -5 {
		t.Errorf("got %+v, want a alone, at −5", priced)
	}
}

func TestReducedCostFixingDropsWhatCostsMoreThanTheGap(t *testing.T) {
	sp, f := street(t, 2)
	duals := noDuals(sp)
	f.FixByReducedCost(duals, 15)
	if duals.FixedToZero[sp.Z(a)] || !duals.FixedToZero[sp.Z(b)] {
		t.Error("a gap of 15 must allow a alone, at 10, and drop b alone, at 20")
	}
}
