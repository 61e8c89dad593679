package jobs

import (
	"context"
	"runtime/debug"

	"priori/internal/base/message"
	"priori/internal/service/longstage"
	"priori/internal/service/memory"
	"priori/internal/workflow/days"
	"priori/solver"
	"priori/store"
)

// outcome is how the solver's goroutine ended.
type outcome struct {
	longstage.Report
	err error
}

// solve runs the stage that the job is queued for. It waits for memory as long as that takes, since no request is waiting for it.
func (a *attempt) solve(ctx context.Context, options solver.Options, from solver.Result) (out outcome) {
	defer func() {
		if cause := recover(); cause != nil {
			a.log.ErrorContext(ctx, "solver panicked", "job", a.row.ID, "panic", cause, "stack", string(debug.Stack()))
			out.err = message.New("solver_internal_error", "the solver met an internal error")
		}
	}()
	ctx, closeAccount := a.budget.Open(ctx, a.row.Owner, 0)
	defer closeAccount()
	switch {
	case a.row.Queue == store.Long:
		out.Report, out.err = a.longStage(ctx, options, from)
	case from.Plan == nil:
		out.Report, out.err = a.quickStage(ctx, options)
	default:
		// A quick stage that was cut short after its first plan has done its part.
		out.Result = from
	}
	return out
}

func (a *attempt) quickStage(ctx context.Context, options solver.Options) (report longstage.Report, _ error) {
	// Each job passes here once, so caching its problem would only push out those that are asked for again.
	problem, err := a.problem(ctx, a.row.Owner, a.row.ID)
	if err != nil {
		return report, err
	}
	if err := memory.Resize(ctx, memory.ToKeep(problem.Instance)+memory.ToSolve(problem.Instance)); err != nil {
		return report, err
	}
	report.Result, err = solver.Start(ctx, problem.Instance, options)
	if err == nil && report.Plan != nil && report.StopReason != "" && report.StopReason != solver.Cancelled {
		report.Variation, err = days.Simulate(ctx, problem, report.Plan, options.Seed)
	}
	return report, err
}

// longStage leaves the instance to the child, so that a job of an hour holds none of the budget.
func (a *attempt) longStage(ctx context.Context, options solver.Options, from solver.Result) (longstage.Report, error) {
	instance, err := a.Instance(ctx, a.row.Owner, a.row.ID)
	if err != nil {
		return longstage.Report{}, err
	}
	child, err := longstage.Start(ctx, instance, options, from)
	if err != nil {
		return longstage.Report{}, err
	}
	memory.Keep(ctx, 0)
	return child.Wait()
}
