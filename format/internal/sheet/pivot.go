package sheet

import (
	"cmp"
	"encoding/csv"
	"regexp"
	"slices"
	"strings"

	"priori/format/internal/header"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// pivotSchema is for a history with a row for each customer and a column for each day.
var pivotSchema = derive(ordersSchema, func(s *schema) {
	s.rules, s.pinWhen = customerRules, nil
	s.suffices = func(l *layout) bool {
		return len(l.dateColumns()) > 1 && !isDate(l.headers[0].Text) && !isFigure(l.headers[0].Text)
	}
})

// dateColumns returns those whose names are dates. A plain number is more likely an amount.
func (l *layout) dateColumns() []*column {
	return slices.DeleteFunc(slices.Clone(l.headers), func(c *column) bool {
		return readings(c.Text) != 0 || !strings.ContainsAny(c.Text, "0123456789") || !isDate(c.Text)
	})
}

// openHistory opens a history's table. One that has a column for each day is first written out with a line for each order.
func openHistory(from source, options input.Options, r *input.Report) (*table, error) {
	before := *r
	t, err := openTable(from, ordersSchema, options.Columns, options, r)
	if err == nil {
		return t, nil
	}
	wide, notWide := openTable(from, pivotSchema, options.Columns, options, &input.Report{})
	if notWide != nil {
		return nil, err
	}
	*r = before
	if from.text, err = unpivot(wide); err != nil {
		return nil, err
	}
	r.Faults = append(r.Faults, wide.Faults...)
	return reopen(from, ordersSchema, "a column for each day", options, r)
}

// reopen opens a sheet that has been written out in the usual layout, and says so.
func reopen(from source, s *schema, layout string, options input.Options, r *input.Report) (*table, error) {
	t, err := openTable(from, s, "", options, r)
	if err == nil {
		t.Note("the sheet has %s; it is read as a list, whose lines are those that messages name", layout)
	}
	return t, err
}

func unpivot(t *table) (string, error) {
	// A long name on each of many days must not make a small file huge.
	const mostBytes = 32 << 20
	var text strings.Builder
	out := csv.NewWriter(&text)
	out.Comma = t.separator
	_ = out.Write([]string{"date", "customer", "quantity"}) // A builder does not fail.
	customer, dates := cmp.Or(t.columns["customer"], t.headers[0]), t.dateColumns()
	err := t.each(func(row record) error {
		if row.isTotal() {
			return nil
		}
		for _, c := range dates {
			amount := row.cell(c.index)
			yes, isFlag := flag(amount)
			if isFlag && !yes {
				continue
			}
			if isFlag && readings(amount) == 0 {
				amount = ""
			}
			_ = out.Write([]string{c.Text, row.cell(customer.index), amount})
			if err := input.CheckLimit("bytes_of_orders", text.Len(), mostBytes, model.Fault{Line: row.line}); err != nil {
				return err
			}
		}
		return nil
	})
	out.Flush()
	return text.String(), err
}

// openPlan opens a plan's table. One that has a column or a row for each route is first written out with a line for each stop.
func openPlan(from source, problem *model.Problem, options input.Options, r *input.Report) (*table, error) {
	before := *r
	t, err := openTable(from, planSchema, options.Columns, options, r)
	if options.Columns != "" || checkWidth(from.text) != nil {
		return t, err
	}
	customers := spelling.Customers(problem.Instance)
	if err == nil && (t.pinned || customers.Count(t.columns["customer"].sample) > 0 && !t.columns["customer"].Fits("stop / number")) {
		return t, nil
	}
	for _, separator := range from.separators() {
		rows, _ := (&table{source: from}).firstRows(separator)
		routes, layout := spreadRoutes(rows, customers, terminalNames(problem))
		if routes == nil {
			continue
		}
		var text strings.Builder
		_ = csv.NewWriter(&text).WriteAll(append([][]string{{"route", "customer"}}, routes...)) // A builder does not fail.
		*r, from.text = before, text.String()
		return reopen(from, planSchema, layout, options, r)
	}
	return t, err
}

// betweenStops parts the stops of a route that is written in one cell.
var betweenStops = regexp.MustCompile(`\s*(?:-*>|→|[,;|]|\s[-–]\s)\s*`)

// spreadRoutes returns a route and a customer for each stop, if all that stands below the first row, or else to the right of
// the first column, names customers and depots, and no customer twice. It also returns which layout that is.
func spreadRoutes(rows []record, customers, terminals *spelling.Index) (stops [][]string, layout string) {
	if len(rows) < 2 || len(rows) >= headerWithin+sampleRows {
		return nil, ""
	}
	collect := func(firstColumn int, routeOf func(row record, column int) string) (stops [][]string) {
		seen := map[string]bool{}
		for _, row := range rows[1:] {
			for column := firstColumn; column < len(row.cells); column++ {
				names := []string{row.cells[column]}
				if customers.Count(names) == 0 {
					names = slices.DeleteFunc(betweenStops.Split(names[0], -1), isBlank)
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
	ofColumn := func(_ record, column int) string { return rows[0].cell(column) }
	switch first := header.Parse(rows[0].cell(0)); {
	case first.Ordinal == 0 && first.Fits("route|vehicle|driver / code number name"):
		return collect(1, func(row record, _ int) string { return row.cell(0) }), "a row for each route"
	case first.Text == "" || first.Fits("stop|sequence|number / number"):
		return collect(1, ofColumn), "a column for each route"
	case first.Has("party") || customers.Count(rows[0].cells) > 0:
		return nil, ""
	}
	return collect(0, ofColumn), "a column for each route"
}
