package sheet

import (
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/internal/text/input"
)

// statusRules find the columns that say whether a line needs no visit.
var statusRules = []cells.Rule{
	cells.NewRule("cancelled", func(cell string) bool { return cells.IsFlag(cell) || cells.IsDate(cell) }, "cancelled / flag order date"),
	cells.NewRule("cancelled", func(cell string) bool { return cells.IsFlag(cell) && !cells.IsDigits(cell) }, "credit / flag").WithValues(),
	cells.NewRule("cancelled", cells.IsFlag, "credit flag"),
	cells.NewRule("status", nil, "status / order delivery ship invoice", "type order|invoice"),
}

// statusReader tells which lines of a table needed no visit.
type statusReader struct {
	// columns are all that have a status or a type of document, since an export may have several, such as one for the order and one for the invoice.
	columns []*cells.Column
	// sums are the columns of money, in a table that has no quantity to show a credit.
	sums []*cells.Column
	void map[string]bool
	// kept are the statuses that were taken for visits.
	kept []string
}

func newStatusReader(t *cells.Table) *statusReader {
	s := &statusReader{void: map[string]bool{}}
	c := t.ByRole["status"]
	if c != nil {
		s.columns = []*cells.Column{c}
	}
	if c == nil || !c.Named {
		s.columns = append(s.columns, t.Find("status / *", "type / order invoice line")...)
	}
	if t.Schema.Kind == "history" && !t.Has("quantity") {
		s.sums = t.Find("amount|gross|total / cost invoice order line amount gross total")
	}
	return s
}

func (s *statusReader) isVoid(row cells.Row) bool {
	const mostRemembered = 1000
	if cancelled := row.Text("cancelled"); cancelled != "" && (cells.IsYes(cancelled) || cells.IsDate(cancelled)) {
		return true
	}
	if slices.ContainsFunc(s.sums, func(c *cells.Column) bool { return isBelowZero(row.Cell(c.Offset)) }) {
		return true
	}
	return slices.ContainsFunc(s.columns, func(c *cells.Column) bool {
		status := row.Cell(c.Offset)
		void, known := s.void[status]
		if !known {
			void = cells.VoidStatus.MatchString(status)
		}
		if !known && len(s.void) < mostRemembered {
			s.void[strings.Clone(status)] = void
			if !void && status != "" && c.Has("status") {
				s.kept = append(s.kept, strings.Clone(status))
			}
		}
		return void
	})
}

// warnOfKept names the statuses that were taken for visits, where there is more than one, since any may be a word that is not known.
func (s *statusReader) warnOfKept(r *input.Report) {
	if len(s.kept) > 1 {
		r.Warn("statuses_count_as_visits", "lines with these statuses all count as visits: {statuses:some}", s.kept)
	}
}

func isBelowZero(amount string) bool {
	return isCredit(amount) || strings.HasPrefix(amount, "-") && cells.IsFigure(amount)
}
