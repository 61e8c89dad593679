package rules_test

import (
	"testing"

	"priori/model"
	"priori/solver/internal/rules"
)

func TestMaxDistanceHoldsWithEveryonePresent(t *testing.T) {
	g := street(t, model.Fleet{MaxDistance: 40}, sometimes, sometimes, sometimes)
	near(t, "the excess of a route of 40", stateOf(g, 1, 2).Violation[rules.Length], 0)
	near(t, "the excess of a route of 60", stateOf(g, 1, 2, 3).Violation[rules.Length], 20)
}

func TestADetourAddsOnlyWhatPassesMaxDistance(t *testing.T) {
	g := street(t, model.Fleet{MaxDistance: 50}, daily, daily, daily)
	near(t, "a stop on the way", stateOf(g, 2).ExtraAt(stops(g, 2), 1, 0)[rules.Length], 0)
	near(t, "a stop that makes 40 into 60", stateOf(g, 2).ExtraAt(stops(g, 2), 3, 1)[rules.Length], 10)
}
