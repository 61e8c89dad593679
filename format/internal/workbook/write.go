package workbook

import (
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// Table is a worksheet to write. Its first row is the header. A cell is nil, a
// number, a [Time], or a string, which stays text whatever it looks like.
type Table struct {
	Name string
	Rows [][]any
}

// Time is a time of day, or a duration, in seconds.
type Time float64

// Write writes tables as a workbook.
func Write(w io.Writer, tables ...Table) error {
	file := excelize.NewFile()
	defer file.Close()
	bold, boldErr := file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	clock, clockErr := file.NewStyle(&excelize.Style{CustomNumFmt: new("[hh]:mm:ss")})
	if err := errors.Join(boldErr, clockErr, file.SetSheetName(file.GetSheetName(0), tables[0].Name)); err != nil {
		return err
	}
	for _, table := range tables {
		if err := writeTable(file, table, bold, clock); err != nil {
			return fmt.Errorf("worksheet %s: %w", table.Name, err)
		}
	}
	return file.Write(w)
}

func writeTable(file *excelize.File, table Table, bold, clock int) error {
	if _, err := file.NewSheet(table.Name); err != nil {
		return err
	}
	out, err := file.NewStreamWriter(table.Name)
	if err != nil {
		return err
	}
	err = out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	for column := range table.Rows[0] {
		err = errors.Join(err, out.SetColWidth(column+1, column+1, table.width(column)))
	}
	for r := 0; r < len(table.Rows) && err == nil; r++ {
		cells := make([]any, len(table.Rows[r]))
		for i, cell := range table.Rows[r] {
			if seconds, isTime := cell.(Time); isTime {
				cell = excelize.Cell{StyleID: clock, Value: float64(seconds) / (24 * 3600)}
			} else if r == 0 {
				cell = excelize.Cell{StyleID: bold, Value: cell}
			}
			cells[i] = cell
		}
		err = out.SetRow(fmt.Sprint("A", r+1), cells)
	}
	return errors.Join(err, out.Flush())
}

// width returns a column's width in characters.
func (t Table) width(column int) float64 {
	const narrowest, widest, margin = 10, 80, 2
	width := narrowest
	for _, row := range t.Rows {
		if column < len(row) {
			text, _ := row[column].(string)
			width = max(width, utf8.RuneCountInString(text))
		}
	}
	return float64(min(width, widest) + margin)
}
