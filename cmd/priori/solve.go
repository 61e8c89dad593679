package main

import (
	"context"
	"fmt"
	"time"

	"github.com/alecthomas/kong"
	"github.com/google/uuid"

	"priori/internal/text/fault"
	"priori/internal/workflow/option"
	"priori/internal/workflow/report"
	"priori/model"
	"priori/solver"
)

type solveCommand struct {
	File        string       `arg:"" help:"The instance: JSON, CSV, a workbook, VRPLIB, Solomon's format or a VROOM request. - is standard input."`
	History     string       `placeholder:"FILE" help:"An order history to fit first."`
	InitialPlan string       `placeholder:"FILE" help:"The routes to re-plan from: JSON (a job will do), CSV, a workbook or .sol."`
	Fitting     fittingFlags `embed:"" group:"History"`
	JSON        bool         `help:"Print the job as the API would."`
	Solving     solvingFlags `embed:"" group:"Solver"`
	Reading     readingFlags `embed:"" group:"Instance"`
}

func (cmd *solveCommand) Run(ctx context.Context, c *console, parsed *kong.Context) error {
	cmd.Reading.history = cmd.History
	set, problem, err := cmd.Reading.load(ctx, c, options(parsed), cmd.File, toSolve)
	if err != nil {
		return err
	}
	if cmd.InitialPlan != "" {
		if problem, err = c.withInitialPlan(ctx, cmd.InitialPlan, problem, set); err != nil {
			return err
		}
	}
	began, o := time.Now().UTC(), cmd.Solving.solverOptions(set)
	state := &report.State{Readings: set.Readings}
	state.Warn(problem.WarningDetails...)
	bar := c.progressBar(o.TimeLimit.Milliseconds(), 40*time.Millisecond)
	o.Progress = func(result solver.Result) {
		state.Advance(result)
		if result.Plan != nil {
			bar.Describe(fmt.Sprintf("plan %s  bound %s  gap %s", number(result.Plan.ExpectedCost), number(result.LowerBound), percent(*result.Gap)))
		}
		_ = bar.Set64(min(int64(1000*result.Statistics.Seconds), o.TimeLimit.Milliseconds()-1)) // The bar is only for show.
	}
	result, err := solver.Solve(ctx, problem.Instance, o)
	_ = bar.Finish()
	if err != nil {
		return err
	}
	state.Advance(result)
	// An interrupt ends the search, whose plan is then reported in full.
	if err := state.Simulate(context.WithoutCancel(ctx), problem, o.Seed); err != nil {
		return err
	}
	if cmd.JSON {
		err = c.printJob(problem.Instance.Name, state, began)
	} else {
		c.printResult(problem, state)
	}
	if err == nil && result.Plan == nil {
		return errRejected
	}
	return err
}

// withInitialPlan returns a problem whose initial plan is that of a file.
func (c *console) withInitialPlan(ctx context.Context, path string, problem *model.Problem, set *option.Settings) (*model.Problem, error) {
	plan, warnings, err := c.readPlan(ctx, path, problem, set)
	if err != nil {
		return nil, err
	}
	in := *problem.Instance
	in.InitialPlan = plan
	replanned, err := model.NewProblem(&in)
	if err != nil {
		return nil, inFile(path, err)
	}
	replanned.Warnings, replanned.WarningDetails = fault.Both(problem.WarningDetails, warnings, replanned.WarningDetails)
	return replanned, nil
}

func (c *console) printJob(name string, state *report.State, began time.Time) (err error) {
	job := report.Job{ID: uuid.NewString(), Name: name, Status: "completed", CreatedAt: began, StartedAt: &began, FinishedAt: new(time.Now().UTC())}
	if state.StopReason == solver.Cancelled {
		job.Status = "cancelled"
	}
	if job.Summary, job.Detail, err = state.Encode(); err != nil {
		return err
	}
	return c.printJSON(job)
}
