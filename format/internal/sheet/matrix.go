package sheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"priori/format/internal/header"
	"priori/format/internal/input"
	"priori/internal/spelling"
	"priori/model"
)

// matrixSchema is for a matrix that has a row for each leg.
func matrixSchema(kind string, sheetNames []header.Pattern) *schema {
	return &schema{
		kind: kind, what: "a matrix", needs: "from, to and a distance or duration; or else the locations' names along the top and down the side",
		sheetNames: sheetNames,
		rules: []rule{
			newRule("from", nil, "from|home|depot / place code name party stop"),
			newRule("to", nil, "until|stop / place code name party"),
			newRule("durations", isDuration, "duration|time|unit:min|unit:s|unit:h / travel"),
			newRule("distances", isFigure, "distance|unit:km|unit:m|unit:mi / travel route", "cost"),
		},
		suffices: func(l *layout) bool { return l.hasAll("from", "to") && (l.has("distances") || l.has("durations")) },
	}
}

// grid is a square matrix with a row for each origin.
type grid struct {
	*table
	// corner is the cell before the names. A grid with no names has none, and its header is its first row.
	corner string
	names  []string
}

// openGrid finds the row of names above a square of numbers, or reports false.
func openGrid(from source, options input.Options, r *input.Report) (grid, bool) {
	if hint := separatorHint.FindString(from.text); hint != "" {
		from.text = from.text[len(hint)-1:]
	}
	t := &table{Report: r, source: from, options: options}
	if checkWidth(from.text) != nil {
		return grid{}, false
	}
	for _, separator := range from.separators() {
		rows, _ := t.firstRows(separator)
		for i := range min(len(rows)-1, headerWithin) {
			if !namesRowsBelow(rows[i].cells, rows[i+1:]) {
				continue
			}
			t.separator, t.header, t.reader = separator, rows[i].line, t.newReader(separator)
			var cells []string
			for range i + 1 {
				cells, _ = t.reader.Read() // These rows have been read once already.
			}
			g := grid{table: t, corner: clean(cells[0])}
			for _, name := range cells[1:] {
				g.names = append(g.names, clean(name))
			}
			for g.names[len(g.names)-1] == "" {
				g.names = g.names[:len(g.names)-1]
			}
			return g, true
		}
	}
	return grid{}, false
}

// namesRowsBelow reports whether the first few rows below a row start with different names from it.
func namesRowsBelow(names []string, below []record) bool {
	const fewest, checked = 2, 5
	if len(names) <= fewest || len(names) == widest && len(below) < checked {
		return false
	}
	index, found := spelling.NewIndex(slices.DeleteFunc(slices.Clone(names[1:]), isBlank)), map[string]bool{}
	rows := slices.DeleteFunc(slices.Clone(below), func(row record) bool { return strings.Join(row.cells, "") == "" })
	rows = rows[:min(len(rows), checked)]
	for _, row := range rows {
		name, ok := index.Find(row.cell(0))
		if !ok || found[name] {
			return false
		}
		found[name] = true
	}
	// A matrix with no names starts with a zero, as does its diagonal.
	return len(rows) >= fewest && (names[0] != "0" || rows[0].cell(1) != "0" || rows[1].cell(2) != "0")
}

func isMatrix(from source) bool {
	_, ok := openGrid(from, input.Options{}, &input.Report{})
	return ok
}

// readNames makes the customers of a matrix that stands by itself.
func (r *builder) readNames(from source) error {
	g, _ := openGrid(from, r.options, &r.Report)
	r.top = model.Fault{Sheet: from.sheet, Line: g.header}
	if err := r.options.CheckCount("locations", len(g.names), 1, r.top); err != nil {
		return err
	}
	index := spelling.NewIndex(g.names)
	depot, named := index.Find(r.options.Depot)
	if i := slices.IndexFunc(g.names, func(name string) bool { return isDepotType(name) || name == "0" }); !named && i >= 0 {
		depot = g.names[i]
	} else if !named {
		depot = g.names[0]
		r.Ask(r.top, "depot", "is %s the depot? It was taken for it, since it stands first. Set depot to its name, or another's", input.Quote(depot))
	}
	r.Depots, r.Aliases[depot] = []string{depot}, []string{depot}
	for i, name := range g.names {
		at := model.Fault{Sheet: from.sheet, Line: g.header, Column: i + 2}
		r.addLocation(name, at)
		if name != depot {
			r.Instance.Customers[r.addCustomer(name, at)].Locations = []string{name}
		}
	}
	return nil
}

// matrixReader fills an instance's matrices from one sheet.
type matrixReader struct {
	*input.Document
	options input.Options
	// index finds a location by its id, or by that of its only customer, and at has its position.
	index *spelling.Index
	at    map[string]int
	// pending are cells such as 1.234, which wait for the decimal mark that the others have shown.
	pending []pendingCell
	shown   marks
}

type pendingCell struct {
	into         *float64
	text         string
	line, column int
}

func readMatrices(d *input.Document, distances, durations *source, options input.Options) error {
	if distances == nil && durations == nil || len(d.Faults) > 0 {
		return nil
	}
	in := d.Instance
	r := &matrixReader{Document: d, options: options, at: map[string]int{}}
	r.indexLocations()
	for i, from := range []*source{distances, durations} {
		if from == nil {
			continue
		}
		if err := r.read(*from, []string{"distances", "durations"}[i]); err != nil {
			return input.InFile(from.file, err)
		}
	}
	placed := !slices.ContainsFunc(in.Locations, func(l model.Location) bool { return l.Lat == nil && l.X == nil })
	if in.Distances == nil && in.Durations != nil && !placed {
		in.Distances = in.Durations
		d.Warn("there are no distances and no coordinates, so the plan has the least driving time, and its distances are seconds")
	}
	if in.Distances != nil {
		clear(d.Addresses)
	}
	return nil
}

func (r *matrixReader) indexLocations() {
	in := r.Instance
	var names []string
	add := func(name string, location int) {
		if _, taken := r.at[name]; !taken && name != "" {
			r.at[name], names = location, append(names, name)
		}
	}
	for i, l := range in.Locations {
		add(l.ID, i)
	}
	for _, c := range in.Customers {
		if len(c.Locations) == 1 {
			add(c.ID, r.at[c.Locations[0]])
		}
	}
	for _, id := range r.Depots {
		for _, name := range r.Aliases[id] {
			add(name, r.at[id])
		}
	}
	r.index = spelling.NewIndex(names)
}

// locate returns the position of the location that a name stands for, or −1.
func (r *matrixReader) locate(name string) int {
	if id, ok := r.index.Find(name); ok {
		return r.at[id]
	}
	return -1
}

func (r *matrixReader) read(from source, kind string) error {
	r.Within, r.pending, r.shown = model.Fault{File: from.file, Sheet: from.sheet}, nil, 0
	// The text must be long enough for a triangle before the memory for a square is taken.
	n, cells := len(r.Instance.Locations), 0
	for _, separator := range from.separators() + "\n" {
		cells += strings.Count(from.text, string(separator))
	}
	if 2*cells < n*(n-1) {
		r.Fault(model.Fault{Line: 1}, "the %s are far too few for %d locations", kind, n)
		return nil
	}
	if g, ok := openGrid(from, r.options, &r.Report); ok {
		return r.readGrid(g, kind)
	}
	if g, ok := openBare(from, n, r.options, &r.Report); ok {
		return r.readGrid(g, kind)
	}
	return r.readLegs(from, kind)
}

// openBare finds a square of numbers with no names.
func openBare(from source, size int, options input.Options, r *input.Report) (grid, bool) {
	t := &table{Report: r, source: from, options: options, header: 1}
	for _, separator := range from.separators() {
		if rows, widths := t.firstRows(separator); len(rows) > 0 && widths[0] == size && isFigure(rows[0].cell(min(size, widest)-1)) {
			t.separator, t.reader = separator, t.newReader(separator)
			return grid{table: t}, true
		}
	}
	return grid{}, false
}

func (r *matrixReader) newMatrix(kind string, at model.Fault) model.Matrix {
	m := make(model.Matrix, len(r.Instance.Locations))
	for i := range m {
		m[i] = slices.Repeat([]float64{math.NaN()}, len(m))
		m[i][i] = 0
	}
	if kind == "distances" {
		r.Instance.Distances = m
	} else {
		r.Instance.Durations = m
	}
	at.File, at.Sheet = r.Within.File, r.Within.Sheet
	r.Places["/"+kind] = at
	return m
}

func (r *matrixReader) readGrid(g grid, kind string) error {
	r.Readings = append(r.Readings, model.Reading{File: g.source.file, Sheet: g.source.sheet, Kind: kind, HeaderLine: g.header})
	reading, m := &r.Readings[len(r.Readings)-1], r.newMatrix(kind, model.Fault{Line: g.header})
	columns := make([]int, cmp.Or(len(g.names), len(m)))
	for i := range columns {
		columns[i] = i
		if g.names != nil {
			columns[i] = r.locate(g.names[i])
		}
	}
	if g.names == nil {
		r.Warn("the matrix has no names, so its rows and columns are taken in the order of the locations, from %s on", input.Quote(r.Instance.Locations[0].ID))
	}
	seen := make([]bool, len(m))
	for {
		cells, err := g.reader.Read()
		if err != nil || r.options.Err() != nil {
			break
		}
		line, _ := g.reader.FieldPos(0)
		from, first := reading.Rows, 0
		if g.names != nil {
			from, first = r.locate(clean(cells[0])), 1
		}
		if from < 0 || from >= len(m) || clean(strings.Join(cells[:min(len(cells), 2)], "")) == "" {
			continue
		}
		if seen[from] {
			r.Fault(model.Fault{Line: line, Column: 1}, "a second row for %s", input.Quote(r.Instance.Locations[from].ID))
		}
		seen[from], reading.Rows = true, reading.Rows+1
		for i, cell := range cells[first:min(len(cells), first+len(columns))] {
			if to := columns[i]; to >= 0 && to != from {
				r.readCell(clean(cell), kind, &m[from][to], model.Fault{Line: line, Column: first + i + 1})
			}
		}
	}
	across := make([]bool, len(m))
	for _, to := range columns {
		if to >= 0 {
			across[to] = true
		}
	}
	for i := range seen {
		seen[i] = seen[i] && across[i]
	}
	return r.finish(g.table, m, kind, seen, g.corner)
}

func (r *matrixReader) readLegs(from source, kind string) error {
	t, err := openTable(from, matrixSchema(kind, nil), "", r.options, &r.Report)
	if err != nil {
		return err
	}
	matrices := map[string]model.Matrix{}
	for _, role := range []string{"distances", "durations"} {
		if t.has(role) {
			matrices[role] = r.newMatrix(role, model.Fault{Line: t.header})
		}
	}
	seen := make([]bool, len(r.Instance.Locations))
	err = t.each(func(row record) error {
		from, to := r.locate(row.text("from")), r.locate(row.text("to"))
		for role, m := range matrices {
			if from >= 0 && to >= 0 && from != to {
				seen[from], seen[to] = true, true
				r.readCell(row.text(role), role, &m[from][to], row.place(role))
			}
		}
		return nil
	})
	for _, role := range []string{"distances", "durations"} {
		if err == nil && t.has(role) {
			err = r.finish(t, matrices[role], role, seen, t.columns[role].Text)
		}
	}
	t.describe()
	return err
}

// readCell leaves an empty cell as no road. A time with a unit of its own is kept below zero until the others have theirs.
func (r *matrixReader) readCell(cell, kind string, into *float64, at model.Fault) {
	mark := readings(cell)
	switch {
	case isBlank(cell):
	case mark == point|comma && strings.ContainsAny(cell, ".,") && r.Within.Sheet == "":
		r.pending = append(r.pending, pendingCell{into, cell, at.Line, at.Column})
	case mark == 0 && kind == "durations" && isDuration(cell):
		seconds, _ := parseTime(cell)
		*into = -math.Abs(seconds)
	default:
		if mark != point|comma {
			r.shown |= mark
		}
		r.setCell(pendingCell{into, cell, at.Line, at.Column}, point)
	}
}

func (r *matrixReader) setCell(cell pendingCell, mark marks) {
	value, err := parseNumber(cell.text, mark)
	at := model.Fault{Line: cell.line, Column: cell.column}
	switch {
	case err != nil:
		r.Fault(at, "%v", err)
	case value < 0:
		r.Fault(at, "%s is below zero; leave the cell empty where there is no road", input.Quote(cell.text))
	default:
		*cell.into = value
	}
}

// finish settles a matrix's decimal mark and unit, and completes a triangle. label is the cell that may name the unit.
func (r *matrixReader) finish(t *table, m model.Matrix, kind string, seen []bool, label string) error {
	forced, markErr := namedMark(r.options.Decimal)
	stated, unitsErr := input.ParseUnits(r.options.Units)
	if err := cmp.Or(r.options.Err(), markErr, unitsErr); err != nil {
		return err
	}
	for _, cell := range r.pending {
		r.setCell(cell, cmp.Or(forced, r.shown, map[rune]marks{',': point}[t.separator]))
	}
	r.pending = nil
	var missing []string
	for i, l := range r.Instance.Locations {
		if !seen[i] && len(m) > 1 {
			missing = append(missing, l.ID)
		}
	}
	if missing != nil {
		r.Fault(model.Fault{Line: t.header}, "the %s have no row and column for %s", kind, input.Some(missing))
		return nil
	}
	unit := stated[kind]
	for _, named := range slices.Concat(header.Parse(label).Units(), header.Parse(t.source.sheet).Units()) {
		if _, suits := input.Size(kind, named); suits {
			unit = cmp.Or(unit, named)
		}
	}
	size, _ := input.Size(kind, unit)
	// Off the map, the matrix's unit is the plan's.
	if unit == "" || kind == "distances" && !slices.ContainsFunc(r.Instance.Locations, func(l model.Location) bool { return l.Lat != nil }) {
		size = 1
	}
	if unit != "" {
		r.Stated[kind] = unit
		r.Note("the %s are in %s", kind, input.UnitName(unit))
	}
	scale(m, size)
	if mirror(m) {
		r.Note("the %s are a triangle, and hold both ways", kind)
	}
	return nil
}

func scale(m model.Matrix, size float64) {
	for _, row := range m {
		for j, value := range row {
			row[j] = max(value*size, -value)
		}
	}
}

// mirror fills each leg from the way back, if no leg is given both ways. It reports whether it did.
func mirror(m model.Matrix) bool {
	for i := range m {
		for j := range i {
			if !math.IsNaN(m[i][j]) && !math.IsNaN(m[j][i]) {
				return false
			}
		}
	}
	for i := range m {
		for j := range m {
			if math.IsNaN(m[i][j]) {
				m[i][j] = m[j][i]
			}
		}
	}
	return len(m) > 1
}
