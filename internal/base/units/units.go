// Package units prints times, durations and distances.
//
// Each comes in two forms. The rounded one is for a sheet or a table. The exact one is for a
// message about a limit, which may be missed by a second or a metre.
package units

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"priori/internal/base/numeric/tolerance"
)

// Scale says what an instance's numbers mean. Those that may be in any unit stay plain numbers.
type Scale struct {
	// OnMap says that the locations have lat and lon, so that distances are metres and times are seconds of the day.
	OnMap bool
	// Clock says the same of the times alone.
	Clock bool
}

// Times, in seconds.
const (
	Minute = 60
	Hour   = 60 * Minute
	Day    = 24 * Hour
)

// InSeconds reports whether times and durations are seconds.
func (s Scale) InSeconds() bool { return s.OnMap || s.Clock }

// OnClock reports whether a moment is one that a clock shows: today's or tomorrow's.
func (s Scale) OnClock(seconds float64) bool {
	return s.InSeconds() && seconds >= 0 && seconds < 2*Day
}

// Time returns a moment such as "08:05". It drops the seconds, so that a driver who leaves by it is not late.
func (s Scale) Time(seconds float64) string {
	if !s.OnClock(seconds) {
		return Number(seconds)
	}
	return strings.TrimSuffix(Clock(math.Floor((seconds+tolerance.Instant)/Minute)*Minute), ":00")
}

// ExactTime returns a moment such as "08:05", or "08:05:30" if it is between minutes.
func (s Scale) ExactTime(seconds float64) string {
	if !s.OnClock(seconds) {
		return ExactNumber(seconds)
	}
	return strings.TrimSuffix(Clock(wholeSeconds(seconds)), ":00")
}

// Clock returns seconds as "08:05:30", with hours that go on past 24.
func Clock(seconds float64) string {
	whole := int(math.Round(seconds))
	return fmt.Sprintf("%02d:%02d:%02d", whole/Hour, whole/Minute%60, whole%Minute)
}

// Duration returns seconds such as "12 min" or "7.5 h".
func (s Scale) Duration(seconds float64) string {
	switch {
	case !s.InSeconds():
		return Number(seconds)
	case seconds < Hour:
		return fmt.Sprintf("%.0f min", math.Ceil(seconds/Minute))
	}
	return fmt.Sprintf("%.1f h", seconds/Hour)
}

// ExactDuration returns seconds such as "1 h 5 min 30 s".
func (s Scale) ExactDuration(seconds float64) string {
	const year = 365 * Day
	if !s.InSeconds() || seconds >= year {
		return ExactNumber(seconds)
	}
	whole := int(wholeSeconds(seconds))
	var parts []string
	for i, count := range []int{whole / Hour, whole / Minute % 60, whole % Minute} {
		if count > 0 {
			parts = append(parts, fmt.Sprint(count, []string{" h", " min", " s"}[i]))
		}
	}
	return cmp.Or(strings.Join(parts, " "), "0 s")
}

// wholeSeconds rounds up, so that what is over a limit never reads as the limit.
func wholeSeconds(seconds float64) float64 { return math.Ceil(seconds - tolerance.Instant) }

// Distance returns a distance such as "12.3 km", with so many decimals on a map.
func (s Scale) Distance(distance float64, decimals int) string {
	if !s.OnMap {
		return Number(distance)
	}
	return fmt.Sprintf("%.*f km", decimals, distance/1000)
}

// ExactDistance returns a distance to the metre, such as "12.345 km".
func (s Scale) ExactDistance(distance float64) string {
	if !s.OnMap {
		return ExactNumber(distance)
	}
	return ExactNumber(math.Round(distance)/1000) + " km"
}

// Number returns a number to six digits.
func Number(value float64) string { return digits(value, 6) }

// ExactNumber returns a computed number without the noise of its arithmetic.
func ExactNumber(value float64) string { return digits(value, 8) }

// digits keeps all that come before the point, however many they are.
func digits(value float64, count int) string {
	if math.Abs(value) >= math.Pow10(count-1) {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', count, 64)
}
