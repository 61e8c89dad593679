package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/alecthomas/kong"

	"priori/history"
	"priori/internal/day"
	"priori/internal/workflow"
	"priori/model"
)

type replayCommand struct {
	Files     planFiles      `embed:""`
	History   string         `arg:"" help:"A sheet of orders, with columns date, customer and, if known, quantity."`
	Dating    datingFlags    `embed:"" group:"History"`
	Replaying replayingFlags `embed:""`
	Days      bool           `help:"Print each day's figures too."`
	JSON      bool           `help:"Print the replay as the API would."`
}

func (cmd *replayCommand) Run(ctx context.Context, c *console, parsed *kong.Context) error {
	l, err := cmd.Files.load(ctx, c, options(parsed))
	if err != nil {
		return err
	}
	orders, read, err := c.readHistory(ctx, cmd.History, l.problem, l.Settings)
	if err != nil {
		return err
	}
	replay, err := workflow.ReplayPlan(ctx, l.problem, l.plan, orders, l.Settings, append(l.warnings, read...))
	if err != nil {
		return err
	}
	if cmd.JSON {
		return c.printJSON(replay)
	}
	record := replay.Record
	c.warn(record.Warnings)
	table := newTable(c.out)
	if cmd.Days {
		printDays(table, l.problem, record.Days)
	}
	printRoutes(table, record)
	fmt.Fprintf(table, "Days:\t%s\n", span(record.Days))
	if hasCosts(l.problem) {
		fmt.Fprintf(table, "Cost a day:\t%s (forecast %s)\n", number(record.Cost), number(record.ExpectedCost))
	}
	fmt.Fprintf(table, "Distance a day:\t%s (forecast %s)\n", distance(l.problem, record.Distance), distance(l.problem, record.ExpectedDistance))
	fmt.Fprintf(table, "Time a day:\t%s, on %.1f vehicles\n", length(l.problem, record.Duration), record.Vehicles)
	fmt.Fprintf(table, "Over capacity:\tsome route on %s of days, which adds %s a day\n", share(record.Overloaded), distance(l.problem, record.ReturnDistance))
	fmt.Fprintf(table, "Late:\tsome route on %s of days, with the time to reload\n", share(record.Late))
	if repaired(record) {
		fmt.Fprintf(table, "Regular driver:	%s of orders; %.1f a day are moved, and %.1f left out\n", share(record.KeptDriver), record.Moved, record.Unplanned)
	}
	printVerdict(table, record)
	return table.Flush()
}

// repaired reports whether a replay's days were repaired. They then say nothing of the plan's own risks.
func repaired(record *history.Record) bool { return record.Repair != string(day.None) }

func span(days []history.Day) string {
	return fmt.Sprintf("%d, from %s until %s", len(days), days[0].Date, days[len(days)-1].Date)
}

func printDays(table io.Writer, p *model.Problem, days []history.Day) {
	fmt.Fprintln(table, "date\tstops\tdistance\ttime\tload\tby route\tproblems")
	for _, day := range days {
		var loads, problems []string
		for _, trip := range day.Routes {
			loads = append(loads, fmt.Sprintf("%d:%s", trip.Route+1, number(trip.Load)))
			if trip.Overloaded {
				problems = append(problems, fmt.Sprintf("route %d over capacity", trip.Route+1))
			}
			if trip.Lateness > 0 {
				problems = append(problems, fmt.Sprintf("route %d late by %s", trip.Route+1, length(p, trip.Lateness)))
			}
		}
		if day.Moved > 0 {
			problems = append(problems, fmt.Sprintf("%d moved", day.Moved))
		}
		if day.Unplanned > 0 {
			problems = append(problems, fmt.Sprintf("%d on no route", day.Unplanned))
		}
		fmt.Fprintf(table, "%s\t%d\t%s\t%s\t%s\t%s\t%s\n", day.Date, day.Stops, distance(p, day.Distance), length(p, day.Duration), number(day.Load),
			strings.Join(loads, " "), cmp.Or(strings.Join(problems, ", "), "none"))
	}
	fmt.Fprintln(table)
}

func printRoutes(table io.Writer, record *history.Record) {
	if repaired(record) {
		return
	}
	fmt.Fprintln(table, "route\tover capacity\tstated\tlate, reloads aside\tstated")
	for i, route := range record.Routes {
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%s\n", i+1, share(route.Overloaded), share(route.OverloadRisk), share(route.Late), share(route.LateRisk))
	}
	fmt.Fprintln(table)
}

func printVerdict(out io.Writer, record *history.Record) {
	if repaired(record) {
		return
	}
	if len(record.Contradictions) == 0 {
		fmt.Fprintf(out, "These %d days do not contradict the stated risks.\n", len(record.Days))
		return
	}
	fmt.Fprintf(out, "These %d days CONTRADICT the stated risks:\n", len(record.Days))
	for _, text := range record.Contradictions {
		fmt.Fprintln(out, " ", text)
	}
}
