package days

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"priori/history"
	"priori/internal/day"
	"priori/internal/testkit"
	"priori/model"
	"priori/solver"
)

var repairs = []day.Repair{day.None, day.Minimal, day.Free}

// eachDepot runs a check on random instances with all the rules, some pins, day types that dates can pick, and a history of heavy and light days.
func eachDepot(t *testing.T, count, dates int, check func(*testing.T, *model.Problem, model.History, *rand.Rand)) {
	for i, shape := range append(testkit.Kinds(7, 9)[1:], testkit.Fleets(7, 9)...) {
		t.Run(fmt.Sprint("shape=", i), func(t *testing.T) {
			testkit.Each(t, count, shape, func(t *testing.T, p *model.Problem, random *rand.Rand) {
				in := *p.Instance
				in.Customers, in.DayTypes = slices.Clone(in.Customers), slices.Clone(in.DayTypes)
				for k := range in.DayTypes {
					in.DayTypes[k].ID = []string{"Mon", "tuesday", "2026-03-04"}[k]
				}
				for c := range in.Customers {
					in.Customers[c].Probabilities, in.Customers[c].Pinned = nil, random.IntN(10) == 0
					if in.Customers[c].Demand == 1 {
						in.Customers[c].Demand = 1.5 // A replay can tell whether a 1 was left out, and a morning cannot.
					}
				}
				check(t, testkit.Problem(t, &in), randomHistory(random, &in, dates), random)
			})
		})
	}
}

func randomHistory(random *rand.Rand, in *model.Instance, dates int) (past model.History) {
	for date := range dates {
		given, heaviness := model.OrderDay{Date: time.Date(2026, 3, 2+date, 0, 0, 0, 0, time.UTC)}, 3*random.Float64()
		for k, c := range random.Perm(len(in.Customers)) {
			if k == 0 || random.IntN(4) > 0 {
				quantity := float64(min(1, random.IntN(4))) * heaviness * in.Customers[c].Demand * (0.5 + random.Float64())
				given.Orders = append(given.Orders, model.Order{Customer: in.Customers[c].ID, Quantity: quantity})
			}
		}
		past.Days = append(past.Days, given)
	}
	return past
}

// dayOf makes a day of a history as a dispatcher would.
func dayOf(t *testing.T, p *model.Problem, plan *model.Plan, given model.OrderDay, repair day.Repair) Day {
	t.Helper()
	request := Request{Date: given.Date.Format(time.DateOnly), Repair: repair}
	for _, order := range given.Orders {
		request.Orders = append(request.Orders, Order{Customer: order.Customer})
		if order.Quantity > 0 {
			request.Orders[len(request.Orders)-1].Demand = &order.Quantity
		}
	}
	result, err := Run(t.Context(), p, plan, request, Options{TimeLimit: time.Minute})
	testkit.Must(t, err)
	return result
}

// figures are compared by name.
type figures map[string][2]float64

func (f figures) check(t *testing.T, what string) {
	t.Helper()
	for name, both := range f {
		if !testkit.Close(both[0], both[1], 1e-9) {
			t.Errorf("%s: the %s is %v against %v", what, name, both[0], both[1])
		}
	}
}

func count[T any](items []T, counts func(T) bool) float64 {
	return float64(len(items) - len(slices.DeleteFunc(slices.Clone(items), counts)))
}

func one(holds bool) float64 { return count([]bool{holds}, func(b bool) bool { return b }) }

func overloaded(r Route) bool { return r.DepotReturns > 0 }

func isLate(v model.Violation) bool {
	return slices.Contains([]model.Rule{model.RuleWindow, model.RuleBreak, model.RuleMaxDuration}, v.Rule)
}

func checkAgreement(t *testing.T, d Day, record history.Day) {
	t.Helper()
	what, stops, load := fmt.Sprint(record.Date, ", ", d.Repair), 0, 0.0
	if len(d.Routes) != len(record.Routes) {
		t.Fatalf("%s: %d routes against %d", what, len(d.Routes), len(record.Routes))
	}
	for i, r := range d.Routes {
		trip := record.Routes[i]
		stops, load = stops+len(r.Stops), load+r.Load
		figures{
			"route": {float64(r.Route), float64(trip.Route)}, "route's stops": {float64(len(r.Stops)), float64(trip.Stops)}, "route's load": {r.Load, trip.Load},
			"route's distance": {r.Distance - r.ReturnDistance, trip.Distance}, "lateness": {r.Lateness, trip.Lateness}, "route's overload": {one(overloaded(r)), one(trip.Overloaded)},
			"departure": {*cmp.Or(r.Departure, &trip.Departure), trip.Departure}, "route's duration": {*cmp.Or(r.Duration, &trip.Duration), trip.Duration},
		}.check(t, what)
	}
	figures{
		"cost": {d.Cost, record.Cost}, "distance": {d.Distance, record.Distance + record.ReturnDistance}, "return distance": {d.ReturnDistance, record.ReturnDistance},
		"duration": {d.Duration, record.Duration}, "load": {load, record.Load}, "count of stops": {float64(stops), float64(record.Stops)},
		"count left out": {float64(len(d.Unserved)), float64(record.Unplanned)}, "count moved": {float64(len(d.Moved)), float64(record.Moved)},
		"overload": {min(1, count(d.Routes, overloaded)), one(record.Overloaded)}, "late day": {min(1, count(d.Violations, isLate)), one(record.Late)},
	}.check(t, what)
}

func TestADayAndAReplayAgreeOnEveryFigure(t *testing.T) {
	met := map[string]float64{}
	eachDepot(t, testkit.Seeds(4, 30), 3, func(t *testing.T, p *model.Problem, past model.History, random *rand.Rand) {
		plan := p.Evaluate(testkit.Plan(random, p.Instance)).Plan
		days := map[day.Repair][]Day{}
		for _, repair := range repairs {
			record, err := history.ReplayWith(t.Context(), p, plan, past, history.Options{Repair: string(repair)})
			testkit.Must(t, err)
			for i, given := range past.Days {
				d := dayOf(t, p, plan, given, repair)
				checkAgreement(t, d, record.Days[i])
				checkByHand(t, p, plan, d)
				days[repair] = append(days[repair], d)
				met["reloads"] += count(d.Routes, overloaded)
				met["late days"] += one(record.Days[i].Late)
				met["spares"] += count(d.Routes, func(r Route) bool { return r.Spare })
				met["breaks"] += count(d.Routes, func(r Route) bool { return r.Break != nil })
				met["moves"] += float64(len(d.Moved))
			}
		}
		for i, free := range days[day.Free] {
			minimal := days[day.Minimal][i]
			for _, left := range free.Unserved {
				c, _ := p.Customer(left.Customer)
				if p.Instance.Customers[c].Pinned && !slices.ContainsFunc(minimal.Unserved, func(u model.Unserved) bool { return u.Customer == left.Customer }) {
					t.Errorf("%s: free leaves out the pinned %s", free.Date, left.Customer)
				}
			}
			if lostFree, lostMinimal := lost(p, free), lost(p, minimal); lostFree > lostMinimal || lostFree == lostMinimal && free.Cost > minimal.Cost+1e-9 {
				t.Errorf("%s: free loses %v orders and costs %v, and minimal %v and %v", free.Date, lostFree, free.Cost, lostMinimal, minimal.Cost)
			}
		}
	})
	for _, what := range []string{"reloads", "late days", "spares", "breaks", "moves"} {
		if met[what] < 3 {
			t.Errorf("the days had only %v %s", met[what], what)
		}
	}
}

// lost counts the orders that are left out and have no skip cost.
func lost(p *model.Problem, d Day) float64 {
	return count(d.Unserved, func(left model.Unserved) bool { return skipCost(p, left) == nil })
}

func skipCost(p *model.Problem, left model.Unserved) *float64 {
	c, _ := p.Customer(left.Customer)
	if p.Instance.Customers[c].Pinned {
		return nil // Every customer is on the plans that these tests pin to.
	}
	return p.Instance.Customers[c].SkipCost
}

func TestABacktestAgreesWithItsDays(t *testing.T) {
	compared, afresh := 0, 0
	eachDepot(t, testkit.Seeds(2, 15), 6, func(t *testing.T, given *model.Problem, past model.History, random *rand.Rand) {
		options := history.BacktestOptions{Solver: solver.DefaultOptions(), Current: testkit.Plan(random, given.Instance), Sample: 1}
		options.Solver.Exact, options.Solver.Iterations, options.Solver.TimeLimit = false, 300, time.Minute
		in := *given.Instance
		in.Partial, in.Fleet.UseAll = true, false // Some plan exists, whatever the fit.
		for _, repair := range repairs {
			options.Fit.Repair = string(repair)
			c, err := history.Backtest(t.Context(), &in, past, options)
			testkit.Must(t, err)
			p := testkit.Problem(t, c.Fit.Instance)
			for i, given := range past.Days[4:] {
				checkAgreement(t, dayOf(t, p, c.Plan, given, repair), c.Planned.Days[i])
				checkAgreement(t, dayOf(t, p, p.Evaluate(options.Current).Plan, given, repair), c.Current.Days[i])
				compared++
				if d := dayOf(t, p, c.Plan, given, day.Free); d.Date == c.Sample.Dates[0] && lost(p, d) == 0 {
					s := c.Sample.Afresh
					figures{"cost": {d.Cost, s.Cost}, "distance": {d.Distance, s.Distance}, "duration": {d.Duration, s.Duration}, "count of vehicles": {float64(len(d.Routes)), s.Vehicles}}.check(t, "afresh")
					afresh++
				}
			}
		}
	})
	if 10*afresh < compared {
		t.Errorf("only %d of %d days were compared afresh", afresh, compared)
	}
}

// checkByHand follows a day's routes through the whole problem with a clock and an odometer, as a driver would.
func checkByHand(t *testing.T, p *model.Problem, plan *model.Plan, d Day) {
	t.Helper()
	cost := 0.0
	for _, route := range plan.Routes {
		cost += p.Tour(route).Vehicle.FixedCost
	}
	for _, left := range d.Unserved {
		cost += *cmp.Or(skipCost(p, left), new(0.0))
	}
	for _, route := range d.Routes {
		kind, _ := p.Vehicle(route.VehicleType)
		v := p.Vehicles()[kind]
		if route.Spare {
			cost += v.FixedCost
		} else if planned := plan.Routes[route.Route].VehicleType; route.VehicleType != planned {
			t.Errorf("%s: route %d has a %s, not its own %s", d.Repair, route.Route, route.VehicleType, planned)
		}
		cost += followRoute(t, p, v, route)
	}
	figures{"cost": {d.Cost, cost}}.check(t, fmt.Sprint(d.Date, ", ", d.Repair, ", by hand"))
}

// followRoute checks a route's distance and times, and returns what they cost.
func followRoute(t *testing.T, p *model.Problem, v *model.Vehicle, route Route) float64 {
	t.Helper()
	at, now, distance, busy, rested := v.From, *cmp.Or(route.Departure, new(0.0)), 0.0, 0.0, route.Break == nil
	spend := func(time float64) { now, busy = now+time, busy+time }
	goTo := func(to int) {
		distance += v.Distance(at, to)
		spend(v.Duration(at, to))
		at = to
	}
	// park spends the location's service time, if the vehicle comes from elsewhere.
	park := func(from int) (time float64) {
		if from != at {
			time = p.Instance.Locations[at].ServiceTime
		}
		spend(time)
		return time
	}
	// rest takes the break if the day says that it has started by a time.
	rest := func(by float64) {
		if !rested && *route.Break+v.Break.Duration <= by+1e-9 {
			now, rested = max(now, v.Break.Window[0])+v.Break.Duration, true
		}
	}
	for _, stop := range route.Stops {
		location, _ := p.Location(stop.Location)
		if stop.ReloadBefore {
			goTo(v.From)
		}
		from := at
		goTo(location)
		parking := park(from)
		if stop.Arrival != nil {
			rest(*stop.Arrival + stop.Wait)
			arrival := now - parking
			if w := slices.IndexFunc(stop.Windows, func(w model.Window) bool { return w[1]+1e-7 >= now }); stop.Windows != nil {
				now = max(now, stop.Windows[(w+len(stop.Windows))%len(stop.Windows)][0])
			}
			figures{"arrival": {*stop.Arrival, arrival}, "start of service": {*stop.Arrival + stop.Wait, now}}.check(t, stop.Customer)
		}
		spend(stop.ServiceTime)
		fullness := max(stop.Demand, stop.Pickup) / v.Limits[0]
		for kind, capacity := range v.Capacities {
			fullness = max(fullness, stop.Loads[kind]/capacity*(1-1e-9))
		}
		for range int(math.Ceil(fullness)) - 1 {
			goTo(v.From)
			goTo(location)
			park(v.From)
		}
	}
	goTo(v.To)
	rest(math.Inf(1))
	figures{"distance": {route.Distance, distance}, "return": {*cmp.Or(route.Return, &now), now}}.check(t, fmt.Sprint("route ", route.Route))
	return *v.DistanceCost*distance + v.TimeCost*busy
}
