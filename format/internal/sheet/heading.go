package sheet

import (
	"cmp"
	"slices"
	"strings"

	"priori/format/internal/header"
)

// findHeader takes the first row that has the documented names, or else the one that fits the
// schema best. It returns how many rows there are up to and including it.
func (t *table) findHeader() (count int, err error) {
	best := -1
	var top []record
	for _, separator := range t.source.separators() {
		rows, widths := t.firstRows(separator)
		for i, row := range rows[:min(len(rows), headerWithin)] {
			if err := t.options.Err(); err != nil {
				return 0, err
			}
			candidate := newLayout(t.schema, t.choices, row.cells)
			candidate.assign(rows[i+1:], true)
			certain := candidate.pinned && candidate.complete()
			if score := candidate.score(); score > best || certain {
				best, count, top = score, i+1, rows
				t.layout, t.separator, t.header, t.width = candidate, separator, row.line, widths[i]
			}
			if certain {
				return t.completeHeader(top, count), nil
			}
		}
	}
	return t.completeHeader(top, count), nil
}

// completeHeader takes in what merged cells leave in a second row of names, or in none. It returns the count of rows up to the data.
func (t *table) completeHeader(rows []record, count int) int {
	if count == 0 {
		return 0
	}
	own := rows[count-1]
	names := own.cells
	switch {
	case count < len(rows) && isSubheading(rows[count].cells):
		names, count = joinNames(names, rows[count].cells), count+1
	case count > 1 && rows[count-2].line == own.line-1 && isGrouping(rows[count-2].cells):
		names = joinNames(rows[count-2].cells, names)
		// A documented name means what it says, whatever stands above it.
		for _, c := range t.headers {
			if c.pinned || c.named {
				names[c.index] = c.Text
			}
		}
	}
	if !t.pinned {
		names = namePairs(names, rows[count:])
	}
	if !slices.Equal(names, own.cells) {
		t.layout, t.width = newLayout(t.schema, t.choices, names), max(t.width, len(names))
		t.assign(rows[count:], true)
	}
	return count
}

// isSubheading reports whether a row is a header's second: all known words, and among them a unit, both ends of a window or both coordinates.
func isSubheading(cells []string) bool {
	var names []header.Header
	for _, cell := range cells[:min(len(cells), mostGuessed)] {
		name := header.Parse(cell)
		if !isBlank(cell) && (!name.AllKnown() || name.Is("depot")) {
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
		!slices.ContainsFunc(cells, func(cell string) bool { return isFigure(cell) || strings.HasSuffix(cell, ":") })
}

// joinNames makes one name for each column of a header in two rows. A group's name holds for the columns to its right that have none,
// as long as theirs say too little without it, as "from" and "kg" do.
func joinNames(upper, lower []string) []string {
	names := make([]string, max(len(upper), len(lower)))
	group := ""
	for i := range names {
		above, below := record{cells: upper}.cell(i), record{cells: lower}.cell(i)
		group = cmp.Or(above, group)
		switch name := header.Parse(below); {
		case isBlank(below) || below == above || above != "" && name.Is("filler") && !name.Has("from", "until"):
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
func namePairs(names []string, below []record) []string {
	names = slices.Clone(names)
	for i := 1; i < min(len(names), mostGuessed); i++ {
		if names[i] != "" || names[i-1] == "" {
			continue
		}
		bothAre := func(holds func(string) bool) bool {
			return slices.ContainsFunc(below, func(row record) bool { return holds(row.cell(i-1)) && holds(row.cell(i)) })
		}
		switch name := header.Parse(names[i-1]); {
		case name.Fits("window|time|opens|delivery|shift / *") && !name.Has("from", "until", "service") && bothAre(isClock):
			names[i-1], names[i] = name.Text+" from", name.Text+" until"
		case name.Fits("lat lon / *") && name.Index("lon") < name.Index("lat") && bothAre(isDegrees):
			names[i-1], names[i] = "lon", "lat"
		case name.Fits("coordinates / place", "lat lon / *") && bothAre(func(cell string) bool { return isDegrees(cell) && !isDigits(cell) }):
			names[i-1], names[i] = "lat", "lon"
		}
	}
	return names
}

// firstRows returns the rows at the top, and how many cells each has in all.
func (t *table) firstRows(separator rune) (rows []record, widths []int) {
	for reader := t.newReader(separator); len(rows) < headerWithin+sampleRows; {
		cells, err := reader.Read()
		if err != nil {
			break
		}
		row := record{cells: make([]string, min(len(cells), widest))}
		row.line, _ = reader.FieldPos(0)
		for i := range row.cells {
			row.cells[i] = clean(cells[i])
		}
		rows, widths = append(rows, row), append(widths, len(cells))
	}
	return rows, widths
}

// lacksHeader reports whether the option has numbered the columns of a sheet whose first row is data.
func (t *table) lacksHeader() bool {
	isData := map[string]func(string) bool{"lat": isDegrees, "x": isFigure, "coordinates": isPosition, "date": isDate}
	return slices.ContainsFunc(t.headers, func(c *column) bool { return c.named && isData[c.role] != nil && isData[c.role](c.Text) })
}
