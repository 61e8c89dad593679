package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"priori/format/internal/header"
	"priori/format/internal/input"
)

// quantityOf has the quantity, as the option units names it, of each role that has a unit.
var quantityOf = map[string]string{
	"earliest": "window", "latest": "window", "window": "window", "opens": "window", "closes": "window",
	"shift": "window", "shift_start": "window", "shift_end": "window", "break_window": "window", "break_start": "window", "break_end": "window",
	"service_time": "service_time", "location_service_time": "service_time", "max_duration": "max_duration", "break": "break",
	"max_distance": "max_distance", "speed": "speed", "distance_cost": "distance_cost", "time_cost": "time_cost",
}

var (
	// smallRoles hold numbers below 1,000, so a mark in them is a decimal mark.
	smallRoles  = []string{"lat", "lon", "depot_lat", "depot_lon", "start_lat", "start_lon", "probability"}
	textRoles   = []string{"customer", "location", "coordinates", "skills", "id", "start", "end", "open", "is_depot", "address", "date", "status", "cancelled"}
	rangeRoles  = []string{"window", "shift", "break_window"}
	lengthRoles = []string{"service_time", "location_service_time", "max_duration", "break"}

	militaryTime = regexp.MustCompile(`^0\d{3}$`)
)

// baseRole returns window for window_2.
func baseRole(role string) string {
	if n := len(role); n > 2 && role[n-2] == '_' && role[n-1] >= '2' && role[n-1] <= '9' {
		return role[:n-2]
	}
	return role
}

// cellReader is what reading one cell has to know of all the others.
type cellReader struct {
	// decimal is, by role, the mark that settles a number such as 1.234.
	decimal map[string]marks
	// clocked is set if any window is a clock time, which makes a bare 9 doubtful.
	clocked bool
	// plain has, by role, the range of the numbers that have no unit of their own.
	plain map[string]*plainNumbers
	// days has the seconds from the first date in the windows to each, as it is written.
	days map[string]float64
	// ordinals are the suffixes of the further windows' roles.
	ordinals []string
	// suffixes has, by role, the first word that followed a number.
	suffixes map[string]string
	// spans and times remember cells, since most rows repeat a few.
	spans map[string][][2]string
	times map[[2]string]float64
}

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
	for role, column := range t.columns {
		small := slices.Contains(smallRoles, role)
		for i := 0; i < len(rows) && !slices.Contains(textRoles, role) && !slices.Contains(rangeRoles, baseRole(role)); i++ {
			cell := rows[i].cell(column.index)
			shown := readings(cell)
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
	// Other columns speak for one only if they agree with each other and with the separator.
	usual := map[rune]marks{',': point, ';': comma}[t.separator]
	if file == 0 && t.separator == ',' {
		file = point
	} else if usual != 0 && file != usual {
		file = 0
	}
	for role := range t.columns {
		c.decimal[role] = cmp.Or(t.ownMark(), forced, c.decimal[role], file)
	}
}

// ownMark returns the mark of a workbook's numbers, which does not depend on how they are shown. Text has none.
func (t *table) ownMark() marks {
	if t.source.sheet != "" {
		return point
	}
	return 0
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
		t.Fault(dated[last].place(""), "the windows run from %s to %s, and a plan is for one day; keep one day's rows, or leave out the dates", input.Quote(first), input.Quote(last))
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
			t.Ask(dated[cell].place(""), "", "%s is in another time zone than the times before it, and each was read as its own clock shows it; write them all in one zone", input.Quote(cell))
			return
		}
		usual = cmp.Or(usual, zone)
	}
}

func (c *cellReader) split(cell string) [][2]string {
	spans, known := c.spans[cell]
	if !known {
		spans = splitWindows(cell)
		c.spans[cell] = spans
	}
	return spans
}

// isBlank reports whether a cell is empty, or says so, as "n/a" and "any" do.
func isBlank(cell string) bool {
	const longest = 12
	return cell == "" || len(cell) <= longest && !strings.ContainsAny(cell, "0123456789") &&
		(strings.Trim(cell, "-–—") == "" || header.Parse(strings.TrimPrefix(cell, "#")).Fits("nothing / time"))
}

// number returns the value of a role's cell. It reports false for an empty cell, and for a wrong one after a fault.
func (r record) number(role string) (float64, bool) { return r.parse(role, r.text(role)) }

// parse is number for some text of that cell.
func (r record) parse(role, text string) (float64, bool) {
	if isBlank(text) {
		return 0, false
	}
	value, err := r.values.parse(text, r.columns[role], role)
	if err != nil {
		r.misread(role, err)
	}
	return value, err == nil
}

// misread reports a wrong cell. A sheet that does without a guessed column is not refused for it.
func (r record) misread(role string, err error) {
	if c := r.columns[role]; r.pinned && !c.pinned && !c.named {
		r.Ask(r.place(role), r.schema.option, "%s: %v. The cell was passed over; if the column is no rule, set %s=metadata:%s", role, err, r.schema.option, shortened(c.Text))
	} else {
		r.Fault(r.place(role), "%s: %v", role, err)
	}
}

func (c *cellReader) parse(text string, column *column, role string) (float64, error) {
	quantity := quantityOf[baseRole(role)]
	switch {
	case role == "probability":
		return parseShare(text, column.unit == "%")
	case slices.Contains(smallRoles, role):
		degrees, hemisphere, err := parseDegrees(text)
		if hemisphere != "" && strings.HasSuffix(role, "lat") != strings.ContainsAny(hemisphere, "NS") {
			return 0, fmt.Errorf("%s has the wrong hemisphere; are lat and lon swapped?", input.Quote(text))
		}
		return degrees, err
	case quantity != "window" && !slices.Contains(lengthRoles, role):
		return c.parseAmount(text, column, role)
	}
	seconds, known := c.times[[2]string{role, text}]
	if known {
		return seconds, nil
	}
	seconds, err := c.parseTime(text, column, role)
	if err == nil {
		c.times[[2]string{role, text}] = seconds
	}
	return seconds, err
}

func parseShare(text string, inPercent bool) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	value, err := parseNumber(clean(digits), ownMark(digits))
	if percent || inPercent {
		// Moving the point in the text keeps 7% equal to 0.07, which a division would not.
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'f', -1, 64)+"e-2", 64)
	}
	return value, err
}

func isShare(cell string) bool {
	_, err := parseShare(cell, false)
	return err == nil
}

func (c *cellReader) parseTime(text string, column *column, role string) (float64, error) {
	date, clock, _ := splitDate(text)
	value, err := parseTime(clock)
	if !errors.Is(err, errPlainNumber) {
		return value + c.days[date], err
	}
	value, err = parseNumber(text, c.decimal[role])
	isMoment := quantityOf[baseRole(role)] == "window"
	switch {
	case err != nil || value == 0:
		return value, err
	case isMoment && column.unit == "" && (c.clocked || militaryTime.MatchString(text)):
		return 0, fmt.Errorf("%s may be seconds or a clock time; write a clock time in full, such as 09:00, or set units to window:h, window:hhmm, window:hh.mm or window:s", input.Quote(text))
	case column.unit == input.Military || column.unit == input.Dotted:
		if column.unit == input.Dotted {
			value = math.Round(100 * value)
		}
		if math.Mod(value, 100) >= 60 {
			return 0, fmt.Errorf("%s has over 59 minutes", input.Quote(text))
		}
		return math.Floor(value/100)*3600 + math.Mod(value, 100)*60, nil
	case column.unit == "day":
		return math.Round(value * day), nil
	}
	return value * cmp.Or(input.Seconds[column.unit], 1), nil
}

// splitSuffix parts a number from the unit or the currency beside it, as in "12 kg" and "€ 90".
func splitSuffix(cell string) (digits, suffix string) {
	cell = clean(strings.TrimFunc(cell, func(r rune) bool { return unicode.Is(unicode.Sc, r) }))
	at := strings.IndexFunc(cell, unicode.IsLetter)
	if at <= 0 || readings(cell) != 0 {
		return cell, ""
	}
	if unit := header.Parse(cell[at:]); unit.Units() == nil && !unit.Fits("quantity|cost|pallets|parcels|crates|cages") {
		return cell, ""
	}
	return clean(cell[:at]), strings.ToLower(cell[at:])
}

func isFigure(cell string) bool {
	digits, _ := splitSuffix(cell)
	return strings.ContainsAny(digits, "0123456789") && readings(digits) != 0
}

// parseAmount reads a number in its column's unit. A unit may follow it, if that is the same all the way down.
func (c *cellReader) parseAmount(text string, column *column, role string) (float64, error) {
	digits, suffix := splitSuffix(text)
	if suffix == "" {
		return parseNumber(digits, c.decimal[role])
	}
	unit := append(header.Parse(suffix).Units(), "")[0]
	suffix = cmp.Or(unit, strings.TrimSuffix(suffix, "s"))
	column.unit, c.suffixes[role] = cmp.Or(column.unit, unit), cmp.Or(c.suffixes[role], column.unit, suffix)
	if suffix != c.suffixes[role] {
		return 0, fmt.Errorf("%s is in another unit than the column's, %s", input.Quote(text), input.Quote(c.suffixes[role]))
	}
	return parseNumber(digits, c.decimal[role])
}

// flag reads a cell that says yes or no, and reports whether it says either.
func flag(cell string) (yes, ok bool) {
	const longest = 12
	switch {
	case slices.Contains([]string{"1", "1.0", "-1", "✓", "✔"}, cell):
		return true, true
	case cell == "0" || cell == "0.0" || isBlank(cell):
		return false, true
	case len(cell) > longest:
		return false, false
	}
	word := header.Parse(cell)
	return word.Is("yes"), word.Is("yes") || word.Is("no")
}

func isYes(cell string) bool {
	yes, _ := flag(cell)
	return yes
}

func isFlag(cell string) bool {
	_, ok := flag(cell)
	return ok
}

// list reads names such as "cold, tail lift".
func list(cell string) []string {
	var names []string
	for name := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(",;|+/[]\n", r) }) {
		if name = strings.ToLower(strings.Trim(name, ` "'`)); !isBlank(name) {
			names = append(names, name)
		}
	}
	return names
}

// union returns the names of two lists in order, each once.
func union(a, b []string) []string {
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}

// sameName compares two names as a person would.
func sameName(a, b string) bool {
	return strings.EqualFold(strings.Join(strings.Fields(a), " "), strings.Join(strings.Fields(b), " "))
}
