package branch

import (
	"context"

	"priori/solver/internal/exact/cuts"
)

// separate returns the cuts to add for the point: from the pool, and new ones.
func (t *Tree) separate(ctx context.Context, least float64, effort int) []*row {
	most := 20 + 2*len(t.sp.Customers)
	candidates := t.pool.violated(t.point, least)
	pooled := len(candidates)
	for _, separator := range t.formulation.Separators(ctx, effort) {
		t.pause()
		if pooled >= 2*most || ctx.Err() != nil {
			break
		}
		for _, r := range separator(t.point) {
			if !t.pool.has(r) {
				candidates = append(candidates, &row{Row: r, kind: cut, at: -1})
			}
		}
	}
	chosen := t.choose(candidates, t.point, least, most)
	for _, r := range chosen {
		if t.pool.keep(r) {
			t.best.CountCuts(r.Family, 1)
		}
	}
	return chosen
}

// settle deals with an integral point. If it is a plan, the incumbent hears of it.
// It returns the cuts that keep the LP from coming back to the point.
func (t *Tree) settle(ctx context.Context, n *node) []*row {
	plan, whole := t.point.Plan()
	feasible := whole && t.best.Offer(t.sp.PlanOf(plan...))
	if n.bound >= t.cutoff() {
		return nil
	}
	if rows := t.separate(ctx, 1e-6, 0); len(rows) > 0 || !whole || ctx.Err() != nil {
		return rows
	}
	// What is left between the plan and the bound is rounding, or a doubt about
	// its load that the incumbent would not accept and no cut may rule out.
	if !feasible {
		t.setAside(t.sp.Evaluate(t.sp.PlanOf(plan...)).Plan.ExpectedCost)
	}
	excluded := &row{Row: cuts.Exclude(t.sp, plan), kind: cut, at: -1}
	if !t.pool.keep(excluded) {
		return nil
	}
	return []*row{excluded}
}
