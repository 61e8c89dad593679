package cells

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/base/units"
	"priori/model"
)

const (
	day, noon = units.Day, 12 * units.Hour
	// OpenEnd closes a window that has only a start. It is far past any clock.
	OpenEnd = 1e12
)

var (
	clockMark   = regexp.MustCompile(`(?i)\d(:|[hu]\d\d$|\s*[ap]\.?m|\s*uhr|\s*uur)`)
	windowDash  = regexp.MustCompile(`(?i)\s*[-–—~]\s*|\s+(?:to|bis|tot|t/m|[aà]s?|a las|at[eé]|alle|hasta|till?|until|do)\s+`)
	windowBreak = regexp.MustCompile(`(?i)\s*[;,&|+/\n]\s*|\s+(?:and|or|und|oder|et|ou|en|of|och|og|[yoei])\s+|\s+`)
	leadingWord = regexp.MustCompile(`^((?:\pL+\.?\s){1,3}|[<>≤≥]=?)\s*(\d.*)$`)
	bareHour    = regexp.MustCompile(`^([01]?\d|2[0-4])(:[0-5]\d)?$`)
	halfOfDay   = regexp.MustCompile(`(?i)\d\s*[ap]\.?m`)
	datedTime   = regexp.MustCompile(`^(.{6,30}?)[Tt ,]+(\d{1,2}:\d\d(?::\d\d)?)(?:[.,]\d+)?(\s*[AaPp]\.?[Mm]\.?)?\s*(Z|UTC|[+-]\d\d:?\d\d)?$`)
)

// SplitDate parts a date from the time that follows it. A cell with no date is all time.
func SplitDate(cell string) (date, clock, zone string) {
	if m := datedTime.FindStringSubmatch(cell); m != nil && IsDate(m[1]) {
		return m[1], m[2] + m[3], m[4]
	}
	return "", cell, ""
}

// IsMoment reports whether a cell is a time or a plain number.
func IsMoment(cell string) bool {
	_, clock, _ := SplitDate(cell)
	return IsDuration(clock)
}

// IsDuration reports whether a cell is a duration, a clock time or a plain number.
func IsDuration(cell string) bool {
	_, err := ParseTime(cell)
	return err == nil || PossibleMarks(cell) != 0
}

// splitWindows returns the ends of each window in a cell such as "08:00-12:00, 14:00-17:00", or nil. An open end is "".
func splitWindows(cell string) [][2]string {
	const longestCell, longestWindow = 250, 70
	var windows [][2]string
	for rest := cell; len(cell) <= longestCell; {
		if ends, ok := splitWindow(rest); ok {
			return append(windows, ends)
		}
		breaks := windowBreak.FindAllStringIndex(rest, -1)
		i := slices.IndexFunc(breaks, func(at []int) bool {
			ends, ok := splitWindow(rest[:min(at[0], longestWindow)])
			// Neither "8:00 -" nor "8:00-5" is a whole window in "8:00 - 5 pm".
			return ok && ends[0] != "" && ends[1] != "" && at[1] < len(rest) && startsWindow(rest[at[1]:])
		})
		if i < 0 {
			break
		}
		ends, _ := splitWindow(rest[:min(breaks[i][0], longestWindow)])
		windows, rest = append(windows, ends), rest[breaks[i][1]:]
	}
	return nil
}

// startsWindow reports whether a text starts with a digit, or with a word such as "from" before one.
func startsWindow(text string) bool {
	first, _, _ := strings.Cut(text, " ")
	return IsDigits(text[:1]) || leadingWord.MatchString(text) && header.Parse(first).Is("from")
}

// completeEnds completes the ends of a window from each other, as in "1-3pm", "9am-5" and "9-12:30".
func completeEnds(ends [2]string) [2]string {
	for side, end := range ends {
		other, hour := ends[1-side], strings.Replace(end, ".", ":", 1)
		if !bareHour.MatchString(hour) || !clockMark.MatchString(other) || !halfOfDay.MatchString(other) && strings.Contains(end, ":") {
			continue
		}
		if !strings.Contains(hour, ":") {
			hour += ":00"
		}
		own, _ := ParseTime(hour)
		others, _ := ParseTime(other)
		// Beside am or pm, an hour is the one that makes the window shortest.
		if halfOfDay.MatchString(other) && own < noon && (side == 0 && own+noon < others || side == 1 && own <= others && others < noon+own) {
			hour += "pm"
		}
		ends[side] = hour
	}
	return ends
}

func splitWindow(text string) (ends [2]string, ok bool) {
	const mostDashes = 8
	var word header.Header
	if m := leadingWord.FindStringSubmatch(text); m != nil {
		word, text = header.Parse(strings.NewReplacer("<", "until", "≤", "until", ">", "from", "≥", "from").Replace(m[1])), m[2]
		if !word.Has("from", "until") {
			return ends, false
		}
	}
	for _, at := range windowDash.FindAllStringIndex(text, mostDashes) {
		ends = [2]string{text[:at[0]], text[at[1]:]}
		if (ends[0] == "" || IsMoment(ends[0])) && (ends[1] == "" || IsMoment(ends[1])) {
			return completeEnds(ends), true
		}
	}
	// After "before" or "from", a small whole number is an hour.
	if len(text) <= 2 && bareHour.MatchString(text) {
		text += ":00"
	}
	if word.Has("until") {
		return [2]string{"", text}, IsMoment(text)
	}
	return [2]string{text, ""}, word.Has("from") && IsMoment(text)
}

// IsRange reports whether a cell has one or more windows, such as "08:00-12:00".
func IsRange(cell string) bool { return splitWindows(cell) != nil && PossibleMarks(cell) == 0 }

func isClockOrRange(cell string) bool {
	return clockMark.MatchString(cell) && (IsDuration(cell) || IsRange(cell))
}

// WindowRoles are the columns of some windows: their starts, their ends, and both in one cell.
type WindowRoles struct{ Start, End, Whole string }

// Unstated is the end of a window that a row leaves out.
var Unstated = math.NaN()

// Windows returns those that a row gives, in these columns and in those with a number, such as window_2.
func (r Row) Windows(roles WindowRoles) []model.Window {
	all := r.windowsIn(roles)
	for _, suffix := range r.values.ordinals {
		all = append(all, r.windowsIn(WindowRoles{roles.Start + suffix, roles.End + suffix, roles.Whole + suffix})...)
	}
	return all
}

func (r Row) windowsIn(roles WindowRoles) []model.Window {
	var all []model.Window
	if cell := r.Text(roles.Whole); !IsBlank(cell) {
		spans := r.values.split(cell)
		if spans == nil {
			r.Reject(roles.Whole, message.New("not_a_time_range", "{text:short} is not a start and an end, such as 08:30-12:00", cell))
		}
		for _, ends := range spans {
			all = append(all, model.Window{r.windowEnd(roles.Whole, ends[0]), r.windowEnd(roles.Whole, ends[1])})
		}
	}
	for side, role := range [2]string{roles.Start, roles.End} {
		if end := r.windowEnd(role, r.Text(role)); !math.IsNaN(end) {
			if all == nil {
				all = []model.Window{{Unstated, Unstated}}
			}
			all[0][side] = end
		}
	}
	if len(all) > 0 {
		r.askAboutAfternoon(roles, &all[len(all)-1])
	}
	return all
}

// morningHour ends a cell with a time such as 5:00, which a 24-hour clock would more likely show as 05:00.
var morningHour = regexp.MustCompile(`(?:^|[^\d:])[1-9]:\d\d$`)

// askAboutAfternoon reads 9:00-5:00 as a window that ends in the afternoon, and not the next morning.
func (r Row) askAboutAfternoon(roles WindowRoles, w *model.Window) {
	const earliestStart = 6 * 3600
	role := roles.End
	if r.Text(role) == "" {
		role = roles.Whole
	}
	if w[1] < w[0] && w[0] >= earliestStart && w[0] < w[1]+noon && w[0] < noon+3600 && morningHour.MatchString(r.Text(role)) {
		w[1] += noon
		r.Ask(r.Place(role), "", "window_may_end_next_morning", "does {text:short} end at {afternoon}? It was read so. Write that, or {morning} for the next morning",
			r.Text(role), AsClock(w[1]), AsClock(w[1]-noon))
	}
}

func (r Row) windowEnd(role, text string) float64 {
	if value, ok := r.parse(role, text); ok {
		return value
	}
	return Unstated
}

// CloseWindow fills in a window's open ends. On a clock, one that ends before it starts ends the next day.
func CloseWindow(w model.Window, clocked bool) (window model.Window, overnight bool) {
	if math.IsNaN(w[1]) {
		w[1] = OpenEnd
	}
	if math.IsNaN(w[0]) {
		w[0] = 0
	}
	overnight = clocked && w[0] <= day && (w[1] < w[0] || w[1] == 0)
	if overnight {
		w[1] += day
	}
	return w, overnight
}

// AsClock is an argument of a message: seconds that read as a time of day.
func AsClock(seconds float64) message.Shown {
	return message.As(seconds, units.Scale{Clock: true}.Time(math.Mod(seconds, day)))
}

// IsClock reports whether a cell is a time as a clock shows it, perhaps after a date.
func IsClock(cell string) bool { return clockMark.MatchString(cell) && IsMoment(cell) }
