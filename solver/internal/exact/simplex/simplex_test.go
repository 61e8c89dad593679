package simplex_test

import (
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/exact/simplex"
)

func TestEachColumnLowersTheCostAndRepricesTheRows(t *testing.T) {
	// One apple and two pears are wanted, and each costs 10 by itself.
	s := simplex.New([]float64{1, 2}, 10)
	expect := func(cost, apple, pear float64) {
		t.Helper()
		if !testkit.Close(s.Objective(), cost, 1e-5) || !slices.Equal(s.Duals, []float64{apple, pear}) {
			t.Errorf("cost %v at prices %v, want %v at [%v %v]", s.Objective(), s.Duals, cost, apple, pear)
		}
	}
	expect(30, 10, 10)
	s.Enter(12, []float64{1, 1}) // a bag with one of each
	expect(22, 2, 10)
	s.Enter(8, []float64{0, 2}) // a bag of two pears, of which half will do
	expect(16, 8, 4)
}

func TestAColumnThatNothingLimitsIsRefused(t *testing.T) {
	if simplex.New([]float64{1}, 10).Enter(-20, []float64{-1}) {
		t.Error("an unbounded column entered")
	}
}
