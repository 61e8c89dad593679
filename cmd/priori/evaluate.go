package main

import (
	"context"
	"fmt"

	"github.com/alecthomas/kong"

	"priori/internal/workflow"
)

type evaluateCommand struct {
	Files planFiles `embed:""`
	Seed  string    `option:"" placeholder:"0" help:"Seed of the simulated days."`
	JSON  bool      `help:"Print the evaluation as the API would."`
}

func (cmd *evaluateCommand) Run(ctx context.Context, c *console, parsed *kong.Context) error {
	l, err := cmd.Files.load(ctx, c, options(parsed))
	if err != nil {
		return err
	}
	e, err := workflow.EvaluatePlan(ctx, l.problem, l.plan, l.Settings, l.warnings)
	if err != nil {
		return err
	}
	if cmd.JSON {
		err = c.printJSON(e)
	} else {
		c.warn(e.Warnings)
		c.printPlan(l.problem, e.Plan, e.Variation, nil)
		for _, message := range messages(e.Violations) {
			fmt.Fprintln(c.out, "Breaks a rule:", message)
		}
	}
	if err == nil && len(e.Violations) > 0 {
		return errRejected
	}
	return err
}
