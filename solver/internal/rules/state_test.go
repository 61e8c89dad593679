package rules_test

import (
	"testing"

	"priori/model"
	"priori/solver/internal/rules"
)

func TestStateFollowsEdits(t *testing.T) {
	g := street(t, model.Fleet{Capacity: 4}, model.Customer{Probability: 1, Demand: 3}, model.Customer{Probability: 1, Demand: 2})
	state := stateOf(g, 1)
	near(t, "the price of 2 more on a load of 3", state.ExtraLoad(1), 1)

	state.Add(1)
	state.Update(stops(g, 1, 2))
	near(t, "the excess of a load of 5", state.Violation[rules.Load], 1)

	state.Remove(0)
	state.Update(stops(g, 2))
	near(t, "the excess of a load of 2", state.Violation[rules.Load], 0)
}

func TestACopyOutlivesEditsToItsSource(t *testing.T) {
	g := street(t, model.Fleet{MaxDuration: 50}, daily, daily, daily)
	source, saved := stateOf(g, 2), stateOf(g)
	saved.CopyFrom(source)
	source.Reset(stops(g, 1))
	near(t, "the overtime of going on to stop 3", saved.ExtraAt(stops(g, 2), 3, 1)[rules.Time], 10)
}
