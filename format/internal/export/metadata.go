package export

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/go-json-experiment/json/jsontext"
)

// mostColumns is how many fields of metadata, and how many kinds of load, get a column.
const mostColumns = 100

// field is one of a customer's or a location's own. A value that is no text is its JSON.
type field struct{ name, value string }

// fieldsOf returns the fields of some metadata, in their order. Metadata that is no object is one field.
func fieldsOf(metadata json.RawMessage) []field {
	text := func(value jsontext.Value) string {
		if value.Kind() != '"' {
			return string(value)
		}
		unquoted, _ := jsontext.AppendUnquote(nil, value) // It replaces invalid UTF-8, its only possible complaint.
		return string(unquoted)
	}
	decoder := jsontext.NewDecoder(bytes.NewBuffer(metadata), jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true))
	switch decoder.PeekKind() {
	case 0, 'n':
		return nil
	case '{':
		_, _ = decoder.ReadToken() // It has just been seen.
	default:
		return []field{{"metadata", text(jsontext.Value(metadata))}}
	}
	var fields []field
	for decoder.PeekKind() == '"' && len(fields) < mostColumns {
		name, nameErr := decoder.ReadValue()
		f := field{name: text(name)}
		value, err := decoder.ReadValue()
		if nameErr != nil || err != nil {
			break
		}
		if value.Kind() != 'n' {
			f.value = text(value)
			fields = append(fields, f)
		}
	}
	return fields
}

// metadataColumns has the fields of the rows' customers and locations. A location's value wins, since it is for that place.
func metadataColumns(rows []row, isReserved func(string) bool) []column {
	var names []string
	values := make(map[served]map[string]string, len(rows))
	for _, r := range rows {
		own := map[string]string{}
		for _, f := range slices.Concat(fieldsOf(r.customer.Metadata), fieldsOf(r.location.Metadata)) {
			own[f.name] = f.value
			if len(names) < mostColumns && !slices.Contains(names, f.name) {
				names = append(names, f.name)
			}
		}
		values[r.served] = own
	}
	columns := make([]column, len(names))
	for i, name := range names {
		columns[i] = column{name, func(r row) any { return values[r.served][name] }}
		if isReserved(name) {
			columns[i].name = "your " + name
		}
	}
	return columns
}
