package sheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// matrixSchema is for a matrix that has a row for each leg.
func matrixSchema(kind string, sheetNames []header.Pattern) *cells.Schema {
	return &cells.Schema{
		Kind: kind, What: "a matrix",
		Needs:      message.As([][]string{{"from", "to", "distances"}, {"from", "to", "durations"}}, "from, to and a distance or duration; or else the locations' names along the top and down the side"),
		SheetNames: sheetNames,
		Rules: []cells.Rule{
			cells.NewRule("from", nil, "from|home|depot / place code name party stop"),
			cells.NewRule("to", nil, "until|stop / place code name party"),
			cells.NewRule("durations", cells.IsDuration, "duration|time|unit:min|unit:s|unit:h / travel gross"),
			cells.NewRule("distances", cells.IsFigure, "distance|unit:km|unit:m|unit:mi / travel route gross", "cost"),
		},
		IsEnough: func(l *cells.Layout) bool {
			return l.HasAll("from", "to") && (l.Has("distances") || l.Has("durations"))
		},
	}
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
	shown   cells.Marks
}

type pendingCell struct {
	into         *float64
	text         string
	line, column int
}

func readMatrices(d *input.Document, distances, durations *cells.Source, options input.Options) error {
	if distances == nil && durations == nil || len(d.Faults) > 0 {
		return nil
	}
	in := d.Instance
	r := &matrixReader{Document: d, options: options, at: map[string]int{}}
	r.indexLocations()
	for i, from := range []*cells.Source{distances, durations} {
		if from == nil {
			continue
		}
		if err := r.read(*from, []string{"distances", "durations"}[i]); err != nil {
			return input.InFile(from.File, err)
		}
	}
	placed := !slices.ContainsFunc(in.Locations, func(l model.Location) bool { return l.Lat == nil && l.X == nil })
	if in.Distances == nil && in.Durations != nil && !placed {
		in.Distances = in.Durations
		d.Warn("durations_used_as_distances", "there are no distances and no coordinates, so the plan has the least driving time, and its distances are seconds")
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

func (r *matrixReader) read(from cells.Source, kind string) error {
	r.Within, r.pending, r.shown = model.Fault{File: from.File, Sheet: from.Sheet}, nil, 0
	// The text must be long enough for a triangle before the memory for a square is taken.
	n, count := len(r.Instance.Locations), 0
	for _, separator := range from.Separators() + "\n" {
		count += strings.Count(from.Text, string(separator))
	}
	if 2*count < n*(n-1) {
		r.Fault(model.Fault{Line: 1}, "matrix_too_small", "the {matrix} are far too few for {locations} locations", kind, n)
		return nil
	}
	if g, ok := cells.OpenGrid(from, r.options, &r.Report); ok {
		return r.readGrid(g, kind)
	}
	if g, ok := cells.OpenUnnamedGrid(from, n, r.options, &r.Report); ok {
		return r.readGrid(g, kind)
	}
	return r.readLegs(from, kind)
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

func (r *matrixReader) readGrid(g cells.Grid, kind string) error {
	r.Readings = append(r.Readings, model.Reading{File: g.Source.File, Sheet: g.Source.Sheet, Kind: kind, HeaderLine: g.HeaderLine})
	reading, m := &r.Readings[len(r.Readings)-1], r.newMatrix(kind, model.Fault{Line: g.HeaderLine})
	columns := make([]int, cmp.Or(len(g.Names), len(m)))
	for i := range columns {
		columns[i] = i
		if g.Names != nil {
			columns[i] = r.locate(g.Names[i])
		}
	}
	if g.Names == nil {
		r.Warn("matrix_without_names", "the matrix has no names, so its rows and columns are taken in the order of the locations, from {location:short} on",
			r.Instance.Locations[0].ID)
	}
	seen := make([]bool, len(m))
	for line, texts := range g.Lines() {
		from, first := reading.Rows, 0
		if g.Names != nil {
			from, first = r.locate(cells.Clean(texts[0])), 1
		}
		if from < 0 || from >= len(m) || cells.Clean(strings.Join(texts[:min(len(texts), 2)], "")) == "" {
			continue
		}
		if seen[from] {
			r.Fault(model.Fault{Line: line, Column: 1}, "duplicate_matrix_row", "a second row for {location:short}", r.Instance.Locations[from].ID)
		}
		seen[from], reading.Rows = true, reading.Rows+1
		for i, cell := range texts[first:min(len(texts), first+len(columns))] {
			if to := columns[i]; to >= 0 && to != from {
				r.readCell(cells.Clean(cell), kind, &m[from][to], model.Fault{Line: line, Column: first + i + 1})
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
	return r.finish(g.Table, m, kind, seen, g.Title+" "+g.Corner)
}

func (r *matrixReader) readLegs(from cells.Source, kind string) error {
	t, err := cells.Open(from, matrixSchema(kind, nil), "", r.options, &r.Report)
	if err != nil {
		return err
	}
	matrices := map[string]model.Matrix{}
	for _, role := range []string{"distances", "durations"} {
		if t.Has(role) {
			matrices[role] = r.newMatrix(role, model.Fault{Line: t.HeaderLine})
		}
	}
	seen := make([]bool, len(r.Instance.Locations))
	err = t.EachRow(func(row cells.Row) error {
		from, to := r.locate(row.Text("from")), r.locate(row.Text("to"))
		for role, m := range matrices {
			if from >= 0 && to >= 0 && from != to {
				seen[from], seen[to] = true, true
				r.readCell(row.Text(role), role, &m[from][to], row.Place(role))
			}
		}
		return nil
	})
	for _, role := range []string{"distances", "durations"} {
		if err == nil && t.Has(role) {
			err = r.finish(t, matrices[role], role, seen, t.ByRole[role].Text)
		}
	}
	t.FinishReading()
	return err
}
