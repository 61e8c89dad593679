package sheet

import (
	"slices"
	"strings"

	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// grid is a square matrix with a row for each origin.
type grid struct {
	*table
	// corner is the cell before the names. A grid with no names has none, and its header is its first row.
	corner string
	// title is the first cell above them.
	title string
	names []string
}

// openGrid finds the row of names above a square of numbers, or reports false.
func openGrid(from source, options input.Options, r *input.Report) (grid, bool) {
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
			if i > 0 {
				g.title = rows[0].cell(0)
			}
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
		if name, ok := index.Find(row.cell(0)); ok {
			found[name] = true
		}
	}
	// Among enough names, one that is misspelt, or a row of totals, leaves no doubt.
	if strangers := len(rows) - len(found); strangers > 1 || strangers == 1 && len(found) <= fewest {
		return false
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
		r.Ask(r.top, "depot", "depot_guessed_by_position", "is {name:short} the depot? It was taken for it, since it stands first. Set depot to its name, or another's", depot)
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

// isSquare reports whether a sheet starts as a matrix with no names does: with numbers, and zeros on the diagonal.
func isSquare(from source) bool {
	t := &table{source: from}
	return checkWidth(from.text) == nil && strings.ContainsFunc(from.separators(), func(separator rune) bool {
		rows, _ := t.firstRows(separator)
		for i, row := range rows {
			if value, err := parseNumber(row.cell(i), point); err != nil || value != 0 {
				return false
			}
		}
		return len(rows) > 1
	})
}
