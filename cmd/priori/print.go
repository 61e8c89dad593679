package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"priori/internal/base/plainjson"
	"priori/internal/base/units"
	"priori/internal/workflow/days"
	"priori/internal/workflow/report"
	"priori/model"
)

func (c *console) printJSON(value any) error { return plainjson.Write(c.out, value, "  ") }

func (c *console) warn(lists ...[]string) {
	for _, warning := range slices.Concat(lists...) {
		fmt.Fprintln(c.err, "warning:", printable(warning))
	}
}

func messages(violations []model.Violation) []string {
	var all []string
	for _, v := range violations {
		all = append(all, v.Message)
	}
	return all
}

// progressBar returns a bar that shows only on a terminal, and clears itself at the end.
// It skips updates that come within a pause of the last.
func (c *console) progressBar(total int64, pause time.Duration) *progressbar.ProgressBar {
	file, ok := c.err.(*os.File)
	return progressbar.NewOptions64(max(total, 1),
		progressbar.OptionSetWriter(c.err), progressbar.OptionSetVisibility(ok && term.IsTerminal(int(file.Fd()))),
		progressbar.OptionClearOnFinish(), progressbar.OptionSetWidth(16), progressbar.OptionSetPredictTime(false),
		progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionThrottle(pause))
}

// printable keeps users' text from steering the terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}

// number shows six digits, or all those before the point.
func number(value float64) string { return units.Number(value) }

func percent(share float64) string { return strconv.FormatFloat(100*share, 'f', 2, 64) + "%" }

// share is [percent] for what was counted on some days, where a second decimal says nothing.
func share(value float64) string { return strconv.FormatFloat(100*value, 'f', 1, 64) + "%" }

func newTable(out io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(out, 0, 0, 2, ' ', 0) }

func distance(p *model.Problem, value float64) string { return days.ScaleOf(p).Distance(value, 2) }

// hasCosts reports whether a plan's cost can differ from its distance.
func hasCosts(p *model.Problem) bool {
	return slices.ContainsFunc(p.Vehicles(), func(v *model.Vehicle) bool { return v.FixedCost+v.TimeCost > 0 || *v.DistanceCost != 1 }) ||
		slices.ContainsFunc(p.Instance.Customers, func(c model.Customer) bool { return c.SkipCost != nil })
}

func cost(p *model.Problem, value float64) string {
	if hasCosts(p) {
		return number(value)
	}
	return distance(p, value)
}

// typeOf follows a route's number.
func typeOf(vehicleType string) string {
	if vehicleType == "" {
		return ""
	}
	return " (" + printable(vehicleType) + ")"
}

func moment(p *model.Problem, seconds float64) string { return days.ScaleOf(p).Time(seconds) }

// length shows a duration.
func length(p *model.Problem, seconds float64) string { return days.ScaleOf(p).Duration(seconds) }

func cargo(load float64, loads map[string]float64, pickup float64) string {
	parts := []string{"load " + number(load)}
	for _, kind := range slices.Sorted(maps.Keys(loads)) {
		parts = append(parts, printable(kind)+" "+number(loads[kind]))
	}
	if pickup > 0 {
		parts = append(parts, "picks up "+number(pickup))
	}
	return strings.Join(parts, ", ")
}

func hours(p *model.Problem, departure, duration float64, pause *float64) string {
	if days.ScaleOf(p).OnClock(duration) {
		duration = math.Round(duration/units.Minute) * units.Minute
	}
	text := "leaves " + moment(p, departure) + ", takes " + moment(p, duration)
	if pause != nil {
		text += ", break at " + moment(p, *pause)
	}
	return text
}

func stopLine(p *model.Problem, stop model.Stop) string {
	line := printable(stop.Customer)
	if stop.Location != stop.Customer {
		line += " at " + printable(stop.Location)
	}
	if usual := stop.UsualArrival; usual != nil {
		line = moment(p, usual[0]) + "-" + moment(p, usual[1]) + "  " + line
	} else if stop.Arrival != nil {
		line = moment(p, *stop.Arrival) + "  " + line
	}
	return line
}

// printResult ends with the verdict, so that a long plan does not scroll it away.
func (c *console) printResult(p *model.Problem, s *report.State) {
	c.warn(s.Warnings)
	if s.Plan == nil {
		fmt.Fprintf(c.out, "No plan (%s): %s\n", s.StopReason, cmp.Or(s.Reason, "stopped before the first"))
		for _, message := range messages(s.Violations) {
			fmt.Fprintln(c.out, " ", message)
		}
		return
	}
	c.printPlan(p, s.Plan, s.Variation, s.Moved)
	fmt.Fprintf(c.out, "Lower bound:       %s (gap %s)\n", cost(p, s.LowerBound), percent(*s.Gap))
	fmt.Fprintf(c.out, "Stopped:           %s, after %.2f s\n", s.StopReason, s.Statistics.Seconds)
}

func (c *console) printPlan(p *model.Problem, plan *model.Plan, v *days.Variation, moved []model.Move) {
	for r, route := range plan.Routes {
		fmt.Fprintf(c.out, "Route %s%s: expected %s, %s", route.Label(r), typeOf(route.VehicleType), distance(p, route.ExpectedDistance), cargo(route.Load, route.Loads, route.Pickup))
		if hasCosts(p) {
			fmt.Fprintf(c.out, ", cost %s", number(route.ExpectedCost))
		}
		if route.Duration != nil {
			fmt.Fprint(c.out, ", ", hours(p, *route.Departure, *route.Duration, route.Break))
		}
		// Under a late_risk, the day with everyone present is not one that the route is made for.
		if route.Duration != nil && p.Instance.Fleet.LateRisk > 0 {
			fmt.Fprint(c.out, " if all order")
		}
		if route.OverloadRisk != nil && *route.OverloadRisk > 0 {
			fmt.Fprintf(c.out, ", overload risk %s", percent(*route.OverloadRisk))
		}
		if route.LateRisk != nil && *route.LateRisk > 0 {
			fmt.Fprintf(c.out, ", late risk %s", percent(*route.LateRisk))
		}
		fmt.Fprintln(c.out)
		for _, stop := range route.Stops {
			fmt.Fprintln(c.out, " ", stopLine(p, stop))
		}
		fmt.Fprintln(c.out)
	}
	for _, left := range plan.Unserved {
		fmt.Fprintf(c.out, "Left out: %s: %s\n", printable(left.Customer), printable(left.Reason))
	}
	for _, move := range moved {
		fmt.Fprintf(c.out, "Moved: %s, from route %s to %s\n", printable(move.Customer), printable(move.From), printable(move.To))
	}
	fmt.Fprintf(c.out, "Routes:            %d\n", len(plan.Routes))
	if moved != nil {
		fmt.Fprintf(c.out, "Moved:             %d of %d customers\n", len(moved), len(p.Instance.Customers))
	}
	if len(plan.Unserved) > 0 {
		fmt.Fprintf(c.out, "Left out:          %d of %d customers\n", len(plan.Unserved), len(p.Instance.Customers))
	}
	if plan.MoveCost > 0 {
		fmt.Fprintf(c.out, "Expected cost:     %s, of which %s is for the moves\n", cost(p, plan.ExpectedCost), cost(p, plan.MoveCost))
	} else if hasCosts(p) {
		fmt.Fprintf(c.out, "Expected cost:     %s\n", number(plan.ExpectedCost))
	}
	fmt.Fprintf(c.out, "Expected distance: %s (%s with everyone present)\n", distance(p, plan.ExpectedDistance), distance(p, plan.FullDistance))
	fmt.Fprintf(c.out, "Nine days in ten:  %s to %s\n", distance(p, v.Distance.P5), distance(p, v.Distance.P95))
	overloaded := v.Overloaded
	if plan.OverloadRisk != nil {
		overloaded = *plan.OverloadRisk
	}
	if overloaded > 0 {
		fmt.Fprintf(c.out, "Over capacity:     some route on %s of days, which adds %s a day\n", percent(overloaded), distance(p, v.ReturnDistance))
	}
	if v.Late > 0 {
		fmt.Fprintf(c.out, "Late:              some route on %s of days\n", percent(v.Late))
	}
}
