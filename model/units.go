package model

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"priori/internal/base/numeric/tolerance"
)

// On a map, times are seconds and distances metres, and messages show them as people say them.
// Elsewhere they may be in any unit, and stay plain numbers, unless the instance has a [Instance.Clock].

func (p *Problem) hasClock() bool { return p.geographic || p.Instance.Clock }

// moment prints a time: on a map, as a clock shows it, if it is within two days of zero.
func (p *Problem) moment(seconds float64) string {
	const twoDays = 48 * 3600
	if !p.hasClock() || seconds < 0 || seconds >= twoDays {
		return figure(seconds)
	}
	whole := int(math.Ceil(seconds - tolerance.Instant))
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", whole/3600, whole/60%60, whole%60), ":00")
}

// length prints a duration.
func (p *Problem) length(seconds float64) string {
	const year = 365 * 24 * 3600
	if !p.hasClock() || seconds >= year {
		return figure(seconds)
	}
	whole := int(math.Ceil(seconds - tolerance.Instant))
	var parts []string
	for i, count := range []int{whole / 3600, whole / 60 % 60, whole % 60} {
		if count > 0 {
			parts = append(parts, fmt.Sprint(count, []string{" h", " min", " s"}[i]))
		}
	}
	return cmp.Or(strings.Join(parts, " "), "0 s")
}

// span prints a distance.
func (p *Problem) span(metres float64) string {
	if !p.geographic {
		return figure(metres)
	}
	return figure(math.Round(metres)/1000) + " km"
}

// FormatTime returns a moment as a message has it: on a map, such as "08:30".
func (p *Problem) FormatTime(seconds float64) string { return p.moment(seconds) }

// FormatDuration returns seconds as a message has them: on a map, such as "1 h 5 min".
func (p *Problem) FormatDuration(seconds float64) string { return p.length(seconds) }

// FormatDistance returns a distance as a message has it: on a map, in kilometres.
func (p *Problem) FormatDistance(distance float64) string { return p.span(distance) }
