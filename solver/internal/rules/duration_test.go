package rules_test

import (
	"math/rand/v2"
	"testing"

	"priori/model"
	"priori/solver/internal/rules"
)

func TestAWindowDecidesTheOrder(t *testing.T) {
	slow := model.Customer{Probability: 1, ServiceTime: 5}
	urgent := model.Customer{Probability: 1, Window: &model.Window{0, 20}}
	g := street(t, model.Fleet{}, slow, urgent)
	near(t, "lateness with the urgent stop first", stateOf(g, 2, 1).Violation[rules.Time], 0)
	near(t, "lateness with the slow stop first", stateOf(g, 1, 2).Violation[rules.Time], 5)
	near(t, "the price of the slow stop before", stateOf(g, 2).ExtraAt(stops(g, 2), 1, 0)[rules.Time], 5)
	near(t, "the price of the slow stop after", stateOf(g, 2).ExtraAt(stops(g, 2), 1, 1)[rules.Time], 0)
}

func TestMaxDurationCountsTravelAndService(t *testing.T) {
	g := street(t, model.Fleet{MaxDuration: 40}, model.Customer{Probability: 1, ServiceTime: 5}, daily)
	near(t, "overtime of 40 on the road", stateOf(g, 2).Violation[rules.Time], 0)
	near(t, "overtime with 5 of service too", stateOf(g, 1, 2).Violation[rules.Time], 5)
}

func TestTheLeastExtraIsNoMoreThanInAnyGap(t *testing.T) {
	random, positive := rand.New(rand.NewPCG(1, 1)), 0
	for range 500 {
		customers := make([]model.Customer, 4)
		for c := range customers {
			opens := float64(random.IntN(2) * random.IntN(90))
			customers[c] = model.Customer{Probability: 1, ServiceTime: float64(random.IntN(20)), Window: &model.Window{opens, opens + float64(random.IntN(200))}}
		}
		g := street(t, model.Fleet{MaxDuration: float64(60 + random.IntN(90))}, customers...)
		state, route := stateOf(g, 1, 2, 4), stops(g, 1, 2, 4)
		least := state.LeastExtraAt(route, 2)[rules.Time]
		for gap := range 4 {
			if extra := state.ExtraAt(route, 3, gap)[rules.Time]; least > extra+1e-9 {
				t.Fatalf("%+v: gap %d adds %v, below the least of %v", customers, gap, extra, least)
			}
		}
		if least > 0 {
			positive++
		}
	}
	if positive < 50 {
		t.Errorf("only %d bounds were above 0", positive)
	}
}
