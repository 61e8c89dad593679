package api

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"priori/format"
	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
)

const (
	// roadsTimeout is for all of an instance's requests to OSRM and the geocoder, which may take longer than a reply otherwise can.
	roadsTimeout = 10 * time.Minute
	// maxRepeats is the most stops of a plan at customers whom it has served already. In
	// a .sol file each is two bytes, for which the reply gives the customer's ids in full.
	maxRepeats = 1000
)

// loadProblem reads an instance, and fetches its coordinates and roads as need be.
func (s *server) loadProblem(w http.ResponseWriter, r *http.Request, set *option.Settings, files workflow.Inputs) (*model.Problem, error) {
	ctx, cancel := context.WithTimeout(r.Context(), roadsTimeout)
	defer cancel()
	roads := s.OSRM
	roads.BeforeFetch = func(locations int) error {
		allowWriting(w, roadsTimeout)
		return memory.Reserve(ctx, memory.ToFetchRoads(locations))
	}
	return workflow.LoadProblem(ctx, files, set, workflow.Services{Roads: roads, Geocoder: s.geocoder, BeforeGeocoding: func() { allowWriting(w, roadsTimeout) }})
}

// loadFitted is loadProblem for the parts of a body, with any history among them fitted.
func (s *server) loadFitted(w http.ResponseWriter, r *http.Request, set *option.Settings, given parts) (*model.Problem, error) {
	files := given.inputs()
	files.History = given["history"]
	return s.loadProblem(w, r, set, files)
}

// loadPlan reads a plan, and reserves for pricing it and for a reply about it. It also returns any warnings.
func loadPlan(r *http.Request, set *option.Settings, problem *model.Problem, file format.File) (*model.Plan, []model.Fault, error) {
	plan, warnings, err := workflow.ReadPlan(r.Context(), file, problem, set)
	if err != nil {
		return nil, nil, err
	}
	if err := checkRepeats(plan); err != nil {
		return nil, nil, err
	}
	return plan, warnings, memory.Reserve(r.Context(), memory.ToReport(problem.Instance))
}

// loadBoth reads the parts instance and plan. It also returns any warnings about the plan.
func (s *server) loadBoth(w http.ResponseWriter, r *http.Request, set *option.Settings, given parts) (*model.Problem, *model.Plan, []model.Fault, error) {
	problem, err := s.loadProblem(w, r, set, given.inputs())
	if err != nil {
		return nil, nil, nil, within("instance", err)
	}
	plan, warnings, err := loadPlan(r, set, problem, given["plan"])
	return problem, plan, warnings, within("plan", err)
}

func checkRepeats(plan *model.Plan) error {
	served, repeats := map[string]bool{}, 0
	for r, route := range plan.Routes {
		for i, stop := range route.Stops {
			if served[stop.Customer] {
				repeats++
			}
			served[stop.Customer] = true
			if repeats > maxRepeats {
				return tooLarge.with(fault.At(model.Fault{Pointer: fmt.Sprintf("/routes/%d/stops/%d", r, i)}, "too_many_repeated_stops",
					"the plan is over the limit of {limit} stops that repeat a customer, here {customer:q}; give each customer one stop", maxRepeats, stop.Customer))
			}
		}
	}
	return nil
}
