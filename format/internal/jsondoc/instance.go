// Package jsondoc reads instances, plans and VROOM's requests in JSON. Unlike encoding/json, it lists
// every fault at once, each with its place, and keeps to limits as it goes.
package jsondoc

import (
	"cmp"
	"math"

	"priori/format/internal/input"
	"priori/model"
)

// ReadInstance reads an instance.
func ReadInstance(d *input.Document, text []byte, options input.Options) error {
	r := newReader(text, options, &d.Report)
	if r.decoder.PeekKind() == '[' {
		return input.Unreadable(1, 1, "an instance is a JSON object, not a list")
	}
	if isVROOM(text) {
		r.vroom(d)
		return cmp.Or(r.finish(), r.Err())
	}
	r.instance(d.Instance)
	d.NoDemand = r.noDemand
	return r.finish()
}

func (r *reader) instance(in *model.Instance) {
	r.object(fields{
		"name":          func() { r.id(&in.Name) },
		"depot":         func() { r.id(&in.Depot) },
		"metric":        func() { r.id((*string)(&in.Metric)) },
		"fleet":         func() { r.fleet(&in.Fleet) },
		"vehicle_types": func() { in.VehicleTypes = r.vehicleTypes() },
		"clock":         func() { r.flag(&in.Clock) },
		"partial":       func() { r.flag(&in.Partial) },
		"locations":     func() { in.Locations = r.locations() },
		"customers":     func() { in.Customers = r.customers() },
		"day_types":     func() { in.DayTypes = r.dayTypes() },
		"day_spread":    func() { r.number(&in.DaySpread) },
		"fitted_until":  func() { r.id(&in.FittedUntil) },
		"distances":     func() { in.Distances = r.matrix() },
		"durations":     func() { in.Durations = r.matrix() },
		"move_cost":     func() { r.number(&in.MoveCost) },
		"initial_plan":  func() { in.InitialPlan = r.plan() },
		"metadata":      func() { r.raw(&in.Metadata) },
	})
	if in.Customers == nil && r.err == nil {
		r.Fault(model.Fault{Pointer: "/customers"}, "customers is required, even if it is an empty list")
	}
}

func (r *reader) fleet(f *model.Fleet) {
	r.object(fields{
		"vehicles":      func() { r.count(&f.Vehicles) },
		"capacity":      func() { r.limit(&f.Capacity) },
		"use_all":       func() { r.flag(&f.UseAll) },
		"speed":         func() { r.limit(&f.Speed) },
		"max_distance":  func() { r.limit(&f.MaxDistance) },
		"max_duration":  func() { r.limit(&f.MaxDuration) },
		"overload_risk": func() { r.number(&f.OverloadRisk) },
		"late_risk":     func() { r.number(&f.LateRisk) },
		"drivers":       func() { r.count(&f.Drivers) },
	})
}

func (r *reader) locations() []model.Location {
	var l model.Location
	known := fields{
		"id":           func() { r.id(&l.ID) },
		"x":            func() { r.optional(&l.X) },
		"y":            func() { r.optional(&l.Y) },
		"lat":          func() { r.optional(&l.Lat) },
		"lon":          func() { r.optional(&l.Lon) },
		"window":       func() { l.Window = r.window() },
		"windows":      func() { l.Windows = r.windows() },
		"service_time": func() { r.number(&l.ServiceTime) },
		"metadata":     func() { r.raw(&l.Metadata) },
	}
	all := []model.Location{}
	r.list("locations", 1, func() {
		l = model.Location{}
		r.object(known)
		all = append(all, l)
	})
	return all
}

func (r *reader) customers() []model.Customer {
	var c model.Customer
	choices, hasDemand := 0, false
	known := fields{
		"id": func() { r.id(&c.ID) },
		"locations": func() {
			r.list("a customer's locations", 1, func() {
				c.Locations = append(c.Locations, "")
				r.id(&c.Locations[len(c.Locations)-1])
			})
			choices += len(c.Locations)
			r.err = cmp.Or(r.err, r.options.CheckCount("customers' locations", choices, input.ChoicesPerLocation, model.Fault{Pointer: "/customers"}))
		},
		"probability":   func() { r.number(&c.Probability) },
		"demand":        func() { hasDemand = r.number(&c.Demand) },
		"probabilities": func() { c.Probabilities = r.numbersByName("probabilities") },
		"demand_spread": func() { r.number(&c.DemandSpread) },
		"service_time":  func() { r.number(&c.ServiceTime) },
		"window":        func() { c.Window = r.window() },
		"windows":       func() { c.Windows = r.windows() },
		"loads":         func() { c.Loads = r.numbersByName("loads") },
		"pickup":        func() { r.number(&c.Pickup) },
		"skills":        func() { c.Skills = r.skills() },
		"skip_cost":     func() { r.optional(&c.SkipCost) },
		"pinned":        func() { r.flag(&c.Pinned) },
		"metadata":      func() { r.raw(&c.Metadata) },
	}
	all := []model.Customer{}
	r.list("customers", 1, func() {
		c, hasDemand = model.Customer{Probability: 1, Demand: 1}, false
		r.object(known)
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
		"id":            func() { r.id(&t.ID) },
		"share":         func() { r.number(&t.Share) },
		"demand_factor": func() { r.limit(&t.DemandFactor) },
	}
	var all []model.DayType
	r.list("day types", 1, func() {
		t = model.DayType{}
		r.object(known)
		all = append(all, t)
	})
	return all
}

func (r *reader) window() *model.Window {
	if !r.expect("[earliest, latest]", '[') {
		return nil
	}
	var w model.Window
	count, numbers := 0, 0
	r.list("a window", 2, func() {
		if r.number(&w[min(count, 1)]) {
			numbers++
		}
		count++
	})
	if count != 2 || numbers != 2 {
		r.Fault(r.here(), "a window is two numbers of seconds: [earliest, latest]")
		return nil
	}
	return &w
}

func (r *reader) windows() []model.Window {
	var all []model.Window
	r.list("windows", 1, func() {
		r.countNamed("windows")
		if w := r.window(); w != nil {
			all = append(all, *w)
		}
	})
	return all
}

func (r *reader) matrix() model.Matrix {
	if !r.expect("a list of rows", '[') {
		return nil
	}
	m, width := model.Matrix{}, 0
	r.list("rows", 1, func() {
		row := make([]float64, 0, width)
		r.list("columns", 1, func() {
			row = append(row, math.NaN())
			r.number(&row[len(row)-1])
		})
		m, width = append(m, row), len(row)
	})
	return m
}
