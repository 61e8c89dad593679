// Package solver plans fixed routes for customers who need a visit only on some
// days, and proves how good the plan is.
//
// [Solve] does all of it. [Start] and [Continue] are its two halves, for callers
// that run the quick part and the long part in different places.
package solver

import (
	"context"

	"priori/internal/text/fault"
	"priori/model"
)

// Solve returns the best plan and bound that it finds within the options.
// The end of ctx is no error: the result then has what was found so far, and
// the reason [Cancelled]. An LP step in hand may go on briefly in the background.
// An invalid or plainly infeasible instance, or an invalid option, gives [model.Faults].
func Solve(ctx context.Context, instance *model.Instance, options Options) (Result, error) {
	return execute(ctx, instance, options, Result{}, (*run).quick, (*run).long)
}

// Start is the quick half of [Solve]: it builds a plan, searches for at most half
// a second on one thread, and proves the smallest instances. It loads no native
// code. If the result has no StopReason, pass it to [Continue].
func Start(ctx context.Context, instance *model.Instance, options Options) (Result, error) {
	return execute(ctx, instance, options, Result{}, (*run).quick)
}

// Continue is the long half of [Solve]. It keeps the plan and bound of from,
// which is any earlier result or progress report for the same instance, and
// uses the time that from has left of options.TimeLimit.
func Continue(ctx context.Context, instance *model.Instance, options Options, from Result) (Result, error) {
	return execute(ctx, instance, options, from, (*run).long)
}

// Check returns the [model.Faults] that [Solve] would find in a valid problem and these options.
func Check(problem *model.Problem, options Options) error {
	if _, _, placed := problem.Position(problem.Depot()); options.Method == Sweep && !placed {
		return fault.Parameter("method", "sweep_needs_coordinates", "sweep needs coordinates for every location")
	}
	if obstacles := problem.Obstacles(); obstacles != nil {
		return obstacles
	}
	return options.Validate()
}
