package api

import (
	"net/http"
	"slices"

	"github.com/google/uuid"

	"priori/internal/service/jobs"
	"priori/internal/service/plans"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
	"priori/store"
)

var (
	// routeParts are the two ways to give routes: as a plan, or as the list alone.
	routeParts = []string{"plan", "routes"}
	// replanParts are what a job that starts from stored routes can be given.
	replanParts = slices.Concat([]string{"instance", "history", "pinned"}, routeParts, sheetParts)
	// editParts are what a version can be made from.
	editParts = append([]string{"name", "job", "from_version", "settings", "current_routes"}, replanParts...)
	// readOnlyParts are the other fields of a saved plan. They are ignored, so that a reply can be edited and sent back.
	readOnlyParts = []string{
		"id", "version", "route_count", "stop_count", "broken_rules", "expected_cost", "expected_distance", "created_at", "updated_at",
		"violations", "warnings", "warning_details", "readings",
	}
)

// readEdit reads a request to save a plan.
func (s *server) readEdit(w http.ResponseWriter, r *http.Request) (*option.Settings, parts, error) {
	set := s.newSettings(r)
	set.Format.AllowInfeasible = true
	if err := readQuery(r, set.Reading(), set.Estimating(), set.Updating()); err != nil {
		return nil, nil, err
	}
	given, err := s.readParts(w, r, nil, editParts, readOnlyParts...)
	return set, given, err
}

// editOf returns what the parts of a request change.
func (s *server) editOf(w http.ResponseWriter, r *http.Request, set *option.Settings, given parts) plans.Edit {
	return plans.Edit{
		Name: given.text("name"), Plan: given["plan"], Routes: given["routes"], Pinned: given["pinned"], Settings: set,
		PlanSettings: given["settings"], CurrentRoutes: given["current_routes"], Inputs: given.inputsWithHistory(),
		LoadProblem: func(files workflow.Inputs) (*model.Problem, error) { return s.loadProblem(w, r, set, files) },
	}
}

// nextDraft applies the parts of a request to a draft, which is empty for a new plan. A
// job brings its instance and its routes, and the other parts then take their place.
func (s *server) nextDraft(w http.ResponseWriter, r *http.Request, set *option.Settings, given parts, d plans.Draft) (plans.Draft, error) {
	if given.has("job") {
		id, err := uuid.Parse(given.text("job"))
		if err != nil {
			return d, store.ErrNotFound
		}
		if d.Problem, d.Plan, err = s.Jobs.Plan(r.Context(), ownerOf(r), id.String()); err != nil {
			return d, err
		}
	}
	return s.editOf(w, r, set, given).Apply(r.Context(), d)
}

// priceEdit prices routes on a stored instance, and stores nothing.
func (s *server) priceEdit(w http.ResponseWriter, r *http.Request, from source) error {
	set := s.newSettings(r)
	return s.answerParts(w, r, set, []option.Setters{from.options}, nil, routeParts, func(given parts) (any, error) {
		problem, _, err := from.load()
		if err != nil {
			return nil, err
		}
		return s.editOf(w, r, set, given).Price(r.Context(), problem)
	})
}

// readUpdate reads the parts that change a stored instance and its routes. There may be none.
func (s *server) readUpdate(w http.ResponseWriter, r *http.Request) (parts, error) {
	if r.ContentLength == 0 {
		return parts{}, nil
	}
	return s.readParts(w, r, nil, replanParts)
}

// replan starts a job from a stored instance and its routes, as the parts of the body change them.
func (s *server) replan(w http.ResponseWriter, r *http.Request, from source) error {
	read := func() (parts, error) { return s.readUpdate(w, r) }
	set := s.newSettings(r)
	return s.startJob(w, r, set, []option.Setters{from.options, set.Updating()}, read, func(set *option.Settings, given parts) (jobs.Input, error) {
		problem, plan, err := from.load()
		if err == nil {
			problem, err = s.editOf(w, r, set, given).Replan(r.Context(), problem, plan)
		}
		return jobs.Input{Problem: problem, BasedOn: from.version}, err
	})
}
