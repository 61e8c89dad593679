package subsets

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
)

// maxFleetCustomers keeps the pairs of a set and a part of it within reason.
const maxFleetCustomers = 17

// value is what plans are compared by: the orders that they lose, and then their cost.
type value network.Skip

var impossible = value{math.Inf(1), math.Inf(1)}

func (v value) plus(other value) value { return value{v.Lost + other.Lost, v.Cost + other.Cost} }

func (v value) below(other value) bool {
	if math.Abs(v.Lost-other.Lost) > incumbent.SameLoss {
		return v.Lost < other.Lost
	}
	return v.Cost < other.Cost
}

// fleetSearch is the partition for several vehicle types, fixed costs, and customers
// who may be left out. Dynamic programming on the tables' bounds gives a bound for each
// state, and a depth-first search finds the best order of only the sets that those leave in.
type fleetSearch struct {
	net    *network.Network
	limits *limits
	tables []*table // by type
	// costs bounds each type's route over each set, and is exact once the route is known.
	costs  [][]float64
	routes []map[set][]int
	stocks map[string]*stock

	path      network.Plan
	best      value
	bestPlan  network.Plan
	bestIsNew bool
}

// stock is the vehicles that are left, and what is known of each set of open customers with them.
type stock struct {
	left    []uint8 // by type, and last the drivers; unlimited ones stay as they are
	after   []*stock
	bounds  []value // NaN until needed
	reached map[set]value
}

// fleetEffort estimates the dynamic programme.
func fleetEffort(net *network.Network) (seconds, bytes float64) {
	n := len(net.Customers)
	if n > maxFleetCustomers {
		return math.Inf(1), math.Inf(1)
	}
	// stocks[k] counts the ways to have used k of the limited vehicles.
	stocks := []float64{1}
	for _, t := range net.Fleet {
		if t.Count < n || net.Vehicles < n {
			next := make([]float64, min(net.Vehicles, len(stocks)-1+t.Count)+1)
			for used, ways := range stocks {
				for more := 0; more <= t.Count && used+more < len(next); more++ {
					next[used+more] += ways
				}
			}
			stocks = next
		}
	}
	// Each route takes at least the first customer, so later stocks meet smaller sets.
	const stepsPerPair = 3
	for used, ways := range stocks {
		seconds += ways * stepsPerPair * float64(len(net.Fleet)) * math.Pow(3, float64(n-used)) / stepsPerSecond
		bytes += ways * 16 * math.Exp2(float64(n))
	}
	return seconds, bytes
}

func solveFleet(net *network.Network, best *incumbent.Incumbent, l *limits) {
	f := &fleetSearch{net: net, limits: l, stocks: map[string]*stock{}, best: impossible}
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
	everyone, wholeFleet := set(1)<<len(net.Customers)-1, f.stockOf(append(left, uint8(net.Vehicles)))
	if root := f.bound(everyone, wholeFleet); l.err == nil && !net.Problem.Instance.Partial {
		best.Raise(root.Cost * (1 - 1e-9))
	}
	f.search(everyone, wholeFleet, value{})
	if l.err != nil {
		return
	}
	// If the plan rests on a doubtful risk the incumbent refuses it, and only the bounds stand.
	if f.bestIsNew {
		best.Offer(f.bestPlan)
	}
	if now := best.State(); now.Plan == nil || now.Lost <= f.best.Lost+incumbent.SameLoss {
		best.RaiseLost(now.Lost)
		best.Raise(f.best.Cost)
	}
}

func (f *fleetSearch) addType(k int) {
	t := newTable(f.net.Alone(k), f.limits)
	if f.limits.err != nil {
		return
	}
	costs := slices.Repeat([]float64{math.Inf(1)}, len(t.index))
	for _, s := range t.sets[1:] {
		costs[s] = f.standing(k, s) + t.bound(s)
	}
	f.tables, f.costs, f.routes = append(f.tables, t), append(f.costs, costs), append(f.routes, map[set][]int{})
}

// standing is what a type's route over a set costs in any order.
func (f *fleetSearch) standing(k int, s set) float64 {
	t := f.net.Fleet[k]
	cost := t.Costs.Fixed
	for ; s != 0; s &= s - 1 {
		cost += t.Costs.OfCustomer(s.first())
	}
	return cost
}

func (f *fleetSearch) stockOf(left []uint8) *stock {
	if f.stocks[string(left)] == nil {
		f.stocks[string(left)] = &stock{
			left: left, after: make([]*stock, len(f.tables)), reached: map[set]value{},
			bounds: slices.Repeat([]value{{Cost: math.NaN()}}, 1<<len(f.net.Customers)),
		}
	}
	return f.stocks[string(left)]
}

// without returns the stock after a route of a type, or nil if it has no such vehicle.
func (f *fleetSearch) without(s *stock, k int) *stock {
	drivers := len(s.left) - 1
	if s.after[k] == nil && s.left[k] > 0 && s.left[drivers] > 0 {
		left := slices.Clone(s.left)
		for _, i := range [...]int{k, drivers} {
			if int(left[i]) < len(f.net.Customers) || f.net.UseAll {
				left[i]--
			}
		}
		s.after[k] = f.stockOf(left)
	}
	return s.after[k]
}

// step is a way to deal with the first open customer: a route of some type, or with none, a skip.
type step struct {
	vehicleType int
	customers   set
	after       *stock
	value       value
}

// steps yields the ways to deal with the first open customer.
func (f *fleetSearch) steps(open set, s *stock) iter.Seq[step] {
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

// bound returns a value that no way to serve the open customers with a stock is below.
func (f *fleetSearch) bound(open set, s *stock) value {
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

// search goes on from a state that has been reached at some value.
func (f *fleetSearch) search(open set, s *stock, spent value) {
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

// order makes a step's value exact and returns its route, unless that cannot lead from this total to a better plan.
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
		fixed := f.standing(k, s)
		cost, nodes := f.tables[k].bestOrder(s, cutoff-fixed, f.limits)
		f.costs[k][s], f.routes[k][s] = min(fixed+cost, cutoff), nodes
	}
	next.value.Cost = f.costs[k][s]
	return f.routes[k][s]
}
