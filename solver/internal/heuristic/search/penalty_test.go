package search

import (
	"math"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/rules"
)

func TestAPenaltyFollowsHowOftenItsRuleIsKept(t *testing.T) {
	for name, c := range map[string]struct{ keptShare, before, want float64 }{
		"often kept: cheaper":        {0.5, 120, 100},
		"seldom kept: dearer":        {0.1, 100, 120},
		"never kept: dearer, twice":  {0, 100, 144},
		"no cheaper than its floor":  {1, leastPenalty, leastPenalty},
		"no dearer than its ceiling": {0, mostPenalty, mostPenalty},
	} {
		manager := newPenaltyManager(&task{base: rules.Penalties{rules.Load: 1}, steps: 1e6})
		prices := rules.Penalties{rules.Load: c.before}
		for step := range penaltyPeriod {
			var broken [rules.Kinds]int
			if float64(step) >= c.keptShare*penaltyPeriod {
				broken[rules.Load] = 1
			}
			manager.register(&broken, &prices)
		}
		if got := prices[rules.Load]; !testkit.Close(got, c.want, 1e-9) {
			t.Errorf("%s: %v becomes %v, want %v", name, c.before, got, c.want)
		}
	}
}

// Each round of a short search is such a task. If none raised a penalty, a broken rule would stay broken.
func TestATaskShorterThanAPeriodRaisesAPenalty(t *testing.T) {
	short := &task{base: rules.Penalties{rules.Time: 1}, steps: penaltyPeriod / 2}
	manager, prices := newPenaltyManager(short), short.base
	for range short.steps {
		manager.register(&[rules.Kinds]int{rules.Time: 1}, &prices)
	}
	if want := math.Pow(penaltyStep, 2*fewestUpdates); !testkit.Close(prices[rules.Time], want, 1e-9) {
		t.Errorf("the penalty is %v, want %v", prices[rules.Time], want)
	}
}

func TestARoundHandsOnTheMedianOfEachPenalty(t *testing.T) {
	got := medianPenalties([]*task{
		{price: rules.Penalties{rules.Load: 900, rules.Time: 5}},
		{price: rules.Penalties{rules.Load: 1, rules.Time: 4}},
		{price: rules.Penalties{rules.Load: 2, rules.Time: 6}},
	})
	if want := (rules.Penalties{rules.Load: 2, rules.Time: 5}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
