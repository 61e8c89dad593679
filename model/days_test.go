package model_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

var varying = testkit.Shape{Customers: 7, Nodes: 10, Rules: true, Days: true}

// eachDay lists every day that a route can have, by brute force: who is present, the type and the chance.
func eachDay(in *model.Instance, route model.Route, visit func(present []model.Stop, dayType model.DayType, chance float64)) {
	types := in.DayTypes
	if types == nil {
		types = []model.DayType{{Share: 1}}
	}
	for _, dayType := range types {
		for set := range 1 << len(route.Stops) {
			var present []model.Stop
			chance := dayType.Share
			for i, stop := range route.Stops {
				if p := probability(customer(in, stop), dayType); set>>i&1 == 1 {
					present, chance = append(present, stop), chance*p
				} else {
					chance *= 1 - p
				}
			}
			visit(present, dayType, chance)
		}
	}
}

func customer(in *model.Instance, stop model.Stop) model.Customer {
	return in.Customers[slices.IndexFunc(in.Customers, func(c model.Customer) bool { return c.ID == stop.Customer })]
}

func probability(c model.Customer, dayType model.DayType) float64 {
	if p, stated := c.Probabilities[dayType.ID]; stated {
		return p
	}
	return c.Probability
}

// Each day is priced and checked as a plan of its own, with everyone on it present.
func TestDistanceAndLateRiskAreMeansOverAllDays(t *testing.T) {
	late := 0
	testkit.Each(t, 150, varying, func(t *testing.T, p *model.Problem, random *rand.Rand) {
		strict := *p.Instance
		strict.Fleet.LateRisk = 0
		oneDay := testkit.Problem(t, &strict)
		for _, route := range p.Evaluate(testkit.Plan(random, p.Instance)).Plan.Routes {
			distance, risk := 0.0, 0.0
			eachDay(p.Instance, route, func(present []model.Stop, _ model.DayType, chance float64) {
				e := oneDay.Check(&model.Plan{Routes: []model.Route{{Stops: present}}})
				distance += chance * e.Plan.FullDistance
				if slices.ContainsFunc(e.Violations, func(v model.Violation) bool { return v.Rule == model.RuleWindow || v.Rule == model.RuleMaxDuration }) {
					risk += chance
				}
			})
			if !testkit.Close(route.ExpectedDistance, distance, 1e-9) || route.LateRisk != nil && math.Abs(*route.LateRisk-risk) > 1e-9 {
				t.Errorf("distance %v and late risk %v; day by day, %v and %v", route.ExpectedDistance, route.LateRisk, distance, risk)
			}
			if risk > 0.01 && risk < 0.99 {
				late++
			}
		}
	})
	if late < 50 {
		t.Errorf("only %d routes were sometimes late", late)
	}
}

// drawLoads returns the routes' loads on a random day.
func drawLoads(in *model.Instance, routes [][]model.Customer, random *rand.Rand, loads []float64) []float64 {
	lognormal := func(spread float64) float64 {
		variance := math.Log(1 + spread*spread)
		return math.Exp(math.Sqrt(variance)*random.NormFloat64() - variance/2)
	}
	var dayType model.DayType
	for at, i := random.Float64(), 0; at >= 0 && i < len(in.DayTypes); i++ {
		dayType = in.DayTypes[i]
		at -= dayType.Share
	}
	factor := cmp.Or(dayType.DemandFactor, 1) * lognormal(in.DaySpread)
	for _, route := range routes {
		load := 0.0
		for _, c := range route {
			if random.Float64() < probability(c, dayType) {
				load += factor * c.Demand * lognormal(c.DemandSpread)
			}
		}
		loads = append(loads, load)
	}
	return loads
}

func TestOverloadRisksMatchSimulation(t *testing.T) {
	const days = 20_000
	count, telling := testkit.Seeds(12, 30), 0
	for _, shape := range []testkit.Shape{varying, {Customers: 40, Nodes: 40, Rules: true, Days: true}} {
		testkit.Each(t, count, shape, func(t *testing.T, p *model.Problem, random *rand.Rand) {
			in := *p.Instance
			plan := testkit.Plan(random, &in)
			in.Fleet.Capacity, in.Fleet.OverloadRisk = math.Ceil(3*float64(len(in.Customers))/float64(len(plan.Routes))), 0.05
			plan = testkit.Problem(t, &in).Evaluate(plan).Plan
			var stated []float64
			routes := make([][]model.Customer, len(plan.Routes))
			for r, route := range plan.Routes {
				stated = append(stated, *route.OverloadRisk)
				for _, stop := range route.Stops {
					routes[r] = append(routes[r], customer(&in, stop))
				}
			}
			stated = append(stated, *plan.OverloadRisk)
			seen, loads := make([]float64, len(stated)), []float64(nil)
			for range days {
				loads = drawLoads(&in, routes, random, loads[:0])
				for r, load := range append(loads, slices.Max(loads)) {
					if load > in.Fleet.Capacity+1e-9 {
						seen[r] += 1.0 / days
					}
				}
			}
			for r, risk := range stated {
				if math.Abs(risk-seen[r]) > 4*math.Sqrt(risk*(1-risk)/days)+2e-4 {
					t.Errorf("route %d of %d: stated %v, and seen on %v of days", r+1, len(routes), risk, seen[r])
				}
				if risk > 0.01 && risk < 0.9 {
					telling++
				}
			}
		})
	}
	if telling < 2*count {
		t.Errorf("only %d risks were far from 0 and 1", telling)
	}
}

// street has customers one unit apart, each with ten seconds of service, on one route.
func street(t *testing.T, customers int, p float64, fleet model.Fleet) model.Route {
	t.Helper()
	in, route := &model.Instance{Depot: "0", Fleet: fleet, Locations: []model.Location{{ID: "0", X: new(0.0), Y: new(0.0)}}}, model.Route{}
	for i := 1; i <= customers; i++ {
		id := fmt.Sprint(i)
		in.Locations = append(in.Locations, model.Location{ID: id, X: new(float64(i) / 1000), Y: new(0.0)})
		in.Customers = append(in.Customers, model.Customer{ID: id, Locations: []string{id}, Probability: p, ServiceTime: 10})
		route.Stops = append(route.Stops, model.Stop{Customer: id})
	}
	return testkit.Problem(t, in).Evaluate(&model.Plan{Routes: []model.Route{route}}).Plan.Routes[0]
}

// More than 19 of 30 fair coins come up on 4.94% of days.
func TestSampledLateRiskHasAMargin(t *testing.T) {
	if risk := *street(t, 30, 0.5, model.Fleet{MaxDuration: 195, LateRisk: 0.1}).LateRisk; risk < 0.0494 || risk > 0.0494+0.012 {
		t.Errorf("late risk %v, want a little over 0.0494", risk)
	}
}

func TestUsualArrival(t *testing.T) {
	for _, c := range []struct {
		customers int
		p         float64
		want      model.Window // of the last stop
	}{
		{11, 0.5, model.Window{20, 80}},  // listed: 2 to 8 of ten coins
		{22, 0.5, model.Window{70, 140}}, // sampled: 7 to 14 of twenty-one
		{21, 0.0001, model.Window{0, 0}}, // it is on no day of the sample
		{3, 1, model.Window{20, 20}},
	} {
		got := *street(t, c.customers, c.p, model.Fleet{}).Stops[c.customers-1].UsualArrival
		if math.Abs(got[0]-c.want[0]) > 0.1 || math.Abs(got[1]-c.want[1]) > 0.1 {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestFaultsOfDays(t *testing.T) {
	const places = `"depot":"d","locations":[{"id":"d","x":0,"y":0}],`
	const friday = `"day_types":[{"id":"friday","share":0.2,"demand_factor":2},{"id":"other","share":0.8}],`
	ten := strings.Repeat(`{"id":"#","locations":["d"],"probability":0.2},`, 10)
	for i := range 10 {
		ten = strings.Replace(ten, "#", fmt.Sprint(i), 1)
	}
	for text, want := range map[string]string{
		`"day_types":[{"id":"a","share":0.2},{"id":"b","share":0.2}]`:                       "/day_types: the shares of the day types add up to 0.4, not 1",
		`"day_types":[{"id":"a","share":20},{"id":"a","share":0.8}]`:                        "if it is a percentage, write 0.2",
		friday + `"customers":[{"id":"c","locations":["d"],"probabilities":{"mon/tue":1}}]`: `/customers/0/probabilities/mon~1tue: customer "c" has a probability for "mon/tue"`,
		`"customers":[{"id":"c","locations":["d"],"demand_spread":30}]`:                     "/customers/0/demand_spread: demand_spread 30 is outside 0 to 10",
		`"fleet":{"late_risk":5}`: "/fleet/late_risk",
		friday + `"fleet":{"capacity":5},"customers":[{"id":"c","locations":["d"],"demand":3}]`:                                 `demand 3 (6 on a day of type "friday") of customer "c" is over the capacity of 5`,
		`"fleet":{"capacity":5,"vehicles":1},"customers":[` + strings.TrimSuffix(ten, ",") + `]`:                                "the loads would fit at an overload_risk of 0.05",
		`"fleet":{"capacity":5,"overload_risk":0.05},"customers":[{"id":"c","locations":["d"],"demand":4,"demand_spread":0.5}]`: "by itself over the capacity of 5 on 23.9% of days",
	} {
		p, err := model.NewProblem(testkit.Decode(t, "{"+places+text+"}"))
		if err == nil {
			err = p.Obstacles()
		}
		if !strings.Contains(err.Error(), want) {
			t.Errorf("%s:\n%v\nwant %s", text, err, want)
		}
	}
}

func TestCapacityLeavesOutTheDaysOnWhichACustomerNeverOrders(t *testing.T) {
	in := line(t, `"capacity":10`, `,"demand":6`, `,"demand":2`).Instance
	in.DayTypes = []model.DayType{{ID: "friday", Share: 0.2, DemandFactor: 2}, {ID: "other", Share: 0.8}}
	in.Customers[0].Probabilities = map[string]float64{"friday": 0}
	if p := testkit.Problem(t, in); p.Obstacles() != nil || len(p.Evaluate(planOf("a b")).Violations) > 0 {
		t.Errorf("%v, %v", p.Obstacles(), p.Evaluate(planOf("a b")).Violations)
	}
	in.Customers[1].Demand = 3
	if got := testkit.Problem(t, in).Evaluate(planOf("a b")).Violations; len(got) != 1 || !strings.Contains(got[0].Message, "9 (12 with each order on its heaviest type of day)") {
		t.Errorf("got %v", got)
	}
}

func TestTheUsualDepartureKeepsTheShortestDay(t *testing.T) {
	later := 0
	testkit.Each(t, 200, testkit.Fleets(6, 7)[1], func(t *testing.T, p *model.Problem, random *rand.Rand) {
		for _, route := range p.Check(testkit.Plan(random, p.Instance)).Plan.Routes {
			tour, present, planned := p.Tour(route), []int{random.IntN(len(route.Stops))}, 300*random.Float64()
			for i := present[0] + 1; i < len(route.Stops); i += 1 + random.IntN(2) {
				present = append(present, i)
			}
			best, usual := tour.Schedule(present), tour.Usual(present, planned)
			if best.Lateness > 0 {
				continue
			}
			line := tour.Timeline(present, usual, nil)
			late := line.Overtime > 0 || slices.ContainsFunc(line.Stops, func(s model.StopTime) bool { return s.Lateness > 0 })
			if late || line.Return-usual.Departure > best.Return-best.Departure+0.01 || math.Abs(usual.Departure-planned) > math.Abs(best.Departure-planned) {
				t.Errorf("planned for %v: %+v, and the shortest day is %+v", planned, usual, best)
			}
			if usual.Departure > best.Departure {
				later++
			}
		}
	})
	if later < 20 {
		t.Errorf("only %d days left later than they could", later)
	}
}
