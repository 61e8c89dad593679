package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/solver/internal/exact/cuts"
	"priori/solver/internal/exact/lp"
	"priori/solver/internal/exact/variables"
)

// candidate is a possible branching: a sum of variables that is a multiple of step in every plan, but is not one
// at the LP solution.
type candidate struct {
	// atLeast is the row of the up branch: the sum is at least its current value, rounded up.
	atLeast *variables.Row
	step    float64
	// short is how far the solution is below that row's bound, as a share of the step.
	short float64
	// weight estimates how good the branching is, for a candidate that has no pseudo-cost yet.
	weight float64
	key    candidateKey
}

type candidateKey uint64

// pseudoCost adds up the rise in the objective per unit of change that a candidate has given in its down and up
// branches.
type pseudoCost struct {
	sum   [2]float64
	count float64
}

const (
	// Strong branching tries rootTrials candidates at the root. Deeper nodes try fewer, down to nodeTrials.
	rootTrials, nodeTrials = 24, 6
	// trialPivots limits the simplex iterations of a trial. Its result guides the choice, and is never used as a
	// bound.
	trialPivots = 40
)

// branch makes two children of a node. It chooses among the candidates by strong branching.
func (t *Tree) branch(ctx context.Context, n *node) error {
	candidates := t.shortlist(t.candidates(), max(nodeTrials, rootTrials>>(n.depth/2)))
	if len(candidates) == 0 {
		t.leaveUnresolved(n.bound)
		return nil
	}
	objective := t.lp.Objective()
	var rows []*row
	for _, c := range candidates {
		rows = append(rows, &row{Row: c.atLeast.Opposite(c.atLeast.Lower - c.step), kind: branching}, &row{Row: c.atLeast, kind: branching})
	}
	t.addRows(rows)
	for _, r := range rows {
		t.switchRow(r, false)
	}
	basis, gap := t.lp.Basis(), (t.cutoff()-n.bound)/t.unit
	best, bestGain := 0, [2]float64{}
	for i, c := range candidates {
		var gain [2]float64
		for side, r := range rows[2*i : 2*i+2] {
			t.switchRow(r, true)
			t.lp.Solve(ctx, lp.Limits{Iterations: trialPivots})
			gain[side] = max(0, min(gap, t.lp.Objective()-objective))
			t.switchRow(r, false)
			t.lp.SetBasis(basis)
		}
		t.pause()
		if ctx.Err() != nil {
			return ctx.Err()
		}
		t.updatePseudoCost(c, gain)
		if score(gain) > score(bestGain) {
			best, bestGain = i, gain
		}
	}
	t.dropLast(len(rows))
	for side, r := range rows[2*best : 2*best+2] {
		t.open.Push(&node{parent: n, row: r, depth: n.depth + 1, bound: n.bound, guess: bestGain[side]})
	}
	return nil
}

// score is the product rule for the gains of the two children.
func score(gain [2]float64) float64 { return (gain[0] + 1e-5) * (gain[1] + 1e-5) }

func (t *Tree) updatePseudoCost(c candidate, gain [2]float64) {
	const mostRemembered = 1 << 17
	known := t.pseudoCosts[c.key]
	if known == nil {
		known = &pseudoCost{}
		if len(t.pseudoCosts) < mostRemembered {
			t.pseudoCosts[c.key] = known
		}
	}
	known.sum[0] += gain[0] / (1 - c.short)
	known.sum[1] += gain[1] / c.short
	known.count++
}

// shortlist picks the candidates for strong branching: half by their pseudo-costs, and half from those never
// tried.
func (t *Tree) shortlist(all []candidate, size int) []candidate {
	var tried, untried []candidate
	for _, c := range all {
		if g := t.pseudoCosts[c.key]; g != nil {
			c.weight = score([2]float64{g.sum[0] * (1 - c.short) / g.count, g.sum[1] * c.short / g.count})
			tried = append(tried, c)
		} else {
			c.weight *= c.short * (1 - c.short)
			untried = append(untried, c)
		}
	}
	for _, list := range [][]candidate{tried, untried} {
		slices.SortFunc(list, func(a, b candidate) int { return cmp.Compare(b.weight, a.weight) })
	}
	tried = tried[:min(len(tried), max(size/2, size-len(untried)))]
	return append(tried, untried[:min(len(untried), size-len(tried))]...)
}

// candidates lists what can be branched on: the number of routes, how often a set or a pair of customers is
// entered, a customer's edges to the depot, whether it is a route by itself, and its location. Single x and z
// variables are used only when all of those are integral.
func (t *Tree) candidates() []candidate {
	p := t.point
	var all []candidate
	add := func(sum *variables.Row, step, weight float64) {
		// sum.Lower starts at a multiple of the step, and is moved to the first one above the sum's value.
		key := candidateKey(sum.Key(t.pool.seed))
		below := p.Violation(sum) / step
		if short := below - math.Floor(below); short > variables.IntegralityTolerance && short < 1-variables.IntegralityTolerance {
			sum.Lower -= step * math.Floor(below)
			all = append(all, candidate{sum, step, short, weight, key})
		}
	}
	variable := func(v variables.Var, weight float64) {
		add(&variables.Row{Terms: []variables.Term{{Var: v, Coef: 1}}}, 1, weight)
	}
	add(cuts.Routes(p.Space, 0), 2, 100)
	for _, set := range cuts.BranchingSets(p) {
		add(p.Visits("", set, 0), 2, 1.5)
	}
	depot := len(p.Customers)
	for c, links := range p.ByCustomer(p.Planned)[:depot] {
		own, chance := p.NodesOf(c), p.Customers[c].P
		for other := c + 1; other < depot; other++ {
			if links[other] > variables.IntegralityTolerance {
				add(p.Visits("", []int{c, other}, 0), 2, chance*p.Customers[other].P)
			}
		}
		add(&variables.Row{Blocks: []variables.Block{{From: own, To: p.All[:1], Coefs: variables.Coefs{X: 1}}}}, 1, chance/2)
		alone := &variables.Row{}
		for _, a := range own {
			alone.Add(p.Z(a), 1)
			variable(p.Y(a), 0.8*chance)
		}
		add(alone, 1, 2*chance)
	}
	if len(all) > 0 {
		return all
	}
	for a, near := range p.Near {
		variable(p.Z(a), 1)
		for _, b := range near {
			variable(p.X(a, b), 1)
		}
	}
	return all
}
