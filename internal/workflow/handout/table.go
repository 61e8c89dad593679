package handout

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// columns are those of a spreadsheet, with their widths in characters.
var columns = []struct {
	name  string
	width float64
}{
	{"date", 11}, {"route", 12}, {"stop", 5}, {"arrival", 8}, {"window", 13}, {"customer", 14}, {"name", 20}, {"address", 30}, {"phone", 17},
	{"notes", 36}, {"demand", 9}, {"pickup", 8}, {"loads", 12}, {"location", 14}, {"lat", 10}, {"lon", 10},
}

func headerRow() []any {
	cells := make([]any, len(columns))
	for i, c := range columns {
		cells[i] = c.name
	}
	return cells
}

// rows returns one for each stop. A cell is a string, a float64 or nil.
func (s Sheet) rows() [][]any {
	rows := make([][]any, len(s.Stops))
	for i, stop := range s.Stops {
		notes := slices.Concat(s.Before(i), s.Alerts(stop), stop.Notes)
		if i == 0 && s.Departure != nil {
			notes = slices.Insert(notes, 0, "Leave "+s.Start.Location+" at "+s.Time(s.Departure))
		}
		if stop.Estimated {
			notes = append(notes, "The amount is the usual one")
		}
		if i == len(s.Stops)-1 {
			notes = append(notes, s.Before(i+1)...)
		}
		rows[i] = []any{
			s.Date, s.Route, float64(i + 1), s.Time(stop.Arrival), s.Hours(stop), stop.Customer, stop.Name, stop.Address, strings.Join(stop.Phones, "; "),
			strings.Join(notes, "; "), rounded(stop.Demand), rounded(stop.Pickup), strings.Join(stop.furtherLoads(), "; "), stop.Location, optional(stop.Lat), optional(stop.Lon),
		}
	}
	return rows
}

// rounded drops the noise of arithmetic.
func rounded(value float64) float64 { return math.Round(value*1e6) / 1e6 }

func optional(value *float64) any {
	if value == nil {
		return nil
	}
	return *value
}

// writeCSV starts with a byte-order mark, so that spreadsheets take it for UTF-8.
func writeCSV(w io.Writer, sheets []Sheet) error {
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	records := [][]string{record(headerRow())}
	for _, sheet := range sheets {
		for _, cells := range sheet.rows() {
			records = append(records, record(cells))
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// record puts an apostrophe before any text that a spreadsheet would take for a formula.
func record(cells []any) []string {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		switch cell := cell.(type) {
		case float64:
			texts[i] = strconv.FormatFloat(cell, 'f', -1, 64)
		case string:
			texts[i] = cell
			if strings.IndexAny(strings.TrimLeft(cell, "' "), "=+-@\t\r\n＝＋－＠") == 0 {
				texts[i] = "'" + cell
			}
		}
	}
	return texts
}

const (
	worksheet = "Stops"
	// mostPageBreaks is the most that Excel opens in one worksheet.
	mostPageBreaks = 1026
)

// writeWorkbook writes one worksheet, which prints each van on a new page. A string is stored as text, whatever it looks like.
func writeWorkbook(w io.Writer, sheets []Sheet) error {
	file := excelize.NewFile()
	defer file.Close()
	bold, boldErr := file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	wrapped, wrappedErr := file.NewStyle(&excelize.Style{Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}})
	if err := errors.Join(boldErr, wrappedErr, setUpPages(file)); err != nil {
		return err
	}
	out, err := file.NewStreamWriter(worksheet)
	if err != nil {
		return err
	}
	err = out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	for i, c := range columns {
		err = errors.Join(err, out.SetColWidth(i+1, i+1, c.width))
	}
	err = errors.Join(err, out.SetRow("A1", headerRow(), excelize.RowOpts{StyleID: bold}))
	row := 1
	for i, sheet := range sheets {
		if i > 0 && i <= mostPageBreaks {
			err = errors.Join(err, out.InsertPageBreak(fmt.Sprint("A", row+1)))
		}
		for _, cells := range sheet.rows() {
			row++
			err = errors.Join(err, out.SetRow(fmt.Sprint("A", row), cells, excelize.RowOpts{StyleID: wrapped}))
		}
	}
	if err := errors.Join(err, out.Flush()); err != nil {
		return err
	}
	return file.Write(w)
}

// setUpPages names the worksheet, and has it print one page wide with its header on every page.
func setUpPages(file *excelize.File) error {
	return errors.Join(
		file.SetSheetName(file.GetSheetName(0), worksheet),
		file.SetSheetProps(worksheet, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		file.SetPageLayout(worksheet, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}),
		file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: worksheet + "!$1:$1", Scope: worksheet}),
	)
}
