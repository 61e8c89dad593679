package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/alecthomas/kong"

	"priori/history"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/model"
)

type backtestCommand struct {
	Instance  string         `arg:"" help:"The customers, in any format."`
	History   string         `arg:"" help:"A sheet of orders, with columns date, customer and, if known, quantity."`
	Current   string         `arg:"" optional:"" help:"The routes that are driven now: JSON, CSV or .sol."`
	Unseen    float64        `placeholder:"0.33" help:"The share of the days, at the end, that the fit does not see."`
	Sample    int            `default:"10" help:"How many of those days to plan afresh."`
	JSON      bool           `help:"Print the comparison as JSON."`
	Replaying replayingFlags `embed:""`
	Fitting   fittingFlags   `embed:"" group:"History"`
	Solving   solvingFlags   `embed:"" group:"Solver"`
	Reading   readingFlags   `embed:"" group:"Instance"`
}

func (cmd *backtestCommand) Run(ctx context.Context, c *console, parsed *kong.Context) error {
	values := options(parsed)
	if !values.Has("exact") {
		values.Set("exact", "false") // The comparison shows no bound.
	}
	cmd.Reading.unfitted = true
	set, problem, err := cmd.Reading.load(ctx, c, values, cmd.Instance, toUse)
	if err != nil {
		return err
	}
	c.warn(problem.Warnings)
	o := history.BacktestOptions{Fit: set.Fit, Solver: cmd.Solving.solverOptions(set), Unseen: cmd.Unseen, Sample: cmd.Sample}
	var warnings []model.Fault
	if cmd.Current != "" {
		if o.Current, warnings, err = c.readPlan(ctx, cmd.Current, problem, set); err != nil {
			return err
		}
	}
	orders, read, err := c.readHistory(ctx, cmd.History, problem, set)
	if err != nil {
		return err
	}
	c.warn(fault.Texts(warnings), fault.Texts(read))
	comparison, err := history.Backtest(ctx, problem.Instance, orders, o)
	if err != nil {
		return err
	}
	comparison.Fit.Warnings, comparison.Fit.WarningDetails = fault.Both(workflow.FromFile(cmd.History, comparison.Fit.WarningDetails))
	if cmd.JSON {
		return c.printJSON(comparison)
	}
	return c.printComparison(problem, comparison)
}

func (c *console) printComparison(p *model.Problem, comparison *history.Comparison) error {
	planned, sample := comparison.Planned, comparison.Sample
	c.warn(comparison.Fit.Warnings, planned.Warnings)
	table := newTable(c.out)
	fmt.Fprintf(table, "Fitted on %d days. Unseen days: %s.\n\n", comparison.Fit.Days, span(planned.Days))
	all, few := []column{{"Priori's plan", planned.Summary}}, []column{{"Priori's plan", sample.Planned}, {"each day afresh", sample.Afresh}}
	if current := comparison.Current; current != nil {
		for _, warning := range current.Warnings {
			c.warn([]string{"the current routes: " + warning})
		}
		all, few = slices.Insert(all, 0, column{"current routes", current.Summary}), slices.Insert(few, 0, column{"current routes", *sample.Current})
	}
	printColumns(table, p, fmt.Sprintf("All %d unseen days", len(planned.Days)), all)
	printColumns(table, p, fmt.Sprintf("A sample of %d", len(sample.Dates)), few)
	printRoutes(table, planned)
	if current := comparison.Current; current != nil && current.Distance > 0 {
		fmt.Fprintf(table, "The plan drives %s than the current routes%s.\n", drives(planned.Summary, current.Summary), unequalWork(planned.Summary, current.Summary, len(planned.Days)))
	}
	if current := comparison.Current; current != nil && hasCosts(p) && current.Cost > 0 {
		fmt.Fprintf(table, "It costs %s.\n", moreOrLess(planned.Cost, current.Cost))
	}
	if sample.Afresh.Distance > 0 {
		fmt.Fprintf(table, "Fixed routes drive %s than planning each day afresh%s.\n", drives(sample.Planned, sample.Afresh), unequalWork(sample.Planned, sample.Afresh, len(sample.Dates)))
	}
	if hasCosts(p) && sample.Afresh.Cost > 0 {
		fmt.Fprintf(table, "They cost %s.\n", moreOrLess(sample.Planned.Cost, sample.Afresh.Cost))
	}
	printVerdict(table, planned)
	return table.Flush()
}

// drives compares two distances. Trips back to the depot are driven too, so they count.
func drives(s, base history.Summary) string {
	return moreOrLess(s.Distance+s.ReturnDistance, base.Distance+base.ReturnDistance)
}

// unequalWork ends a comparison of two ways that served different numbers of orders, over so many days.
func unequalWork(s, base history.Summary, days int) string {
	switch dropped := math.Round((s.Unplanned - base.Unplanned) * float64(days)); {
	case dropped > 0:
		return fmt.Sprintf(", but with %.0f more of the orders left unserved", dropped)
	case dropped < 0:
		return fmt.Sprintf(", with %.0f more of the orders served", -dropped)
	}
	return ""
}

// column is one way to serve the days.
type column struct {
	name string
	history.Summary
}

func printColumns(table io.Writer, p *model.Problem, title string, columns []column) {
	row := func(name string, cell func(column) string) {
		fmt.Fprint(table, name)
		for _, c := range columns {
			fmt.Fprint(table, "\t", cell(c))
		}
		fmt.Fprintln(table)
	}
	row(title, func(c column) string { return c.name })
	if hasCosts(p) {
		row("cost a day", func(c column) string { return number(c.Cost) })
	}
	row("distance a day", func(c column) string { return distance(p, c.Distance) })
	row("  and to reload", func(c column) string { return distance(p, c.ReturnDistance) })
	row("time a day", func(c column) string { return length(p, c.Duration) })
	row("vehicles out", func(c column) string { return fmt.Sprintf("%.1f", c.Vehicles) })
	row("days with an overload", func(c column) string { return share(c.Overloaded) })
	row("days with a late route", func(c column) string { return share(c.Late) })
	if slices.ContainsFunc(columns, func(c column) bool { return c.Moved > 0 }) {
		row("orders with their driver", func(c column) string { return share(c.KeptDriver) })
	}
	if slices.ContainsFunc(columns, func(c column) bool { return c.Unplanned > 0 }) {
		row("orders on no route", func(c column) string { return fmt.Sprintf("%.1f", c.Unplanned) })
	}
	fmt.Fprintln(table)
}

func moreOrLess(value, base float64) string {
	if value < base {
		return share(1-value/base) + " less"
	}
	return share(value/base-1) + " more"
}
