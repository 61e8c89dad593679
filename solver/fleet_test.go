package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/exact/quickbound"
	"priori/solver/internal/exact/subsets"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
)

func lostBy(p *model.Problem, plan *model.Plan) (lost float64) {
	for _, left := range plan.Unserved {
		if c, _ := p.Customer(left.Customer); p.Instance.Customers[c].SkipCost == nil {
			lost += testkit.Loss(p, c)
		}
	}
	return lost
}

// enumerations has a function for each case of [fleetCases], so that the tests share the slow work of enumerating it.
var enumerations sync.Map

// fleetCases calls check with small instances of real fleets, and their best values by enumeration.
func fleetCases(t *testing.T, count int, check func(t *testing.T, p *model.Problem, lost, cost float64)) {
	t.Helper()
	for i, shape := range testkit.Fleets(5, 6) {
		t.Run(fmt.Sprint("shape=", i), func(t *testing.T) {
			testkit.Each(t, count, shape, func(t *testing.T, p *model.Problem, _ *rand.Rand) {
				t.Parallel()
				_, name, _ := strings.Cut(t.Name(), "/")
				best, _ := enumerations.LoadOrStore(name, sync.OnceValues(func() (float64, float64) { return testkit.Best(p) }))
				lost, cost := best.(func() (float64, float64))()
				check(t, p, lost, cost)
			})
		})
	}
}

// sampled reports whether an instance has a risk that is sampled, so that a proof may have to leave a route in doubt.
func sampled(in *model.Instance) bool {
	return in.Fleet.OverloadRisk > 0 && slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.DemandSpread > 0 }) &&
		slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.Pickup > 0 || c.Loads != nil })
}

// The subsets get no plan from the search, so they must find the best themselves.
func TestFleetsAreProved(t *testing.T) {
	fleetCases(t, fleetCount(), func(t *testing.T, p *model.Problem, lost, cost float64) {
		net := network.New(p)
		best := incumbent.New(net, nil)
		testkit.Must(t, subsets.Solve(t.Context(), net, best, func() {}, 1<<30))
		switch s := best.State(); {
		case s.Bound > cost*(1+1e-8):
			t.Errorf("bound %v is above the optimum %v", s.Bound, cost)
		case sampled(p.Instance) && (s.Plan == nil || s.Bound < s.Cost):
		case s.MayServeMore() || !testkit.Close(s.Cost, cost, 1e-8) || !testkit.Close(s.Bound, cost, 1e-8) || s.Plan != nil && !testkit.Close(lostBy(p, s.Evaluation.Plan), lost, 1e-8):
			t.Errorf("cost %v, bound %v, lost %v; the best is %v, lost %v", s.Cost, s.Bound, s.Lost, cost, lost)
		}
	})
}

// What bounds a large instance must hold on a small one too.
func TestFleetBoundsAreValid(t *testing.T) {
	needsLP(t)
	var bounds, optima atomic.Int64
	t.Cleanup(func() {
		if bounds.Load() < optima.Load()/2 {
			t.Errorf("the bounds add up to %d, against optima of %d", bounds.Load(), optima.Load())
		}
	})
	fleetCases(t, fleetCount()/2, func(t *testing.T, p *model.Problem, _, cost float64) {
		r := &run{Options: DefaultOptions(), net: network.New(p)}
		proof := incumbent.New(r.net, nil)
		testkit.Must(t, subsets.Solve(t.Context(), r.net, proof, func() {}, 1<<30))
		// An incumbent caps its bound at its plan's cost, so it gets a plan only where a bound needs one.
		r.best = incumbent.New(r.net, nil)
		if plan := proof.State().Plan; p.Instance.Partial && plan != nil {
			r.best.Offer(plan)
		}
		bound := quickbound.Bound(t.Context(), r.net, r.mostLost())
		trees := r.newPortfolio(t.Context(), r.threads.Acquire(t.Context()))
		trees.run(time.Minute)
		trees.close()
		bound = max(bound, r.best.State().Bound)
		if bound > cost*(1+1e-8) {
			t.Errorf("bound %v is above the optimum %v", bound, cost)
		} else if !math.IsInf(cost, 1) {
			bounds.Add(int64(bound))
			optima.Add(int64(cost))
		}
	})
}

func TestSearchFindsTheBestFleetPlans(t *testing.T) {
	var missed, all atomic.Int64
	t.Cleanup(func() {
		if missed.Load() > all.Load()/15 {
			t.Errorf("the search missed the best plan of %d instances in %d", missed.Load(), all.Load())
		}
	})
	fleetCases(t, fleetCount()/2, func(t *testing.T, p *model.Problem, lost, cost float64) {
		result := solve(t, p.Instance, steps(2000))
		all.Add(1)
		if result.Plan == nil && !math.IsInf(cost, 1) || result.Plan != nil && (lostBy(p, result.Plan) > lost+1e-8 || result.Plan.ExpectedCost > cost*(1+1e-6)) {
			missed.Add(1)
			t.Logf("%s; the best is %v, lost %v", result.StopReason, cost, lost)
		}
		if result.Optimal && !testkit.Close(result.Plan.ExpectedCost, cost, 1e-6) {
			t.Errorf("%v is called optimal, and the best is %v", result.Plan.ExpectedCost, cost)
		}
	})
}

// fleetCount returns the number of instances of each shape.
func fleetCount() int { return testkit.Seeds(36, 120) }
