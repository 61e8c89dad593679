package search

import (
	"math"

	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
)

// task is one run of annealing on a plan or a part of one. Its outcome depends
// on its fields alone, whichever thread runs it.
type task struct {
	plan     network.Plan
	missing  []int // customers to insert first
	focus    []int // if not empty, the only customers that moves start from
	vehicles int
	seed     uint64
	steps    int64
	hot      float64 // the first temperature
	cold     float64 // the last

	// price and base are the penalties per unit of excess: where the task starts
	// and leaves them, and the instance's own scale for them.
	price, base route.Excess

	// The outcome.
	best, last solution
	taken      int64
}

const (
	// window is the number of steps between two looks at the penalties.
	window = 256
	// feasibleShare is the share of steps that should end with a rule kept.
	feasibleShare = 0.3
	// priceStep is the factor by which a penalty moves.
	priceStep = 1.05
	// quickMoves is the number of reconnections tried per ruin, and quickHeat their share of its temperature.
	quickMoves, quickHeat = 2, 0.25
)

// anneal runs a task until its steps are taken or pause reports false.
func (w *walker) anneal(t *task, pause func() bool) {
	w.load(t)
	if w.centres = t.focus; len(t.focus) == 0 {
		w.centres = w.members
	}
	w.snapshot(&t.best)
	temperature, cooling := t.hot, math.Pow(t.cold/t.hot, 1/float64(max(t.steps, 1)))
	var kept [kinds]int64
	for t.taken < t.steps && (t.taken%16 != 0 || pause()) {
		w.step(t, temperature)
		temperature *= cooling
		for kind, routes := range w.broken {
			if routes == 0 {
				kept[kind]++
			}
		}
		if t.taken++; t.taken%window == 0 {
			w.adaptPrices(t.base, kept)
			kept = [kinds]int64{}
		}
	}
	w.snapshot(&t.last)
	t.price = w.pricer.Price
}

// step is one iteration: a ruin and recreate, then a few cheaper moves.
func (w *walker) step(t *task, temperature float64) {
	// Drawing the threshold first lets a move stop as soon as it is over it.
	allowance := temperature * w.random.ExpFloat64()
	w.ruin(w.anyMember())
	w.decide(t, w.recreate(allowance), allowance)
	for range quickMoves {
		allowance = temperature * w.random.ExpFloat64() * quickHeat
		if w.reconnect(w.anyMember(), allowance) {
			w.decide(t, true, allowance)
		}
	}
	if len(w.net.Nodes) > len(w.net.Customers)+1 && w.relocate(w.anyMember(), allowance) {
		w.decide(t, true, allowance)
	}
}

func (w *walker) anyMember() int { return w.centres[w.random.IntN(len(w.centres))] }

// decide keeps or undoes a move, and records the plan if it is the task's best.
func (w *walker) decide(t *task, complete bool, allowance float64) {
	if !complete || w.change > allowance {
		w.undo()
	} else if w.commit(); w.improves(t) {
		w.snapshot(&t.best)
	}
	if w.check != nil {
		w.checkRoutes()
	}
}

func (w *walker) improves(t *task) bool {
	if t.best.feasible() {
		return w.feasible() && w.cost < t.best.cost*(1-1e-9)
	}
	now := solution{}
	for _, slot := range w.slots {
		now.add(slot.Cost, slot.Excess)
	}
	return now.beats(&t.best, t.base)
}

// adaptPrices makes each rule dearer to break if it was kept too seldom, and cheaper if not.
func (w *walker) adaptPrices(base route.Excess, kept [kinds]int64) {
	for kind, price := range byKind(&w.pricer.Price) {
		scale := *byKind(&base)[kind]
		switch {
		case kept[kind] == 0:
			*price = min(*price*priceStep*priceStep, 1e6*scale)
		case float64(kept[kind]) < feasibleShare*window:
			*price = min(*price*priceStep, 1e6*scale)
		default:
			*price = max(*price/priceStep, 1e-2*scale)
		}
	}
}
