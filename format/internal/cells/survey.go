package cells

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"time"
)

// Survey looks through the rows for what settles their numbers: the decimal mark, clock times, dates and units. It must come
// before any number is read. onRoads says that distances and times are real ones, so that a number can be implausible.
func (t *Table) Survey(rows []Row, onRoads bool) error {
	forced, err := NamedMark(t.Options.Decimal)
	if err != nil {
		return err
	}
	c := &cellReader{
		decimal: map[string]Marks{}, plain: map[string]*plainNumbers{}, suffixes: map[string]string{},
		spans: map[string][][2]string{}, times: map[[2]string]float64{},
	}
	t.values = c
	c.findMarks(t, rows, forced)
	dated := map[string]Row{}
	for _, role := range slices.Sorted(maps.Keys(t.ByRole)) {
		if suffix := role[len(baseRole(role)):]; suffix != "" && !slices.Contains(c.ordinals, suffix) {
			c.ordinals = append(c.ordinals, suffix)
		}
		if quantityOf[baseRole(role)] != "" {
			c.surveyUnits(role, rows, dated)
		}
		if err := t.Options.Err(); err != nil {
			return err
		}
	}
	c.days = countDays(t, dated)
	return t.settleUnits(onRoads)
}

// HasClockTimes reports whether the survey found a window that is written as a clock shows it.
func (t *Table) HasClockTimes() bool { return t.values.clocked }

// SameNumber reports whether two cells of a role have the same value.
func (t *Table) SameNumber(role, a, b string) bool {
	first, _ := ParseNumber(a, t.values.decimal[role])
	second, _ := ParseNumber(b, t.values.decimal[role])
	return first == second
}

func (c *cellReader) findMarks(t *Table, rows []Row, forced Marks) {
	var file Marks
	hasComma := map[string]bool{}
	for role, column := range t.ByRole {
		small := slices.Contains(smallRoles, role)
		for i := 0; i < len(rows) && !slices.Contains(textRoles, role) && !slices.Contains(rangeRoles, baseRole(role)); i++ {
			cell := rows[i].Cell(column.Offset)
			shown := PossibleMarks(cell)
			if shown == 0 {
				cell, _ = SplitSuffix(cell)
				shown = PossibleMarks(cell)
			}
			hasComma[role] = hasComma[role] || shown != 0 && strings.Contains(cell, ",")
			if small && strings.ContainsAny(cell, ".,") {
				shown = ownMark(cell)
			}
			if shown != Point|Comma {
				c.decimal[role] |= shown
			}
		}
		// A column that was guessed does not change how those of a documented sheet are read.
		if column.Documented || column.Named || !t.Documented {
			file |= c.decimal[role]
		}
	}
	if t.Source.Sheet != "" {
		// A workbook's numbers have a point, however they are shown. Only a column of text has commas, and only such columns are evidence for it.
		for role := range t.ByRole {
			switch {
			case hasComma[role]:
				c.decimal[role] = cmp.Or(forced, c.decimal[role], file&Comma)
			case file == Comma: // The other numbers are text, so 1.250 may be too.
				c.decimal[role] = forced
			default:
				c.decimal[role] = Point
			}
		}
		return
	}
	// The other columns settle a column's mark only if they agree with each other and with the separator.
	usual := map[rune]Marks{',': Point, ';': Comma}[t.Separator]
	if file == 0 && t.Separator == ',' {
		file = Point
	} else if usual != 0 && file != usual {
		file = 0
	}
	for role := range t.ByRole {
		c.decimal[role] = cmp.Or(forced, c.decimal[role], file)
	}
}

func (c *cellReader) surveyUnits(role string, rows []Row, dated map[string]Row) {
	numbers, seen := &plainNumbers{}, map[string]bool{}
	c.plain[role] = numbers
	for _, row := range rows {
		cell := row.Text(role)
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
			if value, err := ParseNumber(text, c.decimal[role]); err == nil {
				numbers.add(value, text)
			} else if quantityOf[baseRole(role)] == "window" {
				c.clocked = c.clocked || clockMark.MatchString(text)
				if date, _, _ := SplitDate(text); date != "" {
					dated[text] = row
				}
			}
		}
	}
}

// countDays numbers the dates that stand in windows. They must all be within 24 hours.
func countDays(t *Table, dated map[string]Row) map[string]float64 {
	cells := slices.SortedFunc(maps.Keys(dated), func(a, b string) int { return cmp.Or(dated[a].Line-dated[b].Line, strings.Compare(a, b)) })
	var days map[string]float64
	shortest, first, last := math.Inf(1), "", ""
	for _, order := range []string{"dmy", "mdy"} {
		counted, moments := map[string]float64{}, map[string]float64{}
		for _, cell := range cells {
			text, clock, _ := SplitDate(cell)
			date, _ := parseDate(text, order)
			seconds, _ := ParseTime(clock)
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
		t.Fault(dated[last].Place(""), "windows_span_several_days",
			"the windows run from {first:short} to {last:short}, and a plan is for one day; keep one day's rows, or leave out the dates", first, last)
	}
	start := slices.Min(slices.Collect(maps.Values(days)))
	for date := range days {
		days[date] -= start
	}
	t.Note("the windows are times of day from %s on", time.Unix(int64(start), 0).UTC().Format(time.DateOnly))
	askAboutZones(t, cells, dated)
	return days
}

func askAboutZones(t *Table, cells []string, dated map[string]Row) {
	offsets, usual := strings.NewReplacer("UTC", "+0000", "Z", "+0000", ":", ""), ""
	for _, cell := range cells {
		_, _, zone := SplitDate(cell)
		if zone = offsets.Replace(zone); zone != "" && usual != "" && zone != usual {
			t.Ask(dated[cell].Place(""), "", "mixed_time_zones",
				"{text:short} is in another time zone than the times before it, and each was read as its own clock shows it; write them all in one zone", cell)
			return
		}
		usual = cmp.Or(usual, zone)
	}
}
