// Package plausible asks whether an instance's numbers make sense together, in
// whatever format they came: a wrong unit gives a plan that looks right and is not.
package plausible

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/model"
)

// Convert applies the option units to an instance that is no sheet. A sheet's reader does so column by column.
func Convert(d *input.Document, units input.Units) {
	in := d.Instance
	for kind, m := range map[string]model.Matrix{"distances": in.Distances, "durations": in.Durations} {
		size, stated := input.Size(kind, units[kind])
		if !stated || d.Stated[kind] != "" {
			continue
		}
		d.Stated[kind] = units[kind]
		for i := 0; i < len(m) && (kind == "durations" || d.OnMap()); i++ {
			for j := range m[i] {
				m[i][j] *= size
			}
		}
	}
	if d.FromSheet {
		return
	}
	service, window := cmp.Or(input.Seconds[units["service_time"]], 1), cmp.Or(input.Seconds[units["window"]], 1)
	for i := range in.Customers {
		in.Customers[i].ServiceTime *= service
	}
	for i := range in.Locations {
		in.Locations[i].ServiceTime *= service
	}
	for _, w := range windowsOf(in) {
		w[0], w[1] = w[0]*window, w[1]*window
	}
}

// windowsOf returns the customers' and the locations' windows.
func windowsOf(in *model.Instance) []*model.Window {
	var all []*model.Window
	add := func(one *model.Window, several []model.Window) {
		if one != nil {
			all = append(all, one)
		}
		for i := range several {
			all = append(all, &several[i])
		}
	}
	for _, c := range in.Customers {
		add(c.Window, c.Windows)
	}
	for _, l := range in.Locations {
		add(l.Window, l.Windows)
	}
	return all
}

// Check adds a question for each doubt. The instance need not be valid.
func Check(d *input.Document, units input.Units) {
	if !d.OnMap() {
		checkPlane(d)
		return
	}
	checkRoads(d)
	checkLimits(d, units)
	if !d.FromSheet {
		checkTimes(d, units)
	}
}

// checkPlane asks about degrees under x and y, and about clock times with no speed to match.
func checkPlane(d *input.Document) {
	const (
		// A region that vans serve is at most widestRegion degrees across. A town's coordinates are far from zero beside its size.
		widestRegion, townFactor = 10, 10
		// briefestDrive is the least time, in seconds, that the furthest customer can plausibly be away.
		briefestDrive = 300
	)
	in := d.Instance
	inRange, fractions, nearest := in.Distances == nil && in.Metric == "", false, math.Inf(1)
	for _, l := range in.Locations {
		inRange = inRange && l.X != nil && l.Y != nil && max(math.Abs(*l.X), math.Abs(*l.Y)) <= 180 && min(math.Abs(*l.X), math.Abs(*l.Y)) <= 90
		if inRange {
			fractions, nearest = fractions || *l.X != math.Trunc(*l.X), min(nearest, math.Hypot(*l.X, *l.Y))
		}
	}
	extent := d.Extent()
	hasSpeed := in.Durations != nil || in.Fleet.Speed > 0 || slices.ContainsFunc(in.VehicleTypes, func(t model.VehicleType) bool { return t.Speed > 0 })
	looksLikeDegrees := inRange && fractions && extent > 0 && extent < widestRegion && (d.Clocked && !hasSpeed || nearest > townFactor*max(extent, 1))
	switch {
	case looksLikeDegrees && d.FromSheet && !d.OnPlane:
		d.Ask(model.Fault{}, "columns", "xy_may_be_degrees", "are x and y degrees? They were read as points on a plane, on which the furthest is {extent:.3g} away. "+
			"If they are lon and lat, set columns=lon:x,lat:y, or lat:x,lon:y the other way round; if not, set columns=x:x,y:y", extent)
	case d.Clocked && !hasSpeed && extent > 0 && extent < briefestDrive:
		d.Ask(model.Fault{}, "speed", "speed_needed", "how fast do the vehicles go? The sheet has clock times, and at the default of one unit of distance a second, "+
			"the furthest place is {duration:.3g} s away. Set speed, in units a second, or give durations", extent)
	}
}

// checkRoads compares the matrices with the straight lines.
func checkRoads(d *input.Document) {
	const (
		// No road is under half as long as the straight line, nor fifty times as long.
		shortest, longest = 0.5, 50
		// In metres a second: 200 km/h in a straight line, and a very slow walk.
		fastest, slowest = 55, 0.2
	)
	in := d.Instance
	if leg, ok := typicalLeg(in, in.Distances); ok && d.Stated["distances"] == "" && (leg.value < shortest*leg.straight || leg.value > longest*leg.straight) {
		d.Ask(d.Locate(model.Fault{Pointer: "/distances"}), "units", "unclear_distance_unit",
			"what unit are the distances in? They were read as metres, and do not match the straight lines: "+
				"from {from:short} to {to:short} the road is {value:.4g}, and the straight line {straight_line} km. Set units=distances:km, distances:mi or distances:m",
			leg.from, leg.to, leg.value, leg.straightInKm())
	}
	if leg, ok := typicalLeg(in, in.Durations); ok && d.Stated["durations"] == "" && (leg.straight > fastest*leg.value || leg.straight < slowest*leg.value) {
		d.Ask(d.Locate(model.Fault{Pointer: "/durations"}), "units", "unclear_duration_unit",
			"what unit are the durations in? They were read as seconds, so the {straight_line} km from {from:short} to {to:short} take {value:.4g} s. "+
				"Set units=durations:min, durations:h or durations:s", leg.straightInKm(), leg.from, leg.to, leg.value)
	}
}

// leg is a cell of a matrix, between two locations, with the straight line's length in metres.
type leg struct {
	from, to        string
	value, straight float64
}

func (l leg) straightInKm() message.Shown {
	return message.As(l.straight, fmt.Sprintf("%.3g", l.straight/1000))
}

// typicalLeg returns, among some legs from the first location, the median one by its value over its straight line.
func typicalLeg(in *model.Instance, m model.Matrix) (leg, bool) {
	// Over a shorter way, moving the ends onto the road can change it many times over.
	const sampled, leastMetres, metresPerDegree = 200, 200, 111_195
	var legs []leg
	for i := 1; len(m) > 0 && i < min(len(m[0]), len(in.Locations), sampled); i++ {
		a, b := in.Locations[0], in.Locations[i]
		if a.Lat == nil || a.Lon == nil || b.Lat == nil || b.Lon == nil || !(m[0][i] > 0) {
			continue
		}
		east := math.Remainder(*a.Lon-*b.Lon, 360) * math.Cos((*a.Lat+*b.Lat)/2*math.Pi/180)
		if straight := metresPerDegree * math.Hypot(east, *a.Lat-*b.Lat); straight > leastMetres {
			legs = append(legs, leg{a.ID, b.ID, m[0][i], straight})
		}
	}
	if legs == nil {
		return leg{}, false
	}
	slices.SortFunc(legs, func(a, b leg) int { return cmp.Compare(a.value/a.straight, b.value/b.straight) })
	return legs[len(legs)/2], true
}

// checkLimits asks about a fleet's limits that would be usual in hours, minutes or kilometres.
func checkLimits(d *input.Document, units input.Units) {
	const mostHours, mostMinutes, mostKilometres = 24, 720, 1000
	in := d.Instance
	limits := []model.VehicleType{{MaxDuration: in.Fleet.MaxDuration, MaxDistance: in.Fleet.MaxDistance}}
	// The reader of a sheet of vehicles has asked about those.
	if _, fromSheet := d.Places["/vehicle_types"]; !fromSheet && !d.FromSheet {
		limits = append(limits, in.VehicleTypes...)
	}
	if i := slices.IndexFunc(limits, func(t model.VehicleType) bool { return t.MaxDuration > 0 && t.MaxDuration <= mostMinutes }); i >= 0 && units["max_duration"] != "s" {
		value, unit := limits[i].MaxDuration, message.As("min", "m")
		if value <= mostHours {
			unit = message.As("h", "h")
		}
		d.Ask(model.Fault{}, "max_duration", "max_duration_looks_short",
			"is a route to take at most {value} seconds? A plain number is seconds. As an option, write max_duration={value}{likely_unit}; to keep it, set units=max_duration:s",
			value, value, unit)
	}
	if i := slices.IndexFunc(limits, func(t model.VehicleType) bool { return t.MaxDistance > 0 && t.MaxDistance <= mostKilometres }); i >= 0 && units["max_distance"] != "m" {
		value := limits[i].MaxDistance
		d.Ask(model.Fault{}, "max_distance", "max_distance_looks_short",
			"is a route to be at most {value} metres long? For {value} km, write {likely_value}; to keep it, set units=max_distance:m", value, value, value*1000)
	}
}

// checkTimes asks about windows that all close within the first half hour of the day.
func checkTimes(d *input.Document, units input.Units) {
	const lastHour, lastMinute = 24, 24 * 60
	latest := 0.0
	for _, w := range windowsOf(d.Instance) {
		latest = max(latest, w[1])
	}
	if latest == 0 || latest > lastMinute || units["window"] != "" {
		return
	}
	likely := "min"
	if latest <= lastHour {
		likely = "h"
	}
	d.Ask(model.Fault{}, "units", "unclear_window_unit",
		"are the windows in {likely_unit}? They were read as seconds, and the last closes at {latest}. Set units=window:{likely_unit} or units=window:s",
		input.UnitName(likely), latest, likely)
}
