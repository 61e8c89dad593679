package sheet

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"priori/format/internal/input"
	"priori/internal/spelling"
	"priori/model"
)

var ordersSchema = schema{
	what: "an order history",
	synonyms: map[string][]string{
		"date":     {"deliverydate", "delivered", "visitdate", "datum"},
		"customer": customerNames,
		"quantity": nil,
		"status":   nil,
	},
	fallbacks: map[string][]string{
		"date":     {"orderdate", "day", "timestamp", "datetime"},
		"customer": {"name", "customername", "clientname"},
		"quantity": {"qty", "demand", "load", "orderquantity", "quantityordered", "units", "weight", "kg", "volume", "size", "parcels", "crates", "cases", "pallets", "amount"},
		"status":   {"orderstatus", "deliverystatus", "state", "type", "ordertype", "documenttype"},
	},
	required: [][]string{{"date", "customer"}},
}

// voidStatus matches the status of a line that needed no visit.
var voidStatus = regexp.MustCompile(`(?i)^(?:order\W+|sales\W+)?(?:cancel|credit(?:\W?(?:note|memo)|ed|$)|return|refund|void|reversed|storn|annul|anul|geannul|gutschrift|retour|avoir|abono)`)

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
	void             map[string]bool
	quantities       quantityReader
	// rows counts all of them, and the others those left out.
	rows, voided, nameless int
}

// ReadOrders is [priori/format.ReadOrders], with the quantities.
func ReadOrders(data []byte, dateOrder string, options input.Options) (OrderLines, []string, error) {
	var report input.Report
	if !slices.Contains([]string{"", "dmy", "mdy", "ymd"}, dateOrder) {
		return OrderLines{}, nil, model.Faults{{Parameter: "date_order", Message: input.Quote(dateOrder) + " is not one of dmy, mdy and ymd"}}
	}
	forced, err := namedMark(options.Decimal)
	if err != nil {
		return OrderLines{}, nil, err
	}
	text, err := input.Decode(data, options.Encoding, &report)
	if err != nil {
		return OrderLines{}, nil, err
	}
	t, err := openTable(string(text), ordersSchema, &report)
	if err != nil {
		return OrderLines{}, nil, err
	}
	t.reader.ReuseRecord = true
	r := &ordersReader{options: options, dates: map[string]int32{}, customers: map[string]int32{}, void: map[string]bool{}}
	if err := t.each(options, r.readRow); err != nil {
		return OrderLines{}, nil, err
	}
	r.quantities.settle(t, forced, r.Lines)
	r.resolveDates(dateOrder, &report)
	if r.voided > 0 {
		report.Warn("left out as credit notes, cancellations or orders of nothing: %d of %d lines", r.voided, r.rows)
	}
	if r.nameless > 0 {
		report.Warn("left out because they have no customer: %d of %d lines", r.nameless, r.rows)
	}
	return r.OrderLines, report.Warnings, report.Err()
}

func (r *ordersReader) readRow(row record) error {
	const mostDates = 1_000_000
	r.rows++
	if err := input.CheckLimit("orders", r.rows, r.options.MaxOrders, model.Fault{Line: row.line}); err != nil {
		return err
	}
	name := row.text("customer")
	if name == "" {
		r.nameless++
		return nil
	}
	if r.isVoid(row.text("status")) {
		r.voided++
		return nil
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
		at := row.place("customer")
		if err := cmp.Or(r.options.CheckID(name, at), input.CheckLimit("different customers", len(r.Customers), r.options.MaxOrderCustomers, at)); err != nil {
			return err
		}
	}
	cell := withoutTime(row.text("date"))
	date, known := r.dates[cell]
	if !known {
		date = int32(len(r.datePlaces))
		r.dates[strings.Clone(cell)], r.datePlaces = date, append(r.datePlaces, row.place("date"))
	}
	r.Lines = append(r.Lines, OrderLine{date, customer, quantity})
	return input.CheckLimit("different dates", len(r.dates), mostDates, model.Fault{Line: row.line})
}

func (r *ordersReader) isVoid(status string) bool {
	const mostRemembered = 1000
	void, known := r.void[status]
	if !known {
		void = voidStatus.MatchString(status)
		if len(r.void) < mostRemembered {
			r.void[strings.Clone(status)] = void
		}
	}
	return void
}

func (r *ordersReader) resolveDates(order string, report *input.Report) {
	first := make(map[string]model.Fault, len(r.dates))
	for cell, i := range r.dates {
		first[cell] = r.datePlaces[i]
	}
	r.Dates = make([]time.Time, len(r.dates))
	for cell, date := range readDates(first, order, report) {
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
		for _, line := range byDate[date] {
			c := usual[line.Customer]
			if at := &place[c]; at.day <= len(history.Days) {
				at.day, at.order = len(history.Days)+1, len(orders)
				orders = append(orders, model.Order{Customer: o.Customers[c]})
			}
			orders[place[c].order].Quantity += line.Quantity
		}
		history.Days = append(history.Days, model.OrderDay{Date: date, Orders: orders})
	}
	return history
}
