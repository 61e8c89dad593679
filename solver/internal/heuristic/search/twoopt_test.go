package search

import (
	"testing"

	"priori/model"
)

func TestAReversalUntanglesARoute(t *testing.T) {
	f := newFixture(t, street, model.Fleet{})
	f.start("acbd").reverse(0, 2, 3, 0)
	f.expect("abcd")
}

func TestAWorseReversalNeedsAnAllowance(t *testing.T) {
	f := newFixture(t, street, model.Fleet{})
	// The route would go from 80 to 100.
	f.start("abcd").reverse(0, 2, 3, 19)
	f.expect("abcd")
	f.start("abcd").reverse(0, 2, 3, 21)
	f.expect("acbd")
}

func TestTailSwaps(t *testing.T) {
	for name, c := range map[string]struct {
		fleet     model.Fleet
		plan      string
		gaps      [2]int
		joinHeads bool
		want      string
	}{
		"exchange the tails":         {plan: "ad cb", gaps: [2]int{1, 1}, want: "ab cd"},
		"join heads, and tails":      {plan: "ad bc", gaps: [2]int{1, 1}, joinHeads: true, want: "ab dc"},
		"join two routes":            {plan: "ab cd", gaps: [2]int{2, 0}, want: "abcd"},
		"but not over the capacity":  {fleet: model.Fleet{Capacity: 2}, plan: "ab cd", gaps: [2]int{2, 0}, want: "ab cd"},
		"nor where both must go out": {fleet: model.Fleet{Vehicles: 2, UseAll: true}, plan: "ab cd", gaps: [2]int{2, 0}, want: "ab cd"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, street, c.fleet)
			f.start(c.plan).swapTails(0, c.gaps[0], 1, c.gaps[1], c.joinHeads, 0)
			f.expect(c.want)
		})
	}
}
