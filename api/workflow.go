package api

import (
	"bytes"
	"cmp"
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"

	"priori/format"
	"priori/internal/day"
	"priori/internal/service/memory"
	"priori/internal/service/plans"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/internal/workflow/days"
	"priori/internal/workflow/option"
	"priori/model"
)

func exportPlan(w http.ResponseWriter, r *http.Request, from source) error {
	name := "json"
	if err := readQuery(r, from.options, option.Setters{"format": option.Into(&name, option.Text)}); err != nil {
		return err
	}
	problem, plan, err := from.load()
	if err != nil {
		return err
	}
	var body bytes.Buffer
	mediaType, err := format.WritePlan(contextWriter{r.Context(), &body}, name, problem, plan)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Disposition", fmt.Sprintf(`attachment; filename="plan-%s.%s"`, chi.URLParam(r, "id"), name))
	replyBytes(w, r, http.StatusOK, mediaType, body.Bytes())
	return nil
}

func sendTemplate(w http.ResponseWriter, r *http.Request) error {
	if err := readQuery(r); err != nil {
		return err
	}
	var body bytes.Buffer
	mediaType, err := format.WriteTemplate(&body)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Disposition", `attachment; filename="template.xlsx"`)
	send(w, http.StatusOK, mediaType, body.Bytes())
	return nil
}

// answerParts reads a request's query and the parts of its body, and replies with what answer makes of them.
func (s *server) answerParts(w http.ResponseWriter, r *http.Request, set *option.Settings, options []option.Setters, required, optional []string, answer func(parts) (any, error)) error {
	if err := readQuery(r, options...); err != nil {
		return err
	}
	given, err := s.readParts(w, r, required, optional)
	if err != nil {
		return err
	}
	value, err := answer(given)
	if err != nil {
		return given.explain(set, err)
	}
	return reply(w, r, http.StatusOK, value)
}

func (s *server) driveDay(w http.ResponseWriter, r *http.Request, owner, id string) error {
	set := s.newSettings(r)
	return s.answerParts(w, r, set, nil, []string{"present"}, nil, func(given parts) (any, error) {
		problem, plan, err := s.Jobs.Plan(r.Context(), owner, id)
		if err != nil {
			return nil, err
		}
		if err := s.checkJSONLimits(given["present"].Data); err != nil {
			return nil, workflow.InPart("present", err)
		}
		request := days.Request{Repair: day.None}
		warnings, err := days.ReadPresent(r.Context(), given["present"], problem, set, &request)
		if err != nil {
			return nil, workflow.InPart("present", err)
		}
		if err := plans.AdmitRequest(r.Context(), problem, request); err != nil {
			return nil, err
		}
		day, err := days.Drive(r.Context(), problem, plan, request)
		if err != nil {
			return nil, err
		}
		day.Readings, day.Warned = set.Readings, fault.Warnings(day.WarningDetails, warnings)
		return day, plans.AdmitDay(r.Context(), day)
	})
}

func (s *server) evaluate(w http.ResponseWriter, r *http.Request) error {
	set := s.newSettings(r)
	set.Format.AllowInfeasible = true
	options := []option.Setters{set.Reading(), {"seed": set.Solving()["seed"]}}
	return s.answerParts(w, r, set, options, []string{"instance", "plan"}, sheetParts, func(given parts) (any, error) {
		problem, plan, warnings, err := s.loadProblemAndPlan(w, r, set, given)
		if err != nil {
			return nil, err
		}
		return workflow.EvaluatePlan(r.Context(), problem, plan, set, warnings)
	})
}

func (s *server) fitProbabilities(w http.ResponseWriter, r *http.Request) error {
	set := s.newSettings(r)
	set.Format.AllowInfeasible = true
	options := []option.Setters{set.Reading(), set.Estimating()}
	return s.answerParts(w, r, set, options, []string{"history"}, append([]string{"instance"}, sheetParts...), func(given parts) (any, error) {
		var problem *model.Problem
		if given["instance"].Data != nil {
			var err error
			files := given.inputs()
			files.Unfitted = true
			if problem, err = s.loadProblem(w, r, set, files); err != nil {
				return nil, workflow.InPart("instance", err)
			}
			// The reply has the instance in it.
			if err := memory.Reserve(r.Context(), memory.ToMarshal(problem.Instance)); err != nil {
				return nil, err
			}
		}
		result, err := workflow.FitHistory(r.Context(), given["history"], problem, set)
		return result, workflow.InPart("history", err)
	})
}

func (s *server) replay(w http.ResponseWriter, r *http.Request) error {
	set := s.newSettings(r)
	set.Format.AllowInfeasible = true
	options := []option.Setters{set.Reading(), set.Dating(), set.Replaying()}
	return s.answerParts(w, r, set, options, []string{"instance", "plan", "history"}, sheetParts, func(given parts) (any, error) {
		problem, plan, warnings, err := s.loadProblemAndPlan(w, r, set, given)
		if err != nil {
			return nil, err
		}
		orders, read, err := workflow.ReadHistory(r.Context(), given["history"], problem.Instance, set)
		if err != nil {
			return nil, workflow.InPart("history", err)
		}
		if err := memory.Reserve(r.Context(), memory.ToReplay(problem, plan, orders, cmp.Or(day.Repair(set.Fit.Repair), day.None))); err != nil {
			return nil, err
		}
		return workflow.ReplayPlan(r.Context(), problem, plan, orders, set, append(warnings, read...))
	})
}
