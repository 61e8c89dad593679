package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// These limits keep the work on one route, and the tables for all customers, small.
const maxVehicleTypes, maxKinds, maxSkills, maxWindows = 256, 16, 1000, 16

func (v *validator) checkVehicleTypes() {
	in, f := v.in, v.in.Fleet
	v.checkAmount("/fleet", "drivers", float64(f.Drivers))
	if f.UseAll && (in.Partial || slices.ContainsFunc(in.Customers, func(c Customer) bool { return c.SkipCost != nil })) {
		v.add("/fleet/use_all", "use_all_with_optional_customers", "use_all cannot be combined with partial or skip_cost")
	}
	if len(in.VehicleTypes) == 0 {
		if f.Drivers > 0 {
			v.add("/fleet/drivers", "drivers_without_vehicle_types", "drivers is for vehicle_types; with one kind of vehicle, give vehicles")
		}
		return
	}
	for _, field := range []struct {
		name  string
		given bool
	}{
		{"vehicles", f.Vehicles != 0}, {"capacity", f.Capacity != 0}, {"use_all", f.UseAll},
		{"speed", f.Speed != 0}, {"max_distance", f.MaxDistance != 0}, {"max_duration", f.MaxDuration != 0},
	} {
		if field.given {
			v.add("/fleet/"+field.name, "fleet_field_with_vehicle_types", "{field} is for a fleet of one kind, and the instance has vehicle_types; state it on each type instead", field.name)
		}
	}
	v.checkCount("/vehicle_types", "vehicle types", len(in.VehicleTypes), maxVehicleTypes)
	v.checkCount("/vehicle_types", "kinds of load", len(kindsOf(in.VehicleTypes)), maxKinds)
	seen := map[string]int{}
	for i := range in.VehicleTypes {
		at := fmt.Sprintf("/vehicle_types/%d", i)
		v.checkID(at, "vehicle type", in.VehicleTypes[i].ID, i, seen)
		v.checkVehicleType(at, &in.VehicleTypes[i])
	}
}

func (v *validator) checkVehicleType(at string, t *VehicleType) {
	v.checkAmount(at, "count", float64(t.Count))
	v.checkAmount(at, "capacity", t.Capacity)
	v.checkAmount(at, "max_duration", t.MaxDuration)
	v.checkAmount(at, "max_distance", t.MaxDistance)
	v.checkSpeed(at, t.Speed)
	v.checkAmount(at, "fixed_cost", t.FixedCost)
	v.checkAmount(at, "distance_cost", *cmp.Or(t.DistanceCost, new(1.0)))
	v.checkAmount(at, "time_cost", t.TimeCost)
	v.checkCount(at+"/skills", "skills", len(t.Skills), maxSkills)
	v.checkLoads(at+"/capacities", t.Capacities)
	for _, kind := range slices.Sorted(maps.Keys(t.Capacities)) {
		if t.Capacities[kind] == 0 {
			v.add(at+"/capacities/"+pointerEscapes.Replace(kind), "zero_capacity", "the capacity for {kind:q} must be above zero; to keep such loads off the vehicle, use skills", kind)
		}
	}
	v.checkWindow(at+"/shift", t.Shift)
	if t.Break != nil {
		v.checkAmount(at+"/break", "duration", t.Break.Duration)
		v.checkWindow(at+"/break/window", &t.Break.Window)
	}
	v.checkTerminal(at+"/start", t.Start)
	v.checkTerminal(at+"/end", t.End)
	if t.Open && t.End != "" {
		v.add(at+"/end", "open_route_with_end", "vehicle type {vehicle_type:q} is open, so its routes end at their last stops; leave out end or open", t.ID)
	}
}

// checkTerminal checks a location where routes start or end, if one is named.
func (v *validator) checkTerminal(at, id string) {
	switch l, known := v.locations[id]; {
	case id == "":
	case !known:
		v.add(at, "unknown_terminal", "{field} {location:q} is not among the locations", at[strings.LastIndexByte(at, '/')+1:], id)
	case len(v.in.Locations[l].Windows) > 0:
		v.add(fmt.Sprintf("/locations/%d/windows", l), "terminal_with_several_windows", "routes start or end at {location:q}, so it has one window; give each working period a vehicle type with a shift", id)
	}
}

func (v *validator) checkNeeds(at string, c *Customer) {
	v.checkAmount(at, "pickup", c.Pickup)
	v.checkAmount(at, "skip_cost", *cmp.Or(c.SkipCost, new(0.0)))
	v.checkCount(at+"/skills", "skills", len(c.Skills), maxSkills)
	v.checkLoads(at+"/loads", c.Loads)
}

func (v *validator) checkLoads(at string, loads map[string]float64) {
	for _, kind := range slices.Sorted(maps.Keys(loads)) {
		if amount := loads[kind]; !(amount >= 0 && amount <= maxMagnitude) {
			v.add(at+"/"+pointerEscapes.Replace(kind), "load_out_of_range", "{value} of {kind:q} is outside 0 to {most}", amount, kind, maxMagnitude)
		}
	}
}

func (v *validator) checkWindows(at string, one *Window, several []Window) {
	v.checkWindow(at+"/window", one)
	if one != nil && len(several) > 0 {
		v.add(at+"/windows", "window_and_windows", "give window or windows, not both")
	}
	v.checkCount(at+"/windows", "windows", len(several), maxWindows)
	for i := range several {
		v.checkWindow(fmt.Sprintf("%s/windows/%d", at, i), &several[i])
	}
}

func (v *validator) checkCount(at, what string, count, limit int) {
	if count > limit {
		v.add(at, "too_many_entries", "{count} {what} are over the limit of {limit}", count, what, limit)
	}
}

func (v *validator) checkSpeed(parent string, speed float64) {
	v.checkAmount(parent, "speed", speed)
	if speed > 0 && speed < 1/maxMagnitude {
		v.add(parent+"/speed", "speed_too_low", "speed {speed} is below the least supported, {least}", speed, 1/maxMagnitude)
	}
}
