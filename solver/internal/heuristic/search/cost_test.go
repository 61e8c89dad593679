package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/exact/quickbound"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// madeUpCosts are costs beside the legs that no instance can state. They are kept by the instance's own indices, and
// summed here without the network's help.
type madeUpCosts struct {
	problem    *model.Problem
	fixed      []float64   // by vehicle type
	assignment [][]float64 // by vehicle type and customer
	// perStop and firstStop make a cost by route. It grows with the distance of the number of stops from three, so that
	// an insertion can lower it, and it depends on who is first.
	perStop   float64
	firstStop []float64
}

func makeUpCosts(problem *model.Problem, random *rand.Rand) *madeUpCosts {
	draw := func(count int, most float64) []float64 {
		costs := make([]float64, count)
		for i := range costs {
			costs[i] = most * random.Float64() * float64(min(random.IntN(4), 1))
		}
		return costs
	}
	customers := len(problem.Instance.Customers)
	m := &madeUpCosts{problem: problem, fixed: draw(len(problem.Vehicles()), 50)}
	for range problem.Vehicles() {
		m.assignment = append(m.assignment, draw(customers, 60))
	}
	if random.IntN(2) == 0 {
		m.perStop, m.firstStop = 20*random.Float64(), draw(customers, 30)
	}
	return m
}

func (m *madeUpCosts) byRoute(stops, first int) float64 {
	return m.perStop*math.Abs(float64(stops-3)) + m.firstStop[first]
}

func (m *madeUpCosts) network(ctx context.Context) *network.Network {
	return network.NewWithCosts(ctx, m.problem, func(g *graph.Graph) network.Costs {
		k := slices.Index(m.problem.Vehicles(), g.Vehicle)
		costs := network.Costs{Fixed: g.Vehicle.FixedCost + m.fixed[k], Assignment: network.AssignmentCosts(g, func(c int) float64 { return m.assignment[k][c] })}
		if m.firstStop != nil {
			costs.Route = func(stops []graph.Stop) float64 { return m.byRoute(len(stops)-2, g.Customers[stops[1].Customer].Index) }
		}
		return costs
	})
}

// of returns what a plan pays on top of the model's price.
func (m *madeUpCosts) of(net *network.Network, plan ...network.Route) (total float64) {
	for _, r := range plan {
		total += m.fixed[r.Type]
		for i, c := range net.Owners(r.Nodes) {
			index := net.Customers[c].Index
			total += m.assignment[r.Type][index]
			if i == 0 && m.firstStop != nil {
				total += m.byRoute(len(r.Nodes), index)
			}
		}
	}
	return total
}

// expectTotal checks the cost that the search has for its best plan against the model's price and the made-up costs.
func (m *madeUpCosts) expectTotal(t *testing.T, s *searcher) {
	t.Helper()
	// The search puts a price on lost orders, which the model does not.
	want := s.net.Evaluate(s.best.plan).Plan.ExpectedCost + m.of(s.net, s.best.plan...)
	if s.net.Lost(s.best.plan) == 0 && !testkit.Close(s.best.cost, want, 1e-3) {
		t.Errorf("the search has its plan at %v, and it costs %v", s.best.cost, want)
	}
}

// optimum tries every route on every vehicle type, and every way to combine them. It is +Inf if there is no plan.
func (m *madeUpCosts) optimum(net *network.Network) float64 {
	type penalisedCost struct {
		network.Route
		cost float64
	}
	cheapest := map[[2]int]penalisedCost{} // by type and set of customers
	var extend func(r network.Route, set int)
	extend = func(r network.Route, set int) {
		for a := 1; a < net.Visits(); a++ {
			bit := 1 << net.Nodes[a].Customer
			if set&bit != 0 || net.Nodes[a].Twin {
				continue
			}
			longer := network.Route{Type: r.Type, Nodes: append(slices.Clip(r.Nodes), a)}
			e := net.Evaluate(network.Plan{longer})
			holds := !slices.ContainsFunc(e.Violations, func(v model.Violation) bool { return v.Route != nil })
			key, cost := [2]int{r.Type, set | bit}, e.Plan.Routes[0].ExpectedCost+m.of(net, longer)
			if known, seen := cheapest[key]; holds && (!seen || cost < known.cost) {
				cheapest[key] = penalisedCost{longer, cost}
			}
			extend(longer, set|bit)
		}
	}
	for k := range net.Fleet {
		extend(network.Route{Type: k}, 0)
	}
	least := math.Inf(1)
	var combine func(plan network.Plan, open int)
	combine = func(plan network.Plan, open int) {
		if open == 0 {
			if e := net.Evaluate(plan); len(e.Violations) == 0 {
				least = min(least, e.Plan.ExpectedCost+m.of(net, plan...))
			}
			return
		}
		first := open & -open
		if net.Skips != nil {
			combine(plan, open&^first)
		}
		for key, r := range cheapest {
			if set := key[1]; set&first != 0 && set&^open == 0 {
				combine(append(slices.Clip(plan), r.Route), open&^set)
			}
		}
	}
	combine(nil, 1<<len(net.Customers)-1)
	return least
}

func ignore(network.Plan) {}

// The budget is enough for a population, so the children of crossovers are checked too.
func TestEveryMoveFollowsAnyCosts(t *testing.T) {
	for _, shape := range []testkit.Shape{{Customers: 8, Nodes: 12}, {Customers: 8, Nodes: 12, Fleet: true}, {Customers: 8, Nodes: 12, Rules: true, Fleet: true}} {
		testkit.Each(t, testkit.Seeds(4, 40), shape, func(t *testing.T, problem *model.Problem, random *rand.Rand) {
			costs := makeUpCosts(problem, random)
			s := run(t.Context(), costs.network(t.Context()), nil, Options{Iterations: 600, Width: 1, Found: ignore, Check: func(err error) { t.Error(err) }})
			if s.members == nil {
				t.Error("there was no population")
			}
			costs.expectTotal(t, s)
		})
	}
}

func TestFindsTheOptimumUnderAnyCosts(t *testing.T) {
	changed := 0
	for _, shape := range []testkit.Shape{{Customers: 4, Nodes: 6}, {Customers: 4, Nodes: 6, Fleet: true}, {Customers: 5, Nodes: 5, Rules: true, Fleet: true}} {
		testkit.Each(t, testkit.Seeds(8, 60), shape, func(t *testing.T, problem *model.Problem, random *rand.Rand) {
			in := *problem.Instance
			// The search only estimates an overload risk, so it may miss a route that is barely within one.
			in.Partial, in.Fleet.OverloadRisk = false, 0
			costs := makeUpCosts(testkit.Problem(t, &in), random)
			net, options := costs.network(t.Context()), Options{Iterations: 3000, Width: 1, Found: ignore}
			optimum := costs.optimum(net)
			if math.IsInf(optimum, 1) {
				return
			}
			if bound := quickbound.Bound(t.Context(), net, 0); bound > optimum*(1+1e-9) {
				t.Errorf("the quick bound of %v is above the optimum of %v", bound, optimum)
			}
			total := func(plan network.Plan) float64 { return net.Evaluate(plan).Plan.ExpectedCost + costs.of(net, plan...) }
			found := run(t.Context(), net, nil, options).best.plan
			if violations := net.Evaluate(found).Violations; len(violations) > 0 || !testkit.Close(total(found), optimum, 1e-6) {
				t.Errorf("found %v with violations %v; the optimum is %v", total(found), violations, optimum)
			}
			if unaware := run(t.Context(), network.New(costs.problem), nil, options).best.plan; total(unaware) > optimum+1e-3 {
				changed++
			}
		})
	}
	if changed < testkit.Seeds(5, 50) {
		t.Errorf("the costs changed the best plan of only %d instances", changed)
	}
}

// The parts of a large plan are searched in networks of their own, where customers have other numbers.
func TestSubproblemsFollowAnyCosts(t *testing.T) {
	in := testkit.Town(ownNetworkFrom, 1)
	in.Fleet, in.VehicleTypes = model.Fleet{}, []model.VehicleType{{ID: "van", Capacity: 60}, {ID: "truck", Capacity: 90}}
	costs := makeUpCosts(testkit.Problem(t, in), rand.New(rand.NewPCG(1, 1)))
	costs.perStop, costs.firstStop = 5, costs.assignment[0]
	net := costs.network(t.Context())
	s := newSearcher(net, Options{Iterations: 3000, Width: 1, Found: ignore})
	start := s.initialRun(t.Context(), Repair(net, nil))
	before := s.best.cost
	s.budget.resume(3000)
	s.decompose(t.Context(), start, lowestTemp, lowestTemp)
	if len(s.partition(start)) < 2 || s.best.cost >= before {
		t.Errorf("%d parts took the cost from %v to %v", len(s.partition(start)), before, s.best.cost)
	}
	costs.expectTotal(t, s)
}
