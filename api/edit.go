package api

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"unicode/utf8"

	"github.com/google/uuid"

	"priori/format"
	"priori/internal/service/plans"
	"priori/internal/text/fault"
	"priori/internal/workflow/option"
	"priori/model"
	"priori/store"
)

var (
	// routeParts are the two ways to give routes: as a plan, or as the list alone.
	routeParts = []string{"plan", "routes"}
	// editParts are what a version can be made from.
	editParts = append([]string{"name", "job"}, replanParts...)
	// derivedParts are the other fields of a saved plan. They are ignored, so that a reply can be edited and sent back.
	derivedParts = []string{
		"id", "version", "route_count", "stop_count", "broken_rules", "expected_cost", "expected_distance", "created_at", "updated_at", "violations", "warnings", "warning_details", "readings",
	}
)

// readEdit reads a request to save a plan.
func (s *server) readEdit(w http.ResponseWriter, r *http.Request) (*option.Settings, parts, error) {
	set := s.newSettings(r)
	set.Format.AllowInfeasible = true
	if err := readQuery(r, set.Reading(), set.Estimating()); err != nil {
		return nil, nil, err
	}
	given, err := s.readParts(w, r, nil, editParts, derivedParts...)
	return set, given, err
}

// edit applies the parts of a request to a draft, which is empty for a new plan. A
// job brings its instance and its routes, and the other parts then take their place.
func (s *server) edit(w http.ResponseWriter, r *http.Request, set *option.Settings, given parts, d plans.Draft) (_ plans.Draft, err error) {
	if given.has("job") {
		if d.Problem, d.Plan, err = s.planOfJob(r, given.text("job")); err != nil {
			return d, err
		}
	}
	if d.Problem == nil && !given.has("instance") {
		return d, fault.Pointer("/job", "job_or_instance_required", "a plan is made from a job, or from an instance and a plan; give one or the other")
	}
	if d.Problem, err = s.editProblem(w, r, set, given, d.Problem); err != nil {
		return d, err
	}
	if d.Plan, d.Warnings, err = editRoutes(r, set, given, d.Problem, d.Plan); err != nil {
		return d, err
	}
	pins, err := editPins(r, set, given, d.Problem)
	if err != nil {
		return d, err
	}
	// The saved routes take the place of any initial plan, and nothing counts as moved from that.
	if in := d.Problem.Instance; in.InitialPlan != nil || in.MoveCost > 0 || !maps.Equal(pins, pinsOf(d.Problem)) {
		d.Problem, err = derive(r, d.Problem, func(in *model.Instance) {
			in.InitialPlan, in.MoveCost = nil, 0
			pins.apply(in)
		})
		if err != nil {
			return d, err
		}
	}
	d.Name, d.Readings = cmp.Or(given.text("name"), d.Name, d.Problem.Instance.Name, "Plan"), set.Readings
	if length := utf8.RuneCountInString(given.text("name")); length > s.MaxIDLength {
		return d, tooLarge.with(fault.At(model.Fault{Pointer: "/name"}, "plan_name_too_long", "the name has {length} characters, over the limit of {limit}", length, s.MaxIDLength))
	}
	return d, nil
}

func (s *server) planOfJob(r *http.Request, text string) (*model.Problem, *model.Plan, error) {
	id, err := uuid.Parse(text)
	if err != nil {
		return nil, nil, store.ErrNotFound
	}
	return s.Jobs.Plan(r.Context(), ownerOf(r), id.String())
}

// editProblem returns the problem in a request's parts or, if there is none, the stored one as the options change it.
func (s *server) editProblem(w http.ResponseWriter, r *http.Request, set *option.Settings, given parts, stored *model.Problem) (*model.Problem, error) {
	if given.has("instance") {
		problem, err := s.loadFitted(w, r, set, given)
		return problem, within("instance", err)
	}
	for _, name := range append([]string{"history"}, sheetParts...) {
		if given.has(name) {
			return nil, fault.Pointer(pointerTo(name), "part_needs_instance", "{part} is read only beside an instance; send that too", name)
		}
	}
	if set.Roads {
		return nil, fault.Parameter("roads", "roads_need_instance", "roads are fetched only for an instance that is sent")
	}
	if !set.Overrides() {
		return stored, nil
	}
	return derive(r, stored, set.Override)
}

// editRoutes returns the routes in a request's parts or, if there are none, the stored ones. It also returns any warnings.
func editRoutes(r *http.Request, set *option.Settings, given parts, problem *model.Problem, stored *model.Plan) (*model.Plan, []model.Fault, error) {
	switch {
	case given.has("plan") && given.has("routes"):
		return nil, nil, fault.Pointer("/routes", "routes_given_twice", "give the routes once: as routes, or within plan")
	case given.has("plan"):
		plan, warnings, err := loadPlan(r, set, problem, given["plan"])
		return plan, warnings, within("plan", err)
	case given.has("routes"):
		return loadPlan(r, set, problem, format.File{Data: fmt.Appendf(nil, `{"routes":%s}`, given["routes"].Data)})
	case stored == nil:
		return nil, nil, fault.Pointer("/plan", "part_required", "{part} is required", "plan")
	}
	return stored, nil, nil
}

// priceEdit prices routes on a stored instance, and stores nothing. It does not simulate days, so that it can follow a drag.
func (s *server) priceEdit(w http.ResponseWriter, r *http.Request, from source) error {
	set := s.newSettings(r)
	return s.withParts(w, r, set, []option.Setters{from.options}, nil, routeParts, func(given parts) (any, error) {
		problem, _, err := from.load()
		if err != nil {
			return nil, err
		}
		plan, warnings, err := editRoutes(r, set, given, problem, nil)
		if err != nil {
			return nil, err
		}
		evaluation, err := problem.EvaluateContext(r.Context(), plan)
		evaluation.Warnings, evaluation.WarningDetails = fault.Both(warnings, evaluation.WarningDetails)
		return evaluation, err
	})
}
