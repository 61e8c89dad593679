package search

import (
	"math"
	"time"

	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// task is one run of annealing on a plan or a part of one. Its outcome depends
// on its fields alone, whichever thread runs it.
type task struct {
	plan    network.Plan
	missing []int // customers to insert first
	focus   []int // if not empty, the only customers that moves start from
	forced  bool  // the missing customers are inserted even where it costs more than leaving them out
	// part means that the plan is a subproblem of a larger one. ownNetwork means that it is annealed in a network of
	// its own, which has only its customers.
	part, ownNetwork bool
	seekFeasible     bool // penalties rise at every step until it has a feasible plan
	vehicles         int
	fleet            []int // the vehicles of each type
	seed             uint64
	steps            int64
	done             func() bool // if set, it is asked before each step, and ends the task in place of steps
	startTemp        float64     // the first temperature, as a cost
	endTemp          float64     // the last
	typicalDetour    float64

	// price has the penalties per unit of violation. The task starts from them, and leaves its last values there. base
	// is the instance's own scale for them.
	price, base rules.Penalties

	// The outcome.
	best, last solution
	taken      int64
	ended      chan time.Duration // gives how long it took

	// audited is the best plan by the model's own risks. unaudited means that best has changed since that audit.
	audited   solution
	unaudited bool
}

func (t *task) hasWork() bool {
	if t.done != nil {
		return !t.done()
	}
	return t.taken < t.steps
}

const (
	// After the share snapshotFrom of its steps, a subproblem saves its plan every snapshotEvery steps, if that is
	// feasible.
	snapshotFrom, snapshotEvery = 0.85, 16
	// Each step tries twoOptMoves 2-opt moves, at twoOptTempShare of the ruin's temperature.
	twoOptMoves, twoOptTempShare = 2, 0.25
)

// perform runs a task, in the annealer's network or in a network of the task's own.
func (an *annealer) perform(t *task, pause func() bool) {
	if !t.ownNetwork {
		an.anneal(t, pause)
		return
	}
	part := an.net.Part(t.plan)
	t.plan = part.Plan
	newAnnealer(part.Network, an.check).anneal(t, pause)
	t.best.plan, t.last.plan = part.Whole(t.best.plan), part.Whole(t.last.plan)
}

// anneal runs a task until its steps are taken or pause reports false.
func (an *annealer) anneal(t *task, pause func() bool) {
	an.pause = pause
	an.setSkipMarkup(t.startTemp / t.typicalDetour)
	an.load(t)
	an.seeds = t.focus
	if len(t.focus) == 0 {
		an.seeds = an.members
	}
	an.auditRoutes()
	an.snapshot(&t.best)
	t.audited = t.best.clone()
	temperature, cooling := t.startTemp, math.Pow(t.endTemp/t.startTemp, 1/float64(max(t.steps, 1)))
	penalties := newPenaltyManager(t)
	if t.part {
		penalties.least[rules.Load] = partLoadPenalty * an.cost / (float64(an.used) * an.net.Knapsack.Capacity)
		an.pricer.Price[rules.Load] = max(an.pricer.Price[rules.Load], penalties.least[rules.Load])
	}
	for t.hasWork() && pause() {
		an.step(t, temperature)
		temperature *= cooling
		t.taken++
		// A part hands on its last feasible plan, if it has one near its end.
		if t.part && t.taken%snapshotEvery == 0 && float64(t.taken) > snapshotFrom*float64(t.steps) && an.feasible() {
			an.snapshot(&t.last)
		}
		penalties.seekFeasible = t.seekFeasible && !t.best.feasible()
		penalties.register(&an.broken, &an.pricer.Price)
		if t.taken%an.auditPeriod == 0 {
			an.audit(t)
		}
	}
	an.auditBest(t)
	if t.last.plan == nil || an.feasible() {
		an.snapshot(&t.last)
	}
	t.price = an.pricer.Price
}

// step is one iteration: a ruin and recreate, then a few cheaper moves.
func (an *annealer) step(t *task, temperature float64) {
	// Simulated annealing accepts a move that adds Δ with probability e^(−Δ/temperature). That is the same as accepting
	// it if Δ is at most this random allowance. Drawing it first lets a move stop as soon as it adds more.
	allowance := temperature * an.random.ExpFloat64()
	if an.skipPrices != nil {
		an.setSkipMarkup(temperature / t.typicalDetour)
		if an.dropRoute(an.randomCustomer(), allowance) {
			an.decide(t, true, allowance)
		}
	}
	an.ruin(an.randomCustomer())
	if an.net.Mixed() {
		an.decide(t, an.recreateFleet(allowance), allowance)
	} else {
		an.decide(t, an.recreate(allowance), allowance)
	}
	for range twoOptMoves {
		allowance = temperature * an.random.ExpFloat64() * twoOptTempShare
		if an.twoOpt(an.randomCustomer(), allowance) {
			an.decide(t, true, allowance)
		}
	}
	if an.net.Mixed() && an.exchangeVehicles(an.randomCustomer(), allowance) {
		an.decide(t, true, allowance)
	}
	if an.net.Visits() > len(an.net.Customers)+1 && an.relocateAlternative(an.randomCustomer(), allowance) {
		an.decide(t, true, allowance)
	}
}

// randomCustomer returns a random customer for a move to start from.
func (an *annealer) randomCustomer() int { return an.seeds[an.random.IntN(len(an.seeds))] }

// decide keeps a move if it was completed and its true change is within the allowance, and otherwise undoes it.
func (an *annealer) decide(t *task, complete bool, allowance float64) {
	if !complete || an.change > allowance {
		an.undo()
	} else {
		an.commit()
		an.record(t)
	}
	if an.check != nil {
		an.checkRoutes()
	}
}

// record keeps the plan if it is the task's best.
func (an *annealer) record(t *task) {
	if an.improves(t) {
		an.snapshot(&t.best)
		t.unaudited = true
	}
}

// improves reports whether the current plan is better than the task's best.
func (an *annealer) improves(t *task) bool {
	if t.best.feasible() {
		return an.feasible() && an.cost < t.best.cost*(1-1e-9)
	}
	now := solution{cost: an.skippedCost()}
	for _, slot := range an.slots {
		now.add(slot.Cost, slot.Rules.Violation)
	}
	return now.beats(&t.best, t.base)
}
