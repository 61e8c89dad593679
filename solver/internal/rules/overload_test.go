package rules_test

import (
	"testing"

	"priori/model"
	"priori/solver/internal/rules"
)

// The vehicle holds one order. Two customers overload it on a quarter of the days, and three on half.
func TestOverbookingKeepsToItsRisk(t *testing.T) {
	for _, c := range []struct {
		risk      float64
		customers []int
		want      rules.Verdict
	}{
		{0, []int{0}, rules.Kept},
		{0, []int{0, 1}, rules.Broken},
		{0.24, []int{0, 1}, rules.Broken},
		{0.25, []int{0, 1}, rules.Kept},
		{0.49, []int{0, 1, 2}, rules.Broken},
		{0.5, []int{0, 1, 2}, rules.Kept},
	} {
		set := rules.New(street(t, model.Fleet{Capacity: 1, OverloadRisk: c.risk}, sometimes, sometimes, sometimes))
		if got := set.CheckLoad(c.customers); got != c.want {
			t.Errorf("%d customers at a risk of %v: verdict %v, want %v", len(c.customers), c.risk, got, c.want)
		}
	}
}

func TestTheSearchForeseesTooHighARisk(t *testing.T) {
	g := street(t, model.Fleet{Capacity: 1, OverloadRisk: 0.3}, sometimes, sometimes, sometimes)
	near(t, "the price of a second customer", stateOf(g, 1).ExtraLoad(1), 0)
	violation := stateOf(g, 1, 2, 3).Violation[rules.Load]
	if violation <= 0 {
		t.Error("a risk of 0.5 passes for 0.3")
	}
	near(t, "the price of a third customer", stateOf(g, 1, 2).ExtraLoad(2), violation)
}
