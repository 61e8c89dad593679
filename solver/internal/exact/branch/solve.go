package branch

import (
	"context"
	"math"
	"slices"

	"priori/solver/internal/exact/lp"
)

const (
	// rowPatience and columnPatience are the numbers of rounds that an inactive cut, and a column with a high
	// reduced cost, stay in the LP.
	rowPatience, columnPatience = 1, 10
	// Cutting stops when it tails off: when the last so many rounds closed less than this share of the gap.
	rootRounds, rootGain = 10, 0.005
	nodeRounds, nodeGain = 1, 0.05
)

// solve bounds a node by rounds of pricing and cutting. It reports whether the node must be branched on, in which
// case t.point is its fractional solution.
func (t *Tree) solve(ctx context.Context, n *node) (bool, error) {
	var objectives []float64
	for primal := false; ; {
		if solved, err := t.reoptimise(ctx, primal); !solved {
			t.leaveUnresolved(n.bound)
			return false, err
		}
		priced, objective := t.price(ctx, n), t.lp.Objective()*t.unit
		switch {
		case n.bound >= t.cutoff() || ctx.Err() != nil:
			return false, ctx.Err()
		case priced.Stuck:
			return false, ErrMemory
		}
		// Separate cuts only once pricing has little left to change in the solution.
		var rows []*row
		pricingGap := objective - t.duals.Value - priced.Least
		if len(priced.Columns) == 0 || !priced.Primal && pricingGap < (t.cutoff()-objective)/5 {
			if !t.readPoint(t.point, 1e-9) {
				t.leaveUnresolved(n.bound)
				return false, nil
			}
			objectives = append(objectives, objective)
			rows = t.cut(ctx, n, objectives)
			if len(rows) == 0 && len(priced.Columns) == 0 {
				return n.bound < t.cutoff(), ctx.Err()
			}
		}
		// Rows and columns are dropped only while the objective rises, which keeps the rounds from cycling.
		if last := len(objectives) - 1; len(rows) > 0 && (last == 0 || objective > objectives[last-1]*(1+1e-9)) {
			t.dropInactive(rowPatience)
		}
		t.addColumns(priced.Columns)
		t.addRows(rows)
		primal = priced.Primal && len(rows) == 0
	}
}

// reoptimise solves the LP. The LP is always feasible and bounded, so a failure is numerical. It then tries again,
// with the other simplex method and once more with the first.
func (t *Tree) reoptimise(ctx context.Context, primal bool) (solved bool, err error) {
	for try := range 3 {
		if err := t.checkpoint(ctx); err != nil {
			return false, err
		}
		if t.lp.Solve(ctx, lp.Limits{Primal: primal != (try == 1)}) == lp.Optimal {
			return true, nil
		}
	}
	return false, ctx.Err()
}

// dropInactive removes the rows and columns that have long been inactive from the LP.
func (t *Tree) dropInactive(rowPatience int) {
	t.age()
	t.dropColumns(columnPatience, t.duals.FixedToZero)
	t.dropRows(rowPatience)
}

// cut returns the rows to add for a node's solution, or none if cutting has tailed off.
func (t *Tree) cut(ctx context.Context, n *node, objectives []float64) []*row {
	switch {
	case t.point.Integral():
		return t.handleIntegral(ctx, n)
	case n.depth == 0 && tailedOff(objectives, t.cutoff(), rootRounds, rootGain),
		n.depth > 0 && tailedOff(objectives, t.cutoff(), nodeRounds, nodeGain):
		return nil
	}
	return t.separate(ctx, 1e-3, 0)
}

// tailedOff reports whether the last rounds closed less than a share of the gap. The gap counts as at most a
// quarter of the last value.
func tailedOff(values []float64, cutoff float64, rounds int, gain float64) bool {
	last := len(values) - 1
	return last >= rounds && values[last]-values[last-rounds] < gain*min(cutoff-values[last], values[last]/4)+1e-9*cutoff
}

// price looks for columns at the LP's duals, and raises the node's bound to the one that those duals prove. It
// also repeats the root's reduced-cost fixing whenever the cutoff has fallen.
func (t *Tree) price(ctx context.Context, n *node) Priced {
	t.lp.Solution(&t.solution)
	t.readDuals(t.duals)
	priced := t.formulation.Price(ctx, t.duals)
	if bound := t.duals.Value + priced.Least; bound > n.bound {
		n.bound = bound
		t.publish(bound)
		if n.depth == 0 && len(priced.Columns) == 0 {
			root := *t.duals
			root.Charge = slices.Clone(root.Charge)
			t.root.duals, t.root.bound, t.root.cutoff = &root, bound, math.Inf(1)
		}
	}
	if cutoff := t.cutoff(); t.root.duals != nil && cutoff < t.root.cutoff && cutoff > t.root.bound {
		t.root.cutoff = cutoff
		t.formulation.FixByReducedCost(t.root.duals, cutoff-t.root.bound)
	}
	return priced
}
