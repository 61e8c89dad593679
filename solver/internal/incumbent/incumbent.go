// Package incumbent holds what the parts of one solve know together: the best plan
// and the best bound. Every plan is checked by the model before it counts.
package incumbent

import (
	"maps"
	"math"
	"sync"
	"time"

	"priori/model"
	"priori/solver/internal/network"
)

// noise is the relative difference below which two costs count as the same.
const noise = 1e-9

// State is a snapshot of an incumbent. Its contents do not change.
type State struct {
	// Plan is the best feasible plan and Cost its expected cost, or nil and +Inf.
	Plan network.Plan
	Cost float64
	// Evaluation is the model's evaluation of Plan.
	Evaluation model.Evaluation
	// Bound is at most the cost of any plan that loses no more orders. It is +Inf if there can be none.
	Bound float64
	// Lost is the expected number of orders that a partial Plan leaves out, and LeastLost a lower bound on that for any
	// plan.
	Lost, LeastLost float64

	// Nodes and Cuts count the work of the branch-and-cut.
	Nodes int64
	Cuts  map[string]int64
}

// MayServeMore reports whether a plan that loses fewer orders has not been ruled out.
func (s State) MayServeMore() bool { return s.Lost > s.LeastLost+SameLoss }

// SameLoss is the difference below which two numbers of lost orders count as the same.
const SameLoss = 1e-9

// Incumbent holds the best plan and the best bound so far. It is safe for concurrent use.
type Incumbent struct {
	net     *network.Network
	step    float64 // every plan's cost is a multiple of it, unless it is 0
	changed func(State)
	// counter is the incumbent whose statistics count this one's work: itself, unless [Incumbent.CountIn] says otherwise.
	counter *Incumbent

	mu        sync.Mutex
	state     State
	checkTime time.Duration
}

// New returns an incumbent with no plan. changed, if not nil, is called after each better plan or bound. It runs under
// the incumbent's lock, and must be quick.
func New(net *network.Network, changed func(State)) *Incumbent {
	in := &Incumbent{net: net, step: net.CostStep(), changed: changed, state: State{Cost: math.Inf(1), Cuts: map[string]int64{}}}
	in.counter = in
	return in
}

// CountIn counts the nodes and cuts in another incumbent. Call it before any work.
func (in *Incumbent) CountIn(other *Incumbent) { in.counter = other }

// State returns the incumbent as it is now.
func (in *Incumbent) State() State {
	in.mu.Lock()
	defer in.mu.Unlock()
	state := in.state
	state.Cuts = maps.Clone(state.Cuts)
	return state
}

// Offer keeps a plan if it is feasible and the best so far. It reports whether it is feasible.
func (in *Incumbent) Offer(plan network.Plan) bool {
	began := time.Now()
	evaluation := in.net.Evaluate(plan)
	feasible, cost, lost := len(evaluation.Violations) == 0, evaluation.Plan.ExpectedCost, in.net.Lost(plan)
	in.mu.Lock()
	defer in.mu.Unlock()
	in.checkTime = time.Since(began)
	cheaper := cost < in.state.Cost*(1-noise/10)
	if feasible && (in.state.Plan == nil || lost < in.state.Lost-SameLoss || lost <= in.state.Lost+SameLoss && cheaper) {
		if plan == nil {
			plan = network.Plan{}
		}
		in.state.Plan, in.state.Cost, in.state.Lost, in.state.Evaluation = plan, cost, lost, evaluation
		in.announce()
	}
	return feasible
}

// CheckTime returns how long the model took over the last plan that was offered.
func (in *Incumbent) CheckTime() time.Duration {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.checkTime
}

// Cutoff returns the lower bound from which a set of plans can be pruned, since it holds none better than the best
// known. It is +Inf while there is no plan.
func (in *Incumbent) Cutoff() float64 {
	in.mu.Lock()
	defer in.mu.Unlock()
	cost := in.state.Cost
	if math.IsInf(cost, 1) {
		return cost
	}
	return min(cost*(1-noise), cost-in.step+2*in.margin(cost))
}

// margin is what a bound may be off by through rounding, before it is rounded up to a step.
func (in *Incumbent) margin(bound float64) float64 { return 1e-4*in.step + noise*bound }

// Raise records that every plan better than the best known costs at least bound.
func (in *Incumbent) Raise(bound float64) {
	if in.step > 0 && !math.IsInf(bound, 0) {
		bound = max(bound, math.Ceil((bound-in.margin(bound))/in.step)*in.step)
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	if bound > in.state.Bound {
		in.state.Bound = bound
		in.announce()
	}
}

// RaiseLost records that every plan loses at least this many orders.
func (in *Incumbent) RaiseLost(lost float64) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if lost > in.state.LeastLost {
		in.state.LeastLost = lost
		in.announce()
	}
}

// announce closes a gap that is only rounding, and calls changed. The caller holds the lock.
func (in *Incumbent) announce() {
	if in.state.Bound >= in.state.Cost*(1-2*noise) {
		in.state.Bound = in.state.Cost
	}
	if in.changed != nil {
		in.changed(in.state)
	}
}

// CountNodes adds to the branch-and-cut nodes solved.
func (in *Incumbent) CountNodes(nodes int64) {
	in = in.counter
	in.mu.Lock()
	defer in.mu.Unlock()
	in.state.Nodes += nodes
}

// CountCuts adds to the cuts of a family.
func (in *Incumbent) CountCuts(family string, cuts int64) {
	in = in.counter
	in.mu.Lock()
	defer in.mu.Unlock()
	in.state.Cuts[family] += cuts
}
