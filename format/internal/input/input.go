// Package input is what the readers of all formats share: decoding text, the
// limits on its size, and the report of what is wrong with it and where.
package input

import (
	"context"
	"errors"
	"fmt"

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

// CheckLimit returns a [*LimitError] for a count over a limit. A limit of 0 is none.
func CheckLimit(what string, count, limit int, at model.Fault) error {
	if limit == 0 || count <= limit {
		return nil
	}
	at.Message = fmt.Sprintf("%s: %d is over the limit of %d", what, count, limit)
	return &LimitError{at}
}

// UnreadableError is an input in no known format, or one that breaks its format's syntax.
type UnreadableError struct{ Fault model.Fault }

func (e *UnreadableError) Error() string { return e.Fault.String() }

// Unreadable returns an [*UnreadableError].
func Unreadable(line, column int, format string, args ...any) error {
	return &UnreadableError{model.Fault{Line: line, Column: column, Message: fmt.Sprintf(format, args...)}}
}

// LimitError is an input that is larger than the options allow.
type LimitError struct{ Fault model.Fault }

func (e *LimitError) Error() string { return e.Fault.String() }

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
