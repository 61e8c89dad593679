package branch

import (
	"context"
	"slices"

	"priori/solver/internal/exact/lp"
)

const (
	// firstOrderSteps is the number of iterations between two rounds of cuts. Each step of effort adds half as
	// many.
	firstOrderSteps = 400
	// firstOrderPatience is the number of rounds that an inactive cut stays in the LP. It is long, because an
	// approximate dual is zero by chance more often than an exact one.
	firstOrderPatience = 8
	// The effort rises when the last firstOrderRounds rounds closed less than the share firstOrderGain of the gap.
	firstOrderRounds, firstOrderGain = 8, 0.02
)

// cutRootFirstOrder runs the root's rounds of cuts on approximate LP solutions from the first-order engine. It
// raises the effort each time that the bound tails off. Approximate duals give a valid bound, as any duals do. At
// the end it loads the columns and the active rows into the simplex method's LP.
func (t *Tree) cutRootFirstOrder(ctx context.Context, root *node) error {
	var bounds []float64 // the bounds at this effort
	for effort := 0; t.formulation.Separators(ctx, effort) != nil; {
		if err := t.checkpoint(ctx); err != nil {
			return err
		}
		if t.lp.Solve(ctx, lp.Limits{Iterations: firstOrderSteps * (2 + effort) / 2}) == lp.Stopped {
			return ctx.Err()
		}
		priced := t.price(ctx, root)
		if root.bound >= t.cutoff() || !t.readPoint(t.point, 1e-3) {
			break
		}
		rows := t.separate(ctx, 1e-3, effort)
		t.dropInactive(firstOrderPatience)
		t.addColumns(priced.Columns)
		t.addRows(rows)
		bounds = append(bounds, root.bound)
		if (root.bound > 0 || len(rows) == 0) && tailedOff(bounds, t.cutoff(), firstOrderRounds, firstOrderGain) {
			effort, bounds = effort+1, nil
		}
	}
	var columns []Column
	for _, c := range t.columns {
		columns = append(columns, c.Column)
	}
	t.load(t.simplex, columns, slices.DeleteFunc(t.rows, func(r *row) bool {
		r.at = -1
		return r.kind == cut && r.idle > 0
	}))
	return nil
}
