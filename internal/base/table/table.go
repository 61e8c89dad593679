// Package table writes CSV files and workbooks, in which users' text stays text.
package table

import (
	"math"
	"strconv"

	"priori/internal/base/units"
)

// Table is rows of cells, of which the first is the header. A cell is nil, a float64, a [Time] or a string.
type Table struct {
	// Name is its worksheet's.
	Name string
	Rows [][]any
	// Print, if set, lays the worksheet out for paper.
	Print *Print
}

// Print has a worksheet printed one page wide, with its text wrapped and its header on every page.
type Print struct {
	// Widths are the columns', in characters.
	Widths []float64
	// NewPages are the indices of the rows that start a page.
	NewPages []int
}

// Time is a time of day, or a duration, in seconds.
type Time float64

// Text returns a cell as it reads.
func Text(cell any) string {
	switch cell := cell.(type) {
	case string:
		return cell
	case float64:
		return strconv.FormatFloat(cell, 'f', -1, 64)
	case Time:
		return units.Clock(float64(cell))
	}
	return ""
}

// Rounded returns a number without the noise of arithmetic.
func Rounded(value float64) float64 { return math.Round(value*1e6) / 1e6 }

// Optional returns the cell for a number that may be missing.
func Optional(value *float64) any {
	if value == nil {
		return nil
	}
	return *value
}
