package columns_test

import (
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/exact/branch"
	"priori/solver/internal/exact/columns"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/network"
)

// street has customers at 10, 20 and 30 from the depot, each with a demand of 1.
func street(t *testing.T, capacity float64) *variables.Space {
	t.Helper()
	in := testkit.Decode(t, `{"depot": "hub",
		"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "a", "x": 10, "y": 0}, {"id": "b", "x": 20, "y": 0}, {"id": "c", "x": 30, "y": 0}],
		"customers": [{"id": "a", "locations": ["a"]}, {"id": "b", "locations": ["b"]}, {"id": "c", "locations": ["c"]}]}`)
	in.Fleet.Capacity = capacity
	return variables.New(network.New(testkit.Problem(t, in)))
}

// price looks for routes that are shorter than what they earn, at a prize for each customer.
func price(t *testing.T, sp *variables.Space, prize float64) branch.Priced {
	t.Helper()
	duals := &branch.Duals{Charge: make([]float64, sp.Size()), FixedToZero: make([]bool, sp.Size()), Tolerance: 1e-9, Pause: func() {}}
	for a := 1; a < sp.N; a++ {
		duals.Charge[sp.Y(a)], duals.Charge[sp.Z(a)] = prize, prize
	}
	return columns.New(sp, nil, 1<<30).Price(t.Context(), duals)
}

func TestRoutesSuitOnlyACapacityThatBinds(t *testing.T) {
	for capacity, want := range map[float64]bool{0: false, 2: true, 3: false} {
		if got := columns.Suits(street(t, capacity).Network); got != want {
			t.Errorf("a capacity of %v suits: %v, want %v", capacity, got, want)
		}
	}
}

func TestPricingFindsTheRoutesThatPay(t *testing.T) {
	// At 25 a customer, a and b earn 50 for 40, and a alone 25 for 20. All three would earn 75 for 60, but do not fit.
	var costs []float64
	for _, column := range price(t, street(t, 2), 25).Columns {
		costs = append(costs, column.Cost)
	}
	if want := []float64{40, 20}; !slices.Equal(costs, want) {
		t.Errorf("the routes cost %v, want %v", costs, want)
	}
}

func TestPricingGivesABoundOnceNoRoutePays(t *testing.T) {
	if priced := price(t, street(t, 2), 19); len(priced.Columns) > 0 || priced.Least != 0 || priced.Stuck {
		t.Errorf("got %+v, want no columns and a least reduced cost of 0", priced)
	}
}
