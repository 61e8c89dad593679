package cuts

import (
	"cmp"
	"slices"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
)

// SkipLimits separates upper bounds on skips. A vehicle skips from node a to someone in T only if a is present,
// its planned neighbour b is absent, and someone else in T is present.
//
//	s(a : T) ≤ p_a · Σ_b q_b · H(T ∖ b's customer) · x_ab
//
// That holds for the depot too, and for each direction where pairs are ordered.
func SkipLimits(p *variables.Point) []*variables.Row {
	var rows []*variables.Row
	for a := range p.N {
		for _, side := range sidesOf(p.Space, a) {
			planned := partners(p, a, func(_, b int) float64 { return p.Value[side.x(b)] })
			skipped := partners(p, a, func(_, b int) float64 { return p.Value[side.s(b)] })
			limit := func(set []partner) float64 {
				total := 0.0
				for _, b := range planned {
					total += skipChance(p.Space, a, p.Customers[b.customer].First, set) * b.value
				}
				return total
			}
			if set := mostViolated(p.Space, skipped, limit); set != nil {
				rows = append(rows, skipLimit(side, set))
			}
		}
	}
	return rows
}

// skipChance returns p_a · q_b · H(T ∖ b's customer).
func skipChance(sp *variables.Space, a, b int, set []partner) float64 {
	total := 0.0
	for _, t := range sp.DayTypes {
		total += t.Share * t.P[a] * (1 - t.P[b]) * anyPresent(sp, t, set, sp.Nodes[b].Customer)
	}
	return total
}

// anyPresent returns H, the chance that someone is present, on a type of day and for a set without one customer.
func anyPresent(sp *variables.Space, dayType graph.DayType, set []partner, except int) float64 {
	absent := 1.0
	for _, t := range set {
		if t.customer != except {
			absent *= 1 - dayType.P[sp.Customers[t.customer].First]
		}
	}
	return 1 - absent
}

// mostViolated returns the subset of the partners whose total value exceeds its limit by most, or nil if none does
// by enough. It tries each partner alone, and each prefix of the partners in order of value per probability.
func mostViolated(sp *variables.Space, all []partner, limit func([]partner) float64) []partner {
	slices.SortFunc(all, func(a, b partner) int {
		return cmp.Compare(b.value*sp.Customers[a.customer].P, a.value*sp.Customers[b.customer].P)
	})
	var best []partner
	most, sum := 2*minViolation, 0.0
	for i, t := range all {
		if over := t.value - limit(all[i:i+1]); over > most {
			best, most = all[i:i+1], over
		}
		sum += t.value
		if sum-limit(all[:i+1]) > most {
			best, most = all[:i+1], sum-limit(all[:i+1])
		}
	}
	return best
}

func nodesOf(sp *variables.Space, set []partner) []int {
	var nodes []int
	for _, t := range set {
		nodes = append(nodes, sp.NodesOf(t.customer)...)
	}
	return nodes
}

func skipLimit(side side, set []partner) *variables.Row {
	sp, a := side.sp, side.node
	targets := nodesOf(sp, set)
	row := &variables.Row{Family: "skip_limit", Blocks: []variables.Block{side.block(targets, variables.Coefs{S: -1})}}
	if !sp.Independent() {
		for b := 1; b < sp.N; b++ {
			row.Add(side.x(b), skipChance(sp, a, b, set))
		}
		return row
	}
	// With independent customers, p_a·q_b·x_ab = p_a·x_ab − W_ab + s_ab. So one block covers every b, and only
	// those in T need a correction.
	const noOne = -1
	all := anyPresent(sp, sp.DayTypes[0], set, noOne)
	row.Blocks = append(row.Blocks, side.block(sp.All, variables.Coefs{X: sp.P[a] * all, W: -all, S: all}))
	for _, b := range targets {
		row.Add(side.x(b), skipChance(sp, a, b, set)-sp.P[a]*(1-sp.P[b])*all)
	}
	return row
}
