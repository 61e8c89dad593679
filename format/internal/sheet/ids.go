package sheet

import (
	"cmp"
	"encoding/csv"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/model"
)

var needsCustomer = message.As([][]string{{"customer"}}, "customer")

var idsSchema = &cells.Schema{
	Kind: "customers", What: "a list of customers",
	Needs:          needsCustomer,
	SheetNames:     []header.Pattern{"party / *"},
	DocumentedWhen: [][]string{{"customer"}},
	Synonyms:       map[string][]string{"customer": customerNames},
	Identities:     []string{"customer"},
	Rules:          customerRules[:3],
	IsEnough:       func(l *cells.Layout) bool { return l.Has("customer") },
}

// ReadIDs reads customers' ids: from a sheet with a customer column, or else one to a line.
func ReadIDs(b *Book, r *input.Report) ([]string, error) {
	from, err := b.choose(idsSchema, b.options.Sheet, "", r)
	if err != nil {
		return nil, err
	}
	return b.readIDs(from, r)
}

func (b *Book) readIDs(from cells.Source, r *input.Report) ([]string, error) {
	var ids []string
	add := func(id string, line int) error {
		if id != "" {
			ids = append(ids, id)
		}
		return cmp.Or(b.options.Err(), b.options.CheckCount("customers", len(ids), input.ChoicesPerLocation, model.Fault{Line: line}))
	}
	// A customer may well be called "Shop 1", so a header that is only guessed stands first, and has no number.
	t, notTable := cells.Open(from, idsSchema, "", b.options, &input.Report{})
	if notTable == nil && (t.Documented || t.HeaderLine == 1 && t.ByRole["customer"].Ordinal == 0 && (t.Width > 1 || !t.ByRole["customer"].Is("party"))) {
		t.FinishReading()
		err := t.EachRow(func(row cells.Row) error { return add(row.Text("customer"), row.Line) })
		r.Faults, r.Readings = append(r.Faults, t.Faults...), t.Readings
		return ids, err
	}
	number := 0
	for line := range strings.Lines(from.Text) {
		number++
		if from.Sheet != "" {
			line = firstCell(line)
		}
		if err := add(cells.Clean(line), number); err != nil {
			return nil, err
		}
	}
	return ids, nil
}

func firstCell(line string) string {
	cells, _ := csv.NewReader(strings.NewReader(line)).Read() // An empty line has none.
	return append(cells, "")[0]
}
