package model_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"priori/internal/testkit"
)

func TestEvaluateContextListsTheFirstViolations(t *testing.T) {
	p, plan := line(t, ``, ``, ``), planOf("b"+strings.Repeat(" a", 1501))
	all := p.Evaluate(plan)
	first, err := p.EvaluateContext(t.Context(), plan)
	testkit.Must(t, err)
	if len(all.Violations) != 1500 || len(first.Violations) != 1000 || first.Plan.ExpectedDistance != all.Plan.ExpectedDistance {
		t.Errorf("%d violations of %d; a distance of %v, not %v", len(first.Violations), len(all.Violations), first.Plan.ExpectedDistance, all.Plan.ExpectedDistance)
	}
	if !slices.Contains(first.Warnings, "the list of violations ends after 1000; there are 500 more") {
		t.Error(first.Warnings)
	}
}

// Pricing this route to its end would take hours, so the test passes only by stopping.
func TestEvaluateContextEndsWithItsContext(t *testing.T) {
	p := line(t, `"capacity":15000,"overload_risk":0.1`, `,"probability":0.000001`, ``)
	plan := planOf(strings.Repeat("a ", 1_000_000))
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	if _, err := p.EvaluateContext(ctx, plan); !errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
}
