package jsondoc

import (
	"cmp"

	"priori/model"
)

func (r *reader) vehicleTypes() []model.VehicleType {
	var t model.VehicleType
	known := fields{
		"id":            func() { r.id(&t.ID) },
		"count":         func() { r.count(&t.Count) },
		"capacity":      func() { r.limit(&t.Capacity) },
		"capacities":    func() { t.Capacities = r.numbersByName("capacities") },
		"start":         func() { r.id(&t.Start) },
		"end":           func() { r.id(&t.End) },
		"open":          func() { r.flag(&t.Open) },
		"shift":         func() { t.Shift = r.window() },
		"break":         func() { t.Break = r.pause() },
		"max_duration":  func() { r.limit(&t.MaxDuration) },
		"max_distance":  func() { r.limit(&t.MaxDistance) },
		"speed":         func() { r.limit(&t.Speed) },
		"skills":        func() { t.Skills = r.skills() },
		"fixed_cost":    func() { r.number(&t.FixedCost) },
		"distance_cost": func() { r.optional(&t.DistanceCost) },
		"time_cost":     func() { r.number(&t.TimeCost) },
	}
	var all []model.VehicleType
	r.list("vehicle types", 1, func() {
		t = model.VehicleType{}
		r.object(known)
		all = append(all, t)
	})
	return all
}

func (r *reader) pause() *model.Break {
	if !r.expect("a break", '{') {
		return nil
	}
	var duration *float64
	var window *model.Window
	r.object(fields{"duration": func() { r.optional(&duration) }, "window": func() { window = r.window() }})
	if duration == nil || window == nil {
		r.Fault(r.here(), "a break needs a duration and a window, in seconds")
		return nil
	}
	return &model.Break{Duration: *duration, Window: *window}
}

func (r *reader) skills() []string {
	var all []string
	r.list("skills", 1, func() {
		var name string
		r.id(&name)
		r.countNamed("skills")
		r.err = cmp.Or(r.err, r.options.CheckID(name, model.Fault{}))
		all = append(all, name)
	})
	return all
}
