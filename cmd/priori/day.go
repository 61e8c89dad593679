package main

import (
	"context"
	"fmt"

	"github.com/alecthomas/kong"

	"priori/format"
	"priori/internal/workflow/days"
)

type dayCommand struct {
	Files       planFiles `embed:""`
	Present     []string  `xor:"who" required:"" placeholder:"ID" help:"The customers who are present."`
	PresentFile string    `xor:"who" required:"" placeholder:"FILE" help:"A file of them: one to a line, a CSV with a customer column, or a JSON list."`
	JSON        bool      `help:"Print the day as the API would."`
}

func (cmd *dayCommand) Run(ctx context.Context, c *console, parsed *kong.Context) error {
	l, err := cmd.Files.load(ctx, c, parsed)
	if err != nil {
		return err
	}
	if cmd.PresentFile != "" {
		data, err := c.read(cmd.PresentFile)
		if err != nil {
			return err
		}
		if cmd.Present, err = format.ReadCustomers(data, l.ForPlan(ctx, format.File{Name: cmd.PresentFile})); err != nil {
			return inFile(cmd.PresentFile, err)
		}
	}
	day, err := days.Drive(ctx, l.problem, l.priced(c), days.Present(cmd.Present))
	if err != nil {
		return err
	}
	if cmd.JSON {
		day.Readings = l.Readings
		return c.printJSON(day)
	}
	c.warn(day.Warnings)
	fmt.Fprintf(c.out, "Today's distance: %s\n", distance(l.problem, day.Distance))
	for _, route := range day.Routes {
		fmt.Fprintf(c.out, "\nRoute %s%s: %s, %s", route.Label(), typeOf(route.VehicleType), distance(l.problem, route.Distance), cargo(route.Load, route.Loads, route.Pickup))
		if route.Departure != nil {
			fmt.Fprint(c.out, ", ", hours(l.problem, *route.Departure, *route.Duration, route.Break))
		}
		fmt.Fprintln(c.out)
		for _, stop := range route.Stops {
			if stop.ReloadBefore {
				fmt.Fprintln(c.out, "  (reload at the depot)")
			}
			fmt.Fprintln(c.out, " ", stopLine(l.problem, stop.Stop))
		}
	}
	return nil
}
