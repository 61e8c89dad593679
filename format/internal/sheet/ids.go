package sheet

import (
	"cmp"
	"encoding/csv"
	"strings"

	"priori/internal/base/message"

	"priori/format/internal/header"
	"priori/internal/text/input"
	"priori/model"
)

var needsCustomer = message.As([][]string{{"customer"}}, "customer")

var idsSchema = &schema{
	kind: "customers", what: "a list of customers",
	needs:      needsCustomer,
	sheetNames: []header.Pattern{"party / *"},
	pinWhen:    [][]string{{"customer"}},
	synonyms:   map[string][]string{"customer": customerNames},
	identities: []string{"customer"},
	rules:      customerRules[:3],
	suffices:   func(l *layout) bool { return l.has("customer") },
}

// ReadIDs reads customers' ids: from a sheet with a customer column, or else one to a line.
func ReadIDs(b *Book, r *input.Report) ([]string, error) {
	from, err := b.choose(idsSchema, b.options.Sheet, "", r)
	if err != nil {
		return nil, err
	}
	return b.readIDs(from, r)
}

func (b *Book) readIDs(from source, r *input.Report) ([]string, error) {
	var ids []string
	add := func(id string, line int) error {
		if id != "" {
			ids = append(ids, id)
		}
		return cmp.Or(b.options.Err(), b.options.CheckCount("customers", len(ids), input.ChoicesPerLocation, model.Fault{Line: line}))
	}
	// A customer may well be called "Shop 1", so a header that is only guessed stands first, and has no number.
	t, notTable := openTable(from, idsSchema, "", b.options, &input.Report{})
	if notTable == nil && (t.pinned || t.header == 1 && t.columns["customer"].Ordinal == 0 && (t.width > 1 || !t.columns["customer"].Is("party"))) {
		t.describe()
		err := t.each(func(row record) error { return add(row.text("customer"), row.line) })
		r.Faults, r.Readings = append(r.Faults, t.Faults...), t.Readings
		return ids, err
	}
	number := 0
	for line := range strings.Lines(from.text) {
		number++
		if from.sheet != "" {
			line = firstCell(line)
		}
		if err := add(clean(line), number); err != nil {
			return nil, err
		}
	}
	return ids, nil
}

func firstCell(line string) string {
	cells, _ := csv.NewReader(strings.NewReader(line)).Read() // An empty line has none.
	return append(cells, "")[0]
}
