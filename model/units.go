package model

import (
	"fmt"

	"priori/internal/base/message"
	"priori/internal/base/units"
)

// On a map, times are seconds and distances metres, and messages show them as people say them.
// Elsewhere they may be in any unit, and stay plain numbers, unless the instance has a [Instance.Clock].

func (p *Problem) scale() units.Scale {
	return units.Scale{OnMap: p.geographic, Clock: p.Instance.Clock}
}

// FormatTime returns a moment as a message has it: on a map, such as "08:30".
func (p *Problem) FormatTime(seconds float64) string { return p.scale().ExactTime(seconds) }

// FormatDuration returns seconds as a message has them: on a map, such as "1 h 5 min".
func (p *Problem) FormatDuration(seconds float64) string { return p.scale().ExactDuration(seconds) }

// FormatDistance returns a distance as a message has it: on a map, in kilometres.
func (p *Problem) FormatDistance(distance float64) string { return p.scale().ExactDistance(distance) }

// The rest are arguments of messages: a number for programs, with its text for people.

func (p *Problem) asTime(seconds float64) message.Shown {
	return message.As(seconds, p.FormatTime(seconds))
}

func (p *Problem) asDuration(seconds float64) message.Shown {
	return message.As(seconds, p.FormatDuration(seconds))
}

func (p *Problem) asDistance(distance float64) message.Shown {
	return message.As(distance, p.FormatDistance(distance))
}

func figure(value float64) message.Shown { return message.As(value, units.ExactNumber(value)) }

func percent(share float64) message.Shown { return message.As(share, fmt.Sprintf("%.3g%%", 100*share)) }
