package jsondoc

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/model"
)

// IsPlan reports whether a JSON text is a plan or a job, and not an instance.
func IsPlan(text []byte) bool {
	return slices.Contains([]string{"routes", "plan"}, firstField(text, "routes", "plan", "customers", "locations", "jobs"))
}

// firstField returns the first of an object's fields that has one of the names, or "".
func firstField(text []byte, names ...string) string {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(text))
	_, err := decoder.ReadToken()
	for err == nil && decoder.PeekKind() == '"' {
		var name jsontext.Token
		if name, err = decoder.ReadToken(); err == nil && slices.Contains(names, name.String()) {
			return name.String()
		}
		err = cmp.Or(err, decoder.SkipValue())
	}
	return ""
}

// ReadPlan reads the stops of a plan, or of a whole job.
func ReadPlan(text []byte, options input.Options, report *input.Report) (*model.Plan, error) {
	r := newReader(text, options, report)
	plan := cmp.Or(r.plan(), &model.Plan{})
	return plan, r.Finish()
}

// ReadIDs reads a list of customers' ids.
func ReadIDs(text []byte, options input.Options, report *input.Report) ([]string, error) {
	var ids []string
	r := newReader(text, options, report)
	r.ids(&ids, "customers", input.ChoicesPerLocation)
	return ids, r.Finish()
}

// plan reads the stops of a plan. It accepts, and ignores, the figures that a job's plan comes with.
func (r *reader) plan() *model.Plan {
	if !r.Expect(message.As("plan", "a plan"), '{') {
		return nil
	}
	plan := &model.Plan{}
	// A whole job will do as well.
	known := r.ignoring(r.planFields(plan), "id", "name", "status", "stage", "stop_reason", "lower_bound", "gap", "optimal", "reason", "error",
		"moved", "violations", "warnings", "warning_details", "reason_detail", "error_detail", "readings", "statistics", "variation", "progress", "created_at", "started_at", "finished_at")
	known["plan"] = func() { r.Object(r.planFields(plan)) }
	r.Object(known)
	return plan
}

func (r *reader) planFields(plan *model.Plan) fields {
	var route model.Route
	var stop model.Stop
	stops := 0
	stopFields := r.ignoring(fields{
		"customer": func() { r.ID(&stop.Customer) },
		"location": func() { r.ID(&stop.Location) },
	}, "arrival", "wait", "usual_arrival")
	routeFields := r.ignoring(fields{"name": func() { r.ID(&route.Name) }, "vehicle_type": func() { r.ID(&route.VehicleType) }, "stops": func() {
		r.List("stops", 1, func() {
			stop = (model.Stop{})
			if r.Peek() == '{' {
				r.Object(stopFields)
			} else {
				r.ID(&stop.Customer)
			}
			route.Stops = append(route.Stops, stop)
		})
		stops += len(route.Stops)
		r.Stop(r.options.CheckCount("stops", stops, input.StopsPerLocation, r.Here()))
	}}, "expected_distance", "full_distance", "expected_cost", "load", "loads", "pickup", "break", "overload_risk", "late_risk", "departure", "duration")
	return r.ignoring(fields{"routes": func() {
		r.List("routes", 1, func() {
			route = model.Route{}
			r.Object(routeFields)
			plan.Routes = append(plan.Routes, route)
		})
	}}, "expected_distance", "full_distance", "overload_risk", "expected_cost", "move_cost", "unserved")
}

func (r *reader) ignoring(known fields, names ...string) fields {
	for _, name := range names {
		known[name] = r.Skip
	}
	return known
}
