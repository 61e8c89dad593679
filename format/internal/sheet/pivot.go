package sheet

import (
	"cmp"
	"encoding/csv"
	"regexp"
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// pivotSchema is for a history with a row for each customer and a column for each day.
var pivotSchema = derive(ordersSchema, func(s *cells.Schema) {
	s.Rules, s.DocumentedWhen = customerRules, nil
	s.IsEnough = func(l *cells.Layout) bool {
		return len(l.DateColumns()) > 1 && !cells.IsDate(l.Columns[0].Text) && !cells.IsFigure(l.Columns[0].Text)
	}
})

// openHistory opens a history's table. One that has a column for each day is first written out with a line for each order.
func openHistory(from cells.Source, options input.Options, r *input.Report) (*cells.Table, error) {
	before := *r
	t, err := cells.Open(from, ordersSchema, options.Columns, options, r)
	if err == nil {
		return t, nil
	}
	wide, notWide := cells.Open(from, pivotSchema, options.Columns, options, &input.Report{})
	if notWide != nil {
		return nil, err
	}
	*r = before
	if from.Text, err = writeAsLines(wide); err != nil {
		return nil, err
	}
	r.Faults = append(r.Faults, wide.Faults...)
	return reopen(from, ordersSchema, "a column for each day", options, r)
}

// reopen opens a sheet that has been written out in the usual layout, and says so.
func reopen(from cells.Source, s *cells.Schema, layout string, options input.Options, r *input.Report) (*cells.Table, error) {
	t, err := cells.Open(from, s, "", options, r)
	if err == nil {
		t.Note("the sheet has %s; it is read as a list, whose lines are those that messages name", layout)
	}
	return t, err
}

func writeAsLines(t *cells.Table) (string, error) {
	// A long name on each of many days must not make a small file huge.
	const mostBytes = 32 << 20
	var text strings.Builder
	out := csv.NewWriter(&text)
	out.Comma = t.Separator
	_ = out.Write([]string{"date", "customer", "quantity"}) // A builder does not fail.
	customer, dates := cmp.Or(t.ByRole["customer"], t.Columns[0]), t.DateColumns()
	err := t.EachRow(func(row cells.Row) error {
		if row.IsTotal() {
			return nil
		}
		for _, c := range dates {
			amount := row.Cell(c.Offset)
			yes, isFlag := cells.ParseFlag(amount)
			if isFlag && !yes {
				continue
			}
			if isFlag && cells.PossibleMarks(amount) == 0 {
				amount = ""
			}
			_ = out.Write([]string{c.Text, row.Cell(customer.Offset), amount})
			if err := input.CheckLimit("bytes_of_orders", text.Len(), mostBytes, model.Fault{Line: row.Line}); err != nil {
				return err
			}
		}
		return nil
	})
	out.Flush()
	return text.String(), err
}

// openPlan opens a plan's table. One that has a column or a row for each route is first written out with a line for each stop.
func openPlan(from cells.Source, problem *model.Problem, options input.Options, r *input.Report) (*cells.Table, error) {
	before := *r
	t, err := cells.Open(from, planSchema, options.Columns, options, r)
	if options.Columns != "" || from.CheckWidth() != nil {
		return t, err
	}
	customers := spelling.Customers(problem.Instance)
	if err == nil && (t.Documented || customers.Count(t.ByRole["customer"].Sample) > 0 && !t.ByRole["customer"].Fits("stop / number")) {
		return t, nil
	}
	for _, separator := range from.Separators() {
		rows, _ := from.FirstRows(separator)
		routes, layout := routesAcrossCells(rows, customers, terminalNames(problem))
		if routes == nil {
			continue
		}
		var text strings.Builder
		_ = csv.NewWriter(&text).WriteAll(append([][]string{{"route", "customer"}}, routes...)) // A builder does not fail.
		*r, from.Text = before, text.String()
		return reopen(from, planSchema, layout, options, r)
	}
	return t, err
}

// betweenStops parts the stops of a route that is written in one cell.
var betweenStops = regexp.MustCompile(`\s*(?:-*>|→|[,;|]|\s[-–]\s)\s*`)

// routesAcrossCells returns a route and a customer for each stop, if all that stands below the first row, or else to the right of
// the first column, names customers and depots, and no customer twice. It also returns which layout that is.
func routesAcrossCells(rows []cells.Row, customers, terminals *spelling.Index) (stops [][]string, layout string) {
	if len(rows) < 2 || len(rows) >= cells.TopRows {
		return nil, ""
	}
	collect := func(firstColumn int, routeOf func(row cells.Row, column int) string) (stops [][]string) {
		seen := map[string]bool{}
		for _, row := range rows[1:] {
			for column := firstColumn; column < len(row.Cells); column++ {
				names := []string{row.Cells[column]}
				if customers.Count(names) == 0 {
					names = slices.DeleteFunc(betweenStops.Split(names[0], -1), cells.IsBlank)
				}
				for _, name := range names {
					id, isCustomer := customers.Find(name)
					if seen[id] && isCustomer || !isCustomer && terminals.Count([]string{name}) == 0 || routeOf(row, column) == "" {
						return nil
					}
					seen[id], stops = true, append(stops, []string{routeOf(row, column), name})
				}
			}
		}
		return stops
	}
	ofColumn := func(_ cells.Row, column int) string { return rows[0].Cell(column) }
	switch first := header.Parse(rows[0].Cell(0)); {
	case first.Ordinal == 0 && first.Fits("route|vehicle|driver / code number name"):
		return collect(1, func(row cells.Row, _ int) string { return row.Cell(0) }), "a row for each route"
	case first.Text == "" || first.Fits("stop|sequence|number / number"):
		return collect(1, ofColumn), "a column for each route"
	case first.Has("party") || customers.Count(rows[0].Cells) > 0:
		return nil, ""
	}
	return collect(0, ofColumn), "a column for each route"
}
