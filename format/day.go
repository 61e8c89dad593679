package format

import (
	"encoding/json"
	"time"

	"priori/format/internal/jsondoc"
	"priori/format/internal/sheet"
	"priori/internal/text/input"
	"priori/model"
)

// DayOrder is what a customer needs on one day. What its lines do not state is nil or empty.
type DayOrder struct {
	Date time.Time // midnight, UTC
	// Customer is spelt as in [Options.Instance], if it is one of that instance's.
	Customer string
	// Line is the first of its lines, or 0 in a list of ids.
	Line int
	// Demand, Pickup and Loads are the sums of its lines. ServiceTime is the longest, in seconds.
	Demand, Pickup, ServiceTime *float64
	Loads                       map[string]float64
	Windows                     []model.Window
	Skills                      []string
	Lat, Lon, X, Y              *float64
	Address                     string
	// Location is the one of the customer's own that a column `location` names. It is read only with [Options.Instance].
	Location string
	// Metadata has the sheet's other columns.
	Metadata json.RawMessage
}

// ReadDayOrders reads a sheet of orders, or a list of ids as [ReadCustomers] does. It returns an
// order for each customer and date, in the file's order, and any warnings. dateOrder is as for [ReadOrders].
// A customer has a further order where its lines have different windows or places, or only some have amounts.
func ReadDayOrders(data []byte, dateOrder string, options Options) ([]DayOrder, []string, error) {
	if len(data) == 0 {
		return nil, nil, nil
	}
	read, warnings, err := readFile(data, options, func(book *sheet.Book, o input.Options, r *input.Report) ([]sheet.DayOrder, error) {
		if !jsondoc.IsJSON(book.Text) {
			return sheet.ReadDay(book, dateOrder, r)
		}
		ids, err := jsondoc.ReadIDs(book.Text, o, r)
		return sheet.OrdersOf(ids, o.Instance, r), err
	})
	var orders []DayOrder
	for _, order := range read {
		orders = append(orders, DayOrder(order))
	}
	return orders, warnings, err
}
