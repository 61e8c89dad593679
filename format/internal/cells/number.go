package cells

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/internal/text/input"
)

// Marks is a set of decimal marks.
type Marks int

// The decimal marks.
const (
	Point Marks = 1 << iota
	Comma
)

var (
	// Spreadsheets group digits with any of these, and may use a real minus sign.
	plainDigits = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ", "−", "-", "–", "-")
	withPoint   = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}(,\d{3})+|[1-9]\d{0,2}( \d{3})+)(\.\d*)?([eE][+-]?\d+)?$`)
	withComma   = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}(\.\d{3})+|[1-9]\d{0,2}( \d{3})+)(,\d*)?([eE][+-]?\d+)?$`)
)

// NamedMark returns the mark that the option decimal names, if it names any.
func NamedMark(name string) (Marks, error) {
	mark, ok := map[string]Marks{"": 0, "point": Point, "comma": Comma}[name]
	if !ok {
		return 0, fault.Parameter("decimal", "unknown_choice", "{text:short} is {choices}", name, message.As([]string{"point", "comma"}, "neither point nor comma"))
	}
	return mark, nil
}

// IsDigits reports whether a text is one or more digits, and nothing else.
func IsDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// PossibleMarks returns the decimal marks under which a cell is a number.
func PossibleMarks(cell string) (possible Marks) {
	// Nearly all cells are digits with at most one mark, and need no regular expression.
	const group = 3
	if len(cell) > 1 && cell[0] == '-' && IsDigits(cell[1:2]) {
		cell = cell[1:]
	}
	at := strings.IndexAny(cell, ".,")
	switch {
	case cell == "" || IsDigits(cell):
		return Point | Comma
	case at < 0 || len(cell)-at-1 == group || !IsDigits(cell[:at]) || !IsDigits(cell[at+1:]):
	case cell[at] == '.':
		return Point
	default:
		return Comma
	}
	if strings.Contains(cell, ":") {
		return 0
	}
	cell = plainDigits.Replace(cell)
	if withPoint.MatchString(cell) {
		possible |= Point
	}
	if withComma.MatchString(cell) {
		possible |= Comma
	}
	return possible
}

// ParseNumber reads a cell. Where the mark matters, as in 1.234, it takes the one
// given, and fails if that is not exactly one.
func ParseNumber(cell string, given Marks) (float64, error) {
	mark := PossibleMarks(cell)
	if mark == Point || given == Point && mark != Comma && mark != 0 || IsDigits(cell) {
		if value, err := strconv.ParseFloat(cell, 64); err == nil {
			return value, nil
		}
	}
	if mark == Point|Comma && strings.ContainsAny(cell, ".,") {
		if given != Point && given != Comma {
			return 0, message.New("ambiguous_decimal_mark", "{text:short} is ambiguous: its mark may be a decimal mark or group thousands; set {option} to point or comma",
				cell, "decimal")
		}
		mark = given
	}
	digits := strings.ReplaceAll(plainDigits.Replace(cell), " ", "")
	if mark == Comma {
		digits = strings.ReplaceAll(strings.ReplaceAll(digits, ".", ""), ",", ".")
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(digits, ",", ""), 64)
	if mark == 0 || err != nil {
		return 0, message.New("not_a_number", "{text:short} is not a number", cell)
	}
	return value, nil
}

// ownMark returns the mark that a cell has, for a number too small to group thousands.
func ownMark(cell string) Marks {
	if strings.Contains(cell, ",") {
		return Comma
	}
	return Point
}

var (
	clock     = regexp.MustCompile(`^(?i)(\d{1,3})(?:[:hu](\d\d)(?::(\d\d))?)?\s*(?:([ap])\.?(?:m\.?)?)?$`)
	timeUnits = strings.NewReplacer(" ", "", "minutes", "m", "mins", "m", "min", "m", "seconds", "s", "secs", "s", "sec", "s", "hours", "h", "hour", "h")
	// oClock is a word after a clock time, whose minutes may then follow a point.
	oClock   = regexp.MustCompile(`^(?i)(\d{1,2})(?:[:.](\d\d)\s*(?:uhr|uur)|:(\d\d)\s*(?:h|hrs?|u)|\s*uhr)$`)
	withUnit = regexp.MustCompile(`^(\d+(?:[.,]\d+)?)\s*(\pL+)\.?$`)

	namedTimes = map[string]string{"noon": "12:00", "midday": "12:00", "midi": "12:00", "midnight": "00:00", "minuit": "00:00"}

	errPlainNumber = errors.New("a plain number")
)

// ParseTime reads a clock time (08:30, 8:30:15, 2:30 pm) or a duration (5m,
// 1h30m, 10 min) as seconds. It leaves a plain number to the caller.
func ParseTime(cell string) (float64, error) {
	if PossibleMarks(cell) != 0 {
		return 0, errPlainNumber
	}
	cell = cmp.Or(namedTimes[strings.ToLower(cell)], strings.TrimPrefix(cell, "PT"))
	if minutes, ok := strings.CutSuffix(cell, "'"); ok {
		cell = minutes + "m"
	}
	if m := oClock.FindStringSubmatch(cell); m != nil {
		cell = m[1] + ":" + cmp.Or(m[2], m[3], "00")
	}
	if m := clock.FindStringSubmatch(plainDigits.Replace(cell)); m != nil {
		part := func(i int) float64 { value, _ := strconv.ParseFloat("0"+m[i], 64); return value }
		hours, half := part(1), strings.ToLower(m[4])
		if half != "" {
			hours = math.Mod(hours, 12)
		}
		if half == "p" {
			hours += 12
		}
		if part(2) < 60 && part(3) < 60 && (half == "" || part(1) <= 12) {
			return 3600*hours + 60*part(2) + part(3), nil
		}
	} else if d, err := time.ParseDuration(timeUnits.Replace(strings.ToLower(cell))); err == nil {
		return d.Seconds(), nil
	} else if m := withUnit.FindStringSubmatch(cell); m != nil {
		value, _ := ParseNumber(m[1], ownMark(m[1]))
		if units := header.Parse(m[2]).Units(); units != nil && input.Seconds[units[0]] > 0 {
			return value * input.Seconds[units[0]], nil
		}
	}
	return 0, message.New("not_a_time", "{text:short} is not a time; write seconds, a clock time such as 08:30, or a duration such as 5m", cell)
}

// ParseSmall reads a number that is too small to group thousands, so that any mark in it is the decimal mark.
func ParseSmall(cell string) (float64, error) { return ParseNumber(cell, ownMark(cell)) }
