package sheet

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"priori/internal/base/message"
	"priori/internal/base/units"

	"priori/format/internal/header"
	"priori/model"
)

const (
	day, noon = 24 * 3600.0, 12 * 3600.0
	// openEnd closes a window that has only a start. It is far past any clock.
	openEnd = 1e12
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

// splitDate parts a date from the time that follows it. A cell with no date is all time.
func splitDate(cell string) (date, clock, zone string) {
	if m := datedTime.FindStringSubmatch(cell); m != nil && isDate(m[1]) {
		return m[1], m[2] + m[3], m[4]
	}
	return "", cell, ""
}

// isMoment reports whether a cell is a time or a plain number.
func isMoment(cell string) bool {
	_, clock, _ := splitDate(cell)
	return isDuration(clock)
}

func isDuration(cell string) bool {
	_, err := parseTime(cell)
	return err == nil || readings(cell) != 0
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
	return isDigits(text[:1]) || leadingWord.MatchString(text) && header.Parse(first).Is("from")
}

// onOneClock completes the ends of a window from each other, as in "1-3pm", "9am-5" and "9-12:30".
func onOneClock(ends [2]string) [2]string {
	for side, end := range ends {
		other, hour := ends[1-side], strings.Replace(end, ".", ":", 1)
		if !bareHour.MatchString(hour) || !clockMark.MatchString(other) || !halfOfDay.MatchString(other) && strings.Contains(end, ":") {
			continue
		}
		if !strings.Contains(hour, ":") {
			hour += ":00"
		}
		own, _ := parseTime(hour)
		others, _ := parseTime(other)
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
		if (ends[0] == "" || isMoment(ends[0])) && (ends[1] == "" || isMoment(ends[1])) {
			return onOneClock(ends), true
		}
	}
	// After "before" or "from", a small whole number is an hour.
	if len(text) <= 2 && bareHour.MatchString(text) {
		text += ":00"
	}
	if word.Has("until") {
		return [2]string{"", text}, isMoment(text)
	}
	return [2]string{text, ""}, word.Has("from") && isMoment(text)
}

func isRange(cell string) bool { return splitWindows(cell) != nil && readings(cell) == 0 }

func isClockOrRange(cell string) bool {
	return clockMark.MatchString(cell) && (isDuration(cell) || isRange(cell))
}

// windowRoles are the columns of some windows: their starts, their ends, and both in one cell.
type windowRoles struct{ start, end, whole string }

// unstated is the end of a window that a row leaves out.
var unstated = math.NaN()

// windows returns those that a row gives, in these columns and in their numbered fellows.
func (r record) windows(roles windowRoles) []model.Window {
	all := r.windowsIn(roles)
	for _, suffix := range r.values.ordinals {
		all = append(all, r.windowsIn(windowRoles{roles.start + suffix, roles.end + suffix, roles.whole + suffix})...)
	}
	return all
}

func (r record) windowsIn(roles windowRoles) []model.Window {
	var all []model.Window
	if cell := r.text(roles.whole); !isBlank(cell) {
		spans := r.values.split(cell)
		if spans == nil {
			r.misread(roles.whole, message.New("not_a_time_range", "{text:short} is not a start and an end, such as 08:30-12:00", cell))
		}
		for _, ends := range spans {
			all = append(all, model.Window{r.windowEnd(roles.whole, ends[0]), r.windowEnd(roles.whole, ends[1])})
		}
	}
	for side, role := range [2]string{roles.start, roles.end} {
		if end := r.windowEnd(role, r.text(role)); !math.IsNaN(end) {
			if all == nil {
				all = []model.Window{{unstated, unstated}}
			}
			all[0][side] = end
		}
	}
	if len(all) > 0 {
		r.askOfAfternoon(roles, &all[len(all)-1])
	}
	return all
}

// morningHour ends a cell with a time such as 5:00, which a 24-hour clock would more likely show as 05:00.
var morningHour = regexp.MustCompile(`(?:^|[^\d:])[1-9]:\d\d$`)

// askOfAfternoon reads 9:00-5:00 as a window that ends in the afternoon, and not the next morning.
func (r record) askOfAfternoon(roles windowRoles, w *model.Window) {
	const earliestStart = 6 * 3600
	role := roles.end
	if r.text(role) == "" {
		role = roles.whole
	}
	if w[1] < w[0] && w[0] >= earliestStart && w[0] < w[1]+noon && w[0] < noon+3600 && morningHour.MatchString(r.text(role)) {
		w[1] += noon
		r.Ask(r.place(role), "", "window_may_end_next_morning", "does {text:short} end at {afternoon}? It was read so. Write that, or {morning} for the next morning",
			r.text(role), asClock(w[1]), asClock(w[1]-noon))
	}
}

func (r record) windowEnd(role, text string) float64 {
	if value, ok := r.parse(role, text); ok {
		return value
	}
	return unstated
}

// closed fills in a window's open ends. On a clock, one that ends before it starts ends the next day.
func closed(w model.Window, clocked bool) (window model.Window, overnight bool) {
	if math.IsNaN(w[1]) {
		w[1] = openEnd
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

// hours are the windows of a customer or a location, which has one field for a single window and one for several.
type hours struct {
	one     **model.Window
	several *[]model.Window
}

func (h hours) get() []model.Window {
	if *h.one != nil {
		return []model.Window{**h.one}
	}
	return *h.several
}

func (h hours) set(windows []model.Window) {
	*h.one, *h.several = nil, nil
	if len(windows) == 1 {
		*h.one = &windows[0]
	} else {
		*h.several = windows
	}
}

// asClock is an argument of a message: seconds that read as a time of day.
func asClock(seconds float64) message.Shown {
	return message.As(seconds, units.Scale{Clock: true}.Time(math.Mod(seconds, day)))
}
