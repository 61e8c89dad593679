package sheet

import (
	"regexp"
	"slices"
	"strings"

	"priori/internal/text/input"
)

// statusRules find the columns that say whether a line needs no visit.
var statusRules = []rule{
	newRule("cancelled", func(cell string) bool { return isFlag(cell) || isDate(cell) }, "cancelled / flag order date"),
	newRule("cancelled", func(cell string) bool { return isFlag(cell) && !isDigits(cell) }, "credit / flag").withValues(),
	newRule("cancelled", isFlag, "credit flag"),
	newRule("status", nil, "status / order delivery ship invoice", "type order|invoice"),
}

// voidStatus matches the status of a line that needed no visit.
var voidStatus = regexp.MustCompile(`(?i)^(?:order\W+|sales\W+)?(?:credit(?:ed|$)|return(?:s|ed)?(?:$|[^a-z])|refund|void|reversed|retour|avoir|abono|kredit|devol|res[oi]\b|zwrot|retur\b|nc$|` +
	`rejected|abgelehnt|draft|quot(?:e|ation)$|entwurf|concept$|brouillon|borrador|bozza|rascunho|avbr[uy]t|peruu?t|(?:not|un)\W?delivered)|` +
	`cancel|storn|\ba(?:nn|n)ul|geannul|gutschrift|credit\W?(?:not[ae]|memo|factuur)|not[ae]\W+d[ei]\W+cr[eé]dit|return\W(?:order|receipt)|korekta|koryguj|rectificativa|zru[sš]en|dobropis|makuler`)

// statusReader tells which lines of a table needed no visit.
type statusReader struct {
	// columns are all that have a status or a type of document, since an export has one for each of its concerns.
	columns []*column
	// sums are the columns of money, in a table that has no quantity to show a credit.
	sums []*column
	void map[string]bool
	// kept are the statuses that were taken for visits.
	kept []string
}

func newStatusReader(t *table) *statusReader {
	s := &statusReader{void: map[string]bool{}}
	c := t.columns["status"]
	if c != nil {
		s.columns = []*column{c}
	}
	if c == nil || !c.named {
		s.columns = append(s.columns, t.find("status / *", "type / order invoice line")...)
	}
	if t.schema.kind == "history" && !t.has("quantity") {
		s.sums = t.find("amount|gross|total / cost invoice order line amount gross total")
	}
	return s
}

func (s *statusReader) isVoid(row record) bool {
	const mostRemembered = 1000
	if cancelled := row.text("cancelled"); cancelled != "" && (isYes(cancelled) || isDate(cancelled)) {
		return true
	}
	if slices.ContainsFunc(s.sums, func(c *column) bool { return isBelowZero(row.cell(c.index)) }) {
		return true
	}
	return slices.ContainsFunc(s.columns, func(c *column) bool {
		status := row.cell(c.index)
		void, known := s.void[status]
		if !known {
			void = voidStatus.MatchString(status)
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

// tell names the statuses that were taken for visits, where there is more than one, since any may be a word that is not known.
func (s *statusReader) tell(r *input.Report) {
	if len(s.kept) > 1 {
		r.Warn("statuses_count_as_visits", "lines with these statuses all count as visits: {statuses:some}", s.kept)
	}
}

func isBelowZero(amount string) bool {
	return isCredit(amount) || strings.HasPrefix(amount, "-") && isFigure(amount)
}
