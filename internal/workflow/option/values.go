package option

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

func expected(what, text string) error { return fmt.Errorf("%.60q is not %s", text, what) }

// Text takes any value.
func Text[T ~string](text string) (T, error) { return T(text), nil }

// Count parses a whole number above zero.
func Count[T int | int64](text string) (T, error) {
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil || value < 1 {
		return 0, expected("a whole number above zero", text)
	}
	return T(value), nil
}

// Seed parses a whole number that is not negative.
func Seed(text string) (uint64, error) {
	value, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, expected("a whole number of at least zero", text)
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
		return 0, expected("a duration such as 30s, 2m or plain seconds", text)
	}
	return d, nil
}

func seconds(text string) (float64, error) {
	if hours, minutes, clock := strings.Cut(text, ":"); clock {
		text = hours + "h" + minutes + "m"
	}
	d, err := Duration(text)
	if err == nil && d == 0 {
		return 0, expected("above zero", text)
	}
	return d.Seconds(), err
}

// Flag parses true or false.
func Flag(text string) (bool, error) {
	value, err := strconv.ParseBool(text)
	if err != nil {
		return false, expected("true or false", text)
	}
	return value, nil
}

func amount(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 1) {
		return 0, expected("a number of at least zero", text)
	}
	return value, nil
}

func positive(text string) (float64, error) {
	if value, err := amount(text); err == nil && value > 0 {
		return value, nil
	}
	return 0, expected("a number above zero", text)
}

func share(text string) (float64, error) {
	digits := text
	if number, percent := strings.CutSuffix(text, "%"); percent {
		digits = number + "e-2"
	}
	if value, err := amount(digits); err == nil && value <= 1 {
		return value, nil
	}
	return 0, expected("a number from 0 to 1; as a percentage, 5% is 0.05", text)
}

func weekday(text string) (*time.Weekday, error) {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if strings.EqualFold(text, day.String()) || strings.EqualFold(text, day.String()[:3]) {
			return &day, nil
		}
	}
	return nil, expected("a day of the week, such as monday", text)
}

func date(text string) (time.Time, error) {
	day, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return day, expected("a date such as 2026-03-31", text)
	}
	return day, nil
}
