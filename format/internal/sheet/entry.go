package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"priori/format/internal/cells"
	"priori/internal/base/message"
	"priori/model"
)

// entry is what the rows have said of a customer or a location, and where.
type entry struct {
	at         model.Fault
	isLocation bool
	stated     []firstValue
	// windows are as they were written, with the ends that were left out unstated.
	windows []model.Window
}

// firstValue is the cell that first gave a field.
type firstValue struct {
	field        string
	line, column int
	value        float64
}

// read sets a field from a cell that is not empty.
func (e *entry) read(row cells.Row, role string, set func(float64)) {
	if value, given := row.Number(role); given && e.recordValue(row, role, role, value) {
		set(value)
	}
}

func (e *entry) find(field string) *firstValue {
	if i := slices.IndexFunc(e.stated, func(s firstValue) bool { return s.field == field }); i >= 0 {
		return &e.stated[i]
	}
	return nil
}

// recordValue notes a field's value, and reports whether it is the first. A later row may repeat the value, but not change it.
func (e *entry) recordValue(row cells.Row, role, field string, value float64) bool {
	switch first := e.find(field); {
	case first == nil:
		const usual = 4
		e.stated = append(slices.Grow(e.stated, max(0, usual-len(e.stated))), firstValue{field, row.Line, row.Place(role).Column, value})
		return true
	case first.value == value:
	case e.isLocation:
		reportConflict(row, role, "location_rows_differ", "differs from line {line}, which has the same location; give each place its own name", first.line)
	case strings.HasPrefix(field, "window"):
		reportConflict(row, role, "customer_rows_differ_in_window", "differs from line {line}, which has the same customer; put a location's own hours in columns opens and closes",
			first.line)
	default:
		reportConflict(row, role, "customer_rows_differ",
			"differs from line {line}, which has the same customer; leave it empty on further rows, or set {option}=orders if they are more orders", first.line, "repeats")
	}
	return false
}

// reportConflict reports a cell that differs from an earlier row's.
func reportConflict(r cells.Row, role string, code message.Code, template string, args ...any) {
	cause := message.New(code, template, args...)
	if c := r.ByRole[role]; r.Documented && !c.Documented && !c.Named {
		r.Reject(role, cause)
	} else {
		r.FaultOf(r.Place(role), fmt.Errorf("%s %w", role, cause))
	}
}

// places has the entries of each of an instance's lists.
type places map[string][]entry

// find returns the cell behind a JSON pointer such as /customers/3/demand.
func (p places) find(pointer string) (model.Fault, bool) {
	parts := append(strings.SplitN(pointer, "/", 4), "", "")
	index, err := strconv.Atoi(parts[2])
	if err != nil || index >= len(p[parts[1]]) {
		return model.Fault{}, false
	}
	e, field := p[parts[1]][index], strings.Replace(parts[3], "loads/", "loads.", 1)
	if field == "" {
		return e.at, true
	}
	for _, s := range slices.Backward(e.stated) {
		if s.field == field || strings.HasPrefix(s.field, "window/") && strings.HasPrefix(field, "window") {
			e.at.Line, e.at.Column = s.line, s.column
			return e.at, true
		}
	}
	if field == "lon" || field == "y" {
		e.at.Column = 0
	}
	return e.at, field == "lon" || field == "y"
}
