package jsondoc

import (
	"math"

	"priori/internal/text/input"
	"priori/internal/text/jsonread"
)

// reader reads the parts of an instance or a plan.
type reader struct {
	*jsonread.Reader
	options input.Options
	// noDemand lists the customers that have none.
	noDemand []string
}

type fields = jsonread.Fields

func newReader(text []byte, options input.Options, r *input.Report) *reader {
	return &reader{Reader: jsonread.New(text, jsonread.Files, options, r), options: options}
}

// limit reads a number that may be left out, but not be zero.
func (r *reader) limit(into *float64) {
	if r.Number(into) && *into == 0 {
		r.Fault(r.Here(), "zero_limit", "must be above zero; leave it out for the default")
	}
}

// count is limit for a whole number.
func (r *reader) count(into *int) {
	value := 0.0
	r.limit(&value)
	if value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 {
		r.Fault(r.Here(), "not_a_count", "expected a whole number up to {most}, not {value}", math.MaxInt32, value)
		return
	}
	*into = int(value)
}
