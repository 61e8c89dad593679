package cuts

import (
	"math"

	"priori/solver/internal/exact/variables"
)

// Stars separates upper bounds on the legs between one node a and a set of customers T. In a fixed order each
// customer of T is either before a or after it. So the leg into a and the leg out of it use two disjoint parts of
// T.
//
//	W(a : T) ≤ p_a · y_a · max over splits of (H(T₁) + H(T₂))
func Stars(p *variables.Point) []*variables.Row {
	var rows []*variables.Row
	for a := 1; a < p.N; a++ {
		set := mostViolated(p.Space, partners(p, a, p.Driven), func(set []partner) float64 { return p.Value[p.Y(a)] * mostLegs(p.Space, a, set) })
		if set != nil {
			row := &variables.Row{Family: "star", Blocks: []variables.Block{{From: p.All[a : a+1], To: nodesOf(p.Space, set), Coefs: variables.Coefs{W: -1}}}}
			row.Add(p.Y(a), mostLegs(p.Space, a, set))
			rows = append(rows, row)
		}
	}
	return rows
}

// mostLegs returns the coefficient of y_a in the cut.
func mostLegs(sp *variables.Space, a int, set []partner) float64 {
	total := 0.0
	for _, t := range sp.DayTypes {
		total += t.Share * t.P[a] * bestSplit(set, func(c partner) float64 { return 1 - t.P[sp.Customers[c.customer].First] })
	}
	return total
}

// bestSplit returns an upper bound on H(T₁) + H(T₂) = 2 − Πq(T₁) − Πq(T₂). For a small set it tries every split.
// For a larger one it assumes that the two products are equal, or as near to equal as the likeliest customer
// allows.
func bestSplit(set []partner, absence func(partner) float64) float64 {
	const small = 7
	absent, least := 1.0, 1.0
	for _, t := range set {
		q := absence(t)
		absent, least = absent*q, min(least, q)
	}
	if len(set) > small {
		if least > 0 && least*least < absent {
			return 2 - least - absent/least
		}
		return 2 - 2*math.Sqrt(absent)
	}
	var split func(rest []partner, left, right float64) float64
	split = func(rest []partner, left, right float64) float64 {
		if len(rest) == 0 {
			return 2 - left - right
		}
		q := absence(rest[0])
		return max(split(rest[1:], left*q, right), split(rest[1:], left, right*q))
	}
	return split(set[1:], absence(set[0]), 1)
}
