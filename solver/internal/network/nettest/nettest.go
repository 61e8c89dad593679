// Package nettest enumerates the plans of small networks, as the truth for property tests.
package nettest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/network"
)

// Each is [testkit.Each] for networks.
func Each(t *testing.T, count int, shape testkit.Shape, check func(*testing.T, *network.Network, *rand.Rand)) {
	t.Helper()
	testkit.Each(t, count, shape, func(t *testing.T, p *model.Problem, random *rand.Rand) { check(t, network.New(p), random) })
}

// Route is a route that the model finds feasible, with the model's expected cost.
type Route struct {
	Nodes []int
	Cost  float64
}

// Feasible reports whether the model finds no fault with a route.
func Feasible(net *network.Network, route []int) bool {
	return routeHolds(net.Evaluate(net.PlanOf(route)))
}

func routeHolds(e model.Evaluation) bool {
	return !slices.ContainsFunc(e.Violations, func(v model.Violation) bool { return v.Route != nil })
}

// Routes returns every feasible route, by its set of customers.
func Routes(net *network.Network) map[uint][]Route {
	all := map[uint][]Route{}
	var extend func(nodes []int, set uint)
	extend = func(nodes []int, set uint) {
		for a := 1; a < len(net.Nodes); a++ {
			bit := uint(1) << net.Nodes[a].Customer
			if set&bit != 0 {
				continue
			}
			longer := append(slices.Clip(nodes), a)
			if e := net.Evaluate(net.PlanOf(longer)); routeHolds(e) {
				all[set|bit] = append(all[set|bit], Route{longer, e.Plan.Routes[0].ExpectedCost})
			}
			extend(longer, set|bit)
		}
	}
	extend(nil, 0)
	return all
}

// Plans calls visit for every feasible plan. The plan's memory is reused.
func Plans(net *network.Network, visit func(plan [][]int, cost float64)) {
	combine(net, Routes(net), visit)
}

func combine(net *network.Network, routes map[uint][]Route, visit func([][]int, float64)) {
	var split func(plan [][]int, open uint, cost float64)
	split = func(plan [][]int, open uint, cost float64) {
		if open == 0 && (!net.UseAll || len(plan) == net.Vehicles) {
			visit(plan, cost)
		}
		for set := open; set != 0 && len(plan) < net.Vehicles; set = (set - 1) & open {
			if set&(open&-open) == 0 {
				continue
			}
			for _, r := range routes[set] {
				split(append(plan, r.Nodes), open&^set, cost+r.Cost)
			}
		}
	}
	split(nil, 1<<len(net.Customers)-1, 0)
}

// Optimum returns the least expected distance of any plan, or +Inf if there is none.
func Optimum(net *network.Network) float64 {
	routes, least := Routes(net), math.Inf(1)
	for set, all := range routes {
		best := all[0]
		for _, r := range all {
			if r.Cost < best.Cost {
				best = r
			}
		}
		routes[set] = []Route{best}
	}
	combine(net, routes, func(_ [][]int, cost float64) { least = min(least, cost) })
	return least
}

// AnyPlan returns a random plan that serves everyone, and may break any other rule.
func AnyPlan(net *network.Network, random *rand.Rand) network.Plan {
	return net.Import(testkit.Plan(random, net.Problem.Instance))
}
