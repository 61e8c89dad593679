package days

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"time"

	"priori/format"
	"priori/internal/text/fault"
	"priori/internal/workflow/option"
	"priori/model"
)

// Read gives a request the orders of a file, and returns any warnings. The file is a sheet, a list of ids, or
// JSON: a list of orders, or a whole request, whose fields then fill those that are not set. Of a sheet
// with dates it takes the request's, or else the only one. Whether its customers are known is for [Run] to say.
func Read(ctx context.Context, file format.File, p *model.Problem, set *option.Settings, request *Request) ([]model.Fault, error) {
	if isJSON(file.Data) {
		return nil, decode(ctx, withoutMarks(file.Data), request)
	}
	var warnings []model.Fault
	options := set.ForHistory(ctx, file, p.Instance)
	options.Warnings = &warnings
	lines, _, err := format.ReadDayOrders(file.Data, set.DateOrder, options)
	if err != nil {
		return nil, err
	}
	if lines, err = ofOneDate(lines, request); err != nil {
		return nil, err
	}
	request.Orders = make([]Order, len(lines))
	for i, l := range lines {
		request.Orders[i] = Order{
			Customer: l.Customer, Line: l.Line, Demand: l.Demand, Loads: l.Loads, Pickup: l.Pickup, Lat: l.Lat, Lon: l.Lon, X: l.X, Y: l.Y,
			Address: l.Address, Location: l.Location, Windows: l.Windows, ServiceTime: l.ServiceTime, Skills: l.Skills, Metadata: l.Metadata,
		}
	}
	return warnings, nil
}

func trimmed(data []byte) []byte { return bytes.TrimLeft(data, "\ufeff \t\r\n") }

// withoutMarks drops the byte-order marks at the start of a text. Blank lines stay, so that the others keep their numbers.
func withoutMarks(data []byte) []byte {
	start := len(data) - len(trimmed(data))
	if !bytes.Contains(data[:start], []byte("\ufeff")) {
		return data
	}
	return append(bytes.ReplaceAll(data[:start], []byte("\ufeff"), nil), data[start:]...)
}

// isJSON reports whether a file is JSON that is more than a list of ids.
func isJSON(data []byte) bool { return hasObjects.Match(trimmed(data)) }

var hasObjects = regexp.MustCompile(`(?s)^(\{|\[\s*\{|\[.*,\s*\{\s*")`)

// ofOneDate keeps the lines that have the request's date, or none.
func ofOneDate(lines []format.DayOrder, request *Request) ([]format.DayOrder, error) {
	var dates []string
	for _, line := range lines {
		if !line.Date.IsZero() {
			dates = append(dates, line.Date.Format(time.DateOnly))
		}
	}
	slices.Sort(dates)
	switch dates = slices.Compact(dates); {
	case len(dates) == 0:
		return lines, nil
	case len(dates) == 1 && request.Date == "":
		request.Date = dates[0]
	case request.Date == "":
		return nil, fault.Parameter("date", "orders_of_several_dates", "the orders are of {count} dates, from {first} until {last}; say which", len(dates), dates[0], dates[len(dates)-1])
	case !slices.Contains(dates, request.Date):
		return nil, fault.Parameter("date", "no_orders_on_date", "no order is of {date:.40q}; the sheet's are from {first} until {last}", request.Date, dates[0], dates[len(dates)-1])
	}
	return slices.DeleteFunc(lines, func(l format.DayOrder) bool { return !l.Date.IsZero() && l.Date.Format(time.DateOnly) != request.Date }), nil
}

// atLines gives the faults that point at a request's orders the lines of the sheet that those were read from.
func atLines(err error, orders []Order) error {
	faults, _ := errors.AsType[model.Faults](err)
	for i, f := range faults {
		if match := orderPointer.FindStringSubmatch(f.Pointer); match != nil {
			index, _ := strconv.Atoi(match[1])
			faults[i].Line = cmp.Or(f.Line, orders[index].Line)
		}
	}
	return err
}

var orderPointer = regexp.MustCompile(`^/orders/(\d+)`)
