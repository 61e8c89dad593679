package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/base/units"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

var planSchema = &cells.Schema{
	Kind: "plan", What: "a plan",
	Needs:  message.As([][]string{{"route", "customer"}}, "route, customer"),
	Option: "plan_columns", Example: "route:Van,stop:Drop",
	SheetNames:     []header.Pattern{"route|stop / *"},
	DocumentedWhen: [][]string{{"route", "customer"}},
	Synonyms: map[string][]string{
		"route":    {"routeid", "routeno", "vehicle", "vehicleid", "driver", "van", "truck", "tour"},
		"stop":     {"stopno", "stopnumber", "sequence", "seq", "position", "order"},
		"customer": customerNames,
		"location": locationNames,
	},
	Fallbacks:  map[string][]string{"customer": {"id", "name", "customername"}},
	Identities: []string{"customer", "location"},
	Rules: slices.Concat([]cells.Rule{
		cells.NewRule("vehicle_type", nil, "vehicle type"),
		cells.NewRule("unserved", nil),
		cells.NewRule("route", nil, "route / code number name"),
		cells.NewRule("route", nil, "vehicle / code number name"),
		cells.NewRule("route", nil, "driver / code number name"),
		cells.NewRule("stop", cells.IsFigure, "sequence / stop route delivery number order", "stop|delivery order"),
		cells.NewRule("stop", cells.IsFigure, "stop / number"),
		cells.NewRule("arrival", cells.IsClock, "eta|time / delivery promised").WithValues(),
	}, customerRules, []cells.Rule{cells.NewRule("location", nil, "place / code name")}),
	IsEnough: func(l *cells.Layout) bool { return l.HasAll("route", "customer") },
}

// IsPlanColumn reports whether a column of this name would be taken for a part of a plan.
func IsPlanColumn(name string) bool { return planSchema.HasColumn(name) }

// plannedRoute is the rows of one route.
type plannedRoute struct {
	name string
	rows []cells.Row
}

// ReadPlan adds the routes of a sheet to a plan.
func ReadPlan(b *Book, problem *model.Problem, plan *model.Plan, r *input.Report) error {
	from, err := b.choose(planSchema, b.options.Sheet, b.options.Columns, r)
	if err != nil {
		return err
	}
	t, err := openPlan(from, problem, b.options, r)
	if err != nil {
		return err
	}
	chooseCustomers(t, problem.Instance)
	rows, err := t.AllRows(input.StopsPerLocation + 1)
	if err != nil {
		return err
	}
	var names []string
	for _, row := range rows {
		names = append(names, row.Text("customer"))
	}
	customers, _ := spelling.Best(problem.Instance, names)
	locations := spelling.Locations(problem.Instance)
	if c := t.ByRole["location"]; c != nil && !c.Documented && !c.Named && 2*locations.Count(c.Sample) < len(c.Sample) {
		t.ClearRole("location")
	}
	findVehicles(t, problem.Instance.VehicleTypes)
	routes := groupRoutes(rows, customers, terminalNames(problem))
	findOrder(t, routes)
	stops := 0
	for i, planned := range routes {
		route := model.Route{VehicleType: planned.vehicleType(problem)}
		if planned.name != strconv.Itoa(i+1) {
			route.Name = planned.name
		}
		for _, row := range planned.inOrder() {
			route.Stops = append(route.Stops, model.Stop{Customer: customers.Usual(row.Text("customer")), Location: locations.Usual(row.Text("location"))})
			stops++
			if err := t.Options.CheckCount("stops", stops, input.StopsPerLocation, model.Fault{Line: row.Line}); err != nil {
				return err
			}
		}
		plan.Routes = append(plan.Routes, route)
	}
	t.FinishReading()
	return nil
}

// findVehicles takes a column such as "Van" or "Driver" for the vehicle types, if it names nothing else.
func findVehicles(t *cells.Table, types []model.VehicleType) {
	var ids []string
	for _, v := range types {
		ids = append(ids, v.ID)
	}
	index := spelling.NewIndex(ids)
	for _, c := range t.Find("vehicle|driver|type / *") {
		if !t.Has("vehicle_type") && len(c.Sample) > 0 && index.Count(c.Sample) == len(c.Sample) {
			t.SetRole(c, "vehicle_type")
		}
	}
}

// terminalNames returns an index of the locations where routes start and end.
func terminalNames(problem *model.Problem) *spelling.Index {
	names := []string{"depot"}
	for _, v := range problem.Vehicles() {
		names = append(names, v.Start, cmp.Or(v.End, v.Start))
	}
	return spelling.NewIndex(names)
}

// groupRoutes leaves out the rows that are no stops. A route's name holds for the rows below it that have none, as in merged cells.
func groupRoutes(rows []cells.Row, customers, terminals *spelling.Index) []*plannedRoute {
	var routes []*plannedRoute
	byName, reloads, name := map[string]*plannedRoute{}, map[string]bool{}, ""
	for _, row := range rows {
		id := row.Text("customer")
		_, isCustomer := customers.Find(id)
		_, isTerminal := terminals.Find(id)
		if row.Text("route") == "" && row.Text("unserved") != "" || !isCustomer && (row.IsTotal() || row.RepeatsHeader()) {
			continue
		}
		name = cmp.Or(row.Text("route"), name)
		switch {
		case !isCustomer && (isTerminal || isDepotWord(id)):
			reloads[name] = byName[name] != nil
			continue
		case name == "" || id == "":
			row.Fault(model.Fault{Line: row.Line}, "plan_row_incomplete", "a row needs a route and a customer")
		case reloads[name] && !row.Has("stop"):
			row.Warn("route_passes_depot", "line {line}: route {route:short} goes on after the depot, and is priced as one trip; give each trip a route of its own", row.Line, name)
			reloads[name] = false
		case row.Text("route") == "" && len(byName) > 0 && len(routes[len(routes)-1].rows) == 1:
			row.Note("line %d has no route, and is taken to be on the one above it", row.Line)
		}
		if byName[name] == nil {
			byName[name] = &plannedRoute{name: name}
			routes = append(routes, byName[name])
		}
		byName[name].rows = append(byName[name].rows, row)
	}
	return routes
}

// findOrder looks for the order of the stops where no header names it, and doubts rows that are sorted by name.
func findOrder(t *cells.Table, routes []*plannedRoute) {
	// So many stops in the order of the alphabet are no accident.
	const fewestSorted = 5
	if t.Has("stop") {
		askAboutRepeatedStops(t, routes)
	}
	if t.Has("stop") || t.Has("arrival") {
		return
	}
	for _, c := range t.Guessable() {
		if c.Role == "" && len(routes) > 0 && !slices.ContainsFunc(routes, func(route *plannedRoute) bool { return !route.countsUp(c) }) {
			t.SetRole(c, "stop")
			t.Ask(t.PlaceOf(c), t.Schema.Option, "stop_column_guessed",
				"is the column {header:short} the order of the stops? It was taken for it. Set {option}=stop:{header} or {option}=unused:{header}",
				c.Text, t.Schema.Option, c.AsOption(), t.Schema.Option, c.AsOption())
			return
		}
	}
	byName := func(a, b cells.Row) int {
		return strings.Compare(strings.ToLower(a.Text("customer")), strings.ToLower(b.Text("customer")))
	}
	if slices.ContainsFunc(routes, func(route *plannedRoute) bool { return len(route.rows) >= fewestSorted }) &&
		!slices.ContainsFunc(routes, func(route *plannedRoute) bool { return !slices.IsSortedFunc(route.rows, byName) }) {
		t.Ask(model.Fault{Line: t.HeaderLine}, t.Schema.Option, "stops_sorted_by_name",
			"the rows are sorted by customer: is that the order in which they are driven? It was taken to be. Add a column stop with the order")
	}
}

// askAboutRepeatedStops doubts a route that has two customers under one number, as when a sheet holds several days or trips.
func askAboutRepeatedStops(t *cells.Table, routes []*plannedRoute) {
	for _, route := range routes {
		first := map[string]cells.Row{}
		for _, row := range route.rows {
			earlier, again := first[row.Text("stop")]
			if again && (row.Text("location") == "" || row.Text("location") != earlier.Text("location")) && row.Text("customer") != earlier.Text("customer") {
				t.Ask(row.Place("stop"), "", "repeated_stop_number",
					"route {route:short} has stop {stop:short} on line {line} too: is it several days or trips? It was read as one route. Keep one day's rows, or give each trip a route of its own",
					route.name, row.Text("stop"), earlier.Line)
				return
			}
			first[row.Text("stop")] = row
		}
	}
}

// countsUp reports whether a column numbers the route's stops from 1, or in tens, in any order. One stop proves nothing.
func (p *plannedRoute) countsUp(c *cells.Column) bool {
	step := 1
	if !slices.Contains(c.Sample, "1") {
		step = 10
	}
	seen := make([]bool, len(p.rows))
	for _, row := range p.rows {
		number, err := strconv.Atoi(row.Cell(c.Offset))
		if err != nil || number%step != 0 {
			return false
		}
		number /= step
		if number < 1 || number > len(seen) || seen[number-1] {
			return false
		}
		seen[number-1] = true
	}
	return len(c.Sample) > 2 && slices.Contains(c.Sample, strconv.Itoa(2*step))
}

// inOrder returns the rows by their numbers or, with none, by their times of arrival, if all have one.
func (p *plannedRoute) inOrder() []cells.Row {
	rank := make(map[int]float64, len(p.rows))
	for _, row := range p.rows {
		var err error
		if cell := row.Text("stop"); row.Has("stop") {
			if rank[row.Line], err = cells.ParseSmall(cell); err != nil {
				row.FaultOf(row.Place("stop"), fmt.Errorf("stop: %w", err))
			}
			continue
		}
		_, clock, _ := cells.SplitDate(row.Text("arrival"))
		if rank[row.Line], err = cells.ParseTime(clock); err != nil {
			return p.rows
		}
	}
	byRank := func(a, b cells.Row) int { return cmp.Compare(rank[a.Line], rank[b.Line]) }
	// Times that go up but for one step back, to before the first, are a round through midnight.
	if late := slices.IndexFunc(p.rows, func(row cells.Row) bool { return byRank(row, p.rows[0]) < 0 }); late > 0 && !p.rows[0].Has("stop") &&
		rank[p.rows[late-1].Line]-rank[p.rows[late].Line] > units.Day/2 {
		return p.rows
	}
	return slices.SortedStableFunc(slices.Values(p.rows), byRank)
}

// vehicleType returns the type that the rows name, or the one that the route is called after.
func (p *plannedRoute) vehicleType(problem *model.Problem) string {
	types := problem.Instance.VehicleTypes
	if types == nil {
		return ""
	}
	named := ""
	for _, row := range p.rows {
		named = cmp.Or(named, row.Text("vehicle_type"))
	}
	// A route's number is no name.
	isNamed := func(t model.VehicleType) bool {
		return cells.SameName(t.ID, named) || named == "" && cells.SameName(t.ID, p.name) && !p.rows[0].ByRole["route"].Has("route")
	}
	if i := slices.IndexFunc(types, isNamed); i >= 0 && !slices.ContainsFunc(types, func(t model.VehicleType) bool { return t.ID == named }) {
		return types[i].ID
	}
	return named
}
