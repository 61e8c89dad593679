package jsondoc

import (
	"priori/internal/base/message"
	"priori/model"
)

func (r *reader) vehicleTypes() []model.VehicleType {
	var t model.VehicleType
	known := fields{
		"id":            func() { r.ID(&t.ID) },
		"count":         func() { r.count(&t.Count) },
		"capacity":      func() { r.limit(&t.Capacity) },
		"capacities":    func() { t.Capacities = r.NumbersByName("capacities") },
		"start":         func() { r.ID(&t.Start) },
		"end":           func() { r.ID(&t.End) },
		"open":          func() { r.Bool(&t.Open) },
		"shift":         func() { t.Shift = r.Window() },
		"break":         func() { t.Break = r.driverBreak() },
		"max_duration":  func() { r.limit(&t.MaxDuration) },
		"max_distance":  func() { r.limit(&t.MaxDistance) },
		"speed":         func() { r.limit(&t.Speed) },
		"skills":        func() { t.Skills = r.skills() },
		"fixed_cost":    func() { r.Number(&t.FixedCost) },
		"distance_cost": func() { r.Optional(&t.DistanceCost) },
		"time_cost":     func() { r.Number(&t.TimeCost) },
	}
	var all []model.VehicleType
	r.List("vehicle_types", 1, func() {
		t = model.VehicleType{}
		r.Object(known)
		all = append(all, t)
	})
	return all
}

func (r *reader) driverBreak() *model.Break {
	if !r.Expect(message.As("break", "a break"), '{') {
		return nil
	}
	var duration *float64
	var window *model.Window
	r.Object(fields{"duration": func() { r.Optional(&duration) }, "window": func() { window = r.Window() }})
	if duration == nil || window == nil {
		r.Fault(r.Here(), "break_incomplete", "a break needs a duration and a window, in seconds")
		return nil
	}
	return &model.Break{Duration: *duration, Window: *window}
}

func (r *reader) skills() []string {
	var all []string
	r.List("skills", 1, func() {
		var name string
		r.ID(&name)
		r.CountSmall("skills")
		r.Stop(r.options.CheckID(name, model.Fault{}))
		all = append(all, name)
	})
	return all
}
