package format

import (
	"time"

	"priori/format/internal/sheet"
	"priori/internal/text/input"
	"priori/model"
)

// Order says that a customer needed a visit on a day.
type Order struct {
	Date     time.Time // midnight, UTC
	Customer string
}

// ReadOrders reads a sheet of dates and customers, and returns any warnings too.
// dateOrder is "dmy", "mdy" or "ymd". If it is empty and the dates read
// well both as day/month and as month/day, that is a fault. Credit notes,
// cancellations and lines with no customer are left out, and a warning counts them.
func ReadOrders(data []byte, dateOrder string, options Options) ([]Order, []string, error) {
	read, warnings, err := readOrders(data, dateOrder, options)
	if err != nil {
		return nil, nil, err
	}
	var orders []Order
	for _, line := range read.Lines {
		orders = append(orders, Order{read.Dates[line.Date], read.Customers[line.Customer]})
	}
	return orders, warnings, nil
}

// ReadHistory is [ReadOrders] with the quantities, if the file has any. A day's lines for one customer are one order.
func ReadHistory(data []byte, dateOrder string, options Options) (model.History, []string, error) {
	read, warnings, err := readOrders(data, dateOrder, options)
	if err != nil {
		return model.History{}, nil, err
	}
	return read.History(), warnings, nil
}

func readOrders(data []byte, dateOrder string, options Options) (sheet.OrderLines, []string, error) {
	return readFile(data, options, func(book *sheet.Book, _ input.Options, r *input.Report) (sheet.OrderLines, error) {
		return sheet.ReadOrders(book, dateOrder, r)
	})
}
