package vrplib

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"iter"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"priori/internal/text/input"
	"priori/model"
)

var solRoute = regexp.MustCompile(`(?im)^[ \t]*route[ \t]*#?[ \t]*(\d+)[ \t]*:`)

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

// vehicleTypes yields each type with its count, in the order in which their vehicles are numbered:
// route k is vehicle k's. A type with no count has a vehicle for each customer.
func vehicleTypes(in *model.Instance) iter.Seq2[string, int] {
	return func(yield func(id string, count int) bool) {
		for _, t := range in.VehicleTypes {
			if !yield(t.ID, cmp.Or(t.Count, len(in.Customers))) {
				return
			}
		}
	}
}

// typeOfVehicle returns the type of the vehicle with a number, counted from 1, or "" if there is no such vehicle.
func typeOfVehicle(in *model.Instance, number int) string {
	for id, count := range vehicleTypes(in) {
		if number >= 1 && number <= count {
			return id
		}
		number -= count
	}
	return ""
}

// byVehicle puts each route in its vehicle's place, with empty ones between. Routes that no vehicle is left for come last.
func byVehicle(in *model.Instance, routes []model.Route) []model.Route {
	// A count may be any number, and a file with a line for each of a billion vehicles is of no use.
	const mostLines = 100_000
	var placed []model.Route
	left, first := slices.Clone(routes), 0
	for id, count := range vehicleTypes(in) {
		if first > mostLines {
			return routes
		}
		taken := 0
		left = slices.DeleteFunc(left, func(route model.Route) bool {
			if route.VehicleType != id || taken == count {
				return false
			}
			placed = append(placed, make([]model.Route, first+taken-len(placed))...)
			placed, taken = append(placed, route), taken+1
			return true
		})
		if len(left) == 0 {
			return placed
		}
		first += count
	}
	return slices.Concat(placed, make([]model.Route, min(first, mostLines)-min(len(placed), mostLines)), left)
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
			r.Fault(model.Fault{Line: line}, "sol_numbers_outside_route", "numbers outside a route; start the line with Route #n:")
		}
		if head == "" {
			continue
		}
		vehicle, _ := strconv.Atoi(solRoute.FindStringSubmatch(head)[1])
		route := model.Route{VehicleType: typeOfVehicle(problem.Instance, vehicle)}
		for w := range words(row[len(head):], line) {
			w.column += len(head)
			switch number, ok := wholeIn(r, w, "stop", 0, math.MaxInt32); {
			case !ok:
			case number < len(numbers) && numbers[number].Customer != "":
				route.Stops = append(route.Stops, numbers[number])
			case !slices.ContainsFunc(problem.Vehicles(), func(v *model.Vehicle) bool { return number == v.From || number == v.To }):
				r.Fault(w.place(), "sol_unknown_stop", "stop {number} is no customer's location in this instance", number)
			}
			stops++
			if err := options.CheckCount("stops", stops, input.StopsPerLocation, w.place()); err != nil {
				return err
			}
		}
		if route.VehicleType != "" && len(route.Stops) == 0 {
			continue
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
	for r, route := range byVehicle(problem.Instance, plan.Routes) {
		fmt.Fprintf(out, "Route #%d:", r+1)
		for _, stop := range route.Stops {
			fmt.Fprint(out, " ", numbers[[2]string{stop.Customer, stop.Location}])
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, "Cost", strconv.FormatFloat(cmp.Or(plan.ExpectedCost, plan.ExpectedDistance), 'g', 12, 64))
	return out.Flush()
}
