package vrplib

import (
	"maps"
	"slices"

	"priori/model"
)

// layout says which cells of each row a matrix section lists. A triangle by
// columns lists the same numbers as the opposite triangle by rows.
type layout struct{ lower, diagonal, upper bool }

var layouts = map[string]layout{
	"FULL_MATRIX": {true, true, true},
	"LOWER_ROW":   {lower: true}, "UPPER_COL": {lower: true},
	"UPPER_ROW": {upper: true}, "LOWER_COL": {upper: true},
	"LOWER_DIAG_ROW": {lower: true, diagonal: true}, "UPPER_DIAG_COL": {lower: true, diagonal: true},
	"UPPER_DIAG_ROW": {upper: true, diagonal: true}, "LOWER_DIAG_COL": {upper: true, diagonal: true},
}

// columns returns the range of columns that a row lists.
func (l layout) columns(row, size int) (first, end int) {
	first, end = row+1, row
	if l.diagonal {
		first, end = row, row+1
	}
	if l.lower {
		first = 0
	}
	if l.upper {
		end = size
	}
	return first, end
}

func (r *reader) readMatrix() {
	name, e := r.value("EDGE_WEIGHT_FORMAT"), r.entries["EDGE_WEIGHT_SECTION"]
	shape, known := layouts[name.text]
	if !known || e.line == 0 {
		r.Fault(model.Fault{Line: max(name.line, r.entries["EDGE_WEIGHT_TYPE"].line)},
			"vrplib_explicit_weights_incomplete", "EXPLICIT weights need an EDGE_WEIGHT_SECTION and an EDGE_WEIGHT_FORMAT among {choices}; the format is {text:short}",
			slices.Sorted(maps.Keys(layouts)), name.text)
		return
	}
	// Count before allocating: DIMENSION alone must not be able to claim the memory.
	wanted, given := 0, 0
	for row := range r.nodes {
		first, end := shape.columns(row, r.nodes)
		wanted += end - first
	}
	for range words(e.text, e.line) {
		given++
	}
	if given != wanted {
		r.Fault(e.place(), "vrplib_weight_count", "EDGE_WEIGHT_SECTION has {count} numbers, but {weight_format} with DIMENSION {dimension} has {expected}",
			given, name.text, r.nodes, wanted)
		return
	}
	m := make(model.Matrix, r.nodes)
	for i := range m {
		m[i] = make([]float64, r.nodes)
	}
	row, column, end := -1, 0, 0
	for w := range words(e.text, e.line) {
		for column >= end {
			if r.stopped() {
				return
			}
			row++
			column, end = shape.columns(row, r.nodes)
		}
		if value := numberIn(r, w); row != column {
			m[row][column] = value
			if !shape.lower || !shape.upper {
				m[column][row] = value
			}
		}
		column++
	}
	r.Instance.Distances, r.Places["/distances"] = m, e.place()
}
