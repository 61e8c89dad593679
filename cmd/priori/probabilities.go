package main

import (
	"context"
	"fmt"
	"text/tabwriter"

	"github.com/alecthomas/kong"

	"priori/internal/workflow/history"
	"priori/internal/workflow/option"
	"priori/model"
)

type probabilitiesCommand struct {
	History   string       `arg:"" help:"A CSV of orders, with columns date and customer."`
	Instance  string       `arg:"" optional:"" help:"An instance to merge them into. It is then printed as JSON."`
	Weekday   string       `option:"" placeholder:"DAY" help:"Count only this day of the week."`
	Smoothing string       `option:"" placeholder:"1" help:"The α in (days ordered + α) / (days + 2α)."`
	DateOrder string       `option:"" placeholder:"dmy" help:"dmy, mdy or ymd, where the dates do not show it."`
	JSON      bool         `help:"Print the estimates as the API would."`
	Reading   readingFlags `embed:"" group:"Instance"`
}

func (cmd *probabilitiesCommand) Run(ctx context.Context, c *console, parsed *kong.Context) error {
	var set *option.Settings
	var problem *model.Problem
	var err error
	if cmd.Instance == "" {
		set, err = newSettings(options(parsed))
	} else {
		set, problem, err = cmd.Reading.load(ctx, c, options(parsed), cmd.Instance, toUse)
	}
	if err != nil {
		return err
	}
	data, err := c.read(cmd.History)
	if err != nil {
		return err
	}
	result, err := history.Estimate(data, problem, set.History, set.Format)
	if err != nil {
		return inFile(cmd.History, err)
	}
	if cmd.JSON {
		return c.printJSON(result)
	}
	c.warn(result.Warnings)
	if result.Instance != nil {
		return c.printJSON(result.Instance)
	}
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "customer\tdays ordered\tprobability")
	for _, customer := range result.Customers {
		fmt.Fprintf(table, "%s\t%d of %d\t%.3f\n", printable(customer.ID), customer.DaysOrdered, result.Days, customer.Probability)
	}
	return table.Flush()
}
