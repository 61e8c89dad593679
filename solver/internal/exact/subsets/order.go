package subsets

import (
	"math"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/heap"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// label is a partial route from the depot, in the labelling algorithm that finds a set's best order.
type label struct {
	parent *label
	node   int32
	open   set     // the customers still to come
	cost   float64 // the expected cost of the legs among its stops
	bound  float64 // a lower bound on any complete route that starts with it
}

// expandedLabel is what the dominance test needs of a label that has been extended.
//
// Let V(u) be the label's cost plus the expected distance from its last present stop to u, for each open node u
// and the depot. The next present stop is exactly one of those, so the cost of any completion depends on the label
// only through V, and rises with it. So of two labels over the same customers, one dominates if its V is nowhere
// larger on any type of day, and its segment is no worse for the rules.
type expandedLabel struct {
	v       []float64
	segment rules.Segment
}

// bestOrder returns the cheapest feasible route over a set, or +Inf if none costs less than cutoff. It is an A*
// search: it extends the label with the lowest bound first, so the first complete route is the best.
func (t *table) bestOrder(s set, cutoff float64, limits *limits) (float64, []int) {
	const labelBytes = 2 * 48 // doubled for the garbage that the collector allows
	defer func(left int64) { limits.memory = left }(limits.memory)
	net := t.net
	queue := heap.New(func(a, b *label) bool { return a.bound < b.bound })
	queue.Push(&label{node: graph.Depot, open: s})
	seen := map[set][]expandedLabel{}
	var path []int
	var v []float64
	chances := make([][]float64, len(net.DayTypes))
	for queue.Len() > 0 && !limits.over() {
		l := queue.Pop()
		path = l.path(path[:0])
		if t.lookahead.RulesOut(path, uint32(l.open)) {
			continue
		}
		if l.open == 0 {
			path = append(path, graph.Depot)
		}
		if net.Rules.CheckPath(path) == rules.Broken {
			continue
		}
		if l.open == 0 {
			return l.bound, path[1 : len(path)-1]
		}
		v = v[:0]
		for k, dayType := range net.DayTypes {
			chances[k] = lastPresentChances(dayType, path, chances[k])
			v = t.appendV(l, path, chances[k], v)
		}
		now := expandedLabel{v, segmentOf(net, path)}
		if net.Rules.Summarised() {
			if slices.ContainsFunc(seen[l.open], func(old expandedLabel) bool {
				return nowhereLarger(old.v, v) && net.Rules.Dominates(old.segment, now.segment)
			}) {
				continue
			}
			seen[l.open] = append(seen[l.open], expandedLabel{slices.Clone(v), now.segment})
			limits.memory -= 2 * int64(8*len(v)+100)
		}
		t.extend(l, path, chances, v, func(next label) {
			if next.bound < cutoff && net.Rules.Reaches(now.segment, int(next.node), next.open == 0) {
				queue.Push(new(next))
				limits.memory -= labelBytes
			}
		})
	}
	return math.Inf(1), nil
}

// extend offers each label that adds one stop to l. chances is from lastPresentChances and v from appendV, for
// each type of day.
func (t *table) extend(l *label, path []int, chances [][]float64, v []float64, offer func(label)) {
	types := t.net.DayTypes
	stride, u := len(v)/len(types), 1 // u is a node's index in V
	for rest := l.open; rest != 0; rest &= rest - 1 {
		c, open := &t.net.Customers[rest.first()], l.open.without(rest.first())
		// On the days when the new customer is absent, the cost and the bound are the same whichever of its nodes
		// is chosen.
		absentCost, absentBound := 0.0, 0.0
		for k, dayType := range types {
			ifAbsent := l.cost
			for i, chance := range chances[k] {
				ifAbsent += chance * t.costToGo(k, open, path[i])
			}
			absent := dayType.Share * (1 - dayType.P[c.First])
			absentCost, absentBound = absentCost+absent*l.cost, absentBound+absent*ifAbsent
		}
		for a := c.First; a < c.End; a, u = a+1, u+1 {
			next := label{l, int32(a), open, absentCost, absentBound}
			for k, dayType := range types {
				present, value := dayType.Share*dayType.P[a], v[k*stride+u]
				next.cost, next.bound = next.cost+present*value, next.bound+present*(value+t.costToGo(k, open, a))
			}
			offer(next)
		}
	}
}

// path appends the label's nodes, from the depot on.
func (l *label) path(nodes []int) []int {
	if l.parent != nil {
		nodes = l.parent.path(nodes)
	}
	return append(nodes, int(l.node))
}

// lastPresentChances returns each stop's chance of being the last present one of a path. It reuses the memory of
// chances.
func lastPresentChances(dayType graph.DayType, path []int, chances []float64) []float64 {
	chances = slices.Grow(chances[:0], len(path))[:len(path)]
	skip := 1.0
	for i, node := range slices.Backward(path) {
		chances[i], skip = skip*dayType.P[node], skip*(1-dayType.P[node])
	}
	return chances
}

// appendV appends a label's V(u) to v: for the depot, and then for each open node in order.
func (t *table) appendV(l *label, path []int, chances, v []float64) []float64 {
	for u, node := range t.net.Nodes {
		if u == graph.Depot || l.open.has(node.Customer) {
			value := l.cost
			for i, chance := range chances {
				value += chance * t.net.Distance(path[i], u)
			}
			v = append(v, value)
		}
	}
	return v
}

func nowhereLarger(a, b []float64) bool {
	for i, value := range a {
		// The tolerance lets equal labels tie although their sums were rounded differently.
		if value > b[i]*(1+1e-13) {
			return false
		}
	}
	return true
}

// segmentOf returns the state of the time and length rules at the end of a path.
func segmentOf(net *network.Network, path []int) rules.Segment {
	segment := net.Rules.Start(path[0])
	for i := 1; i < len(path) && net.Rules.Ordered(); i++ {
		segment, _ = net.Rules.Extend(segment, path[i])
	}
	return segment
}
