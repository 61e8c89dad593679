package rules_test

import (
	"slices"
	"testing"

	"priori/solver/internal/rules"
)

func TestFewestVehiclesRoundsUp(t *testing.T) {
	k := rules.Knapsack{Capacity: 10}
	for size, want := range map[float64]float64{0: 1, 10: 1, 11: 2, 30: 3} {
		if got := k.FewestVehicles(size); got != want {
			t.Errorf("a size of %v needs %v vehicles, want %v", size, got, want)
		}
	}
}

func TestGridRoundsOnlyWhereItMust(t *testing.T) {
	for name, c := range map[string]struct {
		sizes    []float64
		rounding rules.Rounding
		want     []int
		capacity int
	}{
		"units of 25 are exact": {[]float64{25, 75}, rules.RoundUp, []int{1, 3}, 4},
		"units of 10, up":       {[]float64{21, 50}, rules.RoundUp, []int{3, 5}, 10},
		"units of 10, down":     {[]float64{21, 50}, rules.RoundDown, []int{2, 5}, 10},
	} {
		sizes, capacity := rules.Knapsack{Sizes: c.sizes, Capacity: 100}.Grid(10, c.rounding)
		if !slices.Equal(sizes, c.want) || capacity != c.capacity {
			t.Errorf("%s: %v in %d, want %v in %d", name, sizes, capacity, c.want, c.capacity)
		}
	}
}
