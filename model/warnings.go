package model

import (
	"maps"
	"slices"

	"priori/internal/base/message"
)

func (p *Problem) warn(code message.Code, template string, args ...any) {
	warning := faultAt("", message.New(code, template, args...))
	p.Warnings, p.WarningDetails = append(p.Warnings, warning.Message), append(p.WarningDetails, warning)
}

// warnOfStrayLocations names the points that a geocoder or a swap of latitude
// and longitude has probably misplaced.
func (p *Problem) warnOfStrayLocations() {
	if !p.geographic || p.points == nil {
		return
	}
	median := func(of func(point) float64) float64 {
		values := make([]float64, len(p.points))
		for i, at := range p.points {
			values[i] = of(at)
		}
		slices.Sort(values)
		return values[(len(values)-1)/2]
	}
	centre := p.points[p.depot]
	if len(p.points) > 2 {
		centre = point{median(func(at point) float64 { return at.x }), median(func(at point) float64 { return at.y })}
	}
	far := max(1_000_000, 10*median(func(at point) float64 { return greatCircle(centre, at) }))
	var atZero, stray []string
	for i, at := range p.points {
		if at == (point{}) {
			atZero = append(atZero, p.Instance.Locations[i].ID)
		} else if greatCircle(centre, at) > far {
			stray = append(stray, p.Instance.Locations[i].ID)
		}
	}
	if len(atZero) > 0 {
		p.warn("locations_at_zero", "{locations:some} at lat 0, lon 0, in the Atlantic: are the coordinates missing or swapped?", atZero)
	}
	if len(stray) > 0 {
		p.warn("stray_locations", "{locations:some} over {km:.0f} km from the other locations: are lat and lon swapped?", stray, far/1000)
	}
}

// warnOfSpeed catches km/h given for metres per second.
func (p *Problem) warnOfSpeed() {
	const fastest = 25 // 90 km/h
	fast := slices.IndexFunc(p.vehicles, func(v *Vehicle) bool { return v.Speed >= fastest })
	if p.geographic && p.Instance.Distances == nil && fast >= 0 {
		p.warn("speed_looks_like_km_per_hour", "speed is in metres per second, so {speed} is {km_per_hour:.0f} km/h", p.vehicles[fast].Speed, 3.6*p.vehicles[fast].Speed)
	}
}

// warnOfFleet names what is stated and has no effect.
func (p *Problem) warnOfFleet() {
	in, unlimited := p.Instance, map[string]bool{}
	for _, c := range in.Customers {
		for kind := range c.Loads {
			if !slices.Contains(p.kinds, kind) {
				unlimited[kind] = true
			}
		}
	}
	if len(unlimited) > 0 {
		p.warn("unlimited_loads", "no vehicle type has {kinds:some} among its capacities, so nothing limits those loads", slices.Sorted(maps.Keys(unlimited)))
	}
	if in.Durations != nil && slices.ContainsFunc(in.VehicleTypes, func(t VehicleType) bool { return t.Speed > 0 }) {
		p.warn("speeds_unused", "the instance has durations, so the vehicle types' speeds are not used")
	}
}

// warnOfStaleStops names the stops and vehicle types of the initial plan that cannot be kept.
func (p *Problem) warnOfStaleStops() {
	if p.Instance.InitialPlan == nil {
		return
	}
	allowed := map[Stop]bool{}
	for _, c := range p.Instance.Customers {
		for _, location := range c.Locations {
			allowed[Stop{Customer: c.ID, Location: location}] = true
		}
	}
	var gone, moved, types []string
	for _, route := range p.Instance.InitialPlan.Routes {
		if _, known := p.Vehicle(route.VehicleType); !known && route.VehicleType != "" {
			types = append(types, route.VehicleType)
		}
		for _, stop := range route.Stops {
			if _, ok := p.customers[stop.Customer]; !ok {
				gone = append(gone, stop.Customer)
			} else if stop.Location != "" && !allowed[Stop{Customer: stop.Customer, Location: stop.Location}] {
				moved = append(moved, stop.Customer)
			}
		}
	}
	if len(types) > 0 {
		p.warn("initial_plan_unknown_vehicle_types", "initial_plan: {vehicle_types:some} not among the vehicle types: replaced", distinct(types))
	}
	if len(gone) > 0 {
		p.warn("initial_plan_unknown_customers", "initial_plan: {customers:some} not among the customers: left out", gone)
	}
	if len(moved) > 0 {
		p.warn("initial_plan_wrong_locations", "initial_plan: {customers:some} cannot be served at the location given: moved", moved)
	}
}
