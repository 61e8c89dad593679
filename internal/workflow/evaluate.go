package workflow

import (
	"context"

	"priori/internal/text/fault"
	"priori/internal/workflow/days"
	"priori/internal/workflow/option"
	"priori/model"
)

// Evaluation is a priced plan, the rules that it breaks, and how its days vary.
type Evaluation struct {
	model.Evaluation
	Variation *days.Variation `json:"variation"`
	Readings  []model.Reading `json:"readings,omitempty"`
}

// EvaluatePlan prices and simulates a plan. Its warnings follow the problem's and those given.
func EvaluatePlan(ctx context.Context, p *model.Problem, plan *model.Plan, set *option.Settings, warnings []model.Fault) (Evaluation, error) {
	e, err := p.EvaluateContext(ctx, plan)
	if err != nil {
		return Evaluation{}, err
	}
	e.Warnings, e.WarningDetails = fault.Both(p.WarningDetails, warnings, e.WarningDetails)
	variation, err := days.Simulate(ctx, p, e.Plan, set.Solver.Seed)
	return Evaluation{e, variation, set.Readings}, err
}
