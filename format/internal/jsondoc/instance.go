// Package jsondoc reads instances, plans and VROOM's requests in JSON, with the reader of package jsonread.
package jsondoc

import (
	"cmp"
	"math"

	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/model"
)

// ReadInstance reads an instance.
func ReadInstance(d *input.Document, text []byte, options input.Options) error {
	r := newReader(text, options, &d.Report)
	if r.Peek() == '[' {
		return input.Unreadable(1, 1, "instance_is_a_list", "an instance is a JSON object, not a list")
	}
	if isVROOM(text) {
		r.vroom(d)
		return cmp.Or(r.Finish(), r.Err())
	}
	r.instance(d.Instance)
	d.NoDemand = r.noDemand
	return r.Finish()
}

func (r *reader) instance(in *model.Instance) {
	r.Object(fields{
		"name":           func() { r.ID(&in.Name) },
		"depot":          func() { r.ID(&in.Depot) },
		"metric":         func() { r.ID((*string)(&in.Metric)) },
		"fleet":          func() { r.fleet(&in.Fleet) },
		"vehicle_types":  func() { in.VehicleTypes = r.vehicleTypes() },
		"clock":          func() { r.Bool(&in.Clock) },
		"partial":        func() { r.Bool(&in.Partial) },
		"locations":      func() { in.Locations = r.locations() },
		"customers":      func() { in.Customers = r.customers() },
		"day_types":      func() { in.DayTypes = r.dayTypes() },
		"day_spread":     func() { r.Number(&in.DaySpread) },
		"fitted_until":   func() { r.ID(&in.FittedUntil) },
		"fitted_weekday": func() { r.ID(&in.FittedWeekday) },
		"fitted_demands": func() { r.ids(&in.FittedDemands, "customers", 1) },
		"distances":      func() { in.Distances = r.matrix() },
		"durations":      func() { in.Durations = r.matrix() },
		"move_cost":      func() { r.Number(&in.MoveCost) },
		"initial_plan":   func() { in.InitialPlan = r.plan() },
		"metadata":       func() { r.Raw(&in.Metadata) },
	})
	if in.Customers == nil && !r.Stopped() {
		r.Fault(model.Fault{Pointer: "/customers"}, "customers_required", "customers is required, even if it is an empty list")
	}
}

// ids appends a list of ids. what and factor are as for List.
func (r *reader) ids(to *[]string, what string, factor int) {
	r.List(what, factor, func() {
		*to = append(*to, "")
		r.ID(&(*to)[len(*to)-1])
	})
}

func (r *reader) fleet(f *model.Fleet) {
	r.Object(fields{
		"vehicles":      func() { r.count(&f.Vehicles) },
		"capacity":      func() { r.limit(&f.Capacity) },
		"use_all":       func() { r.Bool(&f.UseAll) },
		"speed":         func() { r.limit(&f.Speed) },
		"max_distance":  func() { r.limit(&f.MaxDistance) },
		"max_duration":  func() { r.limit(&f.MaxDuration) },
		"overload_risk": func() { r.Number(&f.OverloadRisk) },
		"late_risk":     func() { r.Number(&f.LateRisk) },
		"drivers":       func() { r.count(&f.Drivers) },
	})
}

func (r *reader) locations() []model.Location {
	var l model.Location
	known := fields{
		"id":           func() { r.ID(&l.ID) },
		"x":            func() { r.Optional(&l.X) },
		"y":            func() { r.Optional(&l.Y) },
		"lat":          func() { r.Optional(&l.Lat) },
		"lon":          func() { r.Optional(&l.Lon) },
		"window":       func() { l.Window = r.Window() },
		"windows":      func() { l.Windows = r.Windows() },
		"service_time": func() { r.Number(&l.ServiceTime) },
		"metadata":     func() { r.Raw(&l.Metadata) },
	}
	all := []model.Location{}
	r.List("locations", 1, func() {
		l = model.Location{}
		r.Object(known)
		all = append(all, l)
	})
	return all
}

func (r *reader) customers() []model.Customer {
	var c model.Customer
	choices, hasDemand := 0, false
	known := fields{
		"id": func() { r.ID(&c.ID) },
		"locations": func() {
			r.ids(&c.Locations, "locations_of_a_customer", 1)
			choices += len(c.Locations)
			r.Stop(r.options.CheckCount("locations_of_all_customers", choices, input.ChoicesPerLocation, model.Fault{Pointer: "/customers"}))
		},
		"probability":   func() { r.Number(&c.Probability) },
		"demand":        func() { hasDemand = r.Number(&c.Demand) },
		"probabilities": func() { c.Probabilities = r.NumbersByName("probabilities") },
		"demand_spread": func() { r.Number(&c.DemandSpread) },
		"service_time":  func() { r.Number(&c.ServiceTime) },
		"window":        func() { c.Window = r.Window() },
		"windows":       func() { c.Windows = r.Windows() },
		"loads":         func() { c.Loads = r.NumbersByName("loads") },
		"pickup":        func() { r.Number(&c.Pickup) },
		"skills":        func() { c.Skills = r.skills() },
		"skip_cost":     func() { r.Optional(&c.SkipCost) },
		"pinned":        func() { r.Bool(&c.Pinned) },
		"metadata":      func() { r.Raw(&c.Metadata) },
	}
	all := []model.Customer{}
	r.List("customers", 1, func() {
		c, hasDemand = model.Customer{Probability: 1, Demand: 1}, false
		r.Object(known)
		if !hasDemand {
			r.noDemand = append(r.noDemand, c.ID)
		}
		all = append(all, c)
	})
	return all
}

func (r *reader) dayTypes() []model.DayType {
	var t model.DayType
	known := fields{
		"id":            func() { r.ID(&t.ID) },
		"share":         func() { r.Number(&t.Share) },
		"demand_factor": func() { r.limit(&t.DemandFactor) },
	}
	var all []model.DayType
	r.List("day_types", 1, func() {
		t = model.DayType{}
		r.Object(known)
		all = append(all, t)
	})
	return all
}

func (r *reader) matrix() model.Matrix {
	if !r.Expect(message.As("matrix", "a list of rows"), '[') {
		return nil
	}
	m, width := model.Matrix{}, 0
	r.List("rows", 1, func() {
		row := make([]float64, 0, width)
		r.List("columns", 1, func() {
			row = append(row, math.NaN())
			r.Number(&row[len(row)-1])
		})
		m, width = append(m, row), len(row)
	})
	return m
}
