package workflow

import (
	"context"

	"priori/format"
	"priori/internal/workflow/option"
	"priori/model"
)

// ReadPlan reads a plan for a problem. It also returns any warnings.
func ReadPlan(ctx context.Context, file format.File, problem *model.Problem, set *option.Settings) (*model.Plan, []model.Fault, error) {
	var warnings []model.Fault
	options := set.ForPlan(ctx, file)
	options.Warnings = &warnings
	plan, _, err := format.ReadPlan(file.Data, problem, options)
	return plan, warnings, err
}
