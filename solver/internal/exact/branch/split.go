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

// choice is a sum that is a multiple of step in every plan, and is not at the point.
type choice struct {
	// atLeast is the row that the sum is at least its value rounded up.
	atLeast *variables.Row
	step    float64
	// short is how far the point is below that, as a share of the step.
	short float64
	// weight guesses how much the choice matters, before any is known.
	weight float64
	key    choiceKey
}

type choiceKey uint64

// gains is what a choice has added to the bound in its two children: its pseudo-cost.
type gains struct {
	sum   [2]float64
	count float64
}

const (
	// rootTrials is the choices tried on the LP at the root. Deeper nodes try fewer, down to nodeTrials.
	rootTrials, nodeTrials = 24, 6
	// trialPivots is how far a trial is solved. Its result guides the choice, and is never taken for a bound.
	trialPivots = 40
)

// split makes two children of a node, on the choice that promises most.
func (t *Tree) split(ctx context.Context, n *node) error {
	choices := t.shortlist(t.choices(), max(nodeTrials, rootTrials>>(n.depth/2)))
	if len(choices) == 0 {
		t.setAside(n.bound)
		return nil
	}
	objective := t.lp.Objective()
	var rows []*row
	for _, c := range choices {
		rows = append(rows, &row{Row: c.atLeast.Opposite(c.atLeast.Lower - c.step), kind: branching}, &row{Row: c.atLeast, kind: branching})
	}
	t.addRows(rows)
	for _, r := range rows {
		t.switchRow(r, false)
	}
	basis, room := t.lp.Basis(), (t.cutoff()-n.bound)/t.unit
	best, bestGain := 0, [2]float64{}
	for i, c := range choices {
		var gain [2]float64
		for side, r := range rows[2*i : 2*i+2] {
			t.switchRow(r, true)
			t.lp.Solve(ctx, lp.Limits{Iterations: trialPivots})
			gain[side] = max(0, min(room, t.lp.Objective()-objective))
			t.switchRow(r, false)
			t.lp.SetBasis(basis)
		}
		t.pause()
		if ctx.Err() != nil {
			return ctx.Err()
		}
		t.remember(c, gain)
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

func score(gain [2]float64) float64 { return (gain[0] + 1e-5) * (gain[1] + 1e-5) }

func (t *Tree) remember(c choice, gain [2]float64) {
	const mostRemembered = 1 << 17
	known := t.history[c.key]
	if known == nil {
		known = &gains{}
		if len(t.history) < mostRemembered {
			t.history[c.key] = known
		}
	}
	known.sum[0] += gain[0] / (1 - c.short)
	known.sum[1] += gain[1] / c.short
	known.count++
}

// shortlist takes half its choices by their pseudo-costs, and half from those never tried.
func (t *Tree) shortlist(all []choice, size int) []choice {
	var tried, untried []choice
	for _, c := range all {
		if g := t.history[c.key]; g != nil {
			c.weight = score([2]float64{g.sum[0] * (1 - c.short) / g.count, g.sum[1] * c.short / g.count})
			tried = append(tried, c)
		} else {
			c.weight *= c.short * (1 - c.short)
			untried = append(untried, c)
		}
	}
	for _, list := range [][]choice{tried, untried} {
		slices.SortFunc(list, func(a, b choice) int { return cmp.Compare(b.weight, a.weight) })
	}
	tried = tried[:min(len(tried), max(size/2, size-len(untried)))]
	return append(tried, untried[:min(len(untried), size-len(tried))]...)
}

// choices lists what can be branched on: the number of routes, sets and pairs
// of customers, a customer and the depot, and a customer's location. Single
// variables come in only when all of those are whole.
func (t *Tree) choices() []choice {
	p := t.point
	var all []choice
	add := func(sum *variables.Row, step, weight float64) {
		// The row's bound is some multiple of the step that the sum can take.
		key := choiceKey(sum.Key(t.pool.seed))
		below := p.Violation(sum) / step
		if short := below - math.Floor(below); short > variables.Whole && short < 1-variables.Whole {
			sum.Lower -= step * math.Floor(below)
			all = append(all, choice{sum, step, short, weight, key})
		}
	}
	variable := func(v variables.Var, weight float64) {
		add(&variables.Row{Terms: []variables.Term{{Var: v, Coef: 1}}}, 1, weight)
	}
	add(cuts.Routes(p.Space, 0), 2, 100)
	for _, set := range cuts.TightSets(p) {
		add(p.Visits("", set, 0), 2, 1.5)
	}
	depot := len(p.Customers)
	for c, links := range p.Merged(p.Planned)[:depot] {
		own, chance := p.NodesOf(c), p.Customers[c].P
		for other := c + 1; other < depot; other++ {
			if links[other] > variables.Whole {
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
