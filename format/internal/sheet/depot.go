package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// isDepotWord reports whether a cell is a word for a depot and no more, such as "Lager" or "Depot 2".
func isDepotWord(cell string) bool { return mayNameDepot(cell) && header.Parse(cell).Is("depot") }

// mayNameDepot is a quick first test, which saves parsing the words of most cells.
func mayNameDepot(cell string) bool {
	const longest = 60
	return len(cell) > 1 && len(cell) <= longest && header.Mentions(cell, "depot")
}

// findDepots says of each row whether it is a depot, by the surest sign that any row has.
func (s *stopTable) findDepots(rows []cells.Row, others parts) ([]bool, error) {
	marked := make([]bool, len(rows))
	mark := func(how string, is func(cells.Row) bool) bool {
		var lines []string
		for i, row := range rows {
			if is(row) {
				marked[i], lines = true, append(lines, fmt.Sprint(row.Line))
			}
		}
		const shown = 10
		if lines != nil && how != "" {
			s.Note("the depot is on line %s, by %s", strings.Join(lines[:min(len(lines), shown)], ", "), how)
		}
		return lines != nil
	}
	found := s.markStated(mark, others.vehicles != nil)
	switch named := s.Options.Depot; {
	case named != "" && !cells.IsPosition(named):
		mark("the option depot", s.isCalled(named, rows))
	case found || named != "" || others.depots != nil || s.HasAll("depot_lat", "depot_lon"):
	case mark("its id of 0", func(row cells.Row) bool {
		return slices.Contains(append(s.namesOf(row), row.Text("location")), "0") && !s.hasDemand(row)
	}):
	case s.markByName(rows, marked):
	case len(rows) > 1 && !s.hasDemand(rows[0]) && !slices.ContainsFunc(rows[1:], func(row cells.Row) bool { return !s.hasDemand(row) }):
		marked[0] = true
		s.Ask(rows[0].Place("customer"), "depot", "depot_guessed_by_demand",
			"is {name:short} the depot? It was taken for it, since it stands first and alone has no demand. Set depot to its name, another's, or LAT,LON",
			s.idOf(rows[0]))
	}
	return marked, s.Options.Err()
}

// markStated marks the rows that say that they are depots. A documented sheet has other depots only for its vehicles.
func (s *stopTable) markStated(mark func(string, func(cells.Row) bool) bool, hasVehicles bool) bool {
	found := s.Documented && mark("", func(row cells.Row) bool { return strings.EqualFold(row.Text("customer"), "depot") })
	if found && !hasVehicles {
		return true
	}
	types := s.Find("type / *")
	for _, sign := range []struct {
		how string
		is  func(cells.Row) bool
	}{
		{"its flag", func(row cells.Row) bool { return cells.IsYes(row.Text("is_depot")) }},
		{"its type", func(row cells.Row) bool {
			return !s.hasDemand(row) && slices.ContainsFunc(types, func(c *cells.Column) bool { return isDepotType(row.Cell(c.Offset)) })
		}},
	} {
		found = mark(sign.how, sign.is) || found
	}
	return mark("its name", func(row cells.Row) bool {
		return !s.Documented && slices.ContainsFunc(s.namesOf(row), func(name string) bool {
			return strings.EqualFold(name, "depot") || !found && isDepotWord(name) && !s.hasDemand(row)
		})
	}) || found
}

func isDepotType(cell string) bool {
	return strings.EqualFold(cell, "start") || strings.EqualFold(cell, "distribution center") || strings.EqualFold(cell, "distribution centre") ||
		mayNameDepot(cell) && header.Parse(cell).Fits("depot / *")
}

func (s *stopTable) hasDemand(row cells.Row) bool {
	return strings.ContainsAny(row.Text("demand"), "123456789")
}

// namesOf returns the cells that a row may be called by.
func (s *stopTable) namesOf(row cells.Row) []string {
	names := []string{row.Text("customer")}
	for _, c := range s.labels {
		if !c.Has("remark") {
			names = append(names, row.Cell(c.Offset))
		}
	}
	return names
}

// isCalled returns the test for the row that the option depot names: by its id if any has that, or else by a name.
func (s *stopTable) isCalled(name string, rows []cells.Row) func(cells.Row) bool {
	index := spelling.NewIndex([]string{name})
	for _, names := range []func(cells.Row) []string{
		func(row cells.Row) []string { return []string{s.idOf(row)} },
		func(row cells.Row) []string { return append(s.namesOf(row), row.Text("location")) },
	} {
		if i := slices.IndexFunc(rows, func(row cells.Row) bool { return index.Count(names(row)) > 0 }); i >= 0 {
			return func(row cells.Row) bool { return row.Line == rows[i].Line }
		}
	}
	return func(cells.Row) bool { return false }
}

// markByName takes the one row with a word for a depot in its name, such as "Main warehouse", or with the id 0 and a demand.
// It reports whether there is one.
func (s *stopTable) markByName(rows []cells.Row, marked []bool) bool {
	found := -1
	for i, row := range rows {
		if row.Text("customer") != "0" && !slices.ContainsFunc(s.namesOf(row), func(name string) bool { return mayNameDepot(name) && header.Parse(name).Has("depot") }) {
			continue
		}
		if found >= 0 {
			return false
		}
		found = i
	}
	if found < 0 {
		return false
	}
	row := rows[found]
	marked[found] = true
	s.Note("the depot is on line %d, by its name", row.Line)
	if s.hasDemand(row) || !s.Has("demand") && found > 0 {
		s.Ask(row.Place("customer"), "depot", "depot_guessed_by_name",
			"is {name:short} the depot? It was taken for it, and gets no delivery. Set depot to its name, another's, or LAT,LON", s.idOf(row))
	}
	return true
}

func (r *builder) readDepot(s *stopTable, row cells.Row) {
	id := row.Text("customer")
	for _, name := range s.namesOf(row) {
		id = cmp.Or(id, name)
	}
	if slices.ContainsFunc(s.namesOf(row), func(name string) bool { return strings.EqualFold(name, "depot") }) && (s.Documented || strings.EqualFold(id, "depot")) {
		id = ""
	}
	location := r.names.Usual(cmp.Or(row.Text("location"), id, "depot"))
	known := r.Aliases[location] != nil
	if known && s.Schema.Kind != "depots" {
		r.Fault(row.Place("customer"), "duplicate_depot", "a second depot is called {location:short}; give each its own name, in a column location", location)
		return
	}
	l := r.readLocation(s, row, location)
	r.readWindows(&r.locations[l], row, customerHours)
	if r.Instance.Locations[l].Metadata == nil {
		r.Instance.Locations[l].Metadata = s.metadataOf(row)
	}
	if service, _ := row.Number("service_time"); service > 0 {
		r.Warn("depot_service_time_unused", "line {line}: the depot's service time is not used; start its window later instead", row.Line)
	}
	if !known {
		r.Depots = append(r.Depots, location)
	}
	r.Aliases[location] = append(s.namesOf(row), location, s.idOf(row))
}

// addDepot adds the one that has no row: from the option, or from columns that repeat its coordinates on each row.
func (r *builder) addDepot(s *stopTable, rows []cells.Row) {
	if position, err := cells.ParsePosition(r.options.Depot, false); err == nil && depotCalled(r.Document, r.options.Depot) == "" {
		r.placeDepot(s.axes[0] == "lat", position)
		return
	}
	if r.Depots != nil || r.options.Depot != "" || !s.HasAll("depot_lat", "depot_lon") {
		return
	}
	var first *[2]float64
	for _, row := range rows {
		lat, hasLat := row.Number("depot_lat")
		lon, hasLon := row.Number("depot_lon")
		position := [2]float64{lat, lon}
		if hasLat && hasLon && first == nil {
			first = &position
			r.placeDepot(true, position)
		} else if hasLat && hasLon && position != *first {
			r.Ask(row.Place("depot_lat"), "depot", "rows_give_several_depots",
				"the rows give several depots, and all are served from the first, at {lat},{lon}. Set depot=LAT,LON, or plan each depot's rows by themselves", first[0], first[1])
			return
		}
	}
}

// depotCalled returns the location of the depot whose row has a name, or "".
func depotCalled(d *input.Document, name string) string {
	index := spelling.NewIndex([]string{name})
	for _, id := range d.Depots {
		if index.Count(d.Aliases[id]) > 0 {
			return id
		}
	}
	return ""
}

// placeDepot puts the first depot at a position. It makes one if there is none.
func (r *builder) placeDepot(onMap bool, position [2]float64) {
	l := &r.Instance.Locations[r.firstDepot()]
	if onMap {
		l.Lat, l.Lon = &position[0], &position[1]
	} else {
		l.X, l.Y = &position[0], &position[1]
	}
	delete(r.Addresses, r.firstDepot())
	r.placedDepot = true
	r.Note("the depot is at %v, %v", position[0], position[1])
}

func (r *builder) firstDepot() int {
	if r.Depots == nil {
		r.Depots = []string{r.freeLocation("depot", 2)}
	}
	return r.addLocation(r.Depots[0], model.Fault{})
}

// chooseDepot sets the instance's depot. What the option names is taken for an address if it is no row, and the rows need looking up too.
func (r *builder) chooseDepot() {
	switch named := depotCalled(r.Document, r.options.Depot); {
	case named != "":
		r.Depots = []string{named}
	case r.options.Depot == "" || r.placedDepot:
	case len(r.Addresses) > 0 && r.Depots == nil:
		r.Addresses[r.firstDepot()] = r.options.Depot
	default:
		var ids []string
		for _, c := range r.Instance.Customers {
			ids = append(ids, c.ID)
		}
		r.Fault(model.Fault{Parameter: "depot", Pointer: "/depot"}, "unknown_depot", "{text:short} is neither a row's name nor LAT,LON{suggestion}",
			r.options.Depot, spelling.Suggest(r.options.Depot, ids))
	}
	if r.Depots != nil {
		r.Instance.Depot = r.Depots[0]
	}
}

// checkDepot asks for a depot, unless every vehicle has a start of its own.
func (r *builder) checkDepot() {
	in := r.Instance
	if in.Depot == "" && r.options.Depot == "" && (in.VehicleTypes == nil || slices.ContainsFunc(in.VehicleTypes, func(t model.VehicleType) bool { return t.Start == "" })) {
		at := r.top
		at.Pointer, at.Parameter = "/depot", "depot"
		r.Fault(at, "no_depot_row", `no row is the depot: set depot to a row's name or to LAT,LON, or add a row whose customer is "depot"`)
	}
}
