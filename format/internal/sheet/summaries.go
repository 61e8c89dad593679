package sheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"priori/format/internal/header"
	"priori/internal/text/spelling"
	"priori/model"
)

// label returns the row's first cell that is not empty.
func (r record) label() string {
	return r.cells[slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })]
}

// longestSection is the most rows that a heading or a subtotal is taken to stand for.
const longestSection = 300

// isTotal reports whether the row starts with a word such as "Total".
func (r record) isTotal() bool {
	const shortest, longest = 3, 30
	first := r.label()
	return len(first) >= shortest && len(first) <= longest && header.Parse(first).Fits("total / party stop order quantity demand weight volume route")
}

// repeatsHeader reports whether the row is the header again, as at the top of each printed page.
func (r record) repeatsHeader() bool {
	return len(r.cells) > 1 && !slices.ContainsFunc(r.headers[:min(len(r.cells), len(r.headers))], func(c *column) bool { return c.Text != r.cells[c.index] })
}

// withoutSummaries leaves out the rows that are no customers: totals, headings, footers and the header again.
func withoutSummaries(t *table, rows []record) []record {
	address := t.find(streetParts...)
	customers := spelling.Customers(cmp.Or(t.options.Instance, &model.Instance{}))
	var kept []record
	// section is where the rows since the last subtotal start, and inMargin says that the row above was left out.
	section, inMargin := 0, false
	for i, row := range rows {
		afterGap := i > 0 && (inMargin || row.line > rows[i-1].line+1)
		inMargin = true
		switch {
		case row.repeatsHeader():
			t.Note("line %d is the header again, and is left out", row.line)
		case row.isPlaced(address) || customers.Count([]string{row.text("customer")}) > 0:
			kept, inMargin = append(kept, row), false
		case i == len(rows)-1 && row.isAllFigures(), row.isTotal() && (row.text("location") == "" || !t.hasCoordinates()), row.addsUp(kept[section:]),
			afterGap && section == len(kept) && row.hasTotalWord():
			t.Warn("totals_row_left_out", "line {line} is a row of totals, and is left out", row.line)
			section = len(kept)
		case !t.pinned && (t.hasCoordinates() || address != nil) && t.options.Instance == nil && row.isCaption(afterGap || i == 0, rows[i+1:]):
			t.Warn("caption_row_left_out", "line {line}, {text:short}, is taken for a heading or a footer, and is left out", row.line, row.label())
		default:
			kept, inMargin = append(kept, row), false
		}
	}
	return kept
}

func (r record) isPlaced(address []*column) bool {
	lat, _, err := parseDegrees(r.text("lat"))
	return err == nil && math.Abs(lat) <= 90 && isDegrees(r.text("lon")) || r.text("x") != "" && r.text("y") != "" || r.text("coordinates") != "" ||
		slices.ContainsFunc(address, func(c *column) bool { return !isBlank(r.cell(c.index)) && !header.Parse(r.cell(c.index)).Has("total") })
}

func (r record) filled() []string {
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

// isAllFigures reports whether a row has numbers and no customer, as totals with no label do.
func (r record) isAllFigures() bool {
	return r.has("customer") && r.text("customer") == "" && !slices.ContainsFunc(r.filled(), func(cell string) bool { return !isFigure(cell) })
}

// hasTotalWord reports whether a row starts with a name such as "North total".
func (r record) hasTotalWord() bool {
	label := r.label()
	return header.Mentions(label, "total") && header.Parse(label).Has("total")
}

// addsUp reports whether a row is called a total, and has the sum of some rows' amounts.
func (r record) addsUp(above []record) bool {
	const rounding = 1e-3
	return len(above) <= longestSection && r.hasTotalWord() && slices.ContainsFunc(r.headers, func(c *column) bool {
		amountOf := func(row record) float64 {
			amount, _ := parseNumber(row.cell(c.index), ownMark(row.cell(c.index)))
			return amount
		}
		if c.role != "demand" && !strings.HasPrefix(c.role, "loads.") {
			return false
		}
		sum := 0.0
		for _, row := range above {
			sum += amountOf(row)
		}
		return sum > 0 && math.Abs(sum-amountOf(r)) <= rounding*sum
	})
}

// isCaption reports whether a row is one text that names no customer. A customer whose place was forgotten is one text too, so there must be a further sign.
func (r record) isCaption(standsApart bool, below []record) bool {
	texts := r.filled()
	if len(texts) != 1 {
		return false
	}
	name := header.Parse(texts[0])
	isFooter := name.Index("page") == 0 && strings.ContainsAny(texts[0], "0123456789")
	isHeading := name.Has("route", "weekday") && len(strings.Fields(texts[0])) <= 2
	return isFooter || isHeading || standsApart && (len(below) == 0 && r.text("customer") == "" || strings.HasSuffix(texts[0], ":") || strings.HasPrefix(texts[0], "*")) ||
		slices.ContainsFunc(below[:min(len(below), longestSection)], func(row record) bool {
			return strings.Contains(row.label(), texts[0]) && row.label() != texts[0] && row.hasTotalWord()
		})
}
