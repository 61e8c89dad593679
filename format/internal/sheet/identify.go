package sheet

import (
	"errors"
	"slices"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/text/input"
)

// Content is [priori/format.Content], which documents it.
type Content struct{ Sheet, Kind string }

// Identify says what each sheet of a file is. The file's name settles what the columns leave open.
func (b *Book) Identify(name string) []Content {
	if b.workbook == nil {
		return b.identify(b.onlySheet(), header.Parse(name))
	}
	var all []Content
	for _, sheet := range b.unread {
		if len(b.unread) == 1 && !header.Parse(sheet).Fits(otherSheets...) {
			return b.identify(b.peek(sheet), header.Parse(name))
		}
		if sheet != helpSheet && b.hasRows(sheet) {
			all = append(all, b.identify(b.peek(sheet), header.Parse(sheet))...)
		}
	}
	return all
}

func (b *Book) identify(from cells.Source, name header.Header) []Content {
	var contents []Content
	for _, kind := range b.kindsOf(from, name) {
		contents = append(contents, Content{from.Sheet, kind})
	}
	return contents
}

// kindsOf returns what a sheet can be read as, the likeliest first.
func (b *Book) kindsOf(from cells.Source, name header.Header) []string {
	open := func(s *cells.Schema) *cells.Table {
		t, _ := cells.Open(from, s, "", b.options, &input.Report{}) // It is nil if the schema does not fit.
		return t
	}
	if g, ok := cells.OpenGrid(from, b.options, &input.Report{}); ok || cells.IsSquare(from) {
		if name.Fits(durationSheets...) || name.Has("time") || header.Parse(g.Corner).Fits(durationSheets...) {
			return []string{"durations"}
		}
		return []string{"distances"}
	}
	placed, listed, plan := open(stopsSchema), open(unplacedSchema), open(planSchema)
	if placed != nil && !placed.HasCoordinates() && placed.Find(streetParts...) == nil && placed.PositionColumn() == nil && !placed.Has("address") {
		placed = nil
	}
	history, legs, vehicles := open(ordersSchema), open(matrixSchema("distances", nil)), open(vehiclesSchema)
	switch {
	case legs != nil && placed == nil && !slices.ContainsFunc(legs.ByRole["from"].Sample, cells.IsClock):
		if legs.Has("distances") {
			return []string{"distances"}
		}
		return []string{"durations"}
	case history != nil && (repeatsCustomers(history) || placed == nil && plan == nil), history == nil && placed == nil && open(pivotSchema) != nil:
		return []string{"history"}
	// A line of routes such as "1, b, lorry" can pass for the header of a fleet.
	case vehicles != nil && isFleet(vehicles, name) && (plan == nil || vehicles.HeaderLine <= plan.HeaderLine):
		return []string{"vehicles"}
	case name.Fits("depot / name code type") && open(asDepots(unplacedSchema)) != nil:
		return []string{"depots"}
	case placed != nil && plan != nil:
		return []string{"customers", "plan"}
	case plan != nil:
		return []string{"plan"}
	case placed == nil && listed != nil && name.Has("order"):
		return []string{"orders"}
	case placed != nil || listed != nil:
		return []string{"customers"}
	}
	return nil
}

// repeatsCustomers reports whether some customer of a history stands on two dates, as none does in a list of stops.
func repeatsCustomers(t *cells.Table) bool {
	// So many lines hold more than a day of any history.
	const enoughLines = 100_000
	stop, repeats, dateOf := errors.New("seen enough"), false, map[string]string{}
	_ = t.EachRow(func(row cells.Row) error { // An error only ends the search.
		customer, date := row.Text("customer"), cells.WithoutTime(row.Text("date"))
		earlier, seen := dateOf[customer]
		repeats, dateOf[customer] = seen && earlier != date && customer != "", date
		if repeats || row.Line > enoughLines {
			return stop
		}
		return nil
	})
	return repeats
}

// isFleet reports whether a table that was read as vehicles has no customers, and a name or a column that only a fleet would have.
func isFleet(t *cells.Table, name header.Header) bool {
	if slices.ContainsFunc(t.Columns, func(c *cells.Column) bool {
		return c.Has("party", "demand") && c.Role == "" || c.Fits("stop|sequence / number")
	}) {
		return false
	}
	id := t.ByRole["id"]
	return name.Has("vehicle", "driver") || id != nil && id.Has("vehicle", "driver") && !t.Has("start_lat") && t.Find("name|code") == nil ||
		slices.ContainsFunc(t.Columns, func(c *cells.Column) bool { return c.Role != "" && c.Has("capacity", "shift", "speed") })
}
