package input

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"priori/internal/base/message"
	"priori/internal/text/fault"
)

// The size of each unit, in the model's own: seconds and metres.
var (
	Seconds = map[string]float64{"s": 1, "min": 60, "h": 3600, "day": 24 * 3600}
	Metres  = map[string]float64{"m": 1, "km": 1000, "mi": 1609.344}
	Speeds  = map[string]float64{"m/s": 1, "km/h": 1 / 3.6, "mph": 1609.344 / 3600}
)

// Military and Dotted are the units of times that are written as 830 and as 8.30 for 08:30.
const (
	Military = "hhmm"
	Dotted   = "hh.mm"
)

// unitsOf has the units that each quantity of the option units may have.
var unitsOf = map[string]map[string]float64{
	"service_time": Seconds, "durations": Seconds, "max_duration": Seconds, "break": Seconds, "time_cost": Seconds,
	"distances": Metres, "max_distance": Metres, "distance_cost": Metres, "speed": Speeds,
	"window": {"s": 1, "min": 60, "h": 3600, "day": 24 * 3600, Military: 0, Dotted: 0},
}

// Units has a unit for some quantities.
type Units map[string]string

// ParseUnits reads the option units, such as "service_time:min,distances:km".
func ParseUnits(text string) (Units, error) {
	units := Units{}
	for pair := range strings.SplitSeq(text, ",") {
		quantity, unit, _ := strings.Cut(pair, ":")
		quantity, unit = strings.TrimSpace(quantity), strings.TrimSpace(unit)
		_, known := unitsOf[quantity][unit]
		switch {
		case text == "":
		case unitsOf[quantity] == nil:
			return nil, fault.Parameter("units", "unknown_quantity", "{text:short} is not one of {choices}; write such as service_time:min", quantity, slices.Sorted(maps.Keys(unitsOf)))
		case !known:
			return nil, fault.Parameter("units", "unknown_unit", "the unit of {quantity} is one of {choices}, not {text:short}",
				quantity, slices.Sorted(maps.Keys(unitsOf[quantity])), unit)
		default:
			units[quantity] = unit
		}
	}
	return units, nil
}

// Size returns a unit of a quantity in the model's own unit, and whether the quantity can have it.
func Size(quantity, unit string) (float64, bool) {
	size, ok := unitsOf[quantity][unit]
	return size, ok
}

// UnitName returns a unit as an argument of a message, where it reads in full.
func UnitName(unit string) message.Shown {
	names := map[string]string{
		"s": "seconds", "min": "minutes", "h": "hours", "day": "fractions of a day", Military: "clock times with no colon", Dotted: "clock times with a point",
		"m": "metres", "km": "kilometres", "mi": "miles",
	}
	return message.As(unit, cmp.Or(names[unit], unit))
}
