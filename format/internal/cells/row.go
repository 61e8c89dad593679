package cells

import (
	"slices"
	"strings"
	"unicode"

	"priori/format/internal/header"
	"priori/internal/base/table"
	"priori/model"
)

// Row is a row of a table.
type Row struct {
	*Table
	Line  int
	Cells []string
}

// Clean trims a cell of spaces and invisible marks, and undoes the two ways in
// which a spreadsheet is told to keep a cell as text: ="007" and '=text.
func Clean(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	if inner, ok := strings.CutPrefix(cell, `="`); ok && strings.Index(inner, `"`) == len(inner)-1 && inner != "" {
		return inner[:len(inner)-1]
	}
	return table.Unguard(cell)
}

// Text returns the cell of a role, or "" if the table or the row does not have it.
func (r Row) Text(role string) string {
	if c, ok := r.ByRole[role]; ok {
		return r.Cell(c.Offset)
	}
	return ""
}

// Cell returns the cell in a column, counted from 0, or "" if the row is shorter.
func (r Row) Cell(index int) string {
	if index < len(r.Cells) {
		return r.Cells[index]
	}
	return ""
}

// Place returns where a role's cell is, or only the row if there is no such column.
func (r Row) Place(role string) model.Fault {
	at := model.Fault{File: r.Source.File, Sheet: r.Source.Sheet, Line: r.Line}
	if c, ok := r.ByRole[role]; ok {
		at.Column = c.Offset + 1
	}
	return at
}

// Label returns the row's first cell that is not empty.
func (r Row) Label() string {
	return r.Cells[slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })]
}

// IsTotal reports whether the row starts with a word such as "Total".
func (r Row) IsTotal() bool {
	const shortest, longest = 3, 30
	first := r.Label()
	return len(first) >= shortest && len(first) <= longest && header.Parse(first).Fits("total / party stop order quantity demand weight volume route")
}

// RepeatsHeader reports whether the row is the header again, as at the top of each printed page.
func (r Row) RepeatsHeader() bool {
	return len(r.Cells) > 1 && !slices.ContainsFunc(r.Columns[:min(len(r.Cells), len(r.Columns))], func(c *Column) bool { return c.Text != r.Cells[c.Offset] })
}
