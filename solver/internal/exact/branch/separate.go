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
	chosen := t.selectCuts(candidates, t.point, least, most)
	for _, r := range chosen {
		if t.pool.keep(r) {
			t.best.CountCuts(r.Family, 1)
		}
	}
	return chosen
}

// handleIntegral deals with an integral LP solution. If that is a plan, it offers it to the incumbent. It returns
// the cuts that keep the LP from returning the same solution.
func (t *Tree) handleIntegral(ctx context.Context, n *node) []*row {
	plan, servesAll := t.point.Plan()
	feasible := servesAll && t.best.Offer(t.sp.PlanOf(plan...))
	if n.bound >= t.cutoff() {
		return nil
	}
	if rows := t.separate(ctx, 1e-6, 0); len(rows) > 0 || !servesAll || ctx.Err() != nil {
		return rows
	}
	// No cut is violated, yet the bound is below the cutoff. Either the difference is rounding, or the plan's risk
	// is too near its limit to decide, so that the incumbent refuses it and no cut may rule it out. In that case
	// the bound must stay at or below the plan's cost. In both cases a no-good cut lets the search go on.
	if !feasible {
		t.leaveUnresolved(t.sp.Evaluate(t.sp.PlanOf(plan...)).Plan.ExpectedCost)
	}
	excluded := &row{Row: cuts.Exclude(t.sp, plan), kind: cut, at: -1}
	if !t.pool.keep(excluded) {
		return nil
	}
	return []*row{excluded}
}
