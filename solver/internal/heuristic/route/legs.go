package route

import "priori/solver/internal/graph"

// A leg that skips a run of stops is driven only if they are all absent. A sum of legs ends where the probability of
// that falls below fineCutoff. Around an edit to a long route it ends at longRouteCutoff, which saves most of the time.
// The last stop then counts as present, so that the probabilities still add up to 1.
const fineCutoff, longRouteCutoff = 1e-6, 1e-3

// LongRoute is the number of stops, counting both terminals, above which a route is long.
const LongRoute = 24

// maxSkipped is the most stops that a leg may skip, however seldom they are present. It bounds the time of one step.
const maxSkipped = 200

func cutoff(stops []graph.Stop) float64 {
	if len(stops) > LongRoute {
		return longRouteCutoff
	}
	return fineCutoff
}

// endpointsOnStack is how many endpoints on one side of a gap fit without an allocation.
const endpointsOnStack = 24

// endpoint is a stop where the leg over a gap may start or end: it may be the nearest present stop on its side.
type endpoint struct {
	node   int
	skip   float64 // the chance that every stop nearer to the gap is absent
	weight float64 // skip · p: the chance that it is the endpoint
	legs   float64 // the expected length of its legs over the gap; set by expectedLeg
}

// endpoints appends the possible endpoints from a position on, in steps of ±1, up to the cutoff.
func endpoints(ends []endpoint, stops []graph.Stop, position, step int, cutoff float64) []endpoint {
	for skip := 1.0; position >= 0 && position < len(stops); position += step {
		s := &stops[position]
		next := skip * (1 - s.P)
		if next <= cutoff || len(ends) == maxSkipped {
			return append(ends, endpoint{node: int(s.Node), skip: skip, weight: skip})
		}
		ends, skip = append(ends, endpoint{node: int(s.Node), skip: skip, weight: skip * s.P}), next
	}
	return ends
}

// expectedLeg returns the expected length of the leg from the endpoints on the left to those on the right.
func expectedLeg(net *graph.Graph, left, right []endpoint, cutoff float64) float64 {
	// The farther left the leg starts, the sooner the right side is cut off. rest is the weight of what is cut off, and
	// is given to the last endpoint that is left.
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

// legBetween returns the expected length of the leg that would join two runs of stops. head is read from position last
// in steps of back, and tail from position first in steps of on. Both steps are ±1, away from the joint.
func legBetween(net *graph.Graph, head []graph.Stop, last, back int, tail []graph.Stop, first, on int) float64 {
	if net.Certain {
		return net.Distance(int(head[last].Node), int(tail[first].Node))
	}
	var leftSpace, rightSpace [endpointsOnStack]endpoint
	least := max(cutoff(head), cutoff(tail))
	return expectedLeg(net, endpoints(leftSpace[:0], head, last, back, least), endpoints(rightSpace[:0], tail, first, on, least), least)
}

// sumLegs sets every Cross of some stops, and returns their cost.
func sumLegs(net *graph.Graph, stops []graph.Stop) (cost float64) {
	for i := range stops {
		stops[i].Cross = 0
	}
	// First each stop's Cross gets the legs that leave it, less those that reach it. The running sum of those is the
	// legs over each gap.
	for i := range stops[:len(stops)-1] {
		from := &stops[i]
		for j, skip := i+1, 1.0; j < len(stops) && skip > fineCutoff && from.P > 0; j++ {
			to := &stops[j]
			p := to.P
			if j == i+1+maxSkipped {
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
	var leftSpace, rightSpace [endpointsOnStack]endpoint
	least := cutoff(stops)
	left, right := endpoints(leftSpace[:0], stops, position-1, -1, least), endpoints(rightSpace[:0], stops, position+1, 1, least)
	cross := expectedLeg(net, left, right, least)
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
