package columns

import (
	"math"
	"slices"

	"priori/solver/internal/graph"
)

// completion holds completion bounds: lower bounds on the reduced cost that the rest of a route can add. Each is
// the least V over the labels that were built backwards from the depot. It is indexed by the capacity that is
// left, and then by a node u.
type completion [][]completionBound

// completionBound is the bound for one node u and one remaining capacity.
type completionBound struct {
	// fromNode is for a vehicle that stands at u. avoidingNode is the same, but only over the completions that do
	// not have u in their ng-memory.
	fromNode, avoidingNode float64
	// afterStop is for a partial route whose last planned stop is u: p_u times avoidingNode, less the charge on
	// the edge that joins the two parts.
	afterStop float64
}

// add extends the bounds to the next load level, given that level's labels.
func (c *completion) add(s *pass, labels []*label) {
	inf := math.Inf(1)
	ends := slices.Repeat([]completionBound{{inf, inf, inf}}, s.sp.N)
	if len(*c) > 0 {
		copy(ends, (*c)[len(*c)-1])
	}
	*c = append(*c, ends)
	for _, l := range labels {
		distance, charge, p := s.distances(l.node), s.charges(l.node), s.sp.P[l.node]
		for u := range ends {
			e, value := &ends[u], l.baseAt(u)+p*distance[u]
			after := s.sp.P[u]*value - charge[u]
			if value < e.fromNode {
				e.fromNode = value
			}
			if (value < e.avoidingNode || after < e.afterStop) && !s.remembers(l, u) {
				e.avoidingNode, e.afterStop = min(e.avoidingNode, value), min(e.afterStop, after)
			}
		}
	}
}

// prunedByCompletion reports whether every route that completes a candidate at v, with this much capacity left,
// has a reduced cost of at least −discount.
func (s *pass) prunedByCompletion(c candidate, v, capacityLeft int) bool {
	ends, chance := s.completion[capacityLeft], s.sp.P
	bound := c.present + ends[v].afterStop + (1-chance[v])*c.from.cost
	bit := s.bit[s.sp.Nodes[v].Customer]
	for l, skip := c.from, 1-chance[v]; skip > 0; l = l.parent {
		onward := ends[l.node].fromNode
		if l.node != graph.Depot && c.memory&bit[s.sp.Nodes[l.node].Customer] != 0 {
			onward = ends[l.node].avoidingNode
		}
		bound, skip = bound+skip*chance[l.node]*onward, skip*(1-chance[l.node])
	}
	return bound >= -s.discount
}
