package api

import (
	"net/http"

	"priori/format"
	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
)

// inspectInstance reads what a job would be given, and starts none.
func (s *server) inspectInstance(w http.ResponseWriter, r *http.Request) error {
	set := s.newSettings(r)
	set.Format.AllowInfeasible = true
	if err := readQuery(r, set.Reading(), set.Estimating()); err != nil {
		return err
	}
	given, err := s.readInstance(w, r)
	if err != nil {
		return err
	}
	var fit workflow.Fit
	files := given.inputsWithHistory()
	files.Fit = &fit
	problem, err := s.loadProblem(w, r, set, files)
	if err != nil {
		return given.explain(set, err)
	}
	return replyInspected(w, r, problem, set, fit)
}

// inspectUpdate reads what a job that starts from a saved plan would be given, and starts none.
func (s *server) inspectUpdate(w http.ResponseWriter, r *http.Request, from source) error {
	set := s.newSettings(r)
	set.Format.AllowInfeasible = true
	if err := readQuery(r, from.options, set.Reading(), set.Estimating(), set.Updating()); err != nil {
		return err
	}
	given, err := s.readUpdate(w, r)
	if err != nil {
		return err
	}
	var fit workflow.Fit
	edit := s.editOf(w, r, set, given)
	edit.Inputs.Fit = &fit
	problem, _, err := from.load()
	if err == nil {
		problem, err = edit.Problem(r.Context(), problem)
	}
	if err != nil {
		return given.explain(set, err)
	}
	return replyInspected(w, r, problem, set, fit)
}

func replyInspected(w http.ResponseWriter, r *http.Request, problem *model.Problem, set *option.Settings, fit workflow.Fit) error {
	if err := memory.Reserve(r.Context(), memory.ToMarshal(problem.Instance)); err != nil {
		return err
	}
	return reply(w, r, http.StatusOK, struct {
		Instance  *model.Instance `json:"instance"`
		Obstacles model.Faults    `json:"obstacles"`
		fault.Warned
		Readings []model.Reading `json:"readings,omitempty"`
		Fit      workflow.Fit    `json:"fit,omitzero"`
	}{problem.Instance, append(model.Faults{}, problem.Obstacles()...), fault.Warnings(problem.WarningDetails), set.Readings, fit})
}

// identifyFile says what a file holds, so that a client can tell which part to send it as.
func (s *server) identifyFile(w http.ResponseWriter, r *http.Request) error {
	set := s.newSettings(r)
	if err := readQuery(r, option.Setters{"filename": option.Into(&set.Format.File, option.Text), "encoding": set.Reading()["encoding"]}); err != nil {
		return err
	}
	body, err := s.readBody(w, r)
	if err != nil {
		return err
	}
	if err := s.unpackAndReserve(r, parts{"instance": {Data: body}}); err != nil {
		return err
	}
	found, err := format.Identify(body, set.Format)
	if err != nil {
		return err
	}
	type content struct {
		Sheet string `json:"sheet,omitempty"`
		Kind  string `json:"kind"`
	}
	contents := make([]content, len(found))
	for i, c := range found {
		contents[i] = content(c)
	}
	return reply(w, r, http.StatusOK, map[string]any{"contents": contents})
}
