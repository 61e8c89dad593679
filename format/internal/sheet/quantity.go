package sheet

import (
	"cmp"
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/internal/base/message"
)

// quantityReader reads a history's quantities. A history is of use without them,
// so one that cannot be read is unknown, with a warning, and no fault.
type quantityReader struct {
	// shown has the decimal marks that some quantity could only be read with.
	shown cells.Marks
	// ambiguous are the lines whose quantity, such as 1.234, waits for that mark.
	ambiguous []pendingQuantity
	// unread counts the cells that are no number. The other two are of the first of them.
	unread, firstLine int
	firstCause        error
}

type pendingQuantity struct {
	index, line int
	cell        string
}

// maxQuantity keeps sums of quantities within what an instance may hold.
const maxQuantity = 1e12

// read returns a row's quantity, or 0 if it is not known yet, and whether it calls for a visit.
func (q *quantityReader) read(row cells.Row, index int) (quantity float64, needed bool) {
	cell := row.Text("quantity")
	if cell == "" {
		return 0, true
	}
	if isCredit(cell) {
		return 0, false
	}
	mark := cells.PossibleMarks(cell)
	if mark == 0 {
		cell, _ = cells.SplitSuffix(cell)
		mark = cells.PossibleMarks(cell)
	}
	if mark != cells.Point|cells.Comma {
		q.shown |= mark
	}
	quantity, err := cells.ParseNumber(cell, cells.Point)
	switch {
	case err != nil:
		q.fail(row.Line, err)
	case quantity <= 0:
		return 0, false
	case quantity > maxQuantity:
		q.fail(row.Line, message.New("number_too_large", "{text:short} is too large", cell))
	case mark == cells.Point|cells.Comma && strings.ContainsAny(cell, ".,"):
		q.ambiguous = append(q.ambiguous, pendingQuantity{index, row.Line, strings.Clone(cell)})
	default:
		return quantity, true
	}
	return 0, true
}

// isCredit reports whether an amount is written as ledgers write one below zero: (6) or 6-.
func isCredit(cell string) bool {
	return strings.HasPrefix(cell, "(") && strings.HasSuffix(cell, ")") || len(cell) > 1 && strings.HasSuffix(cell, "-")
}

func (q *quantityReader) fail(line int, err error) {
	if q.unread == 0 {
		q.firstLine, q.firstCause = line, err
	}
	q.unread++
}

// settle reads the quantities that waited for the decimal mark, and warns of all that are unknown.
func (q *quantityReader) settle(t *cells.Table, forced cells.Marks, lines []OrderLine) {
	mark := cmp.Or(forced, q.shown)
	if mark == 0 && t.Separator == ',' && t.Source.Sheet == "" {
		mark = cells.Point
	}
	// A workbook's numbers have a point, however they are shown. Only text has commas.
	if t.Source.Sheet != "" && q.shown&cells.Comma == 0 && !slices.ContainsFunc(q.ambiguous, func(p pendingQuantity) bool { return strings.Contains(p.cell, ",") }) {
		mark = cells.Point
	}
	for _, pending := range q.ambiguous {
		quantity, err := cells.ParseNumber(pending.cell, mark)
		if err != nil {
			q.fail(pending.line, err)
		}
		lines[pending.index].Quantity = quantity
	}
	if q.unread > 0 {
		t.Warn("quantities_unreadable", "{count} lines count as visits with no known quantity; the first is line {line}: {cause}", q.unread, q.firstLine, q.firstCause)
	}
	if c, ok := t.ByRole["quantity"]; ok && !c.Named && !c.Fits("quantity / order gross delivery") {
		t.Warn("quantity_column_guessed", "the quantities are read from column {column}, {header:short}; to use another, set {option}=quantity:HEADER",
			c.Offset+1, c.Text, t.Schema.Option)
	}
}
