package subsets

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"slices"

	"priori/solver/internal/incumbent"
)

// partition is a branch and bound for the set-partitioning problem of splitting the customers among identical
// vehicles. It works in reduced costs, none of which is negative. A plan costs base plus the reduced costs of its
// sets, where an idle vehicle has the empty set.
type partition struct {
	*table
	limits *limits
	base   float64
	// bounds and reduced have each set's lower bound as a route, and its reduced cost. They are indexed like sets.
	bounds, reduced []float64
	// byFirst lists, under its first customer, each set that could be in a better plan, by rising reduced cost.
	byFirst [][]set
	// gap is the total reduced cost that a better plan must stay below.
	gap    float64
	routes map[set]bestRoute
	// The memos of [partition.least]: with the routes' lower bounds, and with their exact costs.
	boundMemo, exactMemo map[state]outcome
}

// bestRoute is a set's best order and its exact reduced cost.
type bestRoute struct {
	reduced float64
	nodes   []int
}

// state is the customers still to serve, and the vehicles left for them.
type state struct {
	open     set
	vehicles int32
}

// outcome is a memo for one state. If choice is a set, value is the state's least reduced cost, and choice is the
// first route of a solution that reaches it. If choice is empty, value is only a lower bound.
type outcome struct {
	value  float64
	choice set
}

func newPartition(t *table, known float64, l *limits) *partition {
	p := &partition{table: t, limits: l, routes: map[set]bestRoute{}, boundMemo: map[state]outcome{}, exactMemo: map[state]outcome{}}
	p.bounds, p.reduced = make([]float64, len(t.sets)), make([]float64, len(t.sets))
	everyone := set(len(t.index) - 1)
	for i, s := range t.sets {
		p.bounds[i] = t.bound(s)
		if s == 0 && t.net.UseAll || t.net.Vehicles == 1 && s != everyone {
			p.bounds[i] = math.Inf(1)
		}
	}
	duals := t.findPrices(p.bounds, known, l)
	// Shift the vehicle's dual by the least reduced cost, so that the least becomes zero and none is negative.
	vehicle := len(duals) - 1
	if _, least := t.cheapest(p.bounds, duals); !math.IsInf(least, 1) {
		duals[vehicle] += least
	}
	sums := duals.sums()
	p.base = sums.of(everyone) + float64(t.net.Vehicles-1)*duals[vehicle]
	for i, s := range t.sets {
		p.reduced[i] = p.bounds[i] - sums.of(s)
	}
	return p
}

// search gives the incumbent the best plan and the bound that proves it, unless the limits end it first.
func (p *partition) search(best *incumbent.Incumbent) {
	best.Raise(min(p.base, p.unit) * (1 - 1e-9))
	cutoff := best.Cutoff()
	p.gap = min(cutoff, p.unit) - p.base
	p.byFirst = make([][]set, len(p.net.Customers))
	for i, s := range p.sets[1:] {
		if p.reduced[i+1] < p.gap {
			p.byFirst[s.first()] = append(p.byFirst[s.first()], s)
		}
	}
	for _, sets := range p.byFirst {
		slices.SortFunc(sets, func(a, b set) int { return cmp.Compare(p.reduced[p.index[a]], p.reduced[p.index[b]]) })
	}
	start := state{set(len(p.index) - 1), int32(p.net.Vehicles)}
	value := p.least(start, p.gap, true)
	if p.limits.err != nil {
		return
	}
	if value >= p.gap {
		best.Raise(cutoff)
		return
	}
	var plan [][]int
	cost := 0.0
	for at := start; at.open != 0; at.vehicles-- {
		s := p.exactMemo[at].choice
		plan, at.open = append(plan, p.routes[s].nodes), at.open&^s
		cost += p.net.Cost(p.routes[s].nodes)
	}
	// If the plan's risk is too near its limit to decide, the incumbent refuses the plan. The bound is still
	// valid.
	best.Offer(p.net.PlanOf(plan...))
	best.Raise(cost)
}

// least returns the least total reduced cost of serving a state, with the routes' exact costs or else with their
// lower bounds. It prunes at budget: a result of budget or more means only that the true value is at least budget.
func (p *partition) least(at state, budget float64, exact bool) float64 {
	switch {
	case at.open == 0 && at.vehicles == 0:
		return 0
	case at.open == 0:
		return float64(at.vehicles) * p.reduced[0]
	case at.vehicles == 0 || p.net.UseAll && bits.OnesCount32(uint32(at.open)) < int(at.vehicles) || p.limits.over():
		return math.Inf(1)
	}
	memo := p.boundMemo
	if exact {
		memo = p.exactMemo
	}
	known, ok := memo[at]
	if ok && (known.choice != 0 || known.value >= budget) {
		return known.value
	}
	best := outcome{value: budget}
	for s := range p.candidates(at, &best.value) {
		reduced, rest := p.reduced[p.index[s]], state{at.open &^ s, at.vehicles - 1}
		left := best.value - reduced
		value := p.least(rest, left, false)
		if exact && value < left {
			reduced = p.order(s).reduced
			left = best.value - reduced
			if value < left {
				value = p.least(rest, left, true)
			}
		}
		if value < left {
			best = outcome{reduced + value, s}
		}
	}
	memo[at] = best
	if !ok {
		p.limits.memory -= 100
	}
	return best.value
}

// candidates yields the subsets of the open customers that hold the first of them and have a reduced cost below
// the budget. The caller may lower the budget between two of them.
func (p *partition) candidates(at state, budget *float64) iter.Seq[set] {
	return func(yield func(set) bool) {
		first, others := at.open&-at.open, at.open&(at.open-1)
		listed := p.byFirst[first.first()]
		if at.vehicles > 1 && len(listed) < 1<<bits.OnesCount32(uint32(others)) {
			for _, s := range listed {
				if s&^at.open == 0 && (p.reduced[p.index[s]] >= *budget || !yield(s)) {
					return
				}
			}
			return
		}
		for part := others; ; part = (part - 1) & others {
			i := p.index[first|part]
			if i >= 0 && p.reduced[i] < *budget && !yield(first|part) || part == 0 || at.vehicles == 1 {
				return
			}
		}
	}
}

// order returns a set's best route. It is computed once.
func (p *partition) order(s set) bestRoute {
	route, known := p.routes[s]
	if !known {
		price := p.bounds[p.index[s]] - p.reduced[p.index[s]]
		cost, nodes := p.bestOrder(s, price+p.gap, p.limits)
		route = bestRoute{cost - price, nodes}
		p.routes[s] = route
		p.limits.memory -= 300
	}
	return route
}
