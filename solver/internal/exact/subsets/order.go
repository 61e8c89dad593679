package subsets

import (
	"math"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/heap"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// label is the start of a route.
type label struct {
	parent *label
	node   int32
	open   set     // the customers still to come
	cost   float64 // of the legs among its stops
	bound  float64 // on any whole route that starts so
}

// settled is a label that has been extended. It matters to its future only through
// V(u) = cost + In(u) for the open nodes u and the depot, because the next
// present stop is exactly one of them. So a label whose V is nowhere larger, on any
// type of day, dominates.
type settled struct {
	v       []float64
	segment rules.Segment
}

// bestOrder returns the cheapest feasible route over a set, or +Inf if none costs
// less than cutoff. It takes labels best bound first, so the first whole route is the best.
func (t *table) bestOrder(s set, cutoff float64, limits *limits) (float64, []int) {
	const labelBytes = 2 * 48 // with the garbage that the collector allows
	defer func(left int64) { limits.memory = left }(limits.memory)
	net := t.net
	queue := heap.New(func(a, b *label) bool { return a.bound < b.bound })
	queue.Push(&label{node: graph.Depot, open: s})
	seen := map[set][]settled{}
	var path []int
	var v []float64
	chances := make([][]float64, len(net.DayTypes))
	for queue.Len() > 0 && !limits.over() {
		l := queue.Pop()
		path = l.path(path[:0])
		if t.ahead.RulesOut(path, uint32(l.open)) {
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
			chances[k] = whereabouts(dayType, path, chances[k])
			v = t.outlook(l, path, chances[k], v)
		}
		now := settled{v, segmentOf(net, path)}
		if net.Rules.Summarised() {
			if slices.ContainsFunc(seen[l.open], func(old settled) bool {
				return nowhereLarger(old.v, v) && net.Rules.Dominates(old.segment, now.segment)
			}) {
				continue
			}
			seen[l.open] = append(seen[l.open], settled{slices.Clone(v), now.segment})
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

// extend offers each label that goes on from one, given its whereabouts and V on each type of day.
func (t *table) extend(l *label, path []int, chances [][]float64, v []float64, offer func(label)) {
	types := t.net.DayTypes
	stride, u := len(v)/len(types), 1 // u is a node's place in V
	for rest := l.open; rest != 0; rest &= rest - 1 {
		c, open := &t.net.Customers[rest.first()], l.open.without(rest.first())
		// What the days on which it is absent add to the cost and to the bound is the same for all its nodes.
		absentCost, absentBound := 0.0, 0.0
		for k, dayType := range types {
			onward := l.cost
			for i, chance := range chances[k] {
				onward += chance * t.onward(k, open, path[i])
			}
			absent := dayType.Share * (1 - dayType.P[c.First])
			absentCost, absentBound = absentCost+absent*l.cost, absentBound+absent*onward
		}
		for a := c.First; a < c.End; a, u = a+1, u+1 {
			next := label{l, int32(a), open, absentCost, absentBound}
			for k, dayType := range types {
				present, value := dayType.Share*dayType.P[a], v[k*stride+u]
				next.cost, next.bound = next.cost+present*value, next.bound+present*(value+t.onward(k, open, a))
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

// whereabouts returns each stop's chance of being the last present one, in the memory given.
func whereabouts(dayType graph.DayType, path []int, chances []float64) []float64 {
	chances = slices.Grow(chances[:0], len(path))[:len(path)]
	skip := 1.0
	for i, node := range slices.Backward(path) {
		chances[i], skip = skip*dayType.P[node], skip*(1-dayType.P[node])
	}
	return chances
}

// outlook appends V for the depot, then for each open node in order.
func (t *table) outlook(l *label, path []int, chances, v []float64) []float64 {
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
		// Equal labels reached by different sums must still tie.
		if value > b[i]*(1+1e-13) {
			return false
		}
	}
	return true
}

func segmentOf(net *network.Network, path []int) rules.Segment {
	segment := net.Rules.Start(path[0])
	for i := 1; i < len(path) && net.Rules.Ordered(); i++ {
		segment, _ = net.Rules.Extend(segment, path[i])
	}
	return segment
}
