package main

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/alecthomas/kong"

	"priori/history"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
)

type probabilitiesCommand struct {
	History  string       `arg:"" help:"A sheet of orders, with columns date, customer and, if known, quantity."`
	Instance string       `arg:"" optional:"" help:"An instance to merge them into. It is then printed as JSON."`
	Fitting  fittingFlags `embed:"" group:"History"`
	JSON     bool         `help:"Print the estimates as the API would."`
	Reading  readingFlags `embed:"" group:"Instance"`
}

func (cmd *probabilitiesCommand) Run(ctx context.Context, c *console, parsed *kong.Context) error {
	var set *option.Settings
	var problem *model.Problem
	var err error
	if cmd.Instance == "" {
		set, err = newSettings(options(parsed))
	} else {
		cmd.Reading.unfitted = true
		set, problem, err = cmd.Reading.load(ctx, c, options(parsed), cmd.Instance, toUse)
	}
	if err != nil {
		return err
	}
	file, err := c.file(cmd.History)
	if err != nil {
		return err
	}
	fit, err := workflow.FitHistory(ctx, file, problem, set)
	c.tell(set)
	if err != nil {
		return inFile(cmd.History, err)
	}
	if cmd.JSON {
		return c.printJSON(fit)
	}
	result := fit.Result
	c.warn(result.Warnings)
	if result.Instance != nil {
		// The instance is the result, so the check of the fit goes beside the warnings.
		return cmp.Or(printWeekdays(c.err, result), c.printJSON(result.Instance))
	}
	table := newTable(c.out)
	fmt.Fprint(table, "customer\tdays ordered\tprobability")
	for _, t := range result.DayTypes {
		fmt.Fprintf(table, "\t%.3s", t.ID)
	}
	if hasAmounts(result) {
		fmt.Fprint(table, "\tdemand\tspread")
	}
	for _, customer := range result.Customers {
		fmt.Fprintf(table, "\n%s\t%d of %d\t%.3f", printable(customer.ID), customer.DaysOrdered, result.Days, customer.Probability)
		for _, t := range result.DayTypes {
			fmt.Fprintf(table, "\t%.2f", customer.Probabilities[t.ID])
		}
		if hasAmounts(result) {
			fmt.Fprintf(table, "\t%s\t%.2f", number(customer.Demand), customer.DemandSpread)
		}
	}
	fmt.Fprint(table, "\n\n")
	return cmp.Or(table.Flush(), printWeekdays(c.out, result))
}

func hasAmounts(fit *history.Result) bool { return fit.Weekdays[0].Fitted.Load > 0 }

// printWeekdays sets the fit beside what was seen.
func printWeekdays(out io.Writer, fit *history.Result) error {
	table := newTable(out)
	fmt.Fprint(table, "weekday\tdays\tstops seen\tfitted")
	if hasAmounts(fit) {
		fmt.Fprint(table, "\tload seen\tfitted")
	}
	for _, w := range fit.Weekdays {
		fmt.Fprintf(table, "\n%s\t%d\t%.1f\t%.1f", w.ID, w.Days, w.Observed.Stops, w.Fitted.Stops)
		if hasAmounts(fit) {
			fmt.Fprintf(table, "\t%s\t%s", number(w.Observed.Load), number(w.Fitted.Load))
		}
	}
	fmt.Fprintln(table)
	return table.Flush()
}
