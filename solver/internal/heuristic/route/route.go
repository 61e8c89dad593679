// Package route keeps one changing route with the caches that price a move on
// it without summing the route again.
//
// Stops are numbered from 0, the depot, to Len()+1, the depot again. Gap g lies
// between stops g and g+1.
package route

import (
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// negligible is the chance of a run of absences past which a sum of legs is cut off.
const negligible = 1e-6

// Route is a route under change. After edits, [Route.Settle] brings the rules' caches up to date.
type Route struct {
	Stops []graph.Stop
	// Cost is the expected distance.
	Cost float64
	// Rules follows how far the route is from keeping them.
	Rules rules.State

	net   *graph.Graph
	edits int // since Cost and Cross were last summed in full
}

// New returns a route over these nodes.
func New(net *network.Network, nodes []int) *Route {
	r := &Route{net: net.Graph, Rules: net.Rules.NewState()}
	r.Set(nodes)
	return r
}

// Len returns the number of customers.
func (r *Route) Len() int { return len(r.Stops) - 2 }

// AppendNodes appends the route's nodes, without the depot.
func (r *Route) AppendNodes(nodes []int) []int {
	for _, s := range r.Stops[1 : len(r.Stops)-1] {
		nodes = append(nodes, int(s.Node))
	}
	return nodes
}

// Set replaces the route's nodes.
func (r *Route) Set(nodes []int) {
	r.Stops = append(r.Stops[:0], r.net.StopAt(graph.Depot))
	for _, node := range nodes {
		r.Stops = append(r.Stops, r.net.StopAt(node))
	}
	r.Stops = append(r.Stops, r.net.StopAt(graph.Depot))
	r.sum()
	r.Rules.Reset(r.Stops)
}

// Settle ends a run of edits.
func (r *Route) Settle() { r.Rules.Update(r.Stops) }

// Feasible reports whether the route keeps every rule.
func (r *Route) Feasible() bool { return r.Rules.Violation.None() }

// Penalty returns the price of the rules that the route breaks.
func (r *Route) Penalty(price *rules.Penalties) float64 { return r.Rules.Violation.Cost(price) }

// CopyFrom makes r the same as other, in r's own memory.
func (r *Route) CopyFrom(other *Route) {
	r.Stops, r.Cost, r.edits = append(r.Stops[:0], other.Stops...), other.Cost, other.edits
	r.Rules.CopyFrom(&other.Rules)
}

// sum computes the cost and every Cross afresh.
func (r *Route) sum() {
	stops := r.Stops
	r.Cost, r.edits = 0, 0
	for i := range stops {
		stops[i].Cross = 0
	}
	// Each stop first gathers the legs that leave it less those that reach it.
	for i := range stops[:len(stops)-1] {
		from := &stops[i]
		for j, skip := i+1, 1.0; j < len(stops) && skip > negligible && from.P > 0; j++ {
			to := &stops[j]
			leg := from.P * skip * to.P * r.net.Distance(int(from.Node), int(to.Node))
			from.Cross, to.Cross, r.Cost = from.Cross+leg, to.Cross-leg, r.Cost+leg
			skip *= 1 - to.P
		}
	}
	for i := 1; i < len(stops); i++ {
		stops[i].Cross += stops[i-1].Cross
	}
}

// Refresh clears the rounding and cut-off errors that many edits have gathered.
// Called after each change that is kept, it adds constant time per edit.
func (r *Route) Refresh() {
	const editsPerStop = 4
	if r.edits > editsPerStop*len(r.Stops) {
		r.sum()
		r.Rules.Recount(r.Stops)
	}
}

// Insert puts a node in a gap.
func (r *Route) Insert(node, gap int) {
	r.Stops = slices.Insert(r.Stops, gap+1, r.net.StopAt(node))
	r.Stops[gap+1].Cross = r.Stops[gap].Cross
	r.spliceLegs(gap+1, 1)
	r.Rules.Add(r.net.Nodes[node].Customer)
}

// Remove takes out the stop at a position.
func (r *Route) Remove(position int) {
	r.spliceLegs(position, -1)
	r.Rules.Remove(int(r.Stops[position].Customer))
	r.Stops = append(r.Stops[:position], r.Stops[position+1:]...)
}

// spliceLegs adds (sign 1) or takes away (sign −1) the effect of the stop v at a
// position on the cost and on the Cross of the gaps around it. With chance p_v,
// the leg from the last present stop i to the next present stop j becomes two:
//
//	Δ = p_v · Σ_i Σ_j w_i · u_j · (d(i,v) + d(v,j) − d(i,j))
//
// A gap after i sees d(i,j) turn into d(i,v), and a gap before j sees it turn into d(v,j).
func (r *Route) spliceLegs(position int, sign float64) {
	stops, net := r.Stops, r.net
	v := int(stops[position].Node)
	r.edits++
	if net.Certain {
		a, b := int(stops[position-1].Node), int(stops[position+1].Node)
		in, out, direct := net.Distance(a, v), net.Distance(v, b), net.Distance(a, b)
		r.Cost += sign * (in + out - direct)
		stops[position-1].Cross, stops[position].Cross = in, out
		if sign < 0 {
			stops[position-1].Cross = direct
		}
		return
	}
	p := sign * stops[position].P
	if p == 0 {
		return
	}
	var leftSpace, rightSpace [sideSize]end
	left, right := side(leftSpace[:0], stops, position-1, -1), side(rightSpace[:0], stops, position+1, 1)
	cross := bridge(net, left, right)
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
	r.Cost += p * (in + out - cross)
}
