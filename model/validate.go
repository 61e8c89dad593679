package model

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"priori/internal/base/message"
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
	if in.tiesToInitialPlan() {
		v.checkCount("/initial_plan/routes", "routes under pins or a move_cost", len(in.InitialPlan.Routes), maxVehicleTypes)
	}
	v.checkMatrix("distances", in.Distances)
	v.checkMatrix("durations", in.Durations)
	if _, known := metrics[in.Metric]; !known && in.Metric != "" {
		v.add("/metric", "unknown_metric", "unknown metric {metric:q}; use one of {metrics}", in.Metric, slices.Sorted(maps.Keys(metrics)))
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
			v.add(at, "two_kinds_of_coordinates", "location {location:q} has both x, y and lat, lon; give one pair", l.ID)
		case hasXY && planar < 0:
			planar = i
		case hasLatLon && geographic < 0:
			geographic = i
		case !hasXY && !hasLatLon && v.in.Distances == nil:
			v.add(at, "no_coordinates", "location {location:q} needs x and y, or lat and lon, because the instance has no distances", l.ID)
		}
	}
	if planar >= 0 && geographic >= 0 {
		v.add(fmt.Sprintf("/locations/%d", max(planar, geographic)), "mixed_coordinates", "location {planar_location:q} has x, y but {geographic_location:q} has lat, lon; use one kind throughout",
			v.in.Locations[planar].ID, v.in.Locations[geographic].ID)
	}
	if geographic >= 0 && v.in.Metric != "" && v.in.Metric != Euclidean {
		v.add("/metric", "metric_on_map", "metric {metric:q} applies to x, y; lat, lon always give great-circle metres", v.in.Metric)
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
			v.add(at+"/"+name, "half_a_coordinate", "location {location:q} has {given} but no {missing}", id, other, name)
		case name == "lat" && math.Abs(*value) > limit && math.Abs(*value) <= 180:
			v.add(at+"/lat", "latitude_out_of_range", "lat {value} of location {location:q} is outside -90 to 90; are lat and lon swapped?", *value, id)
		case !(math.Abs(*value) <= limit):
			v.add(at+"/"+name, "coordinate_out_of_range", "{field} {value} of location {location:q} is outside {least} to {most}", name, *value, id, -limit, limit)
		}
	}
	check(first, second, a, limitA)
	check(second, first, b, limitB)
	return true
}

func (v *validator) checkID(at, kind, id string, index int, seen map[string]int) {
	if id == "" {
		v.add(at+"/id", "missing_id", "a {kind} needs an id", kind)
	} else if _, taken := seen[id]; taken {
		v.add(at+"/id", "duplicate_id", "duplicate {kind} id {id:q}", kind, id)
	} else {
		seen[id] = index
	}
}

func (v *validator) checkDepot() {
	types := v.in.VehicleTypes
	if v.in.Depot == "" && (len(types) == 0 || slices.ContainsFunc(types, func(t VehicleType) bool { return t.Start == "" })) {
		v.add("/depot", "depot_required", "depot is required: the id of the location where routes start and end")
	}
	v.checkTerminal("/depot", v.in.Depot)
}

func (v *validator) checkCustomers(dayTypes map[string]int) {
	seen := make(map[string]int, len(v.in.Customers))
	for i, c := range v.in.Customers {
		at := fmt.Sprintf("/customers/%d", i)
		v.checkID(at, "customer", c.ID, i, seen)
		if len(c.Locations) == 0 {
			v.add(at+"/locations", "customer_without_location", "customer {customer:q} needs at least one location", c.ID)
		}
		for j, id := range c.Locations {
			if _, ok := v.locations[id]; !ok {
				v.add(fmt.Sprintf("%s/locations/%d", at, j), "customer_at_unknown_location", "customer {customer:q} names the unknown location {location:q}", c.ID, id)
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

// percentHint ends a message about a share. Its value is the share that a percentage would be.
func percentHint(value float64) message.Shown {
	if value > 1 && value <= 100 {
		return message.As(value/100, fmt.Sprintf("; if it is a percentage, write %s", figure(value/100)))
	}
	return message.Shown{}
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
		v.add("/fleet/use_all", "use_all_without_vehicles", "use_all needs a number of vehicles")
	}
}

func (v *validator) checkRisk(name string, risk float64) {
	if !(risk >= 0 && risk < 1) {
		v.add("/fleet/"+name, "risk_out_of_range", "{field} {value} must be at least 0 and below 1{fraction}", name, risk, percentHint(risk))
	}
}

func (v *validator) checkAmount(parent, name string, value float64) {
	if !(value >= 0 && value <= maxMagnitude) {
		v.add(parent+"/"+name, "number_out_of_range", "{field} {value} is outside 0 to {most}", name, value, maxMagnitude)
	}
}

func (v *validator) checkWindow(at string, w *Window) {
	switch {
	case w == nil:
	case !(math.Abs(w[0]) <= maxMagnitude && math.Abs(w[1]) <= maxMagnitude):
		v.add(at, "window_out_of_range", "window {window} is outside {least} to {most}", *w, -maxMagnitude, maxMagnitude)
	case w[0] > w[1]:
		v.add(at, "window_reversed", "the window closes at {closes} s, before it opens at {opens} s", figure(w[1]), figure(w[0]))
	}
}

func (v *validator) checkMatrix(name string, m Matrix) {
	size := len(v.in.Locations)
	if m != nil && len(m) != size {
		v.add("/"+name, "matrix_row_count", "{matrix} has {rows} rows for {locations} locations", name, len(m), size)
		return
	}
	for i, row := range m {
		if len(row) != size {
			v.add(fmt.Sprintf("/%s/%d", name, i), "matrix_row_length", "the row has {entries} entries for {locations} locations", len(row), size)
			continue
		}
		for j, value := range row {
			if i != j && (value < 0 || value > maxMagnitude) && len(v.Faults) <= maxFaults {
				v.add(fmt.Sprintf("/%s/%d/%d", name, i, j), "matrix_value_out_of_range", "{value} from {from:q} to {to:q} is outside 0 to {most}; write null where there is no road",
					value, v.in.Locations[i].ID, v.in.Locations[j].ID, maxMagnitude)
			}
		}
	}
}
