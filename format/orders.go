package format

import (
	"time"

	"priori/format/internal/input"
	"priori/format/internal/sheet"
)

// Order says that a customer needed a visit on a day.
type Order struct {
	Date     time.Time // midnight, UTC
	Customer string
}

// ReadOrders reads a CSV of dates and customers, and returns any warnings too.
// dateOrder is "dmy", "mdy" or "ymd". If it is empty and the dates read
// well both as day/month and as month/day, that is a fault.
func ReadOrders(data []byte, dateOrder string, options Options) ([]Order, []string, error) {
	rows, warnings, err := sheet.ReadOrders(data, dateOrder, input.Options(options))
	var orders []Order
	for _, row := range rows {
		orders = append(orders, Order(row))
	}
	return orders, warnings, exported(err)
}
