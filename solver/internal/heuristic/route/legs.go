package route

import "priori/solver/internal/graph"

// sideSize is room on the stack for the stops that matter on one side of a gap.
const sideSize = 24

// end is a stop that can be the nearest present one on its side of a gap.
type end struct {
	node   int
	skip   float64 // the chance that every stop nearer to the gap is absent
	weight float64 // skip · p
	legs   float64 // the expected length of its legs over the gap; set by bridge
}

// side lists the stops from a position on, in steps of ±1, for as long as they matter.
func side(ends []end, stops []graph.Stop, position, step int) []end {
	for skip := 1.0; skip > negligible && position >= 0 && position < len(stops); position += step {
		s := &stops[position]
		ends = append(ends, end{node: int(s.Node), skip: skip, weight: skip * s.P})
		skip *= 1 - s.P
	}
	return ends
}

// bridge returns the expected length of the leg from one side to the other.
func bridge(net *graph.Graph, left, right []end) float64 {
	total := 0.0
	for i := range left {
		from := &left[i]
		for from.skip*right[len(right)-1].skip <= negligible {
			right = right[:len(right)-1]
		}
		legs := 0.0
		if row, _ := net.Rows(from.node); row != nil {
			for j := range right {
				leg := from.weight * right[j].weight * row[right[j].node]
				legs, right[j].legs = legs+leg, right[j].legs+leg
			}
		} else {
			for j := range right {
				leg := from.weight * right[j].weight * net.Distance(from.node, right[j].node)
				legs, right[j].legs = legs+leg, right[j].legs+leg
			}
		}
		from.legs = legs
		total += legs
	}
	return total
}

// link returns the expected length of the legs from one run of stops to another.
// Each run is read from a position away from the joint, in steps of ±1.
func link(net *graph.Graph, head []graph.Stop, last, back int, tail []graph.Stop, first, on int) float64 {
	if net.Certain {
		return net.Distance(int(head[last].Node), int(tail[first].Node))
	}
	var leftSpace, rightSpace [sideSize]end
	return bridge(net, side(leftSpace[:0], head, last, back), side(rightSpace[:0], tail, first, on))
}

// TailSwapCost returns the change in cost if routes a and b exchange the stops
// after gaps i and j. Only the legs over the two gaps change.
func TailSwapCost(a *Route, i int, b *Route, j int) float64 {
	return link(a.net, a.Stops, i, -1, b.Stops, j+1, 1) + link(a.net, b.Stops, j, -1, a.Stops, i+1, 1) -
		a.Stops[i].Cross - b.Stops[j].Cross
}

// HeadSwapCost returns the change in cost if, instead, the two heads are joined
// and so are the two tails. One of each is then driven backwards, so it holds
// for symmetric distances only.
func HeadSwapCost(a *Route, i int, b *Route, j int) float64 {
	return link(a.net, a.Stops, i, -1, b.Stops, j, -1) + link(a.net, a.Stops, i+1, 1, b.Stops, j+1, 1) -
		a.Stops[i].Cross - b.Stops[j].Cross
}

// ReversalCost returns the change in cost if the stops from first to last are
// reversed. Legs that pass over all of them stay as they are and, where
// distances are symmetric, so do the legs among them.
func (r *Route) ReversalCost(first, last int) float64 {
	net, stops := r.net, r.Stops
	run, end := stops[first:last+1], last-first
	change := link(net, stops, first-1, -1, run, end, -1) + link(net, run, 0, 1, stops, last+1, 1) -
		link(net, stops, first-1, -1, run, 0, 1) - link(net, run, end, -1, stops, last+1, 1)
	if net.Symmetric {
		return change
	}
	for i, from := range run {
		for j, skip := i+1, 1.0; j < len(run) && skip > negligible; j++ {
			a, b := int(from.Node), int(run[j].Node)
			change += from.P * skip * run[j].P * (net.Distance(b, a) - net.Distance(a, b))
			skip *= 1 - run[j].P
		}
	}
	return change
}

// RelocationCost returns the change in cost if the stop at a position is served
// at another of its customer's nodes.
func (r *Route) RelocationCost(position, node int) float64 {
	net, stops := r.net, r.Stops
	old, moved := stops[position:position+1], [1]graph.Stop{r.net.StopAt(node)}
	return link(net, stops, position-1, -1, moved[:], 0, 1) + link(net, moved[:], 0, -1, stops, position+1, 1) -
		link(net, stops, position-1, -1, old, 0, 1) - link(net, old, 0, -1, stops, position+1, 1)
}
