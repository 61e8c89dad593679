package handout

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"priori/internal/base/numeric/tolerance"
	"priori/internal/base/units"
)

// The methods here put a sheet into words, for every format.

// A time past unixTimes, which is in 2001, and before ten times that, counts from 1970.
const unixTimes = 1e9

// scale says what the sheet's numbers mean. If the instance does not say that it has a clock, a route that
// leaves after 03:00 is taken to have one: no route of the benchmark formats, whose times have no unit, starts so late.
func (s Sheet) scale() units.Scale {
	return units.Scale{OnMap: s.Start.Lat != nil, Clock: s.Clock || s.Departure != nil && *s.Departure >= 3*units.Hour}
}

// number has at most two decimals, or for less than 1, four.
func number(value float64) string {
	scale := 1e2
	if math.Abs(value) < 1 {
		scale = 1e4
	}
	return strconv.FormatFloat(math.Round(value*scale)/scale, 'f', -1, 64)
}

// Title is the route's name, with "Route" before it if it is only a number.
func (s Sheet) Title() string {
	if _, err := strconv.Atoi(s.Route); err == nil {
		return "Route " + s.Route
	}
	return s.Route
}

// Day is the date with its weekday, or "".
func (s Sheet) Day() string {
	date, err := time.Parse(time.DateOnly, s.Date)
	if err != nil {
		return ""
	}
	return date.Format("Monday 2 January 2006")
}

// Length is the route's distance.
func (s Sheet) Length() string {
	if !s.scale().OnMap {
		return number(s.Distance)
	}
	return s.scale().Distance(s.Distance, 1)
}

// Time returns a moment as a clock shows it, or "" for none.
func (s Sheet) Time(seconds *float64) string {
	switch {
	case seconds == nil:
		return ""
	case *seconds > unixTimes && *seconds < 10*unixTimes:
		return time.Unix(int64(*seconds), 0).UTC().Format("15:04 UTC")
	case !s.scale().OnClock(*seconds):
		return number(*seconds)
	case *seconds+tolerance.Instant >= units.Day:
		return s.scale().Time(max(0, *seconds-units.Day)) + " (+1)"
	}
	return s.scale().Time(*seconds)
}

// Hours returns when a stop may be served, or "".
func (s Sheet) Hours(stop Stop) string {
	spans := make([]string, len(stop.Windows))
	for i, w := range stop.Windows {
		spans[i] = s.Time(&w[0]) + "–" + s.Time(&w[1])
	}
	return strings.Join(spans, ", ")
}

// Before returns what the driver does on the way to the stop at an index or, past the last, to the end.
func (s Sheet) Before(index int) []string {
	var steps []string
	if index < len(s.Stops) && s.Stops[index].ReloadBefore {
		steps = append(steps, "Go back to "+s.Start.Location+" and reload")
	}
	if s.Break != nil && !s.servedAfterBreak(index-1) && s.servedAfterBreak(index) {
		steps = append(steps, "Take the break at "+s.Time(s.Break))
	}
	return steps
}

func (s Sheet) servedAfterBreak(index int) bool {
	return index == len(s.Stops) || index >= 0 && *s.Stops[index].Arrival+s.Stops[index].Wait > *s.Break
}

// Alerts returns what is out of the ordinary about a stop.
func (s Sheet) Alerts(stop Stop) []string {
	var alerts []string
	if stop.Unusual {
		alerts = append(alerts, "Not a regular stop")
	}
	if idle := stop.Wait - stop.LocationServiceTime; idle >= units.Minute || idle > 0 && !s.scale().InSeconds() {
		alerts = append(alerts, "Wait until "+s.Time(new(*stop.Arrival+stop.Wait)))
	}
	if stop.RoundTrips > 0 {
		alerts = append(alerts, fmt.Sprintf("It takes %d loads: go back to %s for the rest", 1+stop.RoundTrips, s.Start.Location))
	}
	if stop.Late {
		alerts = append(alerts, "Late")
	}
	return alerts
}

// Amount is the demand, marked if it is only the usual one.
func (s Stop) Amount() string {
	if s.Estimated {
		return "about " + number(s.shownDemand())
	}
	return number(s.Demand)
}

// shownDemand rounds an estimate, whose decimals mean nothing: from 10 up to a whole number, and below that to two digits.
func (s Stop) shownDemand() float64 {
	if !s.Estimated || s.Demand <= 0 {
		return s.Demand
	}
	scale := math.Pow(10, max(0, 1-math.Floor(math.Log10(s.Demand))))
	return math.Round(s.Demand*scale) / scale
}

// Load is the demand.
func (a Amounts) Load() string { return number(a.Demand) }

// Extras returns the further loads and the pickup, such as "pallets 2" and "collect 5".
func (a Amounts) Extras() []string {
	extras := a.furtherLoads()
	if a.Pickup > 0 {
		extras = append(extras, "collect "+number(a.Pickup))
	}
	return extras
}

func (a Amounts) furtherLoads() []string {
	var loads []string
	for _, kind := range slices.Sorted(maps.Keys(a.Loads)) {
		if a.Loads[kind] > 0 {
			loads = append(loads, kind+" "+number(a.Loads[kind]))
		}
	}
	return loads
}

// Position is "LAT,LON" to about a metre, or "".
func (p Place) Position() string {
	if p.Lat == nil || p.Lon == nil {
		return ""
	}
	return fmt.Sprintf("%.5f,%.5f", *p.Lat, *p.Lon)
}

// Door is the id of a stop's location, if that says more than its customer's and its position do.
func (s Stop) Door() string {
	if strings.Contains(s.Location, s.Customer) {
		return ""
	}
	return s.Location
}
