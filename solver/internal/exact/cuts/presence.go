package cuts

import (
	"cmp"
	"math"
	"slices"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
)

// Presence finds presence cuts: on a day when anyone served inside S is present,
// its boundary is crossed twice. For any order of the customers,
//
//	W(δ(S)) ≥ 2·Σ_k y(C_k ∩ S) · p_k · Π_{l before k} q_l
//
// because a served customer's term is at most the chance that it is the first
// present one. Putting the largest y(C ∩ S) first gives the strongest cut.
//
// It grows a set from each node. For a fixed order the best set is a minimum
// cut, so it then alternates between the set and the order.
func Presence(p *variables.Point) []*variables.Row {
	const mostCustomers = 12
	return presenceCuts(p, mostCustomers, newFlow(p, p.Driven))
}

// GrownPresence is [Presence] with sets grown to so many customers, and no minimum
// cuts, which are slow where many pairs have a little flow.
func GrownPresence(mostCustomers int) Separator {
	return func(p *variables.Point) []*variables.Row { return presenceCuts(p, mostCustomers, nil) }
}

func presenceCuts(p *variables.Point, mostCustomers int, f *flow) []*variables.Row {
	g := &presence{Point: p, flow: f, reward: make([]float64, p.N), link: make([]float64, p.N), inside: make([]bool, p.N)}
	var found finds
	// Flows are dear, so a node that one has started near does not start another.
	tried := make([]bool, p.N)
	for seed := 1; seed < p.N; seed++ {
		if p.Value[p.Y(seed)]*p.P[seed] < 10*enough {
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
		set = withIdleSiblings(p, set)
		rows[i] = p.Boundary("presence", set, true)
		g.terms(set, func(a int, coef float64) { rows[i].Add(p.Y(a), -coef) })
	}
	return rows
}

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

// withShare adds to a customer's share, keeping the list in order.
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

// crossings returns the right-hand side for these shares.
func (g *presence) crossings(shares []partner) float64 {
	total, absent := 0.0, 1.0
	for _, s := range shares {
		p := g.Customers[s.customer].P
		total, absent = total+2*s.value*p*absent, absent*(1-p)
	}
	return total
}

// terms visits the right-hand side's coefficient on each y of a set. Dropping
// the faint ones only weakens the cut, and keeps it sparse.
func (g *presence) terms(set []int, visit func(a int, coef float64)) {
	const faint = 1e-4
	absent := make([]float64, len(g.DayTypes)) // the chance of each type with no one so far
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
		if none < faint {
			return
		}
	}
}

// growFrom adds the best node again and again. It returns the most violated set
// on the way, if there is one, and the set to improve on.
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
		if short := g.crossings(shares) - boundary; len(shares) > 2 && short > most || short > max(most, enough) {
			most, size = short, len(set)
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
			// Per unit of the node, or the faintest nodes would always come first.
			if value := (g.crossings(trial) - g.crossings(shares) - g.extraBoundary(b)) / (y*g.P[b] + 1e-9); value > gain {
				next, gain = b, value
			}
		}
	}
	if most > 3*enough {
		best = set[:size]
	}
	return best, set[:size]
}

func (g *presence) extraBoundary(a int) float64 { return 2*g.P[a]*g.Value[g.Y(a)] - 2*g.link[a] }

// improve returns the best set for the order that a set gives, with its
// neighbours last, for as long as that changes. It returns nil if that set is not violated.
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
