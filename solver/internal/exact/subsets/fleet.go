package subsets

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
)

// maxFleetCustomers limits the dynamic programme, which looks at every set and each of its subsets: 3ⁿ pairs.
const maxFleetCustomers = 17

// value is the objective of a plan or of a part of one. Values are compared by the orders lost, and then by cost.
type value network.Skip

var impossible = value{math.Inf(1), math.Inf(1)}

func (v value) plus(other value) value { return value{v.Lost + other.Lost, v.Cost + other.Cost} }

func (v value) below(other value) bool {
	if math.Abs(v.Lost-other.Lost) > incumbent.SameLoss {
		return v.Lost < other.Lost
	}
	return v.Cost < other.Cost
}

// fleetSearch partitions the customers among routes where there are several vehicle types, fixed costs, or
// customers who may be left out. A state is the customers still open and the vehicles still unused. Dynamic
// programming on the tables' bounds gives a lower bound for each state. A depth-first branch and bound then finds
// the best order of only those sets that the bounds do not rule out.
type fleetSearch struct {
	net    *network.Network
	limits *limits
	tables []*table // by type
	// costs has a lower bound on the cost of a route, by vehicle type and then by set. It becomes exact once the
	// best order is in routes.
	costs  [][]float64
	routes []map[set][]int
	states map[string]*fleetState

	// path has the routes of the current branch. best is the value to beat, and bestIsNew means that this search
	// found a plan with it.
	path      network.Plan
	best      value
	bestPlan  network.Plan
	bestIsNew bool
}

// fleetState is the vehicles that are still unused, with the memos of the search for each set of open customers.
type fleetState struct {
	left    []uint8       // by vehicle type, and last the drivers; a count that cannot run out is never lowered
	after   []*fleetState // by vehicle type: the state after using one such vehicle
	bounds  []value       // by set of open customers; NaN until computed
	reached map[set]value // by set of open customers: the least value at which the search has reached it
}

// fleetEffort estimates the time and memory of the dynamic programme.
func fleetEffort(net *network.Network) (seconds, bytes float64) {
	n := len(net.Customers)
	if n > maxFleetCustomers {
		return math.Inf(1), math.Inf(1)
	}
	// states[k] counts the ways to have used k of the vehicles whose number is limited.
	states := []float64{1}
	for _, t := range net.Fleet {
		if t.Count < n || net.Vehicles < n {
			next := make([]float64, min(net.Vehicles, len(states)-1+t.Count)+1)
			for used, ways := range states {
				for more := 0; more <= t.Count && used+more < len(next); more++ {
					next[used+more] += ways
				}
			}
			states = next
		}
	}
	// Each route serves at least the first open customer, so a state with more vehicles used meets smaller sets.
	const stepsPerPair = 3
	for used, ways := range states {
		seconds += ways * stepsPerPair * float64(len(net.Fleet)) * math.Pow(3, float64(n-used)) / stepsPerSecond
		bytes += ways * 16 * math.Exp2(float64(n))
	}
	return seconds, bytes
}

func solveFleet(net *network.Network, best *incumbent.Incumbent, l *limits) {
	f := &fleetSearch{net: net, limits: l, states: map[string]*fleetState{}, best: impossible}
	var left []uint8
	for k, t := range net.Fleet {
		f.addType(k)
		if l.err != nil {
			return
		}
		left = append(left, uint8(t.Count))
	}
	known := best.State()
	if known.Plan != nil {
		f.best = value{known.Lost, known.Cost * (1 - 1e-9)}
	}
	everyone, wholeFleet := set(1)<<len(net.Customers)-1, f.stateOf(append(left, uint8(net.Vehicles)))
	if root := f.bound(everyone, wholeFleet); l.err == nil && !net.Problem.Instance.Partial {
		best.Raise(root.Cost * (1 - 1e-9))
	}
	f.search(everyone, wholeFleet, value{})
	if l.err != nil {
		return
	}
	// If the plan's risk is too near its limit to decide, the incumbent refuses the plan. The bounds are still
	// valid.
	if f.bestIsNew {
		best.Offer(f.bestPlan)
	}
	if now := best.State(); now.Plan == nil || now.Lost <= f.best.Lost+incumbent.SameLoss {
		best.RaiseLost(now.Lost)
		best.Raise(f.best.Cost)
	}
}

// addType builds the table of a vehicle type, and bounds the cost of its route over each set.
func (f *fleetSearch) addType(k int) {
	t := newTable(f.net.Alone(k), f.limits)
	if f.limits.err != nil {
		return
	}
	costs := slices.Repeat([]float64{math.Inf(1)}, len(t.index))
	for _, s := range t.sets[1:] {
		costs[s] = f.orderFreeCost(k, s) + t.bound(s)
	}
	f.tables, f.costs, f.routes = append(f.tables, t), append(f.costs, costs), append(f.routes, map[set][]int{})
}

// orderFreeCost is the part of a route's cost that does not depend on the order of its stops.
func (f *fleetSearch) orderFreeCost(k int, s set) float64 {
	t := f.net.Fleet[k]
	cost := t.Costs.Fixed
	for ; s != 0; s &= s - 1 {
		cost += t.Costs.OfCustomer(s.first())
	}
	return cost
}

func (f *fleetSearch) stateOf(left []uint8) *fleetState {
	if f.states[string(left)] == nil {
		f.states[string(left)] = &fleetState{
			left: left, after: make([]*fleetState, len(f.tables)), reached: map[set]value{},
			bounds: slices.Repeat([]value{{Cost: math.NaN()}}, 1<<len(f.net.Customers)),
		}
	}
	return f.states[string(left)]
}

// without returns the state after one vehicle of type k is used, or nil if there is none left or no driver for it.
func (f *fleetSearch) without(s *fleetState, k int) *fleetState {
	drivers := len(s.left) - 1
	if s.after[k] == nil && s.left[k] > 0 && s.left[drivers] > 0 {
		left := slices.Clone(s.left)
		for _, i := range [...]int{k, drivers} {
			if int(left[i]) < len(f.net.Customers) || f.net.UseAll {
				left[i]--
			}
		}
		s.after[k] = f.stateOf(left)
	}
	return s.after[k]
}

// step is one branch on the first open customer: a route that serves it or, if the type is [network.AnyType],
// leaving it out.
type step struct {
	vehicleType int
	customers   set
	after       *fleetState
	value       value
}

// steps yields every branch on the first open customer.
func (f *fleetSearch) steps(open set, s *fleetState) iter.Seq[step] {
	return func(yield func(step) bool) {
		first, others := open&-open, open&(open-1)
		if skips := f.net.Skips; skips != nil && !math.IsInf(skips[first.first()].Cost, 1) {
			if !yield(step{network.AnyType, first, s, value(skips[first.first()])}) {
				return
			}
		}
		for k, costs := range f.costs {
			after := f.without(s, k)
			for part, more := others, after != nil; more; part, more = (part-1)&others, part != 0 {
				if cost := costs[first|part]; cost <= math.MaxFloat64 && !yield(step{k, first | part, after, value{Cost: cost}}) {
					return
				}
			}
		}
	}
}

// bound returns a lower bound on the value of serving the open customers with the vehicles that are left.
func (f *fleetSearch) bound(open set, s *fleetState) value {
	if known := s.bounds[open]; !math.IsNaN(known.Cost) {
		return known
	}
	least := impossible
	switch {
	case open == 0 && f.net.UseAll && s.left[len(s.left)-1] > 0, f.limits.over():
	case open == 0:
		least = value{}
	default:
		for next := range f.steps(open, s) {
			if total := next.value.plus(f.bound(open&^next.customers, next.after)); total.below(least) {
				least = total
			}
		}
	}
	s.bounds[open] = least
	return least
}

// search is the depth-first branch and bound. spent is the value of the routes chosen so far.
func (f *fleetSearch) search(open set, s *fleetState, spent value) {
	if earlier, known := s.reached[open]; known && !spent.below(earlier) || !spent.plus(f.bound(open, s)).below(f.best) || f.limits.over() {
		return
	}
	s.reached[open] = spent
	if open == 0 {
		f.best, f.bestPlan, f.bestIsNew = spent, slices.Clone(f.path), true
		return
	}
	total := func(next step) value { return spent.plus(next.value).plus(f.bound(open&^next.customers, next.after)) }
	var promising []step
	for next := range f.steps(open, s) {
		if total(next).below(f.best) {
			promising = append(promising, next)
		}
	}
	slices.SortFunc(promising, func(a, b step) int {
		x, y := total(a), total(b)
		return cmp.Or(cmp.Compare(x.Lost, y.Lost), cmp.Compare(x.Cost, y.Cost))
	})
	depth := len(f.path)
	for _, next := range promising {
		if next.vehicleType != network.AnyType {
			nodes := f.order(&next, total(next))
			if nodes == nil {
				continue
			}
			f.path = append(f.path, network.Route{Type: next.vehicleType, Nodes: nodes})
		}
		f.search(open&^next.customers, next.after, spent.plus(next.value))
		f.path = f.path[:depth]
	}
}

// order finds the best order of a step's customers, and replaces the step's bound by the exact cost. total is the
// bound on the whole plan with this step. It returns nil if no order can lead to a better plan.
func (f *fleetSearch) order(next *step, total value) []int {
	k, s := next.vehicleType, next.customers
	cutoff := math.Inf(1)
	switch {
	case !total.below(f.best):
		return nil
	case total.Lost >= f.best.Lost-incumbent.SameLoss:
		cutoff = next.value.Cost + f.best.Cost - total.Cost
	}
	if f.routes[k][s] == nil && f.costs[k][s] < cutoff {
		fixed := f.orderFreeCost(k, s)
		cost, nodes := f.tables[k].bestOrder(s, cutoff-fixed, f.limits)
		f.costs[k][s], f.routes[k][s] = min(fixed+cost, cutoff), nodes
	}
	next.value.Cost = f.costs[k][s]
	return f.routes[k][s]
}
