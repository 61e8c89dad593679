package workbook

import (
	"bytes"
	"cmp"
	"regexp"

	"github.com/xuri/excelize/v2"
)

// merge is a cell that reaches down over further rows. Its column is counted from 0, and its rows from 1.
type merge struct{ column, last int }

var mergedRange = regexp.MustCompile(`mergeCell ref="([A-Z]{1,3}\d{1,7}):([A-Z]{1,3}\d{1,7})"`)

// merges returns a worksheet's by their first row. The library would parse every cell to list them, which doubles the time of a large sheet.
func (b *Book) merges(name string) map[int][]merge {
	part := b.partOf(name)
	all := map[int][]merge{}
	for _, m := range mergedRange.FindAllSubmatch(part[max(0, bytes.LastIndex(part, []byte("sheetData>"))):], -1) {
		column, first, firstErr := excelize.CellNameToCoordinates(string(m[1]))
		_, last, lastErr := excelize.CellNameToCoordinates(string(m[2]))
		if firstErr == nil && lastErr == nil && last > first {
			all[first] = append(all[first], merge{column - 1, last})
		}
	}
	return all
}

// filler repeats a merged cell on each of its rows.
type filler struct {
	merges map[int][]merge
	// open has the cells that reach the current row, by their column.
	open map[int]mergedCell
}

type mergedCell struct {
	text string
	last int
}

// fill completes a row that is not empty. A number is repeated only in the first column, where it is an id: an amount would count twice.
func (f filler) fill(row int, cells []string) []string {
	if len(cells) == 0 {
		return nil
	}
	for column, cell := range f.open {
		if cell.last < row {
			delete(f.open, column)
			continue
		}
		cells = append(cells, make([]string, max(0, column+1-len(cells)))...)
		cells[column] = cmp.Or(cells[column], cell.text)
	}
	for _, m := range f.merges[row] {
		if m.column < len(cells) && (m.column == 0 || !amount.MatchString(cells[m.column])) {
			f.open[m.column] = mergedCell{cells[m.column], m.last}
		}
	}
	return cells
}

var amount = regexp.MustCompile(`^[\d.,]+( ?\pL{1,3})?$`)
