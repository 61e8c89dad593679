// Package search improves a plan by ruin and recreate under simulated annealing.
//
// The work is cut into tasks, each of which is one run of annealing on one thread. If the budget allows many runs, they
// form a genetic search (population.go). If not, one plan is cooled slowly, in subproblems that the threads work on
// side by side (decompose.go). stages.go chooses between them. Under a limit on iterations the tasks depend on the seed
// alone, and so does the result.
//
// A step is one iteration: see [annealer.step]. Temperatures are given in typical detours (temperature.go).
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
	// Found is called with each better plan, feasible or not, from one goroutine.
	Found func(network.Plan)
	// Incumbent, if set, returns the best plan that any method has found. The genetic search sometimes takes it as a
	// parent.
	Incumbent func() network.Plan
	// Steps, if set, counts the iterations as they are taken.
	Steps *atomic.Int64
	// Check, if set, has every move's price and every cache compared with a full recomputation, and is called with each
	// mismatch. It makes the search very slow.
	Check func(error)
}

// deterministicWidth stands in for Width under a limit on iterations, so that the
// tasks are the same at any number of threads.
const deterministicWidth = 4

// searcher makes the tasks, hands them to the threads, and keeps the best plan.
type searcher struct {
	Options
	net    *network.Network
	random *rand.Rand
	// idle has an annealer for each thread that has no task. repairer is one more, for the small repairs that the
	// searcher makes itself.
	idle     chan *annealer
	repairer *annealer
	budget   budget
	// typicalDetour is the unit of temperature: see [typicalDetours].
	typicalDetour   float64
	relativeDetours []float64 // by customer, as a multiple of typicalDetour
	// base is the instance's own scale for the penalties, and price their current values.
	base, price rules.Penalties
	best        solution
	members     []*member // the last population, best first
}

func newSearcher(net *network.Network, options Options) *searcher {
	s := &searcher{Options: options, net: net, random: rand.New(rand.NewPCG(options.Seed, 1))}
	s.repairer, s.idle = newAnnealer(net, s.Check), make(chan *annealer, s.Width)
	for range s.Width {
		s.idle <- newAnnealer(net, s.Check)
	}
	if s.Iterations > 0 {
		s.Width = deterministicWidth
	}
	s.typicalDetour, s.relativeDetours = typicalDetours(net)
	if net.Mixed() && hasSkills(net) {
		// Many of a customer's nearest neighbours cannot share its route, so its detours are longer.
		s.typicalDetour *= 2
	}
	s.base = net.Rules.BasePenalties(s.typicalDetour)
	s.price = s.base.Scaled(firstPenalty)
	return s
}

// Repair completes some plans, and returns the best. It fits the routes to the
// fleet and inserts the missing customers, breaking a rule only where it must.
func Repair(net *network.Network, plans ...network.Plan) network.Plan {
	s := newSearcher(net, Options{Found: func(network.Plan) {}})
	an := s.repairer
	an.pricer.Blink = nil
	s.price = s.price.Scaled(repairPenalty)
	for _, plan := range plans {
		if net.Skips != nil && !net.Mixed() {
			// A route that breaks a rule may hold customers who are better left out.
			plan = slices.DeleteFunc(slices.Clone(plan), func(r network.Route) bool { return !route.New(net.Fleet[0], r.Nodes).Feasible() })
		}
		t := s.wholeTask(plan, 0, 1, 1)
		an.anneal(t, nil)
		s.offer(t.best)
	}
	return s.best.plan
}

// initialRun starts the budget, and makes a short run at a low temperature. That gives an early plan, and measures how
// fast the steps are. It returns the plan to go on from.
func (s *searcher) initialRun(ctx context.Context, start network.Plan) network.Plan {
	s.budget = budget{limit: s.Iterations, began: time.Now()}
	s.budget.deadline, _ = ctx.Deadline()
	// The run uses only one thread, so once there is a feasible plan it ends at initialRunShare of the budget.
	const stepsPerCustomer, mostSteps, initialRunShare, seekShare = 10, 10_000, 0.02, 0.5
	steps := min(stepsPerCustomer*int64(len(s.net.Customers)), mostSteps, int64(s.budget.first()))
	t := s.wholeTask(start, steps, lowestTemp*s.typicalDetour, lowestTemp*s.typicalDetour)
	t.seekFeasible = true
	t.done = func() bool {
		return t.taken == t.steps || t.taken >= fewestSteps && t.best.feasible() && s.budget.spentWith(t.taken) > initialRunShare
	}
	price := s.price
	s.run(ctx, t)
	s.offer(t.best)
	// With barely enough vehicles there may be no feasible plan yet. Hotter runs then look for one, for up to seekShare
	// of the budget. Their penalties end far too high for the search, so they are not kept.
	for !s.hasFeasible() && s.hasWork(ctx) && s.budget.spent() < seekShare {
		t = s.wholeTask(t.last.plan, steps/2+1, highestTemp*s.typicalDetour, s.typicalDetour)
		t.seekFeasible, t.price = true, price
		s.run(ctx, t)
		s.offer(t.best)
	}
	s.price = price
	return t.last.plan
}

// wholeTask returns a task on all the customers. It starts from as many of a plan's routes as the fleet has vehicles
// for.
func (s *searcher) wholeTask(plan network.Plan, steps int64, startTemp, endTemp float64) *task {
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
	t := s.newTask(plan, net.Vehicles, steps, startTemp, endTemp)
	for c, served := range net.Served(plan.Nodes()...) {
		if !served {
			t.missing = append(t.missing, c)
		}
	}
	return t
}

func (s *searcher) newTask(plan network.Plan, vehicles int, steps int64, startTemp, endTemp float64) *task {
	return &task{
		plan: plan, vehicles: vehicles, fleet: s.wholeFleet(), seed: s.random.Uint64(), steps: steps,
		startTemp: startTemp, endTemp: endTemp, typicalDetour: s.typicalDetour, price: s.price, base: s.base,
	}
}

// offer keeps a plan if it is the best so far, and passes it to Found. A plan from a task that was cut short may not
// have been audited, so Found must check it.
func (s *searcher) offer(candidate solution) {
	if !candidate.feasible() && !s.hasFeasible() && s.repairer.estimated && !s.net.UseAll {
		if feasiblePlan, ok := s.makeFeasible(candidate.plan); ok {
			candidate = feasiblePlan
		}
	}
	if s.best.plan == nil || candidate.beats(&s.best, s.base) {
		s.best = candidate
		s.Found(candidate.plan)
	}
}

func (s *searcher) hasFeasible() bool { return s.best.plan != nil && s.best.feasible() }

func (s *searcher) hasWork(ctx context.Context) bool {
	return ctx.Err() == nil && s.budget.left(s.Width) > 0
}
