package model_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"priori/internal/base/numeric/overload"
	"priori/internal/testkit"
	"priori/model"
)

// onTime tries every whole departure time, every leg for the break and the earliest window of each stop.
func onTime(in *model.Instance, positions []float64) bool {
	v := in.VehicleTypes[0]
	for departure := v.Shift[0]; departure <= v.Shift[1]; departure += 0.5 {
		for breakLeg := -1; breakLeg <= len(positions); breakLeg++ {
			now, at, kept := departure, 0.0, true
			for leg, to := range append(slices.Clone(positions), 0) {
				if leg == breakLeg {
					kept = kept && now <= v.Break.Window[1]
					now = max(now+math.Abs(to-at), v.Break.Window[0]) + v.Break.Duration
				} else {
					now += math.Abs(to - at)
				}
				if leg < len(positions) {
					c := in.Customers[leg]
					k := slices.IndexFunc(c.Windows, func(w model.Window) bool { return now <= w[1] })
					kept = kept && k >= 0
					now, at = max(now, c.Windows[max(k, 0)][0])+c.ServiceTime, to
				}
			}
			needsBreak := departure <= v.Break.Window[0] && now >= v.Break.Window[1]
			if kept && (breakLeg >= 0 || !needsBreak) && now <= v.Shift[1] && now-departure <= v.MaxDuration {
				return true
			}
		}
	}
	return false
}

func TestWindowsAndBreaksMatchTrial(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 0))
		whole := func(below int) float64 { return float64(random.IntN(below)) }
		opens := 10 + whole(30)
		in := &model.Instance{Depot: "d", Locations: []model.Location{{ID: "d", X: new(0.0), Y: new(0.0)}}, VehicleTypes: []model.VehicleType{{
			ID: "van", Shift: &model.Window{0, 70 + whole(30)}, MaxDuration: 30 + whole(50), Break: &model.Break{Duration: 1 + whole(12), Window: model.Window{opens, opens + whole(12)}},
		}}}
		var positions []float64
		var route model.Route
		for i := range 1 + random.IntN(4) {
			id, first := fmt.Sprint(i), 8*float64(i)+whole(20)
			positions, route.Stops = append(positions, whole(12)), append(route.Stops, model.Stop{Customer: id})
			in.Locations = append(in.Locations, model.Location{ID: id, X: new(positions[i]), Y: new(0.0)})
			in.Customers = append(in.Customers, model.Customer{ID: id, Locations: []string{id}, Probability: 1, ServiceTime: whole(8), Windows: []model.Window{{first, first + whole(10)}, {first + 20, first + 20 + whole(20)}}})
		}
		e, want := testkit.Problem(t, in).Evaluate(&model.Plan{Routes: []model.Route{route}}), onTime(in, positions)
		verdicts[want]++
		if (len(e.Violations) == 0) != want || want && *e.Plan.Routes[0].Duration > in.VehicleTypes[0].MaxDuration+1e-6 {
			t.Fatalf("seed %d: on time is %v by trial, and the model says %+v", seed, want, e.Violations)
		}
	}
	if verdicts[true] < 500 || verdicts[false] < 500 {
		t.Errorf("too one-sided a test: %v", verdicts)
	}
}

// onStreet has depots at 0 and 100, and a locker at 10 for a and b. c is at 30. Each orders on half of the days.
func onStreet(t *testing.T, vehicle, customer string, route ...string) model.Evaluation {
	t.Helper()
	in := testkit.Decode(t, `{"depot":"west","vehicle_types":[{"id":"van",`+vehicle+`}],
		"locations":[{"id":"west","x":0,"y":0},{"id":"east","x":100,"y":0},{"id":"locker","x":10,"y":0,"service_time":4},{"id":"c","x":30,"y":0}],
		"customers":[{"id":"a","locations":["locker"],"probability":0.5,"demand":2},{"id":"b","locations":["locker"],"probability":0.5,"demand":2},
		{"id":"c","locations":["c"],"probability":0.5,"demand":2`+customer+`}]}`)
	var stops []model.Stop
	for _, id := range route {
		stops = append(stops, model.Stop{Customer: id})
	}
	return testkit.Problem(t, in).Evaluate(&model.Plan{Routes: []model.Route{{Stops: stops}}})
}

func TestCosts(t *testing.T) {
	for _, c := range []struct {
		vehicle, customer, route string
		want                     float64
	}{
		{`"count":1`, ``, "a b c", 60*0.5 + 20*0.375},
		{`"open":true`, ``, "a b c", 30*0.5 + 10*0.375},
		{`"end":"east"`, ``, "a b c", 100 * 0.875}, // On a day with no stop it stays.
		{`"start":"east","fixed_cost":7,"distance_cost":2`, ``, "c a b", 7 + 2*(180*0.75+140*0.125)},
		{`"distance_cost":0,"time_cost":1,"speed":2`, `,"service_time":6`, "a b c", 37.5/2 + 4*0.75 + 6*0.5},
		{`"count":1`, `,"skip_cost":9`, "a b", 20*0.75 + 9*0.5},
	} {
		if e := onStreet(t, c.vehicle, c.customer, strings.Fields(c.route)...); len(e.Violations) > 0 || !testkit.Close(e.Plan.ExpectedCost, c.want, 1e-12) {
			t.Errorf("%+v: %v with %v", c, e.Plan.ExpectedCost, e.Violations)
		}
	}
}

func TestRulesOfAFleet(t *testing.T) {
	for _, c := range []struct{ vehicle, customer, route, want string }{
		{`"capacity":6`, `,"pickup":6`, "a b c", ""},
		{`"capacity":6`, `,"pickup":6`, "a c b", "route 1: pickups bring the load to 8, over the capacity of 6"},
		{`"capacities":{"pallets":2}`, `,"loads":{"pallets":3}`, "a b c", `route 1: the load of 3 is over the capacity of 2 for "pallets"`},
		{`"skills":["lift"]`, `,"skills":["lift","cold"]`, "a b c", `route 1: customer "c" needs the skill "cold", which its vehicle lacks`},
		{`"shift":[5,68]`, ``, "a b c", "route 1: it is back at 69 and the shift ends at 68"},
		{`"max_duration":70,"shift":[0,80],"break":{"duration":10,"window":[20,30]}`, ``, "a b c", "route 1: it takes 74 and max_duration is 70"},
	} {
		got := ""
		for _, v := range onStreet(t, c.vehicle, c.customer, strings.Fields(c.route)...).Violations {
			got += v.Message
		}
		if got != c.want {
			t.Errorf("%+v: %q", c, got)
		}
	}
}

func TestFaultsOfAFleet(t *testing.T) {
	const start = `{"depot":"d","locations":[{"id":"d","x":0,"y":0},{"id":"a","x":9,"y":0}],`
	for text, want := range map[string]string{
		`"fleet":{"capacity":3},"vehicle_types":[{"id":"v"}]`:                         "/fleet/capacity: capacity is for a fleet of one kind",
		`"vehicle_types":[{"id":"v","start":"x"}]`:                                    `/vehicle_types/0/start: start "x" is not among the locations`,
		`"vehicle_types":[{"id":"v","end":"a","open":true}]`:                          "leave out end or open",
		`"customers":[{"id":"c","locations":["a"],"window":[0,1],"windows":[[0,1]]}]`: "give window or windows",
		`"vehicle_types":[{"id":"bike","capacity":1,"skills":["s"]},{"id":"van"}],"customers":[{"id":"c","locations":["a"],"demand":2,"skills":["s"]}]`:                       `for type "bike", demand 2 of customer "c" is over the capacity of 1; type "van" lacks the skill "s"`,
		`"vehicle_types":[{"id":"v","count":1,"capacities":{"p":3}}],"customers":[{"id":"b","locations":["a"],"loads":{"p":2}},{"id":"c","locations":["a"],"loads":{"p":2}}]`: `the total "p" of 4 is over the fleet's capacity of 3`,
	} {
		p, err := model.NewProblem(testkit.Decode(t, start+text+"}"))
		if err == nil {
			err = p.Obstacles()
		}
		if !strings.Contains(err.Error(), want) {
			t.Errorf("%s:\n%v\nwant %s", text, err, want)
		}
	}
}

// The simulation here draws one multiple for each order, and follows all its loads along the route.
func TestRiskOfSeveralLoadsAndPickupsIsSafeAndClose(t *testing.T) {
	const days = 20_000
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 1))
		count := 6 + 10*int(seed%3)
		in := testkit.Town(count, seed)
		in.Fleet, in.DaySpread = model.Fleet{OverloadRisk: 0.05}, 0.1*float64(seed%2)
		in.VehicleTypes = []model.VehicleType{{ID: "van", Capacity: 4 * float64(count), Capacities: map[string]float64{"pallets": 1.3 * float64(count)}}}
		var route model.Route
		for i := range in.Customers {
			c := &in.Customers[i]
			c.Loads, c.Pickup, c.DemandSpread = map[string]float64{"pallets": 3 * random.Float64()}, 9*random.Float64(), 0.4*float64(seed/6)
			route.Stops = append(route.Stops, model.Stop{Customer: c.ID})
		}
		seen := 0.0
		for range days {
			factor := overload.Lognormal(in.DaySpread, random.NormFloat64())
			var start, change, rise, pallets float64
			for _, c := range in.Customers {
				if multiple := factor * overload.Lognormal(c.DemandSpread, random.NormFloat64()); random.Float64() < c.Probability {
					start, change, pallets = start+multiple*c.Demand, change+multiple*(c.Pickup-c.Demand), pallets+multiple*c.Loads["pallets"]
					rise = max(rise, change)
				}
			}
			if start+rise > in.VehicleTypes[0].Capacity || pallets > in.VehicleTypes[0].Capacities["pallets"] {
				seen += 1.0 / days
			}
		}
		stated := *testkit.Problem(t, in).Evaluate(&model.Plan{Routes: []model.Route{route}}).Plan.Routes[0].OverloadRisk
		if noise := 3 * math.Sqrt(seen*(1-seen)/days); seen < 0.002 || stated < seen-noise || stated > seen+noise+0.012 {
			t.Errorf("seed %d: stated %v, and seen on %v of days", seed, stated, seen)
		}
	}
}

func TestARoomyVehicleHasNoSamplingMargin(t *testing.T) {
	const order = `,"pickup":2,"demand_spread":0.1,"probability":0.5`
	e := line(t, `"capacity":1000,"overload_risk":0.0005`, order, order).Evaluate(planOf("a b"))
	if risk := *e.Plan.Routes[0].OverloadRisk; len(e.Violations) > 0 || risk > 1e-6 {
		t.Errorf("a risk of %v, and %v", risk, e.Violations)
	}
}

func TestRoutesThatNameNoTypeAreMatched(t *testing.T) {
	p := testkit.Problem(t, testkit.Decode(t, `{"depot":"d","locations":[{"id":"d","x":0,"y":0},{"id":"x","x":9,"y":0}],
		"vehicle_types":[{"id":"both","count":1,"skills":["cold","lift"]},{"id":"cold","count":1,"skills":["cold"]},{"id":"plain","count":1}],
		"customers":[{"id":"a","locations":["x"],"demand":3},{"id":"b","locations":["x"],"demand":2,"skills":["cold"]},{"id":"c","locations":["x"],"skills":["lift"]}]}`))
	e := p.Evaluate(planOf("a", "b", "c"))
	if routes := e.Plan.Routes; len(e.Violations) > 0 || routes[0].VehicleType != "plain" || routes[2].VehicleType != "both" {
		t.Errorf("%+v with %v", routes, e.Violations)
	}
}

func TestAnIdleBreakOrWindowKeepsTheDeparture(t *testing.T) {
	for _, c := range []struct{ vehicle, windows string }{
		{``, `[1000,1100]`},
		{`,"break":{"duration":10,"window":[5000,6000]}`, `[1000,1100]`},
		{``, `[1000,1100],[5000,6000]`},
	} {
		p := testkit.Problem(t, testkit.Decode(t, `{"depot":"d","vehicle_types":[{"id":"v"`+c.vehicle+`}],
			"locations":[{"id":"d","x":0,"y":0},{"id":"a","x":10,"y":0},{"id":"b","x":20,"y":0}],
			"customers":[{"id":"a","locations":["a"],"probability":0.5,"windows":[`+c.windows+`]},{"id":"b","locations":["b"]}]}`))
		if usual := *p.Evaluate(planOf("a b")).Plan.Routes[0].Stops[1].UsualArrival; usual != (model.Window{1010, 1010}) {
			t.Errorf("%+v: %v", c, usual)
		}
	}
}

func TestMessagesNameTheCause(t *testing.T) {
	const start = `{"depot":"d","locations":[{"id":"d","x":0,"y":0,"window":[0,25]},{"id":"a","x":9,"y":0},{"id":"dock","x":10,"y":0,"service_time":5},
		{"id":"far","x":30,"y":0},{"id":"yard","x":20,"y":0,"window":[0,15]}],`
	two := func(fields string) string {
		return `"customers":[{"id":"b","locations":["a"]` + fields + `},{"id":"c","locations":["a"]` + fields + `}]`
	}
	for _, c := range []struct{ text, want string }{
		{`"vehicle_types":[{"id":"c","count":1,"capacity":10,"skills":["cold"]},{"id":"v"}],` + two(`,"demand":8,"skills":["cold"]`), `need the skill "cold" have a total demand of 16, over the capacity of 10`},
		{`"fleet":{"vehicles":1,"capacity":10},` + two(`,"pickup":8`), "the total pickup of 16 is over the fleet's capacity of 10"},
		{`"vehicle_types":[{"id":"v","end":"far"}],` + two(``), `the window of its start "d", ends at 25`},
		{`"vehicle_types":[{"id":"v","end":"yard"}],` + two(``), `its end, "yard", closes at 15`},
		{`"customers":[{"id":"b","locations":["dock"],"window":[0,12]}]`, "the earliest arrival is 10, the location's service_time lasts until 15"},
		{`"vehicle_types":[{"id":"v"}],"initial_plan":{"routes":[{"vehicle_type":"gone","stops":[{"customer":"b"}]}]},` + two(``), `initial_plan: "gone" not among the vehicle types`},
	} {
		p := testkit.Problem(t, testkit.Decode(t, start+c.text+"}"))
		if got := fmt.Sprint(p.Obstacles(), p.Warnings); !strings.Contains(got, c.want) {
			t.Errorf("%s:\n%s\nwant %s", c.text, got, c.want)
		}
	}
}
