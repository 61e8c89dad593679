package handout

import (
	"io"
	"slices"
	"strings"

	"priori/internal/base/table"
	"priori/model"
)

// columns are those of a spreadsheet, with their widths in characters.
var columns = []struct {
	name  string
	width float64
}{
	{"date", 11}, {"route", 12}, {"stop", 5}, {"arrival", 8}, {"window", 13}, {"customer", 14}, {"name", 20}, {"address", 30}, {"phone", 17},
	{"notes", 36}, {"demand", 9}, {"pickup", 8}, {"loads", 12}, {"location", 14}, {"lat", 10}, {"lon", 10},
}

// rows returns one for each stop.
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
		if stop.ByAddress {
			stop.Lat, stop.Lon = nil, nil
		}
		if i == len(s.Stops)-1 {
			notes = append(notes, s.Before(i+1)...)
		}
		rows[i] = []any{
			s.Date, s.Route, float64(i + 1), s.Time(stop.Arrival), s.Hours(stop), stop.Customer, stop.Name, stop.Address, strings.Join(stop.Phones, "; "),
			strings.Join(notes, "; "), table.Rounded(stop.shownDemand()), table.Rounded(stop.Pickup), strings.Join(stop.furtherLoads(), "; "), stop.Location, table.Optional(stop.Lat), table.Optional(stop.Lon),
		}
	}
	return rows
}

// tableOf returns the header and all the sheets' rows, with each van on a new page. An unserved order has a row with no route.
func tableOf(sheets []Sheet, unserved []model.Unserved) table.Table {
	t := table.Table{Name: "Stops", Rows: [][]any{nil}, Print: &table.Print{}}
	for _, c := range columns {
		t.Rows[0], t.Print.Widths = append(t.Rows[0], c.name), append(t.Print.Widths, c.width)
	}
	for i, sheet := range sheets {
		if i > 0 {
			t.Print.NewPages = append(t.Print.NewPages, len(t.Rows))
		}
		t.Rows = append(t.Rows, sheet.rows()...)
	}
	if len(sheets) > 0 && len(unserved) > 0 {
		t.Print.NewPages = append(t.Print.NewPages, len(t.Rows))
	}
	for _, order := range unserved {
		cells := map[string]any{"customer": order.Customer, "notes": "Not served: " + order.Reason}
		if len(sheets) > 0 {
			cells["date"] = sheets[0].Date
		}
		row := make([]any, len(columns))
		for i, c := range columns {
			row[i] = cells[c.name]
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func writeCSV(w io.Writer, sheets []Sheet, unserved []model.Unserved) error {
	return table.WriteCSV(w, tableOf(sheets, unserved).Rows)
}

func writeWorkbook(w io.Writer, sheets []Sheet, unserved []model.Unserved) error {
	return table.WriteWorkbook(w, tableOf(sheets, unserved))
}
