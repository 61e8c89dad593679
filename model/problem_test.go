package model_test

import (
	"math"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

func TestMetrics(t *testing.T) {
	for metric, want := range map[model.Metric]float64{
		"": math.Hypot(10.2, 20.3), model.EuclideanRounded: 23, model.EuclideanCeiled: 23, model.EuclideanTenths: 22.7,
		model.ManhattanRounded: 31, model.MaximumRounded: 20, model.TSPLIBAtt: 8, model.TSPLIBGeo: 2545,
	} {
		in := testkit.Decode(t, `{"depot":"d","locations":[{"id":"d","x":0,"y":0},{"id":"a","x":10.2,"y":20.3}]}`)
		in.Metric = metric
		if got := testkit.Problem(t, in).Distance(0, 1); !testkit.Close(got, want, 1e-12) {
			t.Errorf("%s: %v, want %v", metric, got, want)
		}
	}
	p := testkit.Problem(t, testkit.Decode(t, `{"depot":"d","locations":[{"id":"d","lat":0,"lon":179.5},{"id":"a","lat":0,"lon":-179.5}]}`))
	if degree := 6371008.8 * math.Pi / 180; !testkit.Close(p.Distance(0, 1), degree, 1e-12) || !testkit.Close(p.Duration(0, 1), degree/30*3.6, 1e-12) {
		t.Errorf("a degree across the date line is %v m and %v s", p.Distance(0, 1), p.Duration(0, 1))
	}
}

func TestMissingRoads(t *testing.T) {
	in := testkit.Decode(t, `{"depot":"d","locations":[{"id":"d"},{"id":"island"},{"id":"a"},{"id":"b"}],
		"distances":[[null,null,3,4],[1,0,1,1],[5,1,0,null],[4,1,2,0]],
		"customers":[{"id":"A","locations":["island","a"]},{"id":"B","locations":["b"]}]}`)
	p := testkit.Problem(t, in)
	if got := p.Instance; len(got.Locations) != 3 || len(got.Customers[0].Locations) != 1 || p.Distance(1, 2) != 5+4 || p.Distance(2, 1) != 2 {
		t.Errorf("understood as %+v", got)
	}
	if all := strings.Join(p.Warnings, "\n"); !strings.Contains(all, `"island"`) || !strings.Contains(all, `from "a" to "b"`) {
		t.Errorf("warnings: %s", all)
	}
	if len(in.Locations) != 4 || len(in.Customers[0].Locations) != 2 || !math.IsNaN(in.Distances[2][3]) {
		t.Error("the caller's instance was changed")
	}
}

func TestEachVehicleTypeHasItsOwnRoads(t *testing.T) {
	p := testkit.Problem(t, testkit.Decode(t, `{"vehicle_types":[{"id":"north","start":"n"},{"id":"south","start":"s"}],
		"locations":[{"id":"n"},{"id":"s"},{"id":"a"},{"id":"b"}],"distances":[[0,null,1,null],[null,0,null,2],[1,null,0,null],[null,2,null,0]],
		"customers":[{"id":"a","locations":["a"]},{"id":"b","locations":["b"]},{"id":"either","locations":["b","a"]}]}`))
	if all := strings.Join(p.Warnings, "\n"); !strings.Contains(all, `the locations of "either"`) || p.Obstacles() != nil {
		t.Errorf("warnings: %s; obstacles: %v", all, p.Obstacles())
	}
	again := testkit.Problem(t, p.Instance)
	if e := again.Evaluate(planOf("b either", "a")); len(e.Violations)+len(again.Warnings) > 0 || e.Plan.ExpectedDistance != 6 {
		t.Errorf("as understood: %+v, %v", e, again.Warnings)
	}
	if e := again.Evaluate(planOf("a b", "either")); len(e.Violations) != 1 || e.Violations[0].Rule != model.RuleLocation || math.IsNaN(e.Plan.ExpectedCost) {
		t.Errorf("across the water: %+v", e)
	}
}

func TestAnOpenRouteNeedsNoRoadBack(t *testing.T) {
	in := testkit.Decode(t, `{"depot":"d","vehicle_types":[{"id":"v","open":true}],"locations":[{"id":"d"},{"id":"a"},{"id":"b"}],
		"distances":[[0,5,6],[null,0,2],[null,2,0]],"customers":[{"id":"a","locations":["a"]},{"id":"b","locations":["b"]}]}`)
	if e := testkit.Problem(t, in).Evaluate(planOf("a b")); len(e.Violations) > 0 || e.Plan.ExpectedDistance != 7 {
		t.Errorf("%+v", e)
	}
	in.Distances[1][2] = math.NaN()
	if _, err := model.NewProblem(in); err == nil || !strings.Contains(err.Error(), `the leg from "a" to "b"`) {
		t.Errorf("got %v", err)
	}
}

func TestACustomerWithNoRoadMayBeLeftOut(t *testing.T) {
	in := testkit.Decode(t, `{"depot":"d","partial":true,"locations":[{"id":"d"},{"id":"a"},{"id":"b"}],
		"distances":[[0,5,null],[5,0,null],[null,null,0]],"customers":[{"id":"a","locations":["a"]},{"id":"b","locations":["b"]}]}`)
	p := testkit.Problem(t, testkit.Problem(t, in).Instance)
	if e := p.Evaluate(planOf("a")); len(e.Violations) > 0 || !strings.Contains(e.Plan.Unserved[0].Reason, `no road leads to "b"`) || p.Vehicles()[0].May(1) {
		t.Errorf("%+v", e)
	}
	in.Partial = false
	if _, err := model.NewProblem(in); err == nil || !strings.Contains(err.Error(), `customer "b" cannot be reached`) {
		t.Errorf("got %v", err)
	}
}

// The direct way to b is too long, but the way past a is not.
func TestReachAllowsForBrokenTriangles(t *testing.T) {
	in := testkit.Decode(t, `{"depot":"d","fleet":{"max_distance":3},"locations":[{"id":"d"},{"id":"a"},{"id":"b"}],
		"distances":[[0,1,100],[100,0,1],[1,100,0]],"customers":[{"id":"a","locations":["a"]},{"id":"b","locations":["b"]}]}`)
	if obstacles := testkit.Problem(t, in).Obstacles(); obstacles != nil {
		t.Errorf("got %v", obstacles)
	}
	in.Fleet.MaxDistance = 2.5
	if obstacles := testkit.Problem(t, in).Obstacles(); !strings.Contains(obstacles.Error(), "the round trip is 3 long and max_distance is 2.5") {
		t.Errorf("got %v", obstacles)
	}
}
