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
// present stop is exactly one of them. So a label whose V is nowhere larger dominates.
type settled struct {
	v    []float64
	trip rules.Segment
}

// stop is a place where a label's vehicle may be, and the chance that it is there.
type stop struct {
	node   int
	chance float64
}

// whereabouts lists a label's stops, last first, each with its chance of being the last present one.
func whereabouts(net *network.Network, l *label, stops []stop) []stop {
	for skip := 1.0; l != nil; l = l.parent {
		p := net.Nodes[l.node].P
		stops = append(stops, stop{int(l.node), skip * p})
		skip *= 1 - p
	}
	return stops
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
	var stops []stop
	var v []float64
	for queue.Len() > 0 && !limits.over() {
		l := queue.Pop()
		stops = whereabouts(net, l, stops[:0])
		if l.open == 0 {
			return l.bound, routeOf(stops)
		}
		v = t.outlook(l, stops, v[:0])
		now := settled{v, tripOf(net, stops)}
		if slices.ContainsFunc(seen[l.open], func(old settled) bool { return nowhereLarger(old.v, v) && net.Rules.Dominates(old.trip, now.trip) }) {
			continue
		}
		seen[l.open] = append(seen[l.open], settled{slices.Clone(v), now.trip})
		limits.memory -= 2 * int64(8*len(v)+100)
		next := v[1:]
		for rest := l.open; rest != 0; rest &= rest - 1 {
			c := &net.Customers[rest.first()]
			open := l.open.without(rest.first())
			absent := l.cost
			for _, at := range stops {
				absent += at.chance * t.onward(open, at.node)
			}
			for a := c.First; a < c.End; a, next = a+1, next[1:] {
				bound := c.P*(next[0]+t.onward(open, a)) + (1-c.P)*absent
				if bound < cutoff && net.Rules.Reaches(now.trip, a, open == 0) {
					queue.Push(&label{l, int32(a), open, c.P*next[0] + (1-c.P)*l.cost, bound})
					limits.memory -= labelBytes
				}
			}
		}
	}
	return math.Inf(1), nil
}

// onward bounds the rest of a route from a node. With no one left it is exact.
func (t *table) onward(open set, node int) float64 {
	if open == 0 {
		return t.net.Distance(node, graph.Depot)
	}
	return t.bound(open, node)
}

// outlook appends V for the depot, then for each open node in order.
func (t *table) outlook(l *label, stops []stop, v []float64) []float64 {
	for u, node := range t.net.Nodes {
		if u == graph.Depot || l.open.has(node.Customer) {
			value := l.cost
			for _, at := range stops {
				value += at.chance * t.net.Distance(at.node, u)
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

func tripOf(net *network.Network, stops []stop) rules.Segment {
	trip := net.Rules.Start(graph.Depot)
	for i := len(stops) - 2; i >= 0 && net.Rules.Ordered(); i-- {
		trip, _ = net.Rules.Extend(trip, stops[i].node)
	}
	return trip
}

func routeOf(stops []stop) []int {
	route := make([]int, 0, len(stops)-1)
	for _, at := range slices.Backward(stops[:len(stops)-1]) {
		route = append(route, at.node)
	}
	return route
}
