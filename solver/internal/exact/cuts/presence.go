package cuts

import (
	"cmp"
	"math"
	"slices"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
)

// Presence separates presence cuts, the probabilistic form of subtour cuts. On a day when any customer served
// inside S is present, the boundary of S is crossed at least twice. So for any order of the customers,
//
//	W(δ(S)) ≥ 2·Σ_k y(C_k ∩ S) · p_k · Π_{l before k} q_l
//
// because a served customer's term is at most the chance that it is the first present one. Putting the largest y(C
// ∩ S) first gives the strongest cut.
//
// It grows a set greedily from each node. For a fixed order the best set is a minimum cut, so it then alternates
// between improving the set and the order.
func Presence(p *variables.Point) []*variables.Row {
	const mostCustomers = 12
	return presenceCuts(p, mostCustomers, newFlow(p, p.Driven))
}

// GrownPresence is [Presence] with only the greedy step, on sets of up to this many customers. It leaves out the
// minimum cuts, which are slow where many pairs have a little flow.
func GrownPresence(mostCustomers int) Separator {
	return func(p *variables.Point) []*variables.Row { return presenceCuts(p, mostCustomers, nil) }
}

func presenceCuts(p *variables.Point, mostCustomers int, f *flow) []*variables.Row {
	g := &presence{Point: p, flow: f, reward: make([]float64, p.N), link: make([]float64, p.N), inside: make([]bool, p.N)}
	var found distinctSets
	// A maximum flow is slow, so none is started from a node that was in the starting set of an earlier one.
	tried := make([]bool, p.N)
	for seed := 1; seed < p.N; seed++ {
		if p.Value[p.Y(seed)]*p.P[seed] < 10*minViolation {
			continue
		}
		best, grown := g.growFrom(seed, mostCustomers)
		found.add(best)
		if f != nil && !tried[seed] {
			found.add(g.improve(grown))
			for _, a := range grown {
				tried[a] = true
			}
		}
	}
	rows := make([]*variables.Row, len(found.sets))
	for i, set := range found.sets {
		set = withUnusedNodes(p, set)
		rows[i] = p.Boundary("presence", set, true)
		g.terms(set, func(a int, coef float64) { rows[i].Add(p.Y(a), -coef) })
	}
	return rows
}

// presence is the working memory of one separation of presence cuts.
type presence struct {
	*variables.Point
	flow         *flow
	reward, link []float64
	inside       []bool
	shares       []partner
}

// sharesOf returns y(C ∩ S) for the customers in a set, largest first.
func (g *presence) sharesOf(set []int) []partner {
	g.shares = g.shares[:0]
	for _, a := range set {
		g.shares = withShare(g.shares, g.Nodes[a].Customer, g.Value[g.Y(a)])
	}
	return g.shares
}

// withShare adds y to a customer's share, and keeps the list sorted with the largest first.
func withShare(shares []partner, customer int, y float64) []partner {
	i := slices.IndexFunc(shares, func(s partner) bool { return s.customer == customer })
	if i < 0 {
		i, shares = len(shares), append(shares, partner{customer: customer})
	}
	for shares[i].value += y; i > 0 && shares[i-1].value < shares[i].value; i-- {
		shares[i-1], shares[i] = shares[i], shares[i-1]
	}
	return shares
}

// crossings returns the cut's right-hand side for these shares, with the probabilities over all days.
func (g *presence) crossings(shares []partner) float64 {
	total, absent := 0.0, 1.0
	for _, s := range shares {
		p := g.Customers[s.customer].P
		total, absent = total+2*s.value*p*absent, absent*(1-p)
	}
	return total
}

// terms visits the right-hand side's coefficient on each y of a set. It drops the tiny ones, which only weakens
// the cut and keeps it sparse.
func (g *presence) terms(set []int, visit func(a int, coef float64)) {
	const negligible = 1e-4
	absent := make([]float64, len(g.DayTypes)) // by type of day: its share, times the chance that all customers so far are absent
	for t, dayType := range g.DayTypes {
		absent[t] = dayType.Share
	}
	for _, s := range g.sharesOf(set) {
		c := &g.Customers[s.customer]
		first, none := 0.0, 0.0
		for t, dayType := range g.DayTypes {
			first += absent[t] * dayType.P[c.First]
			absent[t] *= 1 - dayType.P[c.First]
			none += absent[t]
		}
		for _, a := range set {
			if a >= c.First && a < c.End {
				visit(a, 2*first)
			}
		}
		if none < negligible {
			return
		}
	}
}

// growFrom grows a set greedily from a seed. best is the most violated set on the way, or nil if none is violated
// enough. start is the best set whether violated or not, for [presence.improve].
func (g *presence) growFrom(seed, mostCustomers int) (best, start []int) {
	clear(g.link)
	clear(g.inside)
	var set, frontier []int
	var shares, trial []partner
	boundary, most, size := 0.0, math.Inf(-1), 1
	for next := seed; next > 0 && len(shares) < mostCustomers; {
		boundary += g.extraBoundary(next)
		set, g.inside[next] = append(set, next), true
		shares = withShare(shares, g.Nodes[next].Customer, g.Value[g.Y(next)])
		if violation := g.crossings(shares) - boundary; len(shares) > 2 && violation > most || violation > max(most, minViolation) {
			most, size = violation, len(set)
		}
		for _, b := range g.Near[next] {
			if w := g.Driven(next, b); b != graph.Depot && w > 0 {
				if g.link[b] == 0 {
					frontier = append(frontier, b)
				}
				g.link[b] += w
			}
		}
		next = 0
		gain := math.Inf(-1)
		for _, b := range frontier {
			if g.inside[b] {
				continue
			}
			y := g.Value[g.Y(b)]
			trial = withShare(append(trial[:0], shares...), g.Nodes[b].Customer, y)
			// The gain is divided by the node's expected visits. Otherwise the least used nodes would always come
			// first.
			if value := (g.crossings(trial) - g.crossings(shares) - g.extraBoundary(b)) / (y*g.P[b] + 1e-9); value > gain {
				next, gain = b, value
			}
		}
	}
	if most > 3*minViolation {
		best = set[:size]
	}
	return best, set[:size]
}

// extraBoundary returns what adding a node to the set adds to W(δ(S)).
func (g *presence) extraBoundary(a int) float64 { return 2*g.P[a]*g.Value[g.Y(a)] - 2*g.link[a] }

// improve alternates two steps, up to three times or until the set stays the same. It orders the set's customers,
// followed by their neighbours, and then finds the best set for that order by a minimum cut. It returns nil if it
// finds no violated set.
func (g *presence) improve(set []int) []int {
	var best []int
	for range 3 {
		order := slices.Clone(g.sharesOf(set))
		var around []partner
		for _, a := range set {
			for _, to := range partners(g.Point, a, g.Driven) {
				if !slices.ContainsFunc(order, func(s partner) bool { return s.customer == to.customer }) {
					around = withShare(around, to.customer, to.value/g.Customers[to.customer].P)
				}
			}
		}
		var rewarded []int
		absent := 1.0
		for _, s := range append(order, around...) {
			c := &g.Customers[s.customer]
			for a := c.First; a < c.End; a++ {
				rewarded, g.reward[a] = append(rewarded, a), 2*c.P*absent*g.Value[g.Y(a)]
			}
			absent *= 1 - c.P
			if absent < 1e-3 {
				break
			}
		}
		next := g.flow.bestSet(rewarded, g.reward)
		slices.SortFunc(next, cmp.Compare)
		if next == nil || slices.Equal(next, best) {
			break
		}
		best, set = next, next
	}
	return best
}
