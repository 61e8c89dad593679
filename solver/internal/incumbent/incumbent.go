// Package incumbent holds what the parts of one solve know together: the best plan
// and the best bound. Every plan is checked by the model before it counts.
package incumbent

import (
	"maps"
	"math"
	"sync"

	"priori/model"
	"priori/solver/internal/network"
)

// noise is the relative difference below which two costs count as the same.
const noise = 1e-9

// State is a moment's view of a board. Its contents do not change.
type State struct {
	// Plan is the best feasible plan and Cost its expected distance, or nil and +Inf.
	Plan network.Plan
	Cost float64
	// Evaluation is that of Plan.
	Evaluation model.Evaluation
	// Bound is at most the cost of any plan. It is +Inf if there can be none.
	Bound float64

	Nodes int64
	Cuts  map[string]int64
}

// Incumbent is safe for concurrent use.
type Incumbent struct {
	net     *network.Network
	step    float64
	changed func(State)

	mu    sync.Mutex
	state State
}

// New returns an empty board. changed, if not nil, hears of each better plan or
// bound. It runs under the board's lock, and must be quick.
func New(net *network.Network, changed func(State)) *Incumbent {
	return &Incumbent{net: net, step: net.CostStep(), changed: changed, state: State{Cost: math.Inf(1), Cuts: map[string]int64{}}}
}

// State returns the board as it is now.
func (b *Incumbent) State() State {
	b.mu.Lock()
	defer b.mu.Unlock()
	state := b.state
	state.Cuts = maps.Clone(state.Cuts)
	return state
}

// Offer keeps a plan if it is feasible and the best so far. It reports whether it is feasible.
func (b *Incumbent) Offer(plan network.Plan) bool {
	evaluation := b.net.Evaluate(plan)
	feasible := len(evaluation.Violations) == 0
	b.mu.Lock()
	defer b.mu.Unlock()
	if cost := evaluation.Plan.ExpectedDistance; feasible && cost < b.state.Cost*(1-noise/10) {
		if plan == nil {
			plan = network.Plan{}
		}
		b.state.Plan, b.state.Cost, b.state.Evaluation = plan, cost, evaluation
		b.announce()
	}
	return feasible
}

// Cutoff returns the bound at which a set of plans can hold none better than
// the best known. It is +Inf while there is no plan.
func (b *Incumbent) Cutoff() float64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	cost := b.state.Cost
	if math.IsInf(cost, 1) {
		return cost
	}
	return min(cost*(1-noise), cost-b.step+2*b.margin(cost))
}

// margin is what a bound may be off by through rounding, before it is rounded up to a step.
func (b *Incumbent) margin(bound float64) float64 { return 1e-4*b.step + noise*bound }

// Raise records that every plan better than the best known costs at least bound.
func (b *Incumbent) Raise(bound float64) {
	if b.step > 0 && !math.IsInf(bound, 0) {
		bound = max(bound, math.Ceil((bound-b.margin(bound))/b.step)*b.step)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if bound > b.state.Bound {
		b.state.Bound = bound
		b.announce()
	}
}

func (b *Incumbent) announce() {
	if b.state.Bound >= b.state.Cost*(1-2*noise) {
		b.state.Bound = b.state.Cost
	}
	if b.changed != nil {
		b.changed(b.state)
	}
}

// CountNodes adds to the branch-and-cut nodes solved.
func (b *Incumbent) CountNodes(nodes int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.state.Nodes += nodes
}

// CountCuts adds to the cuts of a family.
func (b *Incumbent) CountCuts(family string, cuts int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.state.Cuts[family] += cuts
}
