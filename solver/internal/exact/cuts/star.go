package cuts

import (
	"math"

	"priori/solver/internal/exact/variables"
)

// Stars finds limits on the legs between one node and a set of customers T. Each
// of T is before a or after it, so a's two legs draw on two separate parts of T.
//
//	W(a : T) ≤ p_a · y_a · max over splits of (H(T₁) + H(T₂))
func Stars(p *variables.Point) []*variables.Row {
	var rows []*variables.Row
	for a := 1; a < p.N; a++ {
		present := p.P[a] * p.Value[p.Y(a)]
		set := mostOver(p.Space, partners(p, a, p.Driven), func(set []partner) float64 { return present * bestSplit(p.Space, set) })
		if set != nil {
			row := &variables.Row{Family: "star", Blocks: []variables.Block{{From: p.All[a : a+1], To: nodesOf(p.Space, set), Coefs: variables.Coefs{W: -1}}}}
			row.Add(p.Y(a), p.P[a]*bestSplit(p.Space, set))
			rows = append(rows, row)
		}
	}
	return rows
}

// bestSplit bounds H(T₁) + H(T₂) = 2 − Πq(T₁) − Πq(T₂). For a small set it tries
// every split. Otherwise it takes the two products as equal, or as near as the likeliest customer allows.
func bestSplit(sp *variables.Space, set []partner) float64 {
	const small = 7
	absent, least := 1.0, 1.0
	for _, t := range set {
		q := 1 - sp.Customers[t.customer].P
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
		q := 1 - sp.Customers[rest[0].customer].P
		return max(split(rest[1:], left*q, right), split(rest[1:], left, right*q))
	}
	return split(set[1:], 1-sp.Customers[set[0].customer].P, 1)
}
