package table

import (
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"priori/internal/base/units"
)

// workbook is a file that is being written, and the ids of its styles.
type workbook struct {
	*excelize.File
	bold, clock, wrapped int
}

// WriteWorkbook writes a worksheet for each table. A string is stored as text, whatever it looks like.
func WriteWorkbook(w io.Writer, tables ...Table) error {
	book := workbook{File: excelize.NewFile()}
	defer book.Close()
	var errs [3]error
	book.bold, errs[0] = book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	book.clock, errs[1] = book.NewStyle(&excelize.Style{CustomNumFmt: new("[hh]:mm:ss")})
	book.wrapped, errs[2] = book.NewStyle(&excelize.Style{Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}})
	if err := errors.Join(errors.Join(errs[:]...), book.SetSheetName(book.GetSheetName(0), tables[0].Name)); err != nil {
		return err
	}
	for _, t := range tables {
		if err := book.add(t); err != nil {
			return fmt.Errorf("worksheet %s: %w", t.Name, err)
		}
	}
	return book.Write(w)
}

func (b workbook) add(t Table) error {
	_, err := b.NewSheet(t.Name)
	if err == nil && t.Print != nil {
		err = b.setUpPages(t.Name)
	}
	if err != nil {
		return err
	}
	out, err := b.NewStreamWriter(t.Name)
	if err != nil {
		return err
	}
	err = out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	for column := range t.Rows[0] {
		err = errors.Join(err, out.SetColWidth(column+1, column+1, t.width(column)))
	}
	for _, row := range t.newPages() {
		err = errors.Join(err, out.InsertPageBreak(fmt.Sprint("A", row+1)))
	}
	for r := 0; r < len(t.Rows) && err == nil; r++ {
		err = out.SetRow(fmt.Sprint("A", r+1), b.styled(t, r))
	}
	return errors.Join(err, out.Flush())
}

func (b workbook) styled(t Table, row int) []any {
	cells := make([]any, len(t.Rows[row]))
	for i, cell := range t.Rows[row] {
		switch seconds, isTime := cell.(Time); {
		case isTime:
			cell = excelize.Cell{StyleID: b.clock, Value: float64(seconds) / units.Day}
		case row == 0:
			cell = excelize.Cell{StyleID: b.bold, Value: cell}
		case t.Print != nil && cell != nil:
			cell = excelize.Cell{StyleID: b.wrapped, Value: cell}
		}
		cells[i] = cell
	}
	return cells
}

func (b workbook) setUpPages(worksheet string) error {
	return errors.Join(
		b.SetSheetProps(worksheet, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.SetPageLayout(worksheet, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}),
		b.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: worksheet + "!$1:$1", Scope: worksheet}),
	)
}

func (t Table) newPages() []int {
	const most = 1026 // Excel opens no worksheet with more.
	if t.Print == nil {
		return nil
	}
	return t.Print.NewPages[:min(len(t.Print.NewPages), most)]
}

// width returns a column's width in characters.
func (t Table) width(column int) float64 {
	const narrowest, widest, margin = 10, 80, 2
	if t.Print != nil {
		return t.Print.Widths[column]
	}
	width := narrowest
	for _, row := range t.Rows {
		if column < len(row) {
			text, _ := row[column].(string)
			width = max(width, utf8.RuneCountInString(text))
		}
	}
	return float64(min(width, widest) + margin)
}
