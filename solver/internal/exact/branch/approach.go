package branch

import (
	"context"
	"slices"

	"priori/solver/internal/exact/lp"
)

const (
	// approachSteps is the first-order steps between two rounds of cuts. Each step of effort adds half as many.
	approachSteps = 400
	// approachPatience is the rounds that an idle cut stays. A rough dual is idle by chance more often than an exact one.
	approachPatience = 8
	// Effort rises when the last approachRounds closed less than approachGain of the gap.
	approachRounds, approachGain = 8, 0.02
)

// approach cuts the root on rough solutions from the first-order engine, with
// more effort each time that the bound levels off. Rough duals give a valid bound
// like any others. It then hands the rows that matter to the simplex method.
func (t *Tree) approach(ctx context.Context, root *node) error {
	var trail []float64 // the bounds at this effort
	for effort := 0; t.formulation.Separators(ctx, effort) != nil; {
		if err := t.checkpoint(ctx); err != nil {
			return err
		}
		if t.lp.Solve(ctx, lp.Limits{Iterations: approachSteps * (2 + effort) / 2}) == lp.Stopped {
			return ctx.Err()
		}
		priced := t.price(ctx, root)
		if root.bound >= t.cutoff() || !t.readPoint(t.point, 1e-3) {
			break
		}
		rows := t.separate(ctx, 1e-3, effort)
		t.tidy(approachPatience)
		t.addColumns(priced.Columns)
		t.addRows(rows)
		trail = append(trail, root.bound)
		if (root.bound > 0 || len(rows) == 0) && levelled(trail, t.cutoff(), approachRounds, approachGain) {
			effort, trail = effort+1, nil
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
