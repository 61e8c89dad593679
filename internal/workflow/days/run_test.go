package days

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"priori/format"
	dispatch "priori/internal/day"
	"priori/internal/testkit"
	"priori/internal/workflow/option"
	"priori/model"
)

// twoVans has East serve a, b and c, and West serve w and v, all on one line. Each van holds 10, and Fridays are twice as heavy.
// b opens at 100, so with everyone present East leaves at 80.
func twoVans(t *testing.T, fleet, c string) (*model.Problem, *model.Plan) {
	t.Helper()
	p := testkit.Problem(t, testkit.Decode(t, `{"depot":"d",`+fleet+`,
		"day_types":[{"id":"Friday","share":0.2,"demand_factor":2},{"id":"monday","share":0.8}],
		"locations":[{"id":"d","x":0,"y":0},{"id":"a","x":10,"y":0},{"id":"b","x":20,"y":0},{"id":"c","x":30,"y":0},{"id":"w","x":-10,"y":0},{"id":"v","x":-20,"y":0}],
		"customers":[{"id":"a","locations":["a"],"demand":2,"pickup":1,"metadata":{"phone":"1"}},{"id":"b","locations":["b"],"window":[100,200]},
		{"id":"c","locations":["c"]`+c+`},{"id":"w","locations":["w"]},{"id":"v","locations":["v"]}]}`))
	route := func(name, customers string) model.Route {
		r := model.Route{Name: name}
		for id := range strings.FieldsSeq(customers) {
			r.Stops = append(r.Stops, model.Stop{Customer: id})
		}
		return r
	}
	return p, p.Evaluate(&model.Plan{Routes: []model.Route{route("East", "a b c"), route("West", "w v")}}).Plan
}

const twoOfTen, threeOfTen = `"fleet":{"vehicles":2,"capacity":10}`, `"fleet":{"vehicles":3,"capacity":10}`

// run reads a file of orders and makes its day.
func run(t *testing.T, p *model.Problem, plan *model.Plan, orders string, request Request) (Day, error) {
	t.Helper()
	set := option.Default()
	if _, err := Read(t.Context(), format.File{Data: []byte(orders)}, p, &set, &request); err != nil {
		return Day{}, err
	}
	return Run(t.Context(), p, plan, request, Options{})
}

// outline has a day's routes and who is left out.
func outline(day Day) string {
	var parts []string
	for _, route := range day.Routes {
		text := route.Name + ":"
		for _, stop := range route.Stops {
			text += " " + stop.Customer
		}
		parts = append(parts, text)
	}
	for _, left := range day.Unserved {
		parts = append(parts, "without "+left.Customer)
	}
	return strings.Join(parts, "; ")
}

func TestRepairs(t *testing.T) {
	const heavy = `"orders":[{"customer":"a","demand":3},{"customer":"b","demand":3},{"customer":"c","demand":6},{"customer":"w","demand":5}]`
	for _, test := range []struct{ name, fleet, c, request, want, says string }{
		{"none reports an overload", twoOfTen, ``, `{"repair":"none",` + heavy + `}`, "East: a b c; West: w", "the load of 12 is over the capacity of 10"},
		{"none adds no one", twoOfTen, ``, `{"repair":"none","orders":["a",{"customer":"n","x":5,"y":0}]}`, "East: a; without n", "it is new"},
		{"none moves no one", twoOfTen, ``, `{"repair":"none","out":["west"],"orders":["a","w"]}`, "East: a; without w", `route \"West\" is out`},
		{"one move is enough", twoOfTen, ``, `{` + heavy + `}`, "East: b c; West: a w", `"from":"East","to":"West","reason":"with it on route \"East\", the load of 12 is over`},
		{"a newcomer joins", twoOfTen, ``, `["a","c",{"customer":"n","x":40,"y":0,"window":[0,45]}]`, "East: a n c", `"new":true`},
		{"a van is out", twoOfTen, ``, `{"out":[2],"orders":["b","w"]}`, "East: w b", `route \"West\" is out`},
		{"a spare goes out", threeOfTen, ``, `{"out":["West"],"orders":[{"customer":"a","demand":9},{"customer":"w","demand":9}]}`, "East: a; Spare 1: w", "needs a spare vehicle"},
		{"or may not", threeOfTen, ``, `{"out":["West"],"spares":0,"orders":[{"customer":"a","demand":9},{"customer":"w","demand":9}]}`, "East: a; without w", "no further vehicle"},
		{"a pin holds", twoOfTen, `,"pinned":true`, `{"out":["East"],"orders":["c"]}`, "without c", `pinned to route \"East\", which is out`},
		{"the order gives way before the driver", twoOfTen, ``, `["b",{"customer":"c","window":[0,40]}]`, "East: c b", `\"c\" comes before \"b\"`},
		{"too large for any", twoOfTen, ``, `[{"customer":"c","demand":11}]`, "without c", "over the capacity of 10"},
		{"free joins the routes", `"vehicle_types":[{"id":"van","fixed_cost":1}]`, ``, `{"repair":"free","orders":[{"customer":"a","window":[0,10]},{"customer":"c","window":[0,30]},"w"]}`, "East: a c w", "planned afresh"},
		{"free keeps a pin", `"vehicle_types":[{"id":"van","fixed_cost":1}]`, `,"pinned":true`, `{"repair":"free","orders":[{"customer":"c","window":[0,30]},{"customer":"w","window":[0,70]},"v"]}`, "East: c w v", `"from":"West"`},
		{"a whole type is out", `"vehicle_types":[{"id":"van"}]`, ``, `{"repair":"free","out":["van"],"orders":["a"]}`, "without a", "no vehicle that goes out"},
	} {
		p, plan := twoVans(t, test.fleet, test.c)
		day, err := run(t, p, plan, test.request, Request{})
		testkit.Must(t, err)
		text, err := json.Marshal(day)
		testkit.Must(t, err)
		if outline(day) != test.want || !strings.Contains(string(text), test.says) {
			t.Errorf("%s: %s, want %s with %s in\n%s", test.name, outline(day), test.want, test.says, text)
		}
	}
}

func TestAmountsAndTimesAreTheDaysOwn(t *testing.T) {
	p, plan := twoVans(t, twoOfTen, ``)
	day, err := run(t, p, plan, "date,customer,quantity,note\n2026-03-06,a,2,ring\n2026-03-06,A,4,\n2026-03-06,c,,\n2026-03-09,b,1,\n", Request{Date: "2026-03-06"})
	testkit.Must(t, err)
	east := day.Routes[0]
	a, c := east.Stops[0], east.Stops[1]
	if day.DayType != "Friday" || a.Demand != 6 || a.Pickup != 3 || a.Estimated || c.Demand != 2 || !c.Estimated || string(a.Metadata) != `{"note":"ring","phone":"1"}` {
		t.Errorf("%s: %+v and %+v", day.DayType, a, c)
	}
	for orders, want := range map[string]float64{
		`["a","c"]`:                                 80, // as planned
		`[{"customer":"a","window":[0,50]},"c"]`:    40,
		`[{"customer":"a","window":[500,600]},"c"]`: 490,
	} {
		day, err = run(t, p, plan, orders, Request{})
		testkit.Must(t, err)
		if east = day.Routes[0]; *east.Departure != want || *east.Return != want+60 {
			t.Errorf("%s: it is out from %v until %v", orders, *east.Departure, *east.Return)
		}
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	p, plan := twoVans(t, twoOfTen, ``)
	for orders, want := range map[string]string{
		`["a","z"]`:                                   `/orders/1/customer: "z" is not among the customers; someone new needs x and y`,
		"customer,demand\na,1\nz,1\n":                 `line 3: "z" is not among`,
		`[{"customer":"z","lat":1,"lon":1}]`:          `/orders/0: new customer "z" needs x and y`,
		`[{"customer":"z","x":1e99,"y":1}]`:           `/orders/0/x: x 1e+99`,
		`["b",{"customer":"a","demand":-1}]`:          `/orders/1/demand: demand -1`,
		`["b",{"customer":"a","demand":"9"}]`:         `/orders/1/demand: expected a number, not the text "9"`,
		`[{"customer":"a","window":[9]}]`:             `/orders/0/window: a window is two numbers`,
		`["b",{"customer":"a","window":[9,1]}]`:       `/orders/1/window: the window closes`,
		`[{"customer":"a","weight":1}]`:               `/orders/0/weight: unknown field`,
		`{"date":"6.3.26","orders":[]}`:               `/date: "6.3.26" is not a date`,
		`{"out":["North"],"orders":[]}`:               `/out/0: "North" is neither a route nor a vehicle type`,
		`{"repair":"some","orders":[]}`:               `/repair: "some" is not one of`,
		`{"day_type":"sunday","orders":[]}`:           `/day_type: "sunday"`,
		`{}`:                                          `orders is required`,
		"date,customer\n2026-03-06,a\n2026-03-09,a\n": `date: the orders are of 2 dates`,
	} {
		_, err := run(t, p, plan, orders, Request{})
		if _, ok := errors.AsType[model.Faults](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", orders, err, want)
		}
	}
}

func TestANewPlaceOnAMatrixIsEstimated(t *testing.T) {
	in := testkit.Decode(t, `{"depot":"d","locations":[{"id":"d","x":0,"y":0},{"id":"a","x":10,"y":0}],"customers":[{"id":"a","locations":["a"]}],"distances":[[0,20],[30,0]]}`)
	p, plan := testkit.Problem(t, in), &model.Plan{Routes: []model.Route{{Stops: []model.Stop{{Customer: "a", Location: "a"}}}}}
	const order = `[{"customer":"n","x":12,"y":0}]`
	if day, err := run(t, p, plan, order, Request{}); err != nil || day.Distance != 24+36 || !strings.Contains(day.Warnings[0], "estimates") {
		t.Errorf("%+v, %v", day, err)
	}
	in.Locations = []model.Location{{ID: "d"}, {ID: "a"}}
	if _, err := run(t, testkit.Problem(t, in), plan, order, Request{}); err == nil || !strings.Contains(err.Error(), "no coordinates") {
		t.Errorf("with no map: %v", err)
	}
}

// Whatever the plan and the fleet, a repaired day keeps every rule and accounts for every order.
func TestRepairedDaysKeepEveryRule(t *testing.T) {
	orders, unserved := 0, 0
	for i, shape := range testkit.Fleets(10, 13) {
		t.Run(fmt.Sprint("shape=", i), func(t *testing.T) {
			testkit.Each(t, 10, shape, func(t *testing.T, p *model.Problem, random *rand.Rand) {
				plan, request := p.Evaluate(testkit.Plan(random, p.Instance)).Plan, Request{Out: []string{"1"}[:random.IntN(2)]}
				for _, c := range p.Instance.Customers {
					request.Orders = append(request.Orders, Order{Customer: c.ID, Demand: new(2 * c.Demand * random.Float64())})
				}
				for _, request.Repair = range []dispatch.Repair{dispatch.Minimal, dispatch.Free} {
					day, err := Run(t.Context(), p, plan, request, Options{Iterations: 200})
					testkit.Must(t, err)
					checkDay(t, day, request)
					orders, unserved = orders+len(request.Orders), unserved+len(day.Unserved)
				}
			})
		})
	}
	if 2*unserved > orders {
		t.Errorf("%d of %d orders were left out, which keeps the rules too easily", unserved, orders)
	}
}

func checkDay(t *testing.T, day Day, request Request) {
	t.Helper()
	var seen []string
	for _, route := range day.Routes {
		if route.DepotReturns > 0 || route.Route == 0 && len(request.Out) > 0 {
			t.Errorf("%s: %+v", request.Repair, route)
		}
		for _, stop := range route.Stops {
			seen = append(seen, stop.Customer)
		}
	}
	for _, left := range day.Unserved {
		seen = append(seen, left.Customer)
	}
	slices.Sort(seen)
	if len(day.Violations) > 0 || len(seen) != len(request.Orders) || len(slices.Compact(seen)) != len(request.Orders) {
		t.Errorf("%s: %s breaks %v", request.Repair, outline(day), day.Violations)
	}
}
