package history_test

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"priori/history"
	"priori/internal/testkit"
	"priori/model"
	"priori/solver"
)

// street has a and b, 10 and 20 along it, on one route that holds 10. b closes at 22.
func street(t *testing.T) (*model.Problem, *model.Plan) {
	t.Helper()
	return testkit.Problem(t, testkit.Decode(t, `{"depot":"d","fleet":{"capacity":10,"overload_risk":0.05,"late_risk":0.05},
		"locations":[{"id":"d","x":0,"y":0},{"id":"a","x":10,"y":0},{"id":"b","x":20,"y":0}],
		"customers":[{"id":"a","locations":["a"],"probability":0.2,"demand":4,"service_time":5},
		{"id":"b","locations":["b"],"probability":0.2,"demand":4,"window":[0,22]}]}`)),
		&model.Plan{Routes: []model.Route{{Stops: []model.Stop{{Customer: "a"}, {Customer: "b"}}}}}
}

func TestReplayDrivesEachDay(t *testing.T) {
	problem, plan := street(t)
	record, err := history.Replay(t.Context(), problem, plan, weeks(t, 1, func(day int) []string {
		return [][]string{{"a,"}, {"b,3", "a,8"}, {"b,10", "stranger,1"}, {"stranger,1"}, nil}[day]
	}))
	testkit.Must(t, err)
	want := history.Summary{Cost: 30, Distance: 25, ReturnDistance: 5, Duration: 32.5, Vehicles: 0.75, Overloaded: 0.25, Late: 0.25, Unplanned: 0.5, KeptDriver: 1}
	if trip := record.Days[1].Routes[0]; record.Summary != want || record.Days[0].Load != 4 || trip.Load != 11 || trip.Lateness != 23 {
		t.Errorf("%+v", record)
	}
	wantWarning(t, record.Warnings, `on no route: "stranger"`)
}

func TestReplaySaysWhenARiskIsFalse(t *testing.T) {
	problem, plan := street(t)
	for every, want := range map[int]string{20: "", 4: "route 1 was over capacity on 25 of 100 days (25.0%), against a stated risk of 0.0%: the risk does not hold on these days"} {
		record, err := history.Replay(t.Context(), problem, plan, weeks(t, 20, func(day int) []string {
			return []string{[]string{"a,11", "a,4"}[min(1, day%every)]}
		}))
		testkit.Must(t, err)
		if got := strings.Join(record.Contradictions, "\n"); got != want {
			t.Errorf("one day in %d: %q", every, got)
		}
	}
}

func TestBacktestFitsOnlyTheEarlierDays(t *testing.T) {
	depot := testkit.NewDepot(40, 0, 1)
	depot.Truth.Fleet = model.Fleet{Capacity: 500, OverloadRisk: 0.05, LateRisk: 0.05}
	orders, options := depot.Next(90), history.BacktestOptions{Solver: solver.DefaultOptions(), Sample: 5, Current: &model.Plan{}}
	options.Solver.Exact, options.Solver.Iterations = false, 3000
	for _, c := range depot.Truth.Customers {
		options.Current.Routes = append(options.Current.Routes, model.Route{Stops: []model.Stop{{Customer: c.ID}}})
	}
	c, err := history.Backtest(t.Context(), depot.Sheet(), orders, options)
	testkit.Must(t, err)
	earlier, _ := fit(t, model.History{Days: orders.Days[:60]}, depot.Sheet(), history.Options{})
	if !reflect.DeepEqual(c.Fit, earlier) || len(c.Planned.Days) != 30 || c.Planned.Days[0].Date != orders.Days[60].Date.Format(time.DateOnly) {
		t.Errorf("fitted on %d days, and replayed %d", c.Fit.Days, len(c.Planned.Days))
	}
	s := c.Sample
	if len(s.Dates) != 5 || s.Afresh.Distance > s.Planned.Distance+s.Planned.ReturnDistance || s.Planned.Distance > s.Current.Distance || s.Afresh.Overloaded+s.Afresh.Late > 0 {
		t.Errorf("%+v, and the current routes %+v", s, s.Current)
	}
}

func TestTrueRisksAreSeldomContradicted(t *testing.T) {
	depot := testkit.NewDepot(150, 0, 1)
	depot.Truth.Fleet = model.Fleet{Capacity: 400, OverloadRisk: 0.05}
	options := solver.DefaultOptions()
	options.Exact, options.Iterations = false, 1000
	result, err := solver.Solve(t.Context(), depot.Truth, options)
	testkit.Must(t, err)
	const quarters = 200
	problem, alarms := testkit.Problem(t, depot.Truth), 0
	for range quarters {
		record, err := history.Replay(t.Context(), problem, result.Plan, depot.Next(65))
		testkit.Must(t, err)
		alarms += min(1, len(record.Contradictions))
	}
	if alarms > quarters/20 {
		t.Errorf("%d of %d quarters contradict true risks", alarms, quarters)
	}
}

func TestOtherLoadsGoWithTheMeanOrderIfThereIsNoDemand(t *testing.T) {
	problem := testkit.Problem(t, testkit.Decode(t, `{"depot":"d","vehicle_types":[{"id":"v","capacities":{"pallets":3}}],
		"locations":[{"id":"d","x":0,"y":0},{"id":"a","x":10,"y":0}],"customers":[{"id":"a","locations":["a"],"demand":1,"loads":{"pallets":2}}]}`))
	plan := &model.Plan{Routes: []model.Route{{Stops: []model.Stop{{Customer: "a"}}}}}
	orders := weeks(t, 1, func(day int) []string { return []string{[]string{"a,80", "a,30"}[min(day, 1)]} })
	for want, noDemand := range map[float64][]string{0.2: {"a"}, 1: {}} {
		record, err := history.ReplayWith(t.Context(), problem, plan, orders, history.Options{NoDemand: noDemand})
		testkit.Must(t, err)
		if record.Overloaded != want {
			t.Errorf("with no demand for %v, over capacity on %v of days", noDemand, record.Overloaded)
		}
	}
}

// With both on one route, the van is over capacity and late. A second one can take either.
func TestReplayRepairsEachDay(t *testing.T) {
	problem, plan := street(t)
	orders := weeks(t, 1, func(day int) []string {
		return [][]string{{"a,"}, {"b,3", "a,8"}, {"b,11", "stranger,1"}, nil, nil}[day]
	})
	for _, repair := range []string{"minimal", "free"} {
		record, err := history.ReplayWith(t.Context(), problem, plan, orders, history.Options{Repair: repair})
		testkit.Must(t, err)
		if day := record.Days[1]; record.Overloaded+record.Late > 0 || record.KeptDriver != 0.5 || day.Moved != 1 || day.Distance != 60 || record.Days[2].Unplanned != 2 {
			t.Errorf("%s: %+v", repair, record)
		}
	}
	if _, err := history.ReplayWith(t.Context(), problem, plan, orders, history.Options{Repair: "some"}); err == nil {
		t.Error("an unknown repair was taken")
	}
}
