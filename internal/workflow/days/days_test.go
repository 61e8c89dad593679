package days

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

// overbooked has one route through a, b and c, 10 apart on a line, with room for two of them.
func overbooked(t *testing.T) (*model.Problem, *model.Plan) {
	t.Helper()
	p := testkit.Problem(t, testkit.Decode(t, `{"depot":"d","fleet":{"capacity":2,"overload_risk":0.2},
		"locations":[{"id":"d","x":0,"y":0},{"id":"a","x":10,"y":0},{"id":"b","x":20,"y":0},{"id":"c","x":30,"y":0}],
		"customers":[{"id":"a","locations":["a"],"probability":0.5},{"id":"b","locations":["b"],"probability":0.5},
		{"id":"c","locations":["c"],"probability":0.5,"window":[0,40]}]}`))
	return p, p.Evaluate(&model.Plan{Routes: []model.Route{{Stops: []model.Stop{{Customer: "a"}, {Customer: "b"}, {Customer: "c"}}}}}).Plan
}

func TestDrive(t *testing.T) {
	p, plan := overbooked(t)
	for present, want := range map[string]float64{"": 0, "b": 40, "c a a": 60, "a b c": 100} {
		if day, err := Drive(t.Context(), p, plan, Request{Orders: Present(strings.Fields(present))}); err != nil || day.Distance != want {
			t.Errorf("%q: %+v, %v; want a distance of %v", present, day, err, want)
		}
	}
	day, _ := Drive(t.Context(), p, plan, Request{Orders: Present([]string{"a", "b", "c"})})
	route, warnings := day.Routes[0], strings.Join(day.Warnings, "\n")
	if last := route.Stops[2]; route.DepotReturns != 1 || !last.ReloadBefore || *last.Arrival != 70 ||
		!strings.Contains(warnings, "returns to the depot") || !strings.Contains(warnings, "30 after its window") {
		t.Errorf("a day over capacity: %+v", day)
	}
	if _, err := Drive(t.Context(), p, plan, Request{Orders: Present([]string{"a", "z"})}); err == nil || !strings.Contains(err.Error(), `/present/1: "z"`) {
		t.Errorf("got %v", err)
	}
}

// driveAll drives a day on which a at 10 and b at 20 both order 6.
func driveAll(t *testing.T, fields, a string) (Route, string) {
	t.Helper()
	p := testkit.Problem(t, testkit.Decode(t, `{"depot":"d","fleet":{"overload_risk":0.2,"late_risk":0.2},`+fields+`,
		"locations":[{"id":"d","x":0,"y":0},{"id":"a","x":10,"y":0},{"id":"b","x":20,"y":0}],
		"customers":[{"id":"a","locations":["a"],"probability":0.1,"demand":6`+a+`},{"id":"b","locations":["b"],"demand":6}]}`))
	plan := p.Evaluate(&model.Plan{Routes: []model.Route{{Stops: []model.Stop{{Customer: "a"}, {Customer: "b"}}}}}).Plan
	day, err := Drive(t.Context(), p, plan, Request{Orders: Present([]string{"a", "b"})})
	testkit.Must(t, err)
	return day.Routes[0], strings.Join(day.Warnings, "\n")
}

func TestADayKeepsItsBreakOrSaysSo(t *testing.T) {
	if route, _ := driveAll(t, `"vehicle_types":[{"id":"v","capacity":10,"break":{"duration":30,"window":[45,55]}}]`, ``); route.Break == nil || *route.Break != 45 || *route.Duration != 90 {
		t.Errorf("a reload makes the break due: %+v", route)
	}
	_, warnings := driveAll(t, `"vehicle_types":[{"id":"v","break":{"duration":10,"window":[20,30]}}]`, `,"service_time":50,"window":[10,12]`)
	if !strings.Contains(warnings, "the break starts 30 after its window closes") {
		t.Errorf("warnings: %s", warnings)
	}
}

func TestADayHasAllItsLoads(t *testing.T) {
	route, warnings := driveAll(t, `"vehicle_types":[{"id":"v","capacity":20}],"day_types":[{"id":"friday","share":0.2,"demand_factor":2},{"id":"other","share":0.8}]`,
		`,"pickup":3,"loads":{"pallets":2}`)
	if route.Load != 12 || route.Pickup != 3 || route.Loads["pallets"] != 2 || !strings.Contains(warnings, `on a day of type "friday" they are 2 times as much`) {
		t.Errorf("%+v with warnings: %s", route, warnings)
	}
}

func TestSimulationShowsWhatReturnsAdd(t *testing.T) {
	p, plan := overbooked(t)
	v := simulate(t, p, plan, 1)
	if math.Abs(v.Overloaded-0.125) > 0.03 || !testkit.Close(v.ReturnDistance, 40*v.Overloaded, 1e-9) || v.Routes[0].Load.P99 != 3 || v.Routes[0].Stops.P5 != 0 {
		t.Errorf("%+v", v)
	}
	if !reflect.DeepEqual(v, simulate(t, p, plan, 1)) || reflect.DeepEqual(v.Distance, simulate(t, p, plan, 2).Distance) {
		t.Error("the days must depend on the seed, and on nothing else")
	}
}

func TestSimulatedMeanIsTheExpectedDistance(t *testing.T) {
	testkit.Each(t, 30, testkit.Shape{Customers: 20, Nodes: 30}, func(t *testing.T, p *model.Problem, random *rand.Rand) {
		e := p.Evaluate(testkit.Plan(random, p.Instance))
		if mean := simulate(t, p, e.Plan, 0).Distance.Mean; !testkit.Close(mean, e.Plan.ExpectedDistance, 0.03) {
			t.Errorf("the mean is %v, and the expected distance %v", mean, e.Plan.ExpectedDistance)
		}
	})
}

func simulate(t *testing.T, p *model.Problem, plan *model.Plan, seed uint64) *Variation {
	t.Helper()
	variation, err := Simulate(t.Context(), p, plan, seed)
	testkit.Must(t, err)
	return variation
}

func TestDaysEndWithTheirContext(t *testing.T) {
	p, plan := overbooked(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, driving := Drive(ctx, p, plan, Request{})
	_, simulating := Simulate(ctx, p, plan, 0)
	if !errors.Is(driving, context.Canceled) || !errors.Is(simulating, context.Canceled) {
		t.Errorf("Drive: %v; Simulate: %v", driving, simulating)
	}
}
