package model

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// maxMagnitude bounds every number, so that sums of them keep some precision.
const maxMagnitude = 1e15

// validator collects the faults that show without measuring anything.
type validator struct {
	Faults
	in        *Instance
	locations map[string]int
}

func validate(in *Instance) Faults {
	v := &validator{in: in, locations: make(map[string]int, len(in.Locations))}
	v.checkLocations()
	v.checkDepot()
	v.checkCustomers(v.checkDayTypes())
	v.checkFleet()
	v.checkVehicleTypes()
	v.checkAmount("", "move_cost", in.MoveCost)
	if in.binds() {
		v.checkCount("/initial_plan/routes", "routes under pins or a move_cost", len(in.InitialPlan.Routes), maxVehicleTypes)
	}
	v.checkMatrix("distances", in.Distances)
	v.checkMatrix("durations", in.Durations)
	if _, known := metrics[in.Metric]; !known && in.Metric != "" {
		v.add("/metric", "unknown metric %q; use one of %v", in.Metric, slices.Sorted(maps.Keys(metrics)))
	}
	return v.Faults
}

func (v *validator) checkLocations() {
	planar, geographic := -1, -1 // the first location of each kind
	for i, l := range v.in.Locations {
		at := fmt.Sprintf("/locations/%d", i)
		v.checkID(at, "location", l.ID, i, v.locations)
		v.checkWindows(at, l.Window, l.Windows)
		v.checkAmount(at, "service_time", l.ServiceTime)
		hasXY := v.checkPair(at, l.ID, "x", "y", l.X, l.Y, maxMagnitude, maxMagnitude)
		hasLatLon := v.checkPair(at, l.ID, "lat", "lon", l.Lat, l.Lon, 90, 180)
		switch {
		case hasXY && hasLatLon:
			v.add(at, "location %q has both x, y and lat, lon; give one pair", l.ID)
		case hasXY && planar < 0:
			planar = i
		case hasLatLon && geographic < 0:
			geographic = i
		case !hasXY && !hasLatLon && v.in.Distances == nil:
			v.add(at, "location %q needs x and y, or lat and lon, because the instance has no distances", l.ID)
		}
	}
	if planar >= 0 && geographic >= 0 {
		v.add(fmt.Sprintf("/locations/%d", max(planar, geographic)), "location %q has x, y but %q has lat, lon; use one kind throughout",
			v.in.Locations[planar].ID, v.in.Locations[geographic].ID)
	}
	if geographic >= 0 && v.in.Metric != "" && v.in.Metric != Euclidean {
		v.add("/metric", "metric %q applies to x, y; lat, lon always give great-circle metres", v.in.Metric)
	}
}

// checkPair checks two coordinates and reports whether either is given.
func (v *validator) checkPair(at, id, first, second string, a, b *float64, limitA, limitB float64) bool {
	if a == nil && b == nil {
		return false
	}
	check := func(name, other string, value *float64, limit float64) {
		switch {
		case value == nil:
			v.add(at+"/"+name, "location %q has %s but no %s", id, other, name)
		case name == "lat" && math.Abs(*value) > limit && math.Abs(*value) <= 180:
			v.add(at+"/lat", "lat %v of location %q is outside -90 to 90; are lat and lon swapped?", *value, id)
		case !(math.Abs(*value) <= limit):
			v.add(at+"/"+name, "%s %v of location %q is outside %v to %v", name, *value, id, -limit, limit)
		}
	}
	check(first, second, a, limitA)
	check(second, first, b, limitB)
	return true
}

func (v *validator) checkID(at, kind, id string, index int, seen map[string]int) {
	if id == "" {
		v.add(at+"/id", "a %s needs an id", kind)
	} else if _, taken := seen[id]; taken {
		v.add(at+"/id", "duplicate %s id %q", kind, id)
	} else {
		seen[id] = index
	}
}

func (v *validator) checkDepot() {
	types := v.in.VehicleTypes
	if v.in.Depot == "" && (len(types) == 0 || slices.ContainsFunc(types, func(t VehicleType) bool { return t.Start == "" })) {
		v.add("/depot", "depot is required: the id of the location where routes start and end")
	}
	v.checkTerminal("/depot", v.in.Depot)
}

func (v *validator) checkCustomers(dayTypes map[string]int) {
	seen := make(map[string]int, len(v.in.Customers))
	for i, c := range v.in.Customers {
		at := fmt.Sprintf("/customers/%d", i)
		v.checkID(at, "customer", c.ID, i, seen)
		if len(c.Locations) == 0 {
			v.add(at+"/locations", "customer %q needs at least one location", c.ID)
		}
		for j, id := range c.Locations {
			if _, ok := v.locations[id]; !ok {
				v.add(fmt.Sprintf("%s/locations/%d", at, j), "customer %q names the unknown location %q", c.ID, id)
			}
		}
		v.checkProbabilities(at, &c, dayTypes)
		v.checkSpread(at, "demand_spread", c.DemandSpread)
		v.checkAmount(at, "demand", c.Demand)
		v.checkAmount(at, "service_time", c.ServiceTime)
		v.checkWindows(at, c.Window, c.Windows)
		v.checkNeeds(at, &c)
	}
}

func percentHint(value float64) string {
	if value > 1 && value <= 100 {
		return fmt.Sprintf("; if it is a percentage, write %s", figure(value/100))
	}
	return ""
}

func (v *validator) checkFleet() {
	f := v.in.Fleet
	v.checkAmount("/fleet", "vehicles", float64(f.Vehicles))
	v.checkAmount("/fleet", "capacity", f.Capacity)
	v.checkSpeed("/fleet", f.Speed)
	v.checkAmount("/fleet", "max_distance", f.MaxDistance)
	v.checkAmount("/fleet", "max_duration", f.MaxDuration)
	v.checkRisk("overload_risk", f.OverloadRisk)
	v.checkRisk("late_risk", f.LateRisk)
	if f.UseAll && f.Vehicles == 0 {
		v.add("/fleet/use_all", "use_all needs a number of vehicles")
	}
}

func (v *validator) checkRisk(name string, risk float64) {
	if !(risk >= 0 && risk < 1) {
		v.add("/fleet/"+name, "%s %v must be at least 0 and below 1%s", name, risk, percentHint(risk))
	}
}

func (v *validator) checkAmount(parent, name string, value float64) {
	if !(value >= 0 && value <= maxMagnitude) {
		v.add(parent+"/"+name, "%s %v is outside 0 to %v", name, value, maxMagnitude)
	}
}

func (v *validator) checkWindow(at string, w *Window) {
	switch {
	case w == nil:
	case !(math.Abs(w[0]) <= maxMagnitude && math.Abs(w[1]) <= maxMagnitude):
		v.add(at, "window %v is outside %v to %v", *w, -maxMagnitude, maxMagnitude)
	case w[0] > w[1]:
		v.add(at, "the window closes at %s s, before it opens at %s s", figure(w[1]), figure(w[0]))
	}
}

func (v *validator) checkMatrix(name string, m Matrix) {
	size := len(v.in.Locations)
	if m != nil && len(m) != size {
		v.add("/"+name, "%s has %d rows for %d locations", name, len(m), size)
		return
	}
	for i, row := range m {
		if len(row) != size {
			v.add(fmt.Sprintf("/%s/%d", name, i), "the row has %d entries for %d locations", len(row), size)
			continue
		}
		for j, value := range row {
			if i != j && (value < 0 || value > maxMagnitude) && len(v.Faults) <= maxFaults {
				v.add(fmt.Sprintf("/%s/%d/%d", name, i, j), "%v from %q to %q is outside 0 to %v; write null where there is no road",
					value, v.in.Locations[i].ID, v.in.Locations[j].ID, maxMagnitude)
			}
		}
	}
}
