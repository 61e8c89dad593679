package columns

import (
	"math"
	"slices"

	"priori/solver/internal/graph"
)

// completion bounds what the rest of a route can add, by the room that is left.
// It is the least V over the ends of routes, labelled from the depot backwards.
// It is indexed by room, then by a node u.
type completion [][]ending

type ending struct {
	// from is for a vehicle that stands at u, and apart is the same over the ends that do not remember u.
	from, apart float64
	// after is for u as the last planned stop: p_u times apart, less the charge on the pair that joins them.
	after float64
}

// add takes in the labels of the next level.
func (c *completion) add(s *pass, labels []*label) {
	never := math.Inf(1)
	ends := slices.Repeat([]ending{{never, never, never}}, s.sp.N)
	if len(*c) > 0 {
		copy(ends, (*c)[len(*c)-1])
	}
	*c = append(*c, ends)
	for _, l := range labels {
		distance, charge, p := s.distances(l.node), s.charges(l.node), s.sp.P[l.node]
		for u := range ends {
			e, value := &ends[u], l.rest(u)+p*distance[u]
			after := s.sp.P[u]*value - charge[u]
			if value < e.from {
				e.from = value
			}
			if (value < e.apart || after < e.after) && !s.remembers(l, u) {
				e.apart, e.after = min(e.apart, value), min(e.after, after)
			}
		}
	}
}

// hopeless reports whether every route that goes on from a candidate at v, with
// this much room left, has a reduced cost of at least −discount.
func (s *pass) hopeless(c candidate, v, room int) bool {
	ends, chance := s.completion[room], s.sp.P
	bound := c.present + ends[v].after + (1-chance[v])*c.from.cost
	bit := s.bit[s.sp.Nodes[v].Customer]
	for l, skip := c.from, 1-chance[v]; skip > 0; l = l.parent {
		onward := ends[l.node].from
		if l.node != graph.Depot && c.memory&bit[s.sp.Nodes[l.node].Customer] != 0 {
			onward = ends[l.node].apart
		}
		bound, skip = bound+skip*chance[l.node]*onward, skip*(1-chance[l.node])
	}
	return bound >= -s.discount
}
