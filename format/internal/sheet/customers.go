package sheet

import (
	"cmp"
	"strings"

	"priori/format/internal/input"
	"priori/model"
)

var customersSchema = schema{
	what:     "a list of customers",
	synonyms: map[string][]string{"customer": customerNames},
	required: [][]string{{"customer"}},
}

// ReadIDs reads customers' ids: from a sheet with a customer column, or else one to a line.
func ReadIDs(text string, options input.Options, r *input.Report) ([]string, error) {
	var ids []string
	add := func(id string, line int) error {
		if id != "" {
			ids = append(ids, id)
		}
		return cmp.Or(options.Err(), options.CheckCount("customers", len(ids), input.ChoicesPerLocation, model.Fault{Line: line}))
	}
	if t, notTable := openTable(text, customersSchema, r); notTable == nil {
		err := t.each(options, func(row record) error { return add(row.text("customer"), row.line) })
		return ids, err
	}
	number := 0
	for line := range strings.Lines(text) {
		number++
		if err := add(clean(line), number); err != nil {
			return nil, err
		}
	}
	return ids, nil
}
