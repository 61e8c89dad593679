package route

import "priori/solver/internal/graph"

// A sum of legs stops at a run of absences with a negligible chance. Around an edit to a long route it
// stops at an unlikely one, which saves most of the time. The last stop then counts as present, so that no chance is lost.
const negligible, unlikely = 1e-6, 1e-3

// LongRoute is the stops, with both terminals, past which a route is long.
const LongRoute = 24

// horizon is the most stops that a leg is followed past, however unlikely they are. It keeps every step short.
const horizon = 200

func cutoff(stops []graph.Stop) float64 {
	if len(stops) > LongRoute {
		return unlikely
	}
	return negligible
}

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
func side(ends []end, stops []graph.Stop, position, step int, cutoff float64) []end {
	for skip := 1.0; position >= 0 && position < len(stops); position += step {
		s := &stops[position]
		next := skip * (1 - s.P)
		if next <= cutoff || len(ends) == horizon {
			return append(ends, end{node: int(s.Node), skip: skip, weight: skip})
		}
		ends, skip = append(ends, end{node: int(s.Node), skip: skip, weight: skip * s.P}), next
	}
	return ends
}

// bridge returns the expected length of the leg from one side to the other.
func bridge(net *graph.Graph, left, right []end, cutoff float64) float64 {
	// rest is the weight of the stops on the right that are cut off, which the last one takes on.
	total, rest := 0.0, 0.0
	for i := range left {
		from := &left[i]
		for last := len(right) - 1; from.skip*right[last].skip <= cutoff && last > 0; last-- {
			rest, right = rest+right[last].weight, right[:last]
		}
		last := &right[len(right)-1]
		legs := from.weight * rest * net.Distance(from.node, last.node)
		last.legs += legs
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
	least := max(cutoff(head), cutoff(tail))
	return bridge(net, side(leftSpace[:0], head, last, back, least), side(rightSpace[:0], tail, first, on, least), least)
}

// sumLegs sets every Cross of some stops, and returns their cost.
func sumLegs(net *graph.Graph, stops []graph.Stop) (cost float64) {
	for i := range stops {
		stops[i].Cross = 0
	}
	// Each stop first gathers the legs that leave it less those that reach it.
	for i := range stops[:len(stops)-1] {
		from := &stops[i]
		for j, skip := i+1, 1.0; j < len(stops) && skip > negligible && from.P > 0; j++ {
			to := &stops[j]
			p := to.P
			if j == i+1+horizon {
				p = 1
			}
			leg := from.P * skip * p * net.Distance(int(from.Node), int(to.Node))
			from.Cross, to.Cross, cost = from.Cross+leg, to.Cross-leg, cost+leg
			skip *= 1 - p
		}
	}
	for i := 1; i < len(stops); i++ {
		stops[i].Cross += stops[i-1].Cross
	}
	return cost
}

// spliceLegs adds (sign 1) or takes away (sign −1) the effect of the stop v at a
// position on the Cross of the gaps around it, and returns the change in cost. With chance p_v,
// the leg from the last present stop i to the next present stop j becomes two:
//
//	Δ = p_v · Σ_i Σ_j w_i · u_j · (d(i,v) + d(v,j) − d(i,j))
//
// A gap after i sees d(i,j) turn into d(i,v), and a gap before j sees it turn into d(v,j).
func spliceLegs(net *graph.Graph, stops []graph.Stop, position int, sign float64) float64 {
	v := int(stops[position].Node)
	if net.Certain {
		a, b := int(stops[position-1].Node), int(stops[position+1].Node)
		in, out, direct := net.Distance(a, v), net.Distance(v, b), net.Distance(a, b)
		stops[position-1].Cross, stops[position].Cross = in, out
		if sign < 0 {
			stops[position-1].Cross = direct
		}
		return sign * (in + out - direct)
	}
	p := sign * stops[position].P
	if p == 0 {
		return 0
	}
	var leftSpace, rightSpace [sideSize]end
	least := cutoff(stops)
	left, right := side(leftSpace[:0], stops, position-1, -1, least), side(rightSpace[:0], stops, position+1, 1, least)
	cross := bridge(net, left, right, least)
	in, out := 0.0, 0.0
	// shift is the change in the legs that start at or before each stop, farthest first.
	for k, shift := len(left)-1, 0.0; k >= 0; k-- {
		leg := left[k].weight * net.Distance(left[k].node, v)
		in, shift = in+leg, shift+p*(leg-left[k].legs)
		stops[position-1-k].Cross += shift
	}
	for k, shift := len(right)-1, 0.0; k >= 0; k-- {
		leg := right[k].weight * net.Distance(v, right[k].node)
		out, shift = out+leg, shift+p*(leg-right[k].legs)
		stops[position+k].Cross += shift
	}
	return p * (in + out - cross)
}
