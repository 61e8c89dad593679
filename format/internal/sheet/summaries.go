package sheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/text/spelling"
	"priori/model"
)

// longestSection is the most rows that a heading or a subtotal is taken to stand for.
const longestSection = 300

// withoutSummaries leaves out the rows that are no customers: totals, headings, footers and the header again.
func withoutSummaries(t *cells.Table, rows []cells.Row) []cells.Row {
	address := t.Find(streetParts...)
	customers := spelling.Customers(cmp.Or(t.Options.Instance, &model.Instance{}))
	var kept []cells.Row
	// section is where the rows since the last subtotal start, and leftOut says that the row above was left out.
	section, leftOut := 0, false
	for i, row := range rows {
		afterGap := i > 0 && (leftOut || row.Line > rows[i-1].Line+1)
		leftOut = true
		switch {
		case row.RepeatsHeader():
			t.Note("line %d is the header again, and is left out", row.Line)
		case isPlaced(row, address) || customers.Count([]string{row.Text("customer")}) > 0:
			kept, leftOut = append(kept, row), false
		case i == len(rows)-1 && isAllFigures(row), row.IsTotal() && (row.Text("location") == "" || !t.HasCoordinates()), addsUp(row, kept[section:]),
			afterGap && section == len(kept) && hasTotalWord(row):
			t.Warn("totals_row_left_out", "line {line} is a row of totals, and is left out", row.Line)
			section = len(kept)
		case !t.Documented && (t.HasCoordinates() || address != nil) && t.Options.Instance == nil && isCaption(row, afterGap || i == 0, rows[i+1:]):
			t.Warn("caption_row_left_out", "line {line}, {text:short}, is taken for a heading or a footer, and is left out", row.Line, row.Label())
		default:
			kept, leftOut = append(kept, row), false
		}
	}
	return kept
}

func isPlaced(r cells.Row, address []*cells.Column) bool {
	lat, _, err := cells.ParseDegrees(r.Text("lat"))
	return err == nil && math.Abs(lat) <= 90 && cells.IsDegrees(r.Text("lon")) || r.Text("x") != "" && r.Text("y") != "" || r.Text("coordinates") != "" ||
		slices.ContainsFunc(address, func(c *cells.Column) bool {
			return !cells.IsBlank(r.Cell(c.Offset)) && !header.Parse(r.Cell(c.Offset)).Has("total")
		})
}

func filledCells(r cells.Row) []string {
	return slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return cell == "" })
}

// isAllFigures reports whether a row has numbers and no customer, as totals with no label do.
func isAllFigures(r cells.Row) bool {
	return r.Has("customer") && r.Text("customer") == "" && !slices.ContainsFunc(filledCells(r), func(cell string) bool { return !cells.IsFigure(cell) })
}

// hasTotalWord reports whether a row starts with a name such as "North total".
func hasTotalWord(r cells.Row) bool {
	label := r.Label()
	return header.Mentions(label, "total") && header.Parse(label).Has("total")
}

// addsUp reports whether a row is called a total, and has the sum of some rows' amounts.
func addsUp(r cells.Row, above []cells.Row) bool {
	const rounding = 1e-3
	return len(above) <= longestSection && hasTotalWord(r) && slices.ContainsFunc(r.Columns, func(c *cells.Column) bool {
		amountOf := func(row cells.Row) float64 {
			amount, _ := cells.ParseSmall(row.Cell(c.Offset))
			return amount
		}
		if c.Role != "demand" && !strings.HasPrefix(c.Role, "loads.") {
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
func isCaption(r cells.Row, standsApart bool, below []cells.Row) bool {
	texts := filledCells(r)
	if len(texts) != 1 {
		return false
	}
	name := header.Parse(texts[0])
	isFooter := name.Index("page") == 0 && strings.ContainsAny(texts[0], "0123456789")
	isHeading := name.Has("route", "weekday") && len(strings.Fields(texts[0])) <= 2
	return isFooter || isHeading || standsApart && (len(below) == 0 && r.Text("customer") == "" || strings.HasSuffix(texts[0], ":") || strings.HasPrefix(texts[0], "*")) ||
		slices.ContainsFunc(below[:min(len(below), longestSection)], func(row cells.Row) bool {
			return strings.Contains(row.Label(), texts[0]) && row.Label() != texts[0] && hasTotalWord(row)
		})
}
