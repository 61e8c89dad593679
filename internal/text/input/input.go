// Package input is what the readers of all formats share: decoding text, the
// limits on its size, and the report of what is wrong with it and where.
package input

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/model"
)

// Options are [priori/format.Options], which documents them.
type Options struct {
	Encoding                     string
	Decimal                      string
	MaxLocations                 int
	AllowInfeasible              bool
	MaxDepth                     int
	MaxIDLength                  int
	MaxOrders, MaxOrderCustomers int
	Context                      context.Context
	MaxUnpacked                  int64
	File, Sheet                  string
	Columns, VehicleColumns      string
	Depot, Units, Capacities     string
	Repeats, DayStart            string
	Strict                       bool
	Instance                     *model.Instance
	Readings                     *[]model.Reading
	Warnings                     *[]model.Fault
}

// Err returns the error of the context, if there is one and it has ended. Each reader's main loop asks.
func (o Options) Err() error {
	if o.Context == nil {
		return nil
	}
	return o.Context.Err()
}

// ChoicesPerLocation sets the limit on (customer, location) pairs from that on locations.
const ChoicesPerLocation = 4

// StopsPerLocation sets the limit on a plan's stops. A plan may be wrong, and serve everyone twice.
const StopsPerLocation = 2

// CheckCount returns a [*LimitError] for a count over factor times the limit on locations.
func (o Options) CheckCount(what string, count, factor int, at model.Fault) error {
	return CheckLimit(what, count, factor*o.MaxLocations, at)
}

// CheckLimit returns a [*LimitError] for a count over a limit. A limit of 0 is none. what names the things counted, in snake case.
func CheckLimit(what string, count, limit int, at model.Fault) error {
	if limit == 0 || count <= limit {
		return nil
	}
	return OverLimit(at, "too_many_entries", "{what}: {count} is over the limit of {limit}", message.As(what, cmp.Or(countedAs[what], strings.ReplaceAll(what, "_", " "))), count, limit)
}

// countedAs has the English for the things that are counted, where that is not their name.
var countedAs = map[string]string{
	"locations_of_a_customer": "a customer's locations", "locations_of_all_customers": "customers' locations",
	"ends_of_a_window": "a window", "bytes_of_orders": "bytes of orders, when written out as lines",
}

// UnreadableError is an input in no known format, or one that breaks its format's syntax.
type UnreadableError struct{ Fault model.Fault }

func (e *UnreadableError) Error() string { return e.Fault.String() }

// Unreadable returns an [*UnreadableError].
func Unreadable(line, column int, code message.Code, template string, args ...any) error {
	return &UnreadableError{fault.At(model.Fault{Line: line, Column: column}, code, template, args...)}
}

// LimitError is an input that is larger than the options allow.
type LimitError struct{ Fault model.Fault }

func (e *LimitError) Error() string { return e.Fault.String() }

// OverLimit returns a [*LimitError].
func OverLimit(at model.Fault, code message.Code, template string, args ...any) error {
	return &LimitError{fault.At(at, code, template, args...)}
}

// InFile names the file of an error's place.
func InFile(file string, err error) error {
	if e, ok := errors.AsType[*UnreadableError](err); ok {
		e.Fault.File = file
	}
	if e, ok := errors.AsType[*LimitError](err); ok {
		e.Fault.File = file
	}
	return err
}
