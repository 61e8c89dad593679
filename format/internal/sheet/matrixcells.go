package sheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/text/input"
	"priori/model"
)

// readCell leaves an empty cell as no road. A time with a unit of its own is stored as a negative number, so that scale does not convert it again.
func (r *matrixReader) readCell(cell, kind string, into *float64, at model.Fault) {
	mark := cells.PossibleMarks(cell)
	switch {
	case cells.IsBlank(cell):
	case mark == cells.Point|cells.Comma && strings.ContainsAny(cell, ".,") && r.Within.Sheet == "":
		r.pending = append(r.pending, pendingCell{into, cell, at.Line, at.Column})
	case mark == 0 && kind == "durations" && cells.IsDuration(cell):
		seconds, _ := cells.ParseTime(cell)
		*into = -math.Abs(seconds)
	default:
		if mark != cells.Point|cells.Comma {
			r.shown |= mark
		}
		r.setCell(pendingCell{into, cell, at.Line, at.Column}, cells.Point)
	}
}

func (r *matrixReader) setCell(cell pendingCell, mark cells.Marks) {
	value, err := cells.ParseNumber(cell.text, mark)
	at := model.Fault{Line: cell.line, Column: cell.column}
	switch {
	case err != nil:
		r.FaultOf(at, err)
	case value < 0:
		r.Fault(at, "negative_matrix_cell", "{text:short} is below zero; leave the cell empty where there is no road", cell.text)
	default:
		*cell.into = value
	}
}

// finish settles a matrix's decimal mark and unit, and completes a triangle. label is the cell that may name the unit.
func (r *matrixReader) finish(t *cells.Table, m model.Matrix, kind string, seen []bool, label string) error {
	forced, markErr := cells.NamedMark(r.options.Decimal)
	stated, unitsErr := input.ParseUnits(r.options.Units)
	if err := cmp.Or(r.options.Err(), markErr, unitsErr); err != nil {
		return err
	}
	for _, cell := range r.pending {
		r.setCell(cell, cmp.Or(forced, r.shown, map[rune]cells.Marks{',': cells.Point}[t.Separator]))
	}
	r.pending = nil
	var missing []string
	for i, l := range r.Instance.Locations {
		if !seen[i] && len(m) > 1 {
			missing = append(missing, l.ID)
		}
	}
	if missing != nil {
		r.Fault(model.Fault{Line: t.HeaderLine}, "matrix_lacks_locations", "the {matrix} have no row and column for {locations:some}", kind, missing)
		return nil
	}
	unit := stated[kind]
	for _, named := range slices.Concat(header.Parse(label).Units(), header.Parse(t.Source.Sheet).Units()) {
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
	emptyZeroHalf(m)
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

// emptyZeroHalf takes a triangle of zeros, opposite one that has none, for cells that were not filled in.
func emptyZeroHalf(m model.Matrix) {
	const fewest = 3
	above, below := len(m) >= fewest, len(m) >= fewest
	for i := range m {
		for j := range i {
			above, below = above && m[j][i] == 0 && m[i][j] > 0, below && m[i][j] == 0 && m[j][i] > 0
		}
	}
	for i := 0; i < len(m) && (above || below); i++ {
		for j := range m {
			if i != j && m[i][j] == 0 {
				m[i][j] = math.NaN()
			}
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
