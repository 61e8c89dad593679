package subsets

import (
	"math"

	"priori/solver/internal/graph"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// table holds, for each subset R that fits a vehicle and each node u outside it, a lower bound B(R, u) on the
// expected distance from u through R to the depot.
//
// B is the cost of the best adaptive policy. Such a policy probes one customer of R at a time: it learns whether
// the customer is present, drives there if so, and only then chooses whom to probe next.
//
//	B(∅, u) = d(u, depot)
//	B(R, u) = min over c in R of  p_c · min_{a in c} (d(u, a) + B(R∖c, a)) + q_c · B(R∖c, u)
//
// A fixed order is one such policy, so it costs at least B. The policy also knows the type of day, so there is a B
// for each type.
type table struct {
	net       *network.Network
	sets      []set       // those that fit a vehicle, ascending
	index     []int32     // by set: its index in sets, or −1
	values    [][]float32 // B, by type of day, then by index of the set, then by node
	lookahead rules.Lookahead
	unit      float64 // the distance that counts as 1 in values, so that they stay in the range of float32
}

// roundingFactor lowers each bound by more than float32 rounding can have raised it.
const roundingFactor = 1 - 1e-5

func newTable(net *network.Network, l *limits) *table {
	t := &table{net: net, index: make([]int32, 1<<len(net.Customers)), unit: net.Ceiling(), lookahead: net.Rules.Lookahead()}
	t.listSets(l)
	if l.err != nil {
		return nil
	}
	n := len(net.Nodes)
	to := make([]float32, n*n) // to[a*n+u] = d(u, a)
	for a := range n {
		for u := range n {
			to[a*n+u] = float32(math.Abs(net.Distance(u, a)) / t.unit) // Abs turns −0 into 0, which minNonNegative needs.
		}
	}
	for dayType := 0; dayType < len(net.DayTypes) && l.err == nil; dayType++ {
		t.values = append(t.values, make([]float32, n*len(t.sets)))
		t.fill(dayType, to, l)
	}
	return t
}

// fill computes B for one type of day. The sets are ascending, so each subset is done before the sets that hold
// it.
func (t *table) fill(dayType int, to []float32, l *limits) {
	net, n := t.net, len(t.net.Nodes)
	copy(t.values[dayType], to[:n])
	outside, via := make([]int32, 0, n), make([]float32, n)
	for _, r := range t.sets[1:] {
		if l.over() {
			return
		}
		row := t.row(dayType, r)
		outside = outside[:0]
		for u, node := range net.Nodes {
			row[u] = math.MaxFloat32
			if u == graph.Depot || !r.has(node.Customer) {
				outside = append(outside, int32(u))
			}
		}
		for rest := r; rest != 0; rest &= rest - 1 {
			c, after := &net.Customers[rest.first()], t.row(dayType, r.without(rest.first()))
			cheapestNode(via[:len(outside)], outside, to[c.First*n:c.End*n], after[c.First:c.End])
			chance := net.DayTypes[dayType].P[c.First]
			p, q := float32(chance), float32(1-chance)
			for k, u := range outside {
				row[u] = minNonNegative(row[u], p*via[k]+q*after[u])
			}
		}
	}
}

// cheapestNode sets via[k] to the least of d(u, a) + after[a] over one customer's nodes, for u = from[k].
func cheapestNode(via []float32, from []int32, to, after []float32) {
	n := len(to) / len(after)
	for k, u := range from {
		via[k] = to[u] + after[0]
	}
	for a := 1; a < len(after); a++ {
		column, rest := to[a*n:], after[a]
		for k, u := range from {
			via[k] = minNonNegative(via[k], column[u]+rest)
		}
	}
}

// minNonNegative is min for numbers that are not negative. Their bits are in the same order as their values, so it
// needs no branch, and none of the built-in's handling of NaN.
func minNonNegative(a, b float32) float32 {
	return math.Float32frombits(min(math.Float32bits(a), math.Float32bits(b)))
}

// listSets finds the sets that fit a vehicle. A set can fit only if all its subsets do.
func (t *table) listSets(l *limits) {
	t.sets = []set{0}
	loads := []float64{0}
	for s := set(1); int(s) < len(t.index) && !l.over(); s++ {
		t.index[s] = -1
		fits := true
		for rest := s; rest != 0 && fits; rest &= rest - 1 {
			fits = t.index[s.without(rest.first())] >= 0
		}
		if !fits {
			continue
		}
		load := loads[t.index[s&(s-1)]] + t.net.Knapsack.Sizes[s.first()]
		if load > t.net.Knapsack.Capacity || !t.net.Rules.Linear() && t.net.Rules.CheckLoad(s.members()) == rules.Broken {
			continue
		}
		t.index[s], t.sets, loads = int32(len(t.sets)), append(t.sets, s), append(loads, load)
	}
}

func (t *table) row(dayType int, r set) []float32 {
	n := len(t.net.Nodes)
	return t.values[dayType][int(t.index[r])*n:][:n]
}

// costToGo returns B(r, u) on a type of day. For the empty set it is exact.
func (t *table) costToGo(dayType int, r set, u int) float64 {
	if r == 0 {
		return t.net.Distance(u, graph.Depot)
	}
	return float64(t.row(dayType, r)[u]) * t.unit * roundingFactor
}

// bound returns the mean of B(r, depot) over the days, or +Inf if no route over r can keep the rules.
func (t *table) bound(r set) float64 {
	if t.lookahead.RulesOut([]int{graph.Depot}, uint32(r)) {
		return math.Inf(1)
	}
	total := 0.0
	for k, dayType := range t.net.DayTypes {
		total += dayType.Share * t.costToGo(k, r, graph.Depot)
	}
	return total
}
