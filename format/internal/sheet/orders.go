package sheet

import (
	"cmp"
	"slices"
	"time"

	"priori/format/internal/input"
	"priori/model"
)

// Order says that a customer needed a visit on a day.
type Order struct {
	Date     time.Time // midnight, UTC
	Customer string
}

var ordersSchema = schema{
	what: "an order history",
	synonyms: map[string][]string{
		"date":     {"deliverydate", "delivered", "visitdate", "datum"},
		"customer": customerNames,
	},
	fallbacks: map[string][]string{"date": {"orderdate", "day", "timestamp", "datetime"}, "customer": {"name", "customername", "clientname"}},
	required:  [][]string{{"date", "customer"}},
}

// ReadOrders reads a CSV of dates and customers, and returns any warnings too.
// dateOrder is "dmy", "mdy" or "ymd". If it is empty and the dates read
// well both as day/month and as month/day, that is a fault.
func ReadOrders(data []byte, dateOrder string, options input.Options) ([]Order, []string, error) {
	var r input.Report
	if !slices.Contains([]string{"", "dmy", "mdy", "ymd"}, dateOrder) {
		return nil, nil, model.Faults{{Parameter: "date_order", Message: input.Quote(dateOrder) + " is not one of dmy, mdy and ymd"}}
	}
	text, err := input.Decode(data, options.Encoding, &r)
	if err != nil {
		return nil, nil, err
	}
	t, err := openTable(string(text), ordersSchema, &r)
	if err != nil {
		return nil, nil, err
	}
	const mostDates = 1_000_000
	var orders []Order
	var cells []string
	customers := map[string]bool{}
	first := map[string]model.Fault{} // where each spelling of a date first stands
	err = t.each(options, func(row record) error {
		cell := timeOfDay.ReplaceAllString(row.text("date"), "")
		if _, seen := first[cell]; !seen {
			first[cell] = row.place("date")
		}
		if row.text("customer") == "" {
			t.Fault(row.place("customer"), "the row has no customer")
		}
		orders, cells = append(orders, Order{Customer: row.text("customer")}), append(cells, cell)
		customers[row.text("customer")] = true
		return cmp.Or(
			options.CheckID(row.text("customer"), row.place("customer")),
			input.CheckLimit("orders", len(orders), options.MaxOrders, model.Fault{Line: row.line}),
			input.CheckLimit("different customers", len(customers), options.MaxOrderCustomers, row.place("customer")),
			input.CheckLimit("different dates", len(first), mostDates, row.place("date")),
		)
	})
	if err != nil {
		return nil, nil, err
	}
	dates := readDates(first, dateOrder, &r)
	for i, cell := range cells {
		orders[i].Date = dates[cell]
	}
	if err := r.Err(); err != nil {
		return nil, nil, err
	}
	return orders, r.Warnings, nil
}
