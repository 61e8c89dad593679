package option

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"priori/format"
	"priori/internal/base/message"
	"priori/internal/base/units"
	"priori/model"
)

// Text takes any value.
func Text[T ~string](text string) (T, error) { return T(text), nil }

// Count parses a whole number above zero.
func Count[T int | int64](text string) (T, error) {
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil || value < 1 {
		return 0, message.New("not_a_positive_whole_number", "{text:short} is not a whole number above zero", text)
	}
	return T(value), nil
}

// Seed parses a whole number that is not negative.
func Seed(text string) (uint64, error) {
	value, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, message.New("not_a_whole_number", "{text:short} is not a whole number of at least zero", text)
	}
	return value, nil
}

// Duration parses 30s, 2m or plain seconds.
func Duration(text string) (time.Duration, error) {
	d, err := time.ParseDuration(text)
	if plain, notPlain := amount(text); notPlain == nil && plain < 1e9 {
		d, err = time.Duration(plain*float64(time.Second)), nil
	}
	if err != nil || d < 0 {
		return 0, notADuration(text)
	}
	return d, nil
}

// seconds parses a duration above zero, which may also be hours and minutes, as in 7:30.
func seconds(text string) (float64, error) {
	withUnits := text
	if hours, minutes, clock := strings.Cut(text, ":"); clock {
		withUnits = hours + "h" + minutes + "m"
	}
	switch d, err := Duration(withUnits); {
	case err != nil:
		return 0, notADuration(text)
	case d == 0:
		return 0, message.New("zero_duration", "{text:short} is not above zero", text)
	default:
		return d.Seconds(), nil
	}
}

func notADuration(text string) error {
	return message.New("not_a_duration", "{text:short} is not a duration such as 30s, 2m or plain seconds", text)
}

// Flag parses true or false.
func Flag(text string) (bool, error) {
	value, err := strconv.ParseBool(text)
	if err != nil {
		return false, message.New("not_true_or_false", "{text:short} is not true or false", text)
	}
	return value, nil
}

func amount(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 1) {
		return 0, message.New("not_zero_or_more", "{text:short} is not a number of at least zero", text)
	}
	return value, nil
}

func positive(text string) (float64, error) {
	if value, err := amount(text); err == nil && value > 0 {
		return value, nil
	}
	return 0, message.New("not_a_positive_number", "{text:short} is not a number above zero", text)
}

func share(text string) (float64, error) {
	digits := text
	if number, percent := strings.CutSuffix(text, "%"); percent {
		digits = number + "e-2"
	}
	if value, err := amount(digits); err == nil && value <= 1 {
		return value, nil
	}
	return 0, message.New("not_a_share", "{text:short} is not a number from 0 to 1; as a percentage, 5% is 0.05", text)
}

func smoothing(text string) (*float64, error) {
	value, err := amount(text)
	return &value, err
}

func spares(text string) (*int, error) {
	count, err := Seed(strings.TrimPrefix(text, "+"))
	return new(int(min(count, math.MaxInt32))), err
}

// names parses a JSON list of names or numbers, or names with commas between them.
func (s *Settings) names(text string) (names []string, err error) {
	if limit := s.Format.MaxLocations; limit > 0 && strings.Count(text, ",") >= limit {
		return nil, message.New("too_many_names", "it is over the limit of {limit} names", limit)
	}
	if strings.HasPrefix(text, "[") {
		if names, err = format.ReadCustomers([]byte(text), s.Format); err != nil {
			return nil, message.New("not_a_list_of_names", "it must be a list of names")
		}
		return names, nil
	}
	for name := range strings.SplitSeq(text, ",") {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	return names, nil
}

func weekday(text string) (*time.Weekday, error) {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if strings.EqualFold(text, day.String()) || strings.EqualFold(text, day.String()[:3]) {
			return &day, nil
		}
	}
	return nil, message.New("not_a_weekday", "{text:short} is not a day of the week, such as monday", text)
}

func date(text string) (time.Time, error) {
	day, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return day, message.New("not_an_iso_date", "{text:short} is not a date such as 2026-03-31", text)
	}
	return day, nil
}

var clockRange = regexp.MustCompile(`^\s*([01]?\d|2[0-3])(?:[:.]([0-5]\d))?\s*[-–]\s*([01]?\d|2[0-4])(?:[:.]([0-5]\d))?\s*$`)

// clockWindow parses 07:00-17:00, or 7-17. One that ends before it starts ends the next day.
func clockWindow(text string) (window model.Window, err error) {
	parts := clockRange.FindStringSubmatch(text)
	if parts == nil {
		return window, message.New("not_a_time_range", "{text:short} is not a start and an end, such as 08:30-12:00", text)
	}
	for side := range window {
		hours, _ := strconv.Atoi(parts[1+2*side])   // The pattern has checked both.
		minutes, _ := strconv.Atoi(parts[2+2*side]) // None is 0.
		window[side] = float64(hours)*units.Hour + float64(minutes)*units.Minute
	}
	if window[1] <= window[0] {
		window[1] += units.Day
	}
	return window, nil
}
