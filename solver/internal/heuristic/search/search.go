// Package search improves a plan by ruin and recreate under simulated annealing.
//
// The work is cut into tasks, each one run of annealing. Where there is time for
// many runs, a population of plans is bred; where there is not, one plan is
// cooled slowly, in parts that threads work on side by side. Under a limit on
// iterations the tasks depend on the seed alone, and so does the result.
package search

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
	"priori/solver/internal/threads"
)

// Options steer a search.
type Options struct {
	Seed uint64
	// Iterations is the number of steps to take. At 0 the search plans for the
	// context's deadline, which it then needs.
	Iterations int64
	// Threads are the threads to run on.
	Threads *threads.Pool
	// Width is how many of them the search may count on, and at least one.
	Width int
	// Found hears of each better plan, feasible or not, from one goroutine.
	Found func(network.Plan)
	// Rival, if set, returns the best plan known elsewhere, for the search to build on.
	Rival func() network.Plan
	// Steps, if set, counts the iterations as they are taken.
	Steps *atomic.Int64
	// Check, if set, has every move's price and every cache compared with a full
	// recomputation, and hears of each mismatch. It makes the search very slow.
	Check func(error)
}

// repeatableWidth stands in for Width under a limit on iterations, so that the
// tasks are the same at any number of threads.
const repeatableWidth = 4

type searcher struct {
	Options
	net    *network.Network
	random *rand.Rand
	// idle has an annealer for each thread that has no task, and own is for the searcher's small repairs.
	idle   chan *annealer
	own    *annealer
	budget budget
	// unit is a typical detour for one customer. Temperatures are multiples of it.
	unit        float64
	detours     []float64 // by customer, in units
	base, price rules.Penalties
	best        solution
	members     []*member // the last population, best first
}

func newSearcher(net *network.Network, options Options) *searcher {
	s := &searcher{Options: options, net: net, random: rand.New(rand.NewPCG(options.Seed, 1))}
	s.own, s.idle = newAnnealer(net, s.Check), make(chan *annealer, s.Width)
	for range s.Width {
		s.idle <- newAnnealer(net, s.Check)
	}
	if s.Iterations > 0 {
		s.Width = repeatableWidth
	}
	s.unit, s.detours = typicalDetours(net)
	if net.Mixed() && skilled(net) {
		// Many of a customer's nearest cannot share its route.
		s.unit *= 2
	}
	s.base = net.Rules.BasePenalties(s.unit)
	s.price = s.base.Scaled(firstPenalty)
	return s
}

// Repair completes some plans, and returns the best. It fits the routes to the
// fleet and inserts the missing customers, breaking a rule only where it must.
func Repair(net *network.Network, plans ...network.Plan) network.Plan {
	s := newSearcher(net, Options{Found: func(network.Plan) {}})
	an := s.own
	an.pricer.Blink = nil
	s.price = s.price.Scaled(repairPenalty)
	for _, plan := range plans {
		if net.Skips != nil && !net.Mixed() {
			// A route that breaks a rule may hold customers who are better left out.
			plan = slices.DeleteFunc(slices.Clone(plan), func(r network.Route) bool { return !route.New(net.Fleet[0], r.Nodes).Feasible() })
		}
		t := s.whole(plan, 0, 1, 1)
		an.anneal(t, nil)
		s.offer(t.best)
	}
	return s.best.plan
}

// begin starts the budget, and returns the plan to go on from.
func (s *searcher) begin(ctx context.Context, start network.Plan) network.Plan {
	s.budget = budget{limit: s.Iterations, began: time.Now()}
	s.budget.deadline, _ = ctx.Deadline()
	// A short, cold run gives an early plan and shows how fast the steps are.
	// It has one thread, so once there is a plan it ends at briefShare of the budget.
	const stepsPerCustomer, mostSteps, briefShare, urgentShare = 10, 10_000, 0.02, 0.5
	steps := min(stepsPerCustomer*int64(len(s.net.Customers)), mostSteps, int64(s.budget.first()))
	t := s.whole(start, steps, coldest*s.unit, coldest*s.unit)
	t.urgent = true
	t.done = func() bool {
		return t.taken == t.steps || t.taken >= fewestSteps && t.best.feasible() && s.budget.spentWith(t.taken) > briefShare
	}
	price := s.price
	s.run(ctx, t)
	s.offer(t.best)
	// With barely enough vehicles, such runs go on until one finds a plan. Their penalties are no guide to the search.
	for !s.hasFeasible() && s.going(ctx) && s.budget.spent() < urgentShare {
		t = s.whole(t.last.plan, steps/2+1, hottest*s.unit, s.unit)
		t.urgent, t.price = true, price
		s.run(ctx, t)
		s.offer(t.best)
	}
	s.price = price
	return t.last.plan
}

// whole returns a task on all the customers, from the routes of a plan that the fleet has room for.
func (s *searcher) whole(plan network.Plan, steps int64, hot, cold float64) *task {
	net := s.net
	plan = slices.DeleteFunc(slices.Clone(plan), func(r network.Route) bool { return len(r.Nodes) == 0 })
	if net.Mixed() {
		plan = s.assignVehicles(plan)
	}
	slices.SortStableFunc(plan, func(a, b network.Route) int { return len(b.Nodes) - len(a.Nodes) })
	plan = plan[:min(len(plan), net.Vehicles)]
	count := 0
	for _, r := range plan {
		count += len(r.Nodes)
	}
	// Under use_all, enough customers must be open to give each idle vehicle one.
	for r := 0; net.UseAll && len(net.Customers)-count < net.Vehicles-len(plan); r = (r + 1) % len(plan) {
		if len(plan[r].Nodes) > 1 {
			plan[r].Nodes, count = plan[r].Nodes[1:], count-1
		}
	}
	t := s.newTask(plan, net.Vehicles, steps, hot, cold)
	for c, served := range net.Served(plan.Nodes()...) {
		if !served {
			t.missing = append(t.missing, c)
		}
	}
	return t
}

func (s *searcher) newTask(plan network.Plan, vehicles int, steps int64, hot, cold float64) *task {
	return &task{plan: plan, vehicles: vehicles, fleet: s.wholeFleet(), seed: s.random.Uint64(), steps: steps, hot: hot, cold: cold, unit: s.unit, price: s.price, base: s.base}
}

// offer keeps a plan if it is the best. One that was cut short may not have been audited, so the caller must check it.
func (s *searcher) offer(candidate solution) {
	if !candidate.feasible() && !s.hasFeasible() && s.own.estimated && !s.net.UseAll {
		if secured, ok := s.secure(candidate.plan); ok {
			candidate = secured
		}
	}
	if s.best.plan == nil || candidate.beats(&s.best, s.base) {
		s.best = candidate
		s.Found(candidate.plan)
	}
}

func (s *searcher) hasFeasible() bool { return s.best.plan != nil && s.best.feasible() }

func (s *searcher) going(ctx context.Context) bool {
	return ctx.Err() == nil && s.budget.left(s.Width) > 0
}
