package cells

import (
	"cmp"
	"slices"
	"strings"

	"priori/format/internal/header"
	"priori/internal/text/input"
)

// findHeader takes the first row that has the documented names, or else the one that fits the
// schema best. It returns how many rows there are up to and including it.
func (t *Table) findHeader() (count int, err error) {
	best := -1
	var top []Row
	for _, separator := range t.Source.Separators() {
		rows, widths := t.Source.FirstRows(separator)
		for i, row := range rows[:min(len(rows), headerWithin)] {
			if err := t.Options.Err(); err != nil {
				return 0, err
			}
			candidate := newLayout(t.Schema, t.choices, row.Cells)
			candidate.Assign(rows[i+1:], true)
			certain := candidate.Documented && candidate.IsComplete()
			if score := candidate.score(); score > best || certain {
				best, count, top = score, i+1, rows
				t.Layout, t.Separator, t.HeaderLine, t.Width = candidate, separator, row.Line, widths[i]
			}
			if certain {
				return t.completeHeader(top, count), nil
			}
		}
	}
	return t.completeHeader(top, count), nil
}

// completeHeader joins a header that takes two rows, and names the columns that a merged cell leaves with no name. It returns the count of rows up to the data.
func (t *Table) completeHeader(rows []Row, count int) int {
	if count == 0 {
		return 0
	}
	own := rows[count-1]
	names := own.Cells
	switch {
	case count < len(rows) && isSubheading(rows[count].Cells):
		names, count = joinNames(names, rows[count].Cells), count+1
	case count > 1 && rows[count-2].Line == own.Line-1 && isGrouping(rows[count-2].Cells):
		names = joinNames(rows[count-2].Cells, names)
		// A documented name is kept as it is, whatever stands above it.
		for _, c := range t.Columns {
			if c.Documented || c.Named {
				names[c.Offset] = c.Text
			}
		}
	}
	if !t.Documented {
		names = namePairs(names, rows[count:])
	}
	if !slices.Equal(names, own.Cells) {
		t.Layout, t.Width = newLayout(t.Schema, t.choices, names), max(t.Width, len(names))
		t.Assign(rows[count:], true)
	}
	return count
}

// isSubheading reports whether a row is a header's second: all known words, and among them a unit, both ends of a window or both coordinates.
func isSubheading(cells []string) bool {
	var names []header.Header
	for _, cell := range cells[:min(len(cells), mostGuessed)] {
		name := header.Parse(cell)
		if !IsBlank(cell) && (!name.AllKnown() || name.Is("depot")) {
			return false
		}
		// A single letter, or a name with a number, is more likely an id.
		if len(cell) > 1 && name.Ordinal == 0 {
			names = append(names, name)
		}
	}
	has := func(pattern header.Pattern) bool {
		return slices.ContainsFunc(names, func(name header.Header) bool { return name.Fits(pattern) })
	}
	return has("from") && has("until") || has("lat") && has("lon") ||
		slices.ContainsFunc(names, func(name header.Header) bool { return name.Units() != nil && name.Without() == "" })
}

// isGrouping reports whether a row names groups of columns. A title stands alone at the left, or has labels and their values.
func isGrouping(cells []string) bool {
	return slices.ContainsFunc(cells[1:], func(cell string) bool { return cell != "" }) &&
		!slices.ContainsFunc(cells, func(cell string) bool { return IsFigure(cell) || strings.HasSuffix(cell, ":") })
}

// joinNames makes one name for each column of a header in two rows. A group's name holds for the columns to its right that have none,
// as long as theirs say too little without it, as "from" and "kg" do.
func joinNames(upper, lower []string) []string {
	names := make([]string, max(len(upper), len(lower)))
	group := ""
	for i := range names {
		above, below := Row{Cells: upper}.Cell(i), Row{Cells: lower}.Cell(i)
		group = cmp.Or(above, group)
		switch name := header.Parse(below); {
		case IsBlank(below) || below == above || above != "" && name.Is("filler") && !name.Has("from", "until"):
			names[i], group = above, ""
		case name.Units() != nil && name.Without() == "" && header.Parse(group).AllKnown(),
			name.Fits("cost|quantity|pallets|parcels|crates|cages") && header.Parse(above).Has("cost", "skip", "pickup", "demand", "capacity"):
			names[i] = group + " (" + strings.Trim(below, "()[]") + ")"
		case name.Fits("from|until") && header.Parse(group).Known(), name.Fits("name|code|number") && header.Parse(group).AllKnown():
			names[i] = group + " " + below
		default:
			names[i], group = below, ""
		}
	}
	return names
}

// namePairs gives two columns under one name, such as "Time window" or "GPS", a name each.
func namePairs(names []string, below []Row) []string {
	names = slices.Clone(names)
	for i := 1; i < min(len(names), mostGuessed); i++ {
		if names[i] != "" || names[i-1] == "" {
			continue
		}
		bothAre := func(holds func(string) bool) bool {
			return slices.ContainsFunc(below, func(row Row) bool { return holds(row.Cell(i-1)) && holds(row.Cell(i)) })
		}
		switch name := header.Parse(names[i-1]); {
		case name.Fits("window|time|opens|delivery|shift / *") && !name.Has("from", "until", "service") && bothAre(IsClock):
			names[i-1], names[i] = name.Text+" from", name.Text+" until"
		case name.Fits("lat lon / *") && name.Index("lon") < name.Index("lat") && bothAre(IsDegrees):
			names[i-1], names[i] = "lon", "lat"
		case name.Fits("coordinates / place", "lat lon / *") && bothAre(func(cell string) bool { return IsDegrees(cell) && !IsDigits(cell) }):
			names[i-1], names[i] = "lat", "lon"
		}
	}
	return names
}

// lacksHeader reports whether the option has numbered the columns of a sheet whose first row is data.
func (t *Table) lacksHeader() bool {
	isData := map[string]func(string) bool{"lat": IsDegrees, "x": IsFigure, "coordinates": IsPosition, "date": IsDate}
	return slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.Named && isData[c.Role] != nil && isData[c.Role](c.Text) })
}

// GuessHeader returns a table with its likeliest header, even if that lacks columns. Its rows cannot be read.
func GuessHeader(from Source, s *Schema, options input.Options) (*Table, error) {
	if err := from.CheckWidth(); err != nil {
		return nil, err
	}
	t := &Table{Report: &input.Report{}, Layout: Layout{Schema: s}, Source: from, Options: options}
	_, err := t.findHeader()
	return t, err
}
