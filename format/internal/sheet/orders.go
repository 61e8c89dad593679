package sheet

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

const ofDate = " time order party gross"

// dateRules find the day that counts, which is that of the visit. So they come in the order of how near they are to it.
var dateRules = []cells.Rule{
	cells.NewRule("date", cells.IsDate, "delivery|stop date|time /"+ofDate, "delivery / order").WithValues().Unless("promised"),
	cells.NewRule("date", cells.IsDate, "ship date|time /"+ofDate, "ship / order").WithValues().Unless("promised"),
	cells.NewRule("date", cells.IsDate, "delivery|ship date / *").WithValues().Unless("promised"),
	cells.NewRule("date", cells.IsDate, "delivery|ship date / *").WithValues(),
	cells.NewRule("date", cells.IsDate, "promised date / time").WithValues(),
	cells.NewRule("date", cells.IsDate, "date / time", "order date|time /"+ofDate).WithValues(),
	cells.NewRule("date", cells.IsDate, "invoice date|time /"+ofDate).WithValues(),
	cells.NewRule("date", cells.IsDate, "date|time|order|remark / *").WithValues(),
	cells.NewRule("date", nil, "date / delivery ship invoice"+ofDate),
}

var ordersSchema = &cells.Schema{
	Kind: "history", What: "an order history",
	Needs:  message.As([][]string{{"date", "customer"}}, "date, customer"),
	Option: "history_columns", Example: "date:Shipped,customer:Account",
	SheetNames:     []header.Pattern{"order|history|invoice|delivery / *"},
	DocumentedWhen: [][]string{{"customer"}},
	Synonyms: map[string][]string{
		"date":     {"deliverydate", "delivered", "visitdate", "datum"},
		"customer": customerNames,
		"quantity": nil,
		"status":   nil,
	},
	Fallbacks: map[string][]string{
		"customer": {"name", "customername", "clientname"},
		"quantity": {"qty", "demand", "load", "orderquantity", "quantityordered", "units", "weight", "kg", "volume", "size", "parcels", "crates", "cases", "pallets", "amount"},
		"status":   {"orderstatus", "deliverystatus", "state", "type", "ordertype", "documenttype"},
	},
	Identities: []string{"customer"},
	Rules: slices.Concat(dateRules, statusRules, []cells.Rule{
		cells.NewRule("quantity", cells.IsFigure, "quantity delivery|ship / gross"),
		cells.NewRule("quantity", cells.IsFigure, "quantity|demand /"+ofLoad+" ship invoice"),
		cells.NewRule("quantity", cells.IsFigure, loadWords+" /"+ofLoad+" ship"),
	}, customerRules[:3], customerRules[4:]),
	IsEnough: func(l *cells.Layout) bool { return l.HasAll("date", "customer") },
}

// OrderLines are the lines of a history that needed a visit, in the file's order.
type OrderLines struct {
	Lines     []OrderLine
	Dates     []time.Time
	Customers []string // as they are spelt
}

// OrderLine has indices into its [OrderLines], and a quantity that is 0 if unknown.
type OrderLine struct {
	Date, Customer int32
	Quantity       float64
}

// ordersReader keeps each different text once, since a history repeats them all.
type ordersReader struct {
	OrderLines
	options          input.Options
	dates, customers map[string]int32
	datePlaces       []model.Fault // where each spelling of a date first stands
	statuses         *statusReader
	quantities       quantityReader
	// rows counts all of them, and the others those left out.
	rows, voided, nameless, undated, summaries int
}

// ReadOrders is [priori/format.ReadOrders], with the quantities.
func ReadOrders(b *Book, dateOrder string, report *input.Report) (OrderLines, error) {
	options := b.options
	forced, err := cells.NamedMark(options.Decimal)
	if err = cmp.Or(cells.CheckDateOrder(dateOrder), err); err != nil {
		return OrderLines{}, err
	}
	from, err := b.choose(ordersSchema, options.Sheet, options.Columns, report)
	if err != nil {
		return OrderLines{}, err
	}
	t, err := openHistory(from, options, report)
	if err != nil {
		return OrderLines{}, err
	}
	chooseCustomers(t, options.Instance)
	explainDateColumn(t)
	r := &ordersReader{options: options, dates: map[string]int32{}, customers: map[string]int32{}, statuses: newStatusReader(t)}
	if err := t.EachRow(r.readRow); err != nil {
		return OrderLines{}, err
	}
	r.quantities.settle(t, forced, r.Lines)
	r.resolveDates(dateOrder, report)
	r.warnOfLeftOut(report)
	r.statuses.warnOfKept(report)
	r.askAboutGaps(t)
	if options.Instance != nil && len(r.Customers) > 0 {
		matchCustomers(t, options.Instance, r.Customers)
	}
	t.FinishReading()
	return r.OrderLines, nil
}

func (r *ordersReader) warnOfLeftOut(report *input.Report) {
	if r.voided > 0 {
		report.Warn("cancelled_lines_left_out", "left out as credit notes, cancellations or orders of nothing: {count} of {total} lines", r.voided, r.rows)
	}
	if r.nameless > 0 {
		report.Warn("lines_without_customer_left_out", "left out because they have no customer: {count} of {total} lines", r.nameless, r.rows)
	}
	if r.undated > 0 {
		report.Warn("lines_without_date_left_out", "left out because they have no date: {count} of {total} lines", r.undated, r.rows)
	}
	if r.summaries > 0 {
		report.Warn("summary_lines_left_out", "left out as totals, or the header again: {count} of {total} lines", r.summaries, r.rows)
	}
}

// askAboutGaps doubts a history that writes each date, or each customer, only on the first of its lines.
func (r *ordersReader) askAboutGaps(t *cells.Table) {
	for _, c := range []struct {
		role             string
		empty, different int
	}{{"date", r.undated, len(r.dates)}, {"customer", r.nameless, len(r.Customers)}} {
		if c.different > 1 && c.different == len(r.Lines) && c.empty >= c.different {
			t.Ask(t.PlaceOf(t.ByRole[c.role]), "", "column_may_need_filling_down",
				"does a line with no {role} have the one above it? {count} such lines were left out. If so, fill the column down", c.role, c.empty)
		}
	}
}

// explainDateColumn says which date was taken, where a history has several.
func explainDateColumn(t *cells.Table) {
	taken := t.ByRole["date"]
	for _, other := range t.Find("date|delivery|ship / *") {
		switch isVisit := other.Has("delivery", "ship") && !other.Has("promised"); {
		case taken.Named || !other.MostlyHas(cells.IsDate):
			continue
		case isVisit && !taken.Has("delivery", "ship", "stop"):
			t.Ask(t.PlaceOf(other), t.Schema.Option, "unclear_date_column",
				"is {other_header:short} the day of delivery? Orders were counted by {header:short}. Set {option}=date:{other_header} or {option}=date:{header}",
				other.Text, taken.Text, t.Schema.Option, other.AsOption(), t.Schema.Option, taken.AsOption())
		default:
			t.Warn("date_column_chosen", "orders are counted by the column {header:short}, as the nearest to the day of delivery, and not by {other_header:short}",
				taken.Text, other.Text)
		}
		return
	}
}

func (r *ordersReader) readRow(row cells.Row) error {
	const mostDates = 1_000_000
	r.rows++
	if err := input.CheckLimit("orders", r.rows, r.options.MaxOrders, model.Fault{Line: row.Line}); err != nil {
		return err
	}
	name := row.Text("customer")
	if name == "" {
		r.nameless++
		return nil
	}
	if r.statuses.isVoid(row) {
		r.voided++
		return nil
	}
	if date := row.Text("date"); !strings.ContainsAny(date, "0123456789") {
		switch {
		case row.IsTotal() || row.RepeatsHeader():
			r.summaries++
			return nil
		case cells.IsBlank(date):
			r.undated++
			return nil
		}
	}
	quantity, needed := r.quantities.read(row, len(r.Lines))
	if !needed {
		r.voided++
		return nil
	}
	customer, known := r.customers[name]
	if !known {
		name = strings.Clone(name)
		customer, r.customers[name], r.Customers = int32(len(r.Customers)), int32(len(r.Customers)), append(r.Customers, name)
		at := row.Place("customer")
		if err := cmp.Or(r.options.CheckID(name, at), input.CheckLimit("different_customers", len(r.Customers), r.options.MaxOrderCustomers, at)); err != nil {
			return err
		}
	}
	cell := cells.WithoutTime(row.Text("date"))
	date, known := r.dates[cell]
	if !known {
		date = int32(len(r.datePlaces))
		r.dates[strings.Clone(cell)], r.datePlaces = date, append(r.datePlaces, row.Place("date"))
	}
	r.Lines = append(r.Lines, OrderLine{date, customer, quantity})
	return input.CheckLimit("different_dates", len(r.dates), mostDates, model.Fault{Line: row.Line})
}

func (r *ordersReader) resolveDates(order string, report *input.Report) {
	first := make(map[string]model.Fault, len(r.dates))
	for cell, i := range r.dates {
		first[cell] = r.datePlaces[i]
	}
	r.Dates = make([]time.Time, len(r.dates))
	for cell, date := range cells.ReadDates(first, order, report) {
		r.Dates[r.dates[cell]] = date
	}
}

// History adds up each day's lines for each customer, whatever its spelling.
func (o OrderLines) History() model.History {
	names, index := spelling.Book{}, map[string]int32{}
	usual := make([]int32, len(o.Customers))
	for i, name := range o.Customers {
		name = names.Usual(name)
		if _, known := index[name]; !known {
			index[name] = int32(i)
		}
		usual[i] = index[name]
	}
	byDate := map[time.Time][]OrderLine{}
	for _, line := range o.Lines {
		byDate[o.Dates[line.Date]] = append(byDate[o.Dates[line.Date]], line)
	}
	var history model.History
	// place is, by customer, the last day that it ordered on, counted from 1, and its order's index there.
	place := make([]struct{ day, order int }, len(o.Customers))
	for _, date := range slices.SortedFunc(maps.Keys(byDate), time.Time.Compare) {
		var orders []model.Order
		var partlyKnown []string
		for _, line := range byDate[date] {
			c := usual[line.Customer]
			if at := &place[c]; at.day <= len(history.Days) {
				at.day, at.order = len(history.Days)+1, len(orders)
				orders = append(orders, model.Order{Customer: o.Customers[c], Quantity: line.Quantity})
				continue
			}
			order := &orders[place[c].order]
			if (order.Quantity > 0) != (line.Quantity > 0) {
				partlyKnown = append(partlyKnown, order.Customer)
			}
			order.Quantity += line.Quantity
		}
		slices.Sort(partlyKnown)
		history.Days = append(history.Days, model.OrderDay{Date: date, Orders: orders, PartlyKnown: slices.Compact(partlyKnown)})
	}
	return history
}
