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
	forced  bool  // the missing are inserted even where it costs more than leaving them out
	// part means that the plan is one of several that make a whole, and apart that it is annealed in a network of its own.
	part, apart bool
	urgent      bool // penalties rise at every step until it has a feasible plan
	vehicles    int
	fleet       []int // the vehicles of each type
	seed        uint64
	steps       int64
	done        func() bool // if set, it is asked before each step, and ends the task in place of steps
	hot         float64     // the first temperature
	cold        float64     // the last
	unit        float64     // a typical detour

	// price and base are the penalties per unit of violation: where the task starts
	// and leaves them, and the instance's own scale for them.
	price, base rules.Penalties

	// The outcome.
	best, last solution
	taken      int64
	ended      chan time.Duration // gives how long it took

	// audited is the best plan by the model's own risks, and unaudited means that best has moved on from it.
	audited   solution
	unaudited bool
}

func (t *task) going() bool {
	if t.done != nil {
		return !t.done()
	}
	return t.taken < t.steps
}

const (
	// From the share nearEnd of its steps on, a part notes a feasible plan every so many.
	nearEnd, noteEvery = 0.85, 16
	// quickMoves is the number of 2-opt moves tried per ruin, and quickHeat their share of its temperature.
	quickMoves, quickHeat = 2, 0.25
)

// perform runs a task, in the annealer's network or apart from it.
func (an *annealer) perform(t *task, pause func() bool) {
	if !t.apart {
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
	an.setHeat(t.hot / t.unit)
	an.load(t)
	an.centres = t.focus
	if len(t.focus) == 0 {
		an.centres = an.members
	}
	an.auditRoutes()
	an.snapshot(&t.best)
	t.audited = t.best.clone()
	temperature, cooling := t.hot, math.Pow(t.cold/t.hot, 1/float64(max(t.steps, 1)))
	penalties := newPenaltyManager(t)
	if t.part {
		penalties.least[rules.Load] = partLoadPenalty * an.cost / (float64(an.used) * an.net.Knapsack.Capacity)
		an.pricer.Price[rules.Load] = max(an.pricer.Price[rules.Load], penalties.least[rules.Load])
	}
	for t.going() && pause() {
		an.step(t, temperature)
		temperature *= cooling
		t.taken++
		// A part hands on its last feasible plan, if it has one near its end.
		if t.part && t.taken%noteEvery == 0 && float64(t.taken) > nearEnd*float64(t.steps) && an.feasible() {
			an.snapshot(&t.last)
		}
		penalties.urgent = t.urgent && !t.best.feasible()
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
	// Drawing the threshold first lets a move stop as soon as it is over it.
	allowance := temperature * an.random.ExpFloat64()
	if an.skipPrices != nil {
		an.setHeat(temperature / t.unit)
		if an.dropRoute(an.anyMember(), allowance) {
			an.decide(t, true, allowance)
		}
	}
	an.ruin(an.anyMember())
	if an.net.Mixed() {
		an.decide(t, an.recreateFleet(allowance), allowance)
	} else {
		an.decide(t, an.recreate(allowance), allowance)
	}
	for range quickMoves {
		allowance = temperature * an.random.ExpFloat64() * quickHeat
		if an.twoOpt(an.anyMember(), allowance) {
			an.decide(t, true, allowance)
		}
	}
	if an.net.Mixed() && an.exchangeVehicles(an.anyMember(), allowance) {
		an.decide(t, true, allowance)
	}
	if an.net.Visits() > len(an.net.Customers)+1 && an.relocateAlternative(an.anyMember(), allowance) {
		an.decide(t, true, allowance)
	}
}

func (an *annealer) anyMember() int { return an.centres[an.random.IntN(len(an.centres))] }

// decide keeps or undoes a move.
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
