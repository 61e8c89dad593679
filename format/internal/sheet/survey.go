package sheet

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"time"
)

// survey looks through the rows for what settles their numbers: the decimal mark, clock times and dates.
func (t *table) survey(rows []record) error {
	forced, err := namedMark(t.options.Decimal)
	if err != nil {
		return err
	}
	c := &cellReader{
		decimal: map[string]marks{}, plain: map[string]*plainNumbers{}, suffixes: map[string]string{},
		spans: map[string][][2]string{}, times: map[[2]string]float64{},
	}
	t.values = c
	c.findMarks(t, rows, forced)
	dated := map[string]record{}
	for _, role := range slices.Sorted(maps.Keys(t.columns)) {
		if suffix := role[len(baseRole(role)):]; suffix != "" && !slices.Contains(c.ordinals, suffix) {
			c.ordinals = append(c.ordinals, suffix)
		}
		if quantityOf[baseRole(role)] != "" {
			c.surveyUnits(role, rows, dated)
		}
		if err := t.options.Err(); err != nil {
			return err
		}
	}
	c.days = countDays(t, dated)
	return nil
}

func (c *cellReader) findMarks(t *table, rows []record, forced marks) {
	var file marks
	hasComma := map[string]bool{}
	for role, column := range t.columns {
		small := slices.Contains(smallRoles, role)
		for i := 0; i < len(rows) && !slices.Contains(textRoles, role) && !slices.Contains(rangeRoles, baseRole(role)); i++ {
			cell := rows[i].cell(column.index)
			shown := readings(cell)
			if shown == 0 {
				cell, _ = splitSuffix(cell)
				shown = readings(cell)
			}
			hasComma[role] = hasComma[role] || shown != 0 && strings.Contains(cell, ",")
			if small && strings.ContainsAny(cell, ".,") {
				shown = ownMark(cell)
			}
			if shown != point|comma {
				c.decimal[role] |= shown
			}
		}
		// A column that was guessed does not change how those of a pinned sheet are read.
		if column.pinned || column.named || !t.pinned {
			file |= c.decimal[role]
		}
	}
	if t.source.sheet != "" {
		// A workbook's numbers have a point, however they are shown. Only a column of text has commas, and only such columns speak for it.
		for role := range t.columns {
			switch {
			case hasComma[role]:
				c.decimal[role] = cmp.Or(forced, c.decimal[role], file&comma)
			case file == comma: // The other numbers are text, so 1.250 may be too.
				c.decimal[role] = forced
			default:
				c.decimal[role] = point
			}
		}
		return
	}
	// Other columns speak for one only if they agree with each other and with the separator.
	usual := map[rune]marks{',': point, ';': comma}[t.separator]
	if file == 0 && t.separator == ',' {
		file = point
	} else if usual != 0 && file != usual {
		file = 0
	}
	for role := range t.columns {
		c.decimal[role] = cmp.Or(forced, c.decimal[role], file)
	}
}

func (c *cellReader) surveyUnits(role string, rows []record, dated map[string]record) {
	numbers, seen := &plainNumbers{}, map[string]bool{}
	c.plain[role] = numbers
	for _, row := range rows {
		cell := row.text(role)
		if cell == "" || seen[cell] {
			continue
		}
		seen[cell] = true
		texts := []string{cell}
		if slices.Contains(rangeRoles, baseRole(role)) {
			texts = nil
			for _, ends := range c.split(cell) {
				texts = append(texts, ends[0], ends[1])
			}
		}
		for _, text := range texts {
			if value, err := parseNumber(text, c.decimal[role]); err == nil {
				numbers.add(value, text)
			} else if quantityOf[baseRole(role)] == "window" {
				c.clocked = c.clocked || clockMark.MatchString(text)
				if date, _, _ := splitDate(text); date != "" {
					dated[text] = row
				}
			}
		}
	}
}

// countDays numbers the dates that stand in windows. They must all be within one round of the clock.
func countDays(t *table, dated map[string]record) map[string]float64 {
	cells := slices.SortedFunc(maps.Keys(dated), func(a, b string) int { return cmp.Or(dated[a].line-dated[b].line, strings.Compare(a, b)) })
	var days map[string]float64
	shortest, first, last := math.Inf(1), "", ""
	for _, order := range []string{"dmy", "mdy"} {
		counted, moments := map[string]float64{}, map[string]float64{}
		for _, cell := range cells {
			text, clock, _ := splitDate(cell)
			date, _ := parseDate(text, order)
			seconds, _ := parseTime(clock)
			counted[text], moments[cell] = float64(date.Unix()), float64(date.Unix())+seconds
		}
		byMoment := slices.SortedStableFunc(slices.Values(cells), func(a, b string) int { return cmp.Compare(moments[a], moments[b]) })
		if len(cells) == 0 {
			return nil
		}
		if span := moments[byMoment[len(cells)-1]] - moments[byMoment[0]]; span < shortest {
			days, shortest, first, last = counted, span, byMoment[0], byMoment[len(cells)-1]
		}
	}
	if shortest > day {
		t.Fault(dated[last].place(""), "windows_span_several_days",
			"the windows run from {first:short} to {last:short}, and a plan is for one day; keep one day's rows, or leave out the dates", first, last)
	}
	start := slices.Min(slices.Collect(maps.Values(days)))
	for date := range days {
		days[date] -= start
	}
	t.Note("the windows are times of day from %s on", time.Unix(int64(start), 0).UTC().Format(time.DateOnly))
	askOfZones(t, cells, dated)
	return days
}

func askOfZones(t *table, cells []string, dated map[string]record) {
	offsets, usual := strings.NewReplacer("UTC", "+0000", "Z", "+0000", ":", ""), ""
	for _, cell := range cells {
		_, _, zone := splitDate(cell)
		if zone = offsets.Replace(zone); zone != "" && usual != "" && zone != usual {
			t.Ask(dated[cell].place(""), "", "mixed_time_zones",
				"{text:short} is in another time zone than the times before it, and each was read as its own clock shows it; write them all in one zone", cell)
			return
		}
		usual = cmp.Or(usual, zone)
	}
}
