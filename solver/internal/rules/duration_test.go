package rules_test

import (
	"math/rand/v2"
	"testing"

	"priori/model"
	"priori/solver/internal/rules"
)

func TestMergeJoinsTwoStopsByADrive(t *testing.T) {
	const service, drive = 5, 10
	stop := func(opens, closes float64) rules.DurationSegment {
		return rules.DurationSegment{Duration: service, Earliest: opens, Latest: closes}
	}
	for name, c := range map[string]struct{ first, second, want rules.DurationSegment }{
		"the second window limits the start": {stop(0, 100), stop(0, 100), rules.DurationSegment{Duration: 20, Latest: 85}},
		"a later start saves waiting":        {stop(0, 100), stop(50, 100), rules.DurationSegment{Duration: 20, Earliest: 35, Latest: 85}},
		"waiting that must be is duration":   {stop(0, 10), stop(50, 100), rules.DurationSegment{Duration: 45, Earliest: 10, Latest: 10}},
		"lateness that must be is time warp": {stop(20, 100), stop(0, 30), rules.DurationSegment{Duration: 20, TimeWarp: 5, Earliest: 20, Latest: 20}},
	} {
		if got := c.first.Merge(drive, c.second); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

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
