package presence_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"testing"

	"priori/internal/base/numeric/presence"
)

// Customer 0 always orders, 1 never, 2 on half of the rare days, and 3 on all the others.
func calendar() *presence.Calendar {
	return presence.New([]float64{0.2, 0.8}, [][]float64{{1, 0, 0.5, 0}, {1, 0, 0, 1}}, strconv.Itoa)
}

func chances(days presence.Days) map[string]float64 {
	total := map[string]float64{}
	for present, chance := range days {
		total[fmt.Sprint(present)] += chance
	}
	return total
}

func TestListAndSampleHaveTheSameDays(t *testing.T) {
	c, everyone := calendar(), []int{0, 1, 2, 3}
	want := map[string]float64{"[0]": 0.1, "[0 2]": 0.1, "[0 3]": 0.8}
	for tolerance, days := range map[float64]presence.Days{1e-12: c.All(everyone), 0.01: c.Sample(everyone, presence.SampleSize)} {
		if got := chances(days); !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
			t.Errorf("got %v, want %v within %v", got, want, tolerance)
		}
	}
}

func TestTooManyDaysAreNotListed(t *testing.T) {
	c := calendar()
	if c.All(slices.Repeat([]int{2}, presence.MaxListed)) == nil || c.All(slices.Repeat([]int{2}, presence.MaxListed+1)) != nil {
		t.Errorf("the list must end at %d customers in doubt", presence.MaxListed)
	}
}

func TestSampleDoesNotDependOnWhatWasDrawnBefore(t *testing.T) {
	c := calendar()
	chances(c.Sample([]int{3, 2}, 64))
	if got, want := chances(c.Sample([]int{2}, 640)), chances(calendar().Sample([]int{2}, 640)); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
