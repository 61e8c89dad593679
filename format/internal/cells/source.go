package cells

import (
	"encoding/csv"
	"strings"

	"priori/internal/text/input"
	"priori/model"
)

// Source is one sheet as text. Its file is named only if it was given beside the instance, and its sheet only in a workbook.
type Source struct{ File, Sheet, Text string }

// Separators returns the characters that may part the cells.
func (s Source) Separators() string {
	if s.Sheet != "" {
		return ","
	}
	return separators
}

func (s Source) newReader(separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(s.Text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
	reader.TrimLeadingSpace, reader.ReuseRecord = separator != '\t', true
	return reader
}

// FirstRows returns the rows at the top, and how many cells each has in all.
func (s Source) FirstRows(separator rune) (rows []Row, widths []int) {
	for reader := s.newReader(separator); len(rows) < TopRows; {
		cells, err := reader.Read()
		if err != nil {
			break
		}
		row := Row{Cells: make([]string, min(len(cells), mostColumns))}
		row.Line, _ = reader.FieldPos(0)
		for i := range row.Cells {
			row.Cells[i] = Clean(cells[i])
		}
		rows, widths = append(rows, row), append(widths, len(cells))
	}
	return rows, widths
}

// CheckWidth refuses a line of more cells than any spreadsheet has, before each takes 40 bytes to split.
func (s Source) CheckWidth() error {
	const maxCells = 100_000
	number := 0
	for line := range strings.Lines(s.Text) {
		number++
		if len(line) < maxCells {
			continue
		}
		for _, separator := range separators {
			if err := input.CheckLimit("cells_in_a_row", strings.Count(line, string(separator))+1, maxCells, model.Fault{Line: number}); err != nil {
				return err
			}
		}
	}
	return nil
}
