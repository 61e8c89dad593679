package search

import (
	"testing"

	"priori/model"
)

// The move draws one of the customer's locations, which may be the one that it has.
func TestRelocateAlternative(t *testing.T) {
	// The route is 60 long by way of b, and 80 by way of B.
	at := places{"a": {10, 0}, "b": {30, 0}, "B": {40, 0}, "c": {20, 0}}
	for name, c := range map[string]struct {
		plan      string
		allowance float64
		want      []string
	}{
		"takes a nearer location":             {"aBc", 0, []string{"aBc", "abc"}},
		"refuses a farther one":               {"abc", 19, []string{"abc"}},
		"takes a farther one on an allowance": {"abc", 21, []string{"abc", "aBc"}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, at, model.Fleet{})
			f.expectOutcomes(func() string {
				f.start(c.plan).relocateAlternative(f.customer("b"), c.allowance)
				return f.current()
			}, c.want...)
		})
	}
}
