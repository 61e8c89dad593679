package jsondoc

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"

	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/model"
)

// A VROOM request has jobs and vehicles. This file reads them as they are, and vroommodel.go makes an instance of them.

// spot is where something is: at [lon, lat], at an index into the matrices, or both.
type spot struct {
	position []float64
	index    *float64
}

func (s spot) given() bool { return s.position != nil || s.index != nil }

type vroomJob struct {
	model.Customer
	at               spot
	setup            float64
	delivery, pickup []float64
}

type vroomVehicle struct {
	model.VehicleType
	start, end  spot
	capacity    []float64
	profile     string
	speedFactor float64
	// priced says that it has costs of its own.
	priced         bool
	perHour, perKm float64
	maxTravelTime  float64
	steps          []model.Stop
}

type vroomMatrices struct{ durations, distances, costs model.Matrix }

type vroomRequest struct {
	*reader
	jobs     []vroomJob
	vehicles []vroomVehicle
	profiles map[string]*vroomMatrices
	// omitted has the rules that have been named as left out.
	omitted map[message.Code]bool
}

// isVROOM reports whether the first field that tells an instance from a VROOM request is VROOM's.
func isVROOM(text []byte) bool {
	if !bytes.Contains(text, []byte(`"jobs"`)) && !bytes.Contains(text, []byte(`"shipments"`)) {
		return false
	}
	return slices.Contains([]string{"jobs", "shipments"}, firstField(text, "jobs", "shipments", "customers", "locations"))
}

func (r *reader) vroom(d *input.Document) {
	q := &vroomRequest{reader: r, profiles: map[string]*vroomMatrices{}, omitted: map[message.Code]bool{}}
	r.Object(r.ignoring(fields{
		"jobs":      func() { r.List("jobs", 1, q.job) },
		"vehicles":  func() { r.List("vehicles", 1, q.vehicle) },
		"shipments": q.omit(message.New("vroom_shipments", "shipments, from one stop to another, are not planned at all")),
		"matrix":    func() { q.profiles["car"] = &vroomMatrices{durations: r.matrix()} },
		"matrices":  q.matrices,
	}, "options"))
	if !r.Stopped() && len(r.Faults) == 0 {
		q.build(d)
	}
}

// omit returns what reads a field that the model cannot hold, and names it unless it is empty.
func (q *vroomRequest) omit(part message.Message) func() {
	return func() {
		value := string(bytes.Join(bytes.Fields(q.Value()), nil))
		if !slices.Contains([]string{"null", "0", "[]", "{}"}, value) {
			q.leaveOut(q.Here(), part)
		}
	}
}

// leaveOut asks about a part of the request that the model cannot hold, once for each code.
func (q *vroomRequest) leaveOut(at model.Fault, part message.Message) {
	if !q.omitted[part.Code] {
		q.omitted[part.Code] = true
		q.Ask(at, "", "vroom_part_left_out", "Priori cannot hold this part of a VROOM request: {part}", part)
	}
}

func (q *vroomRequest) numbers() []float64 {
	all := []float64{}
	q.List("numbers", 1, func() {
		q.CountSmall("amounts")
		all = append(all, 0)
		q.Number(&all[len(all)-1])
	})
	return all
}

func (q *vroomRequest) position(into *spot) func() {
	return func() {
		if q.Peek() == 'n' {
			q.Skip()
		} else if into.position = q.numbers(); len(into.position) != 2 {
			q.Fault(q.Here(), "vroom_bad_location", "a location is [lon, lat]")
		}
	}
}

func (q *vroomRequest) job() {
	var j vroomJob
	var description string
	q.Object(fields{
		"id":               func() { q.ID(&j.ID) },
		"description":      func() { q.ID(&description) },
		"location":         q.position(&j.at),
		"location_index":   func() { q.Optional(&j.at.index) },
		"setup":            func() { q.Number(&j.setup) },
		"service":          func() { q.Number(&j.ServiceTime) },
		"amount":           func() { j.delivery = q.numbers() },
		"delivery":         func() { j.delivery = q.numbers() },
		"pickup":           func() { j.pickup = q.numbers() },
		"skills":           func() { j.Skills = q.skills() },
		"time_windows":     func() { j.Windows = q.Windows() },
		"priority":         q.omit(message.New("vroom_priorities", "priorities; where not every job fits, the plan serves as many as it can")),
		"setup_per_type":   q.omit(message.New("vroom_setup_per_type", "setup times by vehicle type; setup holds for all")),
		"service_per_type": q.omit(message.New("vroom_service_per_type", "service times by vehicle type; service holds for all")),
	})
	if description != "" {
		j.Metadata, _ = json.Marshal(map[string]string{"description": description}) // Text always marshals.
	}
	q.jobs = append(q.jobs, j)
}

func (q *vroomRequest) vehicle() {
	v := vroomVehicle{profile: "car", speedFactor: 1, perHour: 3600}
	costs := fields{
		"fixed":         func() { q.Number(&v.FixedCost) },
		"per_hour":      func() { q.Number(&v.perHour) },
		"per_km":        func() { q.Number(&v.perKm) },
		"per_task_hour": q.omit(message.New("vroom_per_task_hour", "a price of its own for the time at stops")),
	}
	q.Object(q.ignoring(fields{
		"id":              func() { q.ID(&v.ID) },
		"profile":         func() { q.ID(&v.profile) },
		"start":           q.position(&v.start),
		"start_index":     func() { q.Optional(&v.start.index) },
		"end":             q.position(&v.end),
		"end_index":       func() { q.Optional(&v.end.index) },
		"capacity":        func() { v.capacity = q.numbers() },
		"costs":           func() { v.priced = true; q.Object(costs) },
		"skills":          func() { v.Skills = q.skills() },
		"time_window":     func() { v.Shift = q.Window() },
		"breaks":          func() { q.List("breaks", 1, func() { q.breakOf(&v) }) },
		"speed_factor":    func() { q.limit(&v.speedFactor) },
		"max_distance":    func() { q.limit(&v.MaxDistance) },
		"max_travel_time": func() { q.limit(&v.maxTravelTime) },
		"max_tasks":       q.omit(message.New("vroom_max_tasks", "max_tasks")),
		"steps":           func() { q.List("steps", input.StopsPerLocation, func() { q.stepOf(&v) }) },
	}, "description", "type"))
	q.vehicles = append(q.vehicles, v)
}

func (q *vroomRequest) breakOf(v *vroomVehicle) {
	var duration float64
	var windows []model.Window
	q.Object(q.ignoring(fields{
		"service":      func() { q.Number(&duration) },
		"time_windows": func() { windows = q.Windows() },
		"max_load":     q.omit(message.New("vroom_break_max_load", "a break's max_load")),
	}, "id", "description"))
	if v.Break != nil || len(windows) != 1 {
		q.leaveOut(q.Here(), message.New("vroom_further_breaks", "a vehicle has one break with one window; a break with no window, further breaks and further windows are left out"))
	}
	if len(windows) > 0 {
		v.Break = cmp.Or(v.Break, &model.Break{Duration: duration, Window: windows[0]})
	}
}

func (q *vroomRequest) stepOf(v *vroomVehicle) {
	var kind, id string
	q.CountSmall("steps")
	q.Object(q.ignoring(fields{"type": func() { q.ID(&kind) }, "id": func() { q.ID(&id) }}, "service_at", "service_after", "service_before"))
	if kind == "job" {
		v.steps = append(v.steps, model.Stop{Customer: id})
	}
}

func (q *vroomRequest) matrices() {
	q.Members(func(profile string) {
		m := &vroomMatrices{}
		q.profiles[profile] = m
		q.CountSmall("profiles")
		q.Object(fields{"durations": func() { m.durations = q.matrix() }, "distances": func() { m.distances = q.matrix() }, "costs": func() { m.costs = q.matrix() }})
	})
}
