package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"priori/internal/base/message"

	"priori/format/internal/header"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

var planSchema = &schema{
	kind: "plan", what: "a plan",
	needs:  message.As([][]string{{"route", "customer"}}, "route, customer"),
	option: "plan_columns", example: "route:Van,stop:Drop",
	sheetNames: []header.Pattern{"route|stop / *"},
	pinWhen:    [][]string{{"route", "customer"}},
	synonyms: map[string][]string{
		"route":    {"routeid", "routeno", "vehicle", "vehicleid", "driver", "van", "truck", "tour"},
		"stop":     {"stopno", "stopnumber", "sequence", "seq", "position", "order"},
		"customer": customerNames,
		"location": locationNames,
	},
	fallbacks:  map[string][]string{"customer": {"id", "name", "customername"}},
	identities: []string{"customer", "location"},
	rules: slices.Concat([]rule{
		newRule("vehicle_type", nil, "vehicle type"),
		newRule("unserved", nil),
		newRule("route", nil, "route / code number name"),
		newRule("route", nil, "vehicle / code number name"),
		newRule("route", nil, "driver / code number name"),
		newRule("stop", isFigure, "sequence / stop route delivery number order", "stop|delivery order"),
		newRule("stop", isFigure, "stop / number"),
		newRule("arrival", isClock, "eta|time / delivery promised").withValues(),
	}, customerRules, []rule{newRule("location", nil, "place / code name")}),
	suffices: func(l *layout) bool { return l.hasAll("route", "customer") },
}

// IsPlanColumn reports whether a column of this name would be taken for a part of a plan.
func IsPlanColumn(name string) bool {
	l := newLayout(planSchema, nil, []string{name})
	l.columns = map[string]*column{}
	l.pin()
	return len(l.columns) > 0 && !slices.Contains(planSchema.fallbacks["customer"], l.headers[0].key)
}

// plannedRoute is the rows of one route.
type plannedRoute struct {
	name string
	rows []record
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
	t.chooseCustomers(problem.Instance)
	rows, err := t.all(input.StopsPerLocation + 1)
	if err != nil {
		return err
	}
	var names []string
	for _, row := range rows {
		names = append(names, row.text("customer"))
	}
	customers, _ := spelling.Best(problem.Instance, names)
	locations := spelling.Locations(problem.Instance)
	if c := t.columns["location"]; c != nil && !c.pinned && !c.named && 2*locations.Count(c.sample) < len(c.sample) {
		t.takeBack("location")
	}
	t.findVehicles(problem.Instance.VehicleTypes)
	routes := groupRoutes(rows, customers, terminalNames(problem))
	t.findOrder(routes)
	stops := 0
	for i, planned := range routes {
		route := model.Route{VehicleType: planned.vehicleType(problem)}
		if planned.name != strconv.Itoa(i+1) {
			route.Name = planned.name
		}
		for _, row := range planned.inOrder() {
			route.Stops = append(route.Stops, model.Stop{Customer: customers.Usual(row.text("customer")), Location: locations.Usual(row.text("location"))})
			stops++
			if err := t.options.CheckCount("stops", stops, input.StopsPerLocation, model.Fault{Line: row.line}); err != nil {
				return err
			}
		}
		plan.Routes = append(plan.Routes, route)
	}
	t.describe()
	return nil
}

// findVehicles takes a column such as "Van" or "Driver" for the vehicle types, if it names nothing else.
func (t *table) findVehicles(types []model.VehicleType) {
	var ids []string
	for _, v := range types {
		ids = append(ids, v.ID)
	}
	index := spelling.NewIndex(ids)
	for _, c := range t.find("vehicle|driver|type / *") {
		if !t.has("vehicle_type") && len(c.sample) > 0 && index.Count(c.sample) == len(c.sample) {
			t.give(c, "vehicle_type")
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
func groupRoutes(rows []record, customers, terminals *spelling.Index) []*plannedRoute {
	var routes []*plannedRoute
	byName, reloads, name := map[string]*plannedRoute{}, map[string]bool{}, ""
	for _, row := range rows {
		id := row.text("customer")
		_, isCustomer := customers.Find(id)
		_, isTerminal := terminals.Find(id)
		if row.text("route") == "" && row.text("unserved") != "" || !isCustomer && (row.isTotal() || row.repeatsHeader()) {
			continue
		}
		name = cmp.Or(row.text("route"), name)
		switch {
		case !isCustomer && (isTerminal || isDepotWord(id)):
			reloads[name] = byName[name] != nil
			continue
		case name == "" || id == "":
			row.Fault(model.Fault{Line: row.line}, "plan_row_incomplete", "a row needs a route and a customer")
		case reloads[name] && !row.has("stop"):
			row.Warn("route_passes_depot", "line {line}: route {route:short} goes on after the depot, and is priced as one trip; give each trip a route of its own", row.line, name)
			reloads[name] = false
		case row.text("route") == "" && len(byName) > 0 && len(routes[len(routes)-1].rows) == 1:
			row.Note("line %d has no route, and is taken to be on the one above it", row.line)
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
func (t *table) findOrder(routes []*plannedRoute) {
	// So many stops in the order of the alphabet are no accident.
	const fewestSorted = 5
	if t.has("stop") {
		t.askOfRepeatedStops(routes)
	}
	if t.has("stop") || t.has("arrival") {
		return
	}
	for _, c := range t.headers[:min(len(t.headers), mostGuessed)] {
		if c.role == "" && len(routes) > 0 && !slices.ContainsFunc(routes, func(route *plannedRoute) bool { return !route.countsUp(c) }) {
			t.give(c, "stop")
			t.Ask(t.placeOf(c), t.schema.option, "stop_column_guessed",
				"is the column {header:short} the order of the stops? It was taken for it. Set {option}=stop:{header} or {option}=unused:{header}",
				c.Text, t.schema.option, c.asOption(), t.schema.option, c.asOption())
			return
		}
	}
	byName := func(a, b record) int {
		return strings.Compare(strings.ToLower(a.text("customer")), strings.ToLower(b.text("customer")))
	}
	if slices.ContainsFunc(routes, func(route *plannedRoute) bool { return len(route.rows) >= fewestSorted }) &&
		!slices.ContainsFunc(routes, func(route *plannedRoute) bool { return !slices.IsSortedFunc(route.rows, byName) }) {
		t.Ask(model.Fault{Line: t.header}, t.schema.option, "stops_sorted_by_name",
			"the rows are sorted by customer: is that the order in which they are driven? It was taken to be. Add a column stop with the order")
	}
}

// askOfRepeatedStops doubts a route that has two customers under one number, as when a sheet holds several days or trips.
func (t *table) askOfRepeatedStops(routes []*plannedRoute) {
	for _, route := range routes {
		first := map[string]record{}
		for _, row := range route.rows {
			earlier, again := first[row.text("stop")]
			if again && (row.text("location") == "" || row.text("location") != earlier.text("location")) && row.text("customer") != earlier.text("customer") {
				t.Ask(row.place("stop"), "", "repeated_stop_number",
					"route {route:short} has stop {stop:short} on line {line} too: is it several days or trips? It was read as one route. Keep one day's rows, or give each trip a route of its own",
					route.name, row.text("stop"), earlier.line)
				return
			}
			first[row.text("stop")] = row
		}
	}
}

// countsUp reports whether a column numbers the route's stops from 1, or in tens, in any order. One stop proves nothing.
func (p *plannedRoute) countsUp(c *column) bool {
	step := 1
	if !slices.Contains(c.sample, "1") {
		step = 10
	}
	seen := make([]bool, len(p.rows))
	for _, row := range p.rows {
		number, err := strconv.Atoi(row.cell(c.index))
		if err != nil || number%step != 0 {
			return false
		}
		number /= step
		if number < 1 || number > len(seen) || seen[number-1] {
			return false
		}
		seen[number-1] = true
	}
	return len(c.sample) > 2 && slices.Contains(c.sample, strconv.Itoa(2*step))
}

// inOrder returns the rows by their numbers or, with none, by their times of arrival, if all have one.
func (p *plannedRoute) inOrder() []record {
	rank := make(map[int]float64, len(p.rows))
	for _, row := range p.rows {
		var err error
		if cell := row.text("stop"); row.has("stop") {
			if rank[row.line], err = parseNumber(cell, ownMark(cell)); err != nil {
				row.FaultOf(row.place("stop"), fmt.Errorf("stop: %w", err))
			}
			continue
		}
		_, clock, _ := splitDate(row.text("arrival"))
		if rank[row.line], err = parseTime(clock); err != nil {
			return p.rows
		}
	}
	byRank := func(a, b record) int { return cmp.Compare(rank[a.line], rank[b.line]) }
	// Times that go up but for one step back, to before the first, are a round through midnight.
	if late := slices.IndexFunc(p.rows, func(row record) bool { return byRank(row, p.rows[0]) < 0 }); late > 0 && !p.rows[0].has("stop") &&
		rank[p.rows[late-1].line]-rank[p.rows[late].line] > day/2 {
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
		named = cmp.Or(named, row.text("vehicle_type"))
	}
	// A route's number is no name.
	isNamed := func(t model.VehicleType) bool {
		return sameName(t.ID, named) || named == "" && sameName(t.ID, p.name) && !p.rows[0].columns["route"].Has("route")
	}
	if i := slices.IndexFunc(types, isNamed); i >= 0 && !slices.ContainsFunc(types, func(t model.VehicleType) bool { return t.ID == named }) {
		return types[i].ID
	}
	return named
}
