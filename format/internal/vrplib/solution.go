package vrplib

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"priori/format/internal/input"
	"priori/model"
)

var solRoute = regexp.MustCompile(`(?im)^[ \t]*route[ \t]*#?[ \t]*\d+[ \t]*:`)

// IsSolution reports whether a text is a .sol file.
func IsSolution(text []byte) bool { return solRoute.Match(text) }

// solNumbers returns the stop that each number in a .sol file stands for. That
// is a location's index, as in VRPLIB, where node 1 is 0. If customers share a
// location that would not say who is served, so then the customers' locations
// are counted from 1, customer by customer.
func solNumbers(problem *model.Problem) []model.Stop {
	in := problem.Instance
	byLocation, byChoice, shared := make([]model.Stop, len(in.Locations)), []model.Stop{{}}, false
	for _, c := range in.Customers {
		for _, id := range c.Locations {
			l, _ := problem.Location(id)
			shared = shared || byLocation[l].Customer != "" && byLocation[l].Customer != c.ID
			byLocation[l] = model.Stop{Customer: c.ID, Location: id}
			byChoice = append(byChoice, byLocation[l])
		}
	}
	if shared {
		return byChoice
	}
	return byLocation
}

// ReadSolution adds the routes of a .sol file to a plan.
func ReadSolution(text string, problem *model.Problem, plan *model.Plan, options input.Options, r *input.Report) error {
	numbers := solNumbers(problem)
	line, stops := 0, 0
	for row := range strings.Lines(text) {
		if err := options.Err(); err != nil {
			return err
		}
		line++
		head := solRoute.FindString(row)
		if first := strings.TrimSpace(row); head == "" && first != "" && first[0] >= '0' && first[0] <= '9' {
			r.Fault(model.Fault{Line: line}, "numbers outside a route; start the line with Route #n:")
		}
		if head == "" {
			continue
		}
		var route model.Route
		for w := range words(row[len(head):], line) {
			w.column += len(head)
			switch number, ok := wholeIn(r, w, "the stop", 0, math.MaxInt32); {
			case !ok:
			case number < len(numbers) && numbers[number].Customer != "":
				route.Stops = append(route.Stops, numbers[number])
			case number != problem.Depot():
				r.Fault(w.place(), "stop %d is no customer's location in this instance", number)
			}
			stops++
			if err := options.CheckCount("stops", stops, input.StopsPerLocation, w.place()); err != nil {
				return err
			}
		}
		plan.Routes = append(plan.Routes, route)
		if err := options.CheckCount("routes", len(plan.Routes), 1, model.Fault{Line: line}); err != nil {
			return err
		}
	}
	return nil
}

// WriteSolution writes a priced plan as a .sol file.
func WriteSolution(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	numbers := map[[2]string]int{}
	for number, stop := range solNumbers(problem) {
		numbers[[2]string{stop.Customer, stop.Location}] = number
	}
	out := bufio.NewWriter(w)
	for r, route := range plan.Routes {
		fmt.Fprintf(out, "Route #%d:", r+1)
		for _, stop := range route.Stops {
			fmt.Fprint(out, " ", numbers[[2]string{stop.Customer, stop.Location}])
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, "Cost", strconv.FormatFloat(plan.ExpectedDistance, 'g', 12, 64))
	return out.Flush()
}
