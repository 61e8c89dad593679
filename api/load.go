package api

import (
	"context"
	"net/http"
	"time"

	"priori/internal/service/memory"
	"priori/internal/service/plans"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
)

// roadsTimeout is for all of an instance's requests to OSRM and the geocoder, which may take longer than a reply otherwise can.
const roadsTimeout = 10 * time.Minute

// loadProblem reads an instance, and fetches its coordinates and roads if they are needed.
func (s *server) loadProblem(w http.ResponseWriter, r *http.Request, set *option.Settings, files workflow.Inputs) (*model.Problem, error) {
	ctx, cancel := context.WithTimeout(r.Context(), roadsTimeout)
	defer cancel()
	roads := s.OSRM
	roads.BeforeFetch = func(locations int) error {
		extendWriteDeadline(w, roadsTimeout)
		return memory.Reserve(ctx, memory.ToFetchRoads(locations))
	}
	return workflow.LoadProblem(ctx, files, set, workflow.Services{Roads: roads, Geocoder: s.geocoder, BeforeGeocoding: func() { extendWriteDeadline(w, roadsTimeout) }})
}

// loadWithHistory is loadProblem for the parts of a body, with any history among them fitted.
func (s *server) loadWithHistory(w http.ResponseWriter, r *http.Request, set *option.Settings, given parts) (*model.Problem, error) {
	return s.loadProblem(w, r, set, given.inputsWithHistory())
}

// loadProblemAndPlan reads the parts instance and plan. It also returns any warnings about the plan.
func (s *server) loadProblemAndPlan(w http.ResponseWriter, r *http.Request, set *option.Settings, given parts) (*model.Problem, *model.Plan, []model.Fault, error) {
	problem, err := s.loadProblem(w, r, set, given.inputs())
	if err != nil {
		return nil, nil, nil, workflow.InPart("instance", err)
	}
	plan, warnings, err := plans.ReadRoutes(r.Context(), given["plan"], problem, set)
	return problem, plan, warnings, workflow.InPart("plan", err)
}
