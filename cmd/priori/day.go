package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"priori/internal/day"
	"priori/internal/text/fault"
	"priori/internal/workflow/days"
	"priori/internal/workflow/handout"
	"priori/model"
)

type dayCommand struct {
	Files       planFiles     `embed:""`
	Orders      string        `xor:"who" required:"" placeholder:"FILE" help:"Today's orders: a sheet with their amounts, a list of ids, or JSON. Someone new needs coordinates, or an address and a geocoder."`
	Present     []string      `xor:"who" required:"" placeholder:"ID" help:"Or just the customers who are present."`
	PresentFile string        `xor:"who" required:"" placeholder:"FILE" help:"A file of them: one to a line, a CSV with a customer column, or a JSON list."`
	Options     any           `embed:"" options:"day"`
	TimeLimit   time.Duration `placeholder:"5s" help:"The most time for a free day's search."`
	Write       []string      `placeholder:"FILE" sep:"none" help:"Also write the drivers' sheets, as .html to print, .xlsx or .csv."`
	JSON        bool          `help:"Print the day as the API would."`
}

func (cmd *dayCommand) Run(ctx context.Context, c *console, parsed *kong.Context) error {
	values := options(parsed)
	if values.Get("repair") == "" {
		values.Del("repair") // An empty --repair asks for the default.
	}
	l, err := cmd.Files.load(ctx, c, values)
	if err != nil {
		return err
	}
	request, warnings, err := cmd.request(ctx, c, l)
	if err != nil {
		return err
	}
	day, err := days.Run(ctx, l.problem, l.priced(c), request, days.Options{Roads: cmd.Files.Reading.OSRM, TimeLimit: cmd.TimeLimit})
	if err != nil {
		return placed(err, cmp.Or(cmd.Orders, cmd.PresentFile))
	}
	day.Warned, day.Readings = fault.Warnings(day.WarningDetails, warnings), l.Readings
	for _, path := range cmd.Write {
		if err := writeSheets(path, handout.Sheets(l.problem.Instance.Name, day), day.Unserved); err != nil {
			return err
		}
	}
	if cmd.JSON {
		err = c.printJSON(day)
	} else {
		c.printDay(l.problem, day)
	}
	if err == nil && len(day.Unserved) > 0 {
		return errRejected
	}
	return err
}

// request reads the orders. The flags win over what a file of JSON says.
func (cmd *dayCommand) request(ctx context.Context, c *console, l loaded) (request days.Request, warnings []model.Fault, err error) {
	request = l.Day
	request.Orders = days.Present(cmd.Present)
	read := days.Read
	if cmd.Orders == "" {
		read, request.Repair = days.ReadPresent, cmp.Or(request.Repair, day.None)
	}
	file, err := c.file(cmp.Or(cmd.Orders, cmd.PresentFile))
	if err != nil || file.Name == "" {
		return request, nil, err
	}
	warnings, err = read(ctx, file, l.problem, l.Settings, &request)
	c.tell(l.Settings)
	services, servicesErr := cmd.Files.Reading.services(c)
	if err = cmp.Or(inFile(file.Name, err), servicesErr); err != nil {
		return request, nil, err
	}
	located, err := services.LocateOrders(ctx, l.problem, request.Orders)
	return request, append(warnings, located...), err
}

// placed says of a day's faults that they are in the file of orders, if there is one, or else in a flag.
func placed(err error, path string) error {
	faults, ok := errors.AsType[model.Faults](err)
	if !ok {
		return err
	}
	lines := make([]string, len(faults))
	for i, f := range faults {
		if field, _, _ := strings.Cut(strings.TrimPrefix(f.Pointer, "/"), "/"); field == "orders" && path != "" {
			f.File = path
		} else {
			f.Parameter = strings.Replace(field, "orders", "present", 1)
		}
		lines[i] = printable(f.String())
	}
	return errors.New(strings.Join(lines, "\npriori: "))
}

// writeSheets writes a file in the format of its extension.
func writeSheets(path string, sheets []handout.Sheet, unserved []model.Unserved) error {
	var text bytes.Buffer
	if _, err := handout.Write(&text, strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")), sheets, unserved...); err != nil {
		return inFile(path, err)
	}
	return os.WriteFile(path, text.Bytes(), 0o666) //nolint:gosec // The user's umask decides, as for any output.
}

// printDay ends with what needs a planner's attention, so that the routes do not scroll it away.
func (c *console) printDay(p *model.Problem, day days.Day) {
	c.warn(day.Warnings)
	fmt.Fprintf(c.out, "Today's distance: %s\n", distance(p, day.Distance))
	if hasCosts(p) {
		fmt.Fprintf(c.out, "Today's cost: %s\n", number(day.Cost))
	}
	for _, route := range day.Routes {
		fmt.Fprintf(c.out, "\nRoute %s%s: %s, %s", route.Label(), typeOf(route.VehicleType), distance(p, route.Distance), cargo(route.Load, route.Loads, route.Pickup))
		if route.Departure != nil {
			fmt.Fprint(c.out, ", ", hours(p, *route.Departure, *route.Duration, route.Break))
		}
		fmt.Fprintln(c.out)
		for _, stop := range route.Stops {
			if stop.ReloadBefore {
				fmt.Fprintln(c.out, "  (reload at the depot)")
			}
			fmt.Fprintln(c.out, " ", stopLine(p, stop.Stop)+remarks(stop))
		}
	}
	if len(day.Moved)+len(day.Violations)+len(day.Unserved) > 0 {
		fmt.Fprintln(c.out)
	}
	for _, move := range day.Moved {
		fmt.Fprintf(c.out, "Moved: %s, from route %s to %s: %s\n", printable(move.Customer), printable(move.From), printable(move.To), printable(move.Reason))
	}
	for _, violation := range day.Violations {
		fmt.Fprintln(c.out, "Breaks a rule:", printable(violation.Message))
	}
	for _, left := range day.Unserved {
		fmt.Fprintf(c.out, "Left out: %s: %s\n", printable(left.Customer), printable(left.Reason))
	}
}

// remarks follow a stop: the amount that it ordered, and how it comes to be on this route.
func remarks(stop days.Stop) string {
	var all []string
	if !stop.Estimated {
		all = append(all, cargo(stop.Demand, stop.Loads, stop.Pickup))
	}
	if stop.New {
		all = append(all, "new")
	}
	if stop.MovedFrom != "" {
		all = append(all, "from route "+printable(stop.MovedFrom))
	}
	if all == nil {
		return ""
	}
	return " (" + strings.Join(all, ", ") + ")"
}
