package api

import (
	"fmt"
	"net/http"
	"slices"

	"priori/format"
	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/internal/text/spelling"
	"priori/internal/workflow/option"
	"priori/model"
)

// replanParts are what a job that starts from stored routes can be given.
var replanParts = slices.Concat([]string{"instance", "history", "pinned"}, routeParts, sheetParts)

// replan starts a job from a stored instance, with the stored routes as its initial plan. The parts of the body take their place.
func (s *server) replan(w http.ResponseWriter, r *http.Request, from source) error {
	read := func() (parts, error) {
		if r.ContentLength == 0 {
			return parts{}, nil
		}
		return s.readParts(w, r, nil, replanParts)
	}
	return s.startJob(w, r, from.options, read, func(set *option.Settings, given parts) (*model.Problem, error) {
		stored, plan, err := from.load()
		if err != nil {
			return nil, err
		}
		problem, err := s.editProblem(w, r, set, given, stored)
		if err != nil {
			return nil, err
		}
		plan, warnings, err := editRoutes(r, set, given, problem, plan)
		if err != nil {
			return nil, err
		}
		pins, err := editPins(r, set, given, problem)
		if err != nil {
			return nil, err
		}
		// A sheet of customers seldom says who is pinned, and must not release them for that.
		if len(pins) == 0 && !given.has("pinned") {
			pins = pinsOf(stored)
		}
		problem, err = derive(r, problem, func(in *model.Instance) {
			in.InitialPlan = plan
			pins.apply(in)
		})
		if err != nil {
			return nil, err
		}
		if obstacles := problem.Obstacles(); obstacles != nil {
			return nil, obstacles
		}
		problem.Warnings, problem.WarningDetails = fault.Both(problem.WarningDetails, warnings)
		return problem, nil
	})
}

// pinSet has the ids of the customers who are pinned.
type pinSet map[string]bool

func pinsOf(problem *model.Problem) pinSet {
	pins := pinSet{}
	for _, c := range problem.Instance.Customers {
		if c.Pinned {
			pins[c.ID] = true
		}
	}
	return pins
}

// editPins returns the pins in a request's parts or, if there are none, the problem's.
func editPins(r *http.Request, set *option.Settings, given parts, problem *model.Problem) (pinSet, error) {
	if !given.has("pinned") {
		return pinsOf(problem), nil
	}
	names, err := format.ReadCustomers(given["pinned"].Data, set.ForPlan(r.Context(), given["pinned"]))
	if err != nil {
		return nil, within("pinned", err)
	}
	pins, customers := pinSet{}, spelling.Customers(problem.Instance)
	for i, name := range names {
		id, known := customers.Find(name)
		if !known {
			return nil, fault.Pointer(fmt.Sprintf("/pinned/%d", i), "unknown_customer", "{customer:.80q} is not among the customers", name)
		}
		pins[id] = true
	}
	return pins, nil
}

func (pins pinSet) apply(in *model.Instance) {
	for i := range in.Customers {
		in.Customers[i].Pinned = pins[in.Customers[i].ID]
	}
}

// derive returns a changed copy of a problem, with its warnings. The change may set the fields of the instance and of its customers.
func derive(r *http.Request, problem *model.Problem, change func(*model.Instance)) (*model.Problem, error) {
	if err := memory.Reserve(r.Context(), memory.ToKeep(problem.Instance)); err != nil {
		return nil, err
	}
	in := *problem.Instance
	in.Customers = slices.Clone(in.Customers)
	change(&in)
	derived, err := model.NewProblem(&in)
	if err != nil {
		return nil, err
	}
	derived.Warnings, derived.WarningDetails = fault.Both(fault.Distinct(problem.WarningDetails, derived.WarningDetails))
	return derived, nil
}
