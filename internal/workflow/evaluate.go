package workflow

import (
	"slices"

	"priori/internal/workflow/days"
	"priori/model"
)

// Evaluation is a priced plan, the rules that it breaks, and how its days vary.
type Evaluation struct {
	model.Evaluation
	Variation *days.Variation `json:"variation"`
}

// EvaluatePlan prices and simulates a plan. Its warnings follow the problem's and those given.
func EvaluatePlan(p *model.Problem, plan *model.Plan, seed uint64, warnings []string) Evaluation {
	e := p.Evaluate(plan)
	e.Warnings = append([]string{}, slices.Concat(p.Warnings, warnings, e.Warnings)...)
	return Evaluation{e, days.Simulate(p, e.Plan, seed)}
}
