package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/exact/quickbound"
	"priori/solver/internal/heuristic/search"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
	"priori/solver/internal/threads"
)

// withDrivers gives an instance an initial plan for most of its customers, within its fleet, and pins or a move cost.
func withDrivers(p *model.Problem, random *rand.Rand) *model.Instance {
	in := *p.Instance
	in.Customers, in.InitialPlan = slices.Clone(in.Customers), &model.Plan{}
	in.MoveCost = []float64{0, 10, 40, 200}[random.IntN(4)]
	var routes []model.Route
	for _, v := range p.Vehicles() {
		count := 1 + random.IntN(2)
		if v.Count > 0 && len(p.Vehicles()) > 1 {
			count = min(count, v.Count)
		}
		for range count {
			routes = append(routes, model.Route{Name: fmt.Sprint("driver ", len(routes)), VehicleType: v.ID})
		}
	}
	for i := range in.Customers {
		if c := &in.Customers[i]; i == 0 || random.IntN(5) > 0 {
			r := &routes[random.IntN(len(routes))]
			r.Stops, c.Pinned = append(r.Stops, model.Stop{Customer: c.ID}), random.IntN(5) == 0 || i == 0 && in.MoveCost == 0
		}
	}
	in.InitialPlan.Routes = slices.DeleteFunc(routes, func(r model.Route) bool { return r.Stops == nil })
	return &in
}

// bestReplan tries every split of the customers among the drivers, new routes and no route. It prices the
// routes on the instance without its initial plan, and counts the moves and checks the pins by itself.
func bestReplan(t *testing.T, in *model.Instance) (lost, cost float64) {
	t.Helper()
	plain := *in
	plain.InitialPlan = nil
	p, drivers, homes := testkit.Problem(t, &plain), in.InitialPlan.Routes, map[string]int{}
	for r, route := range drivers {
		for _, stop := range route.Stops {
			homes[stop.Customer] = r + 1
		}
	}
	crews, cheapest := slices.Clone(drivers), map[string]map[uint]float64{}
	for _, v := range p.Vehicles() {
		cheapest[v.ID], crews = testkit.CheapestRoutes(p, v.ID), append(crews, slices.Repeat([]model.Route{{VehicleType: v.ID}}, len(in.Customers))...)
	}
	lost, cost = math.Inf(1), math.Inf(1)
	sets := make([]uint, len(crews))
	var deal func(c int, lostSoFar, costSoFar float64)
	deal = func(c int, lostSoFar, costSoFar float64) {
		if c == len(in.Customers) {
			costSoFar += priceOf(p, crews, sets, cheapest)
			if !math.IsInf(costSoFar, 1) && (lostSoFar < lost-1e-9 || lostSoFar < lost+1e-9 && costSoFar < cost) {
				lost, cost = lostSoFar, costSoFar
			}
			return
		}
		customer := in.Customers[c]
		if customer.SkipCost != nil && !customer.Pinned {
			deal(c+1, lostSoFar, costSoFar+*customer.SkipCost*p.MeanProbability(c))
		} else if in.Partial {
			deal(c+1, lostSoFar+testkit.Loss(p, c), costSoFar)
		}
		for k := range crews {
			moves := homes[customer.ID] != 0 && homes[customer.ID] != k+1
			if repeats := k > len(drivers) && sets[k-1] == 0 && crews[k-1].VehicleType == crews[k].VehicleType; repeats || moves && customer.Pinned {
				continue
			}
			sets[k] |= 1 << c
			deal(c+1, lostSoFar, costSoFar+map[bool]float64{true: in.MoveCost}[moves])
			sets[k] &^= 1 << c
		}
	}
	deal(0, 0, 0)
	return lost, cost
}

// priceOf returns the cost of the crews' sets of customers, or +Inf if they break a rule.
func priceOf(p *model.Problem, crews []model.Route, sets []uint, cheapest map[string]map[uint]float64) (cost float64) {
	used, routes, fleet := map[string]int{}, 0, p.Instance.Fleet
	for k, set := range sets {
		if set == 0 {
			continue
		}
		id := crews[k].VehicleType
		index, _ := p.Vehicle(id)
		price, feasible := cheapest[id][set]
		if count := p.Vehicles()[index].Count; !feasible || count > 0 && used[id] == count {
			return math.Inf(1)
		}
		cost, used[id], routes = cost+price, used[id]+1, routes+1
	}
	if fleet.UseAll && routes < fleet.Vehicles || fleet.Drivers > 0 && routes > fleet.Drivers {
		return math.Inf(1)
	}
	return cost
}

func replanCases(t *testing.T, count int, check func(t *testing.T, in *model.Instance, lost, cost float64)) {
	t.Helper()
	for i, shape := range append(testkit.Kinds(5, 6)[:2], testkit.Fleets(5, 6)[:2]...) {
		t.Run(fmt.Sprint("shape=", i), func(t *testing.T) {
			testkit.Each(t, count, shape, func(t *testing.T, p *model.Problem, random *rand.Rand) {
				t.Parallel()
				if in := withDrivers(p, random); testkit.Problem(t, in).Obstacles() == nil {
					lost, cost := bestReplan(t, in)
					check(t, in, lost, cost)
				}
			})
		})
	}
}

func TestReplansAreProved(t *testing.T) {
	replanCases(t, testkit.Seeds(25, 60), func(t *testing.T, in *model.Instance, _, cost float64) {
		result := solve(t, in, func(o *Options) { o.Iterations = 1 })
		switch {
		case math.IsInf(cost, 1):
			if result.StopReason != Infeasible {
				t.Errorf("there is no plan, and the solve ends with %s", result.StopReason)
			}
		case !result.Optimal || !testkit.Close(result.Plan.ExpectedCost, cost, 1e-6):
			t.Errorf("%s with %+v; the best is %v", result.StopReason, result.Plan, cost)
		case !testkit.Close(result.Plan.MoveCost, float64(len(result.Moved))*in.MoveCost, 1e-9):
			t.Errorf("%v is charged for the moves %v", result.Plan.MoveCost, result.Moved)
		}
	})
}

func TestReplanBoundsAreValid(t *testing.T) {
	needsLP(t)
	replanCases(t, testkit.Seeds(10, 20), func(t *testing.T, in *model.Instance, _, cost float64) {
		r := &run{Options: DefaultOptions(), net: network.New(testkit.Problem(t, in))}
		r.best = incumbent.New(r.net, nil)
		bound := quickbound.Bound(t.Context(), r.net, r.mostLost())
		trees := r.newPortfolio(t.Context(), r.threads.Acquire(t.Context()))
		trees.run(time.Minute)
		trees.close()
		if bound = max(bound, r.best.State().Bound); bound > cost*(1+1e-8) {
			t.Errorf("bound %v is above the optimum %v", bound, cost)
		}
	})
}

func TestSearchFindsTheBestReplans(t *testing.T) {
	var missed, all atomic.Int64
	t.Cleanup(func() {
		if missed.Load() > all.Load()/15 {
			t.Errorf("the search missed the best plan of %d instances in %d", missed.Load(), all.Load())
		}
	})
	replanCases(t, testkit.Seeds(12, 25), func(t *testing.T, in *model.Instance, lost, cost float64) {
		p := testkit.Problem(t, in)
		search.Run(t.Context(), network.New(p), nil, search.Options{Iterations: 100, Threads: threads.New(1), Found: func(network.Plan) {}, Check: func(err error) { t.Error(err) }})
		result := solve(t, in, steps(2000))
		all.Add(1)
		if result.Plan == nil && !math.IsInf(cost, 1) || result.Plan != nil && !in.Partial && result.Plan.ExpectedCost > cost*(1+1e-6) {
			missed.Add(1)
			t.Logf("%s; the best is %v, lost %v", result.StopReason, cost, lost)
		}
	})
}

// West has c, which lies beside East's d and e. Moving it there saves 180.
func TestAMoveMustSaveItsCost(t *testing.T) {
	replan := func(fields, c string) Result {
		return solve(t, testkit.Decode(t, `{"depot":"o","fleet":{"capacity":3},`+fields+`
			"locations":[{"id":"o","x":0,"y":0},{"id":"w","x":-100,"y":0},{"id":"c","x":90,"y":0},{"id":"e","x":100,"y":0}],
			"customers":[{"id":"a","locations":["w"]},{"id":"b","locations":["w"]},{"id":"c","locations":["c"]`+c+`},{"id":"d","locations":["e"]},{"id":"e","locations":["e"]}],
			"initial_plan":{"routes":[{"name":"West","stops":[{"customer":"a"},{"customer":"b"},{"customer":"c"}]},{"stops":[{"customer":"d"},{"customer":"e"}]}]}}`), nil)
	}
	const pinned = `,"pinned":true`
	moved := []model.Move{{Customer: "c", From: "West", To: "2"}}
	for name, test := range map[string]struct {
		result Result
		moved  []model.Move
		cost   float64
	}{
		"free":   {replan(``, ``), moved, 400},
		"cheap":  {replan(`"move_cost":179,`, ``), moved, 579},
		"dear":   {replan(`"move_cost":181,`, ``), []model.Move{}, 580},
		"pinned": {replan(`"move_cost":50,`, pinned), []model.Move{}, 580},
	} {
		got, routes := test.result, test.result.Plan.Routes
		if !got.Optimal || got.Plan.ExpectedCost != test.cost || !reflect.DeepEqual(got.Moved, test.moved) || routes[0].Name != "West" || routes[1].Name != "2" {
			t.Errorf("%s: moved %v in %+v", name, got.Moved, got.Plan)
		}
	}
}
