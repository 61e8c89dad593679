package cells

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/input"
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
	textRoles   = []string{"customer", "location", "coordinates", "skills", "id", "start", "end", "open", "is_depot", "pinned", "address", "date", "status", "cancelled"}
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
	decimal map[string]Marks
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

func (c *cellReader) split(cell string) [][2]string {
	spans, known := c.spans[cell]
	if !known {
		spans = splitWindows(cell)
		c.spans[cell] = spans
	}
	return spans
}

// Number returns the value of a role's cell. It reports false for an empty cell, and for a wrong one after a fault.
func (r Row) Number(role string) (float64, bool) { return r.parse(role, r.Text(role)) }

// parse is number for some text of that cell.
func (r Row) parse(role, text string) (float64, bool) {
	if IsBlank(text) {
		return 0, false
	}
	value, err := r.values.parse(text, r.ByRole[role], role)
	if err != nil {
		r.Reject(role, err)
	}
	return value, err == nil
}

// Reject reports a wrong cell. In a documented sheet, a wrong cell in a guessed column is only a question.
func (r Row) Reject(role string, err error) {
	if c := r.ByRole[role]; r.Documented && !c.Documented && !c.Named {
		r.Ask(r.Place(role), r.Schema.Option, "cell_passed_over", "{role}: {cause}. The cell was passed over; if the column is no rule, set {option}=metadata:{header}",
			role, err, r.Schema.Option, c.AsOption())
	} else {
		r.FaultOf(r.Place(role), fmt.Errorf("%s: %w", role, err))
	}
}

func (c *cellReader) parse(text string, column *Column, role string) (float64, error) {
	quantity := quantityOf[baseRole(role)]
	switch {
	case role == "probability":
		return parseShare(text, column.Unit == "%")
	case slices.Contains(smallRoles, role):
		degrees, hemisphere, err := ParseDegrees(text)
		if hemisphere != "" && strings.HasSuffix(role, "lat") != strings.ContainsAny(hemisphere, "NS") {
			return 0, message.New("wrong_hemisphere", "{text:short} has the wrong hemisphere; are lat and lon swapped?", text)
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
	value, err := ParseNumber(Clean(digits), ownMark(digits))
	if percent || inPercent {
		// Moving the point in the text keeps 7% equal to 0.07, which a division would not.
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'f', -1, 64)+"e-2", 64)
	}
	return value, err
}

// IsShare reports whether a cell is a number or a percentage.
func IsShare(cell string) bool {
	_, err := parseShare(cell, false)
	return err == nil
}

func (c *cellReader) parseTime(text string, column *Column, role string) (float64, error) {
	date, clock, _ := SplitDate(text)
	value, err := ParseTime(clock)
	if !errors.Is(err, errPlainNumber) {
		return value + c.days[date], err
	}
	value, err = ParseNumber(text, c.decimal[role])
	isMoment := quantityOf[baseRole(role)] == "window"
	switch {
	case err != nil || value == 0:
		return value, err
	case isMoment && column.Unit == "" && c.clocked && dottedClock.MatchString(text):
		return ParseTime(strings.Replace(text, ".", ":", 1))
	case isMoment && column.Unit == "" && (c.clocked || militaryTime.MatchString(text)):
		return 0, message.New("ambiguous_time",
			"{text:short} may be seconds or a clock time; write a clock time in full, such as 09:00, or set {option} to window:h, window:hhmm, window:hh.mm or window:s", text, "units")
	case column.Unit == input.Military || column.Unit == input.Dotted:
		if column.Unit == input.Dotted {
			value = math.Round(100 * value)
		}
		if math.Mod(value, 100) >= 60 {
			return 0, message.New("minutes_over_59", "{text:short} has over 59 minutes", text)
		}
		return math.Floor(value/100)*3600 + math.Mod(value, 100)*60, nil
	case column.Unit == "day":
		return math.Round(value * day), nil
	}
	return value * cmp.Or(input.Seconds[column.Unit], 1), nil
}

// SplitSuffix separates a number from the unit or the currency beside it, as in "12 kg" and "€ 90".
func SplitSuffix(cell string) (digits, suffix string) {
	cell = Clean(strings.TrimFunc(cell, func(r rune) bool { return unicode.Is(unicode.Sc, r) }))
	at := strings.IndexFunc(cell, unicode.IsLetter)
	if at <= 0 || PossibleMarks(cell) != 0 {
		return cell, ""
	}
	if unit := header.Parse(cell[at:]); unit.Units() == nil && !unit.Fits("quantity|cost|pallets|parcels|crates|cages") {
		return cell, ""
	}
	return Clean(cell[:at]), strings.ToLower(cell[at:])
}

// IsFigure reports whether a cell is a number, perhaps with a unit or a currency.
func IsFigure(cell string) bool {
	digits, _ := SplitSuffix(cell)
	return strings.ContainsAny(digits, "0123456789") && PossibleMarks(digits) != 0
}

// parseAmount reads a number in its column's unit. A unit may follow it, if that is the same all the way down.
func (c *cellReader) parseAmount(text string, column *Column, role string) (float64, error) {
	digits, suffix := SplitSuffix(text)
	if suffix == "" {
		return ParseNumber(digits, c.decimal[role])
	}
	unit := append(header.Parse(suffix).Units(), "")[0]
	suffix = cmp.Or(unit, strings.TrimSuffix(suffix, "s"))
	column.Unit, c.suffixes[role] = cmp.Or(column.Unit, unit), cmp.Or(c.suffixes[role], column.Unit, suffix)
	if suffix != c.suffixes[role] {
		return 0, message.New("mixed_units_in_column", "{text:short} is in another unit than the column's, {unit:short}", text, c.suffixes[role])
	}
	return ParseNumber(digits, c.decimal[role])
}
