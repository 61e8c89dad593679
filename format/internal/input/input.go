// Package input is what the readers of all formats share: decoding text, the
// limits on its size, and the report of what is wrong with it and where.
package input

import (
	"fmt"

	"priori/model"
)

// Options are [priori/format.Options], which documents them.
type Options struct {
	Encoding        string
	Decimal         string
	MaxLocations    int
	AllowInfeasible bool
	MaxDepth        int
}

// ChoicesPerLocation sets the limit on (customer, location) pairs from that on locations.
const ChoicesPerLocation = 4

// CheckCount returns a [*LimitError] for a count over factor times the limit on locations.
func (o Options) CheckCount(what string, count, factor int, at model.Fault) error {
	if o.MaxLocations == 0 || count <= factor*o.MaxLocations {
		return nil
	}
	at.Message = fmt.Sprintf("%s: %d is over the limit of %d", what, count, factor*o.MaxLocations)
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
