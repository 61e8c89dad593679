// Package report is the shape of a job, as the API and the command line show it.
package report

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"priori/internal/base/plainjson"
	"priori/internal/text/fault"
	"priori/internal/workflow/days"
	"priori/model"
	"priori/solver"
)

// Job is a job as users see it.
type Job struct {
	ID     string `json:"id"`
	Name   string `json:"name"`
	Status string `json:"status"`
	// BasedOn is set for a job that began from a saved plan.
	BasedOn *PlanVersion `json:"based_on,omitempty"`
	Summary
	// Detail is left out of lists.
	*Detail
	CreatedAt  time.Time  `json:"created_at"`
	StartedAt  *time.Time `json:"started_at"`
	FinishedAt *time.Time `json:"finished_at"`
	// Version rises with every change.
	Version int64 `json:"-"`
}

// PlanVersion names a version of a saved plan.
type PlanVersion struct {
	Plan    string `json:"plan"`
	Version int64  `json:"version"`
}

// Summary is the small part of a job's result. It is stored as JSON.
type Summary struct {
	Stage            solver.Stage       `json:"stage"`
	StopReason       *solver.StopReason `json:"stop_reason"`
	ExpectedCost     *float64           `json:"expected_cost"`
	ExpectedDistance *float64           `json:"expected_distance"`
	LowerBound       float64            `json:"lower_bound"`
	Gap              *float64           `json:"gap"`
	Optimal          bool               `json:"optimal"`
	Reason           string             `json:"reason,omitempty"`
	ReasonDetail     model.Fault        `json:"reason_detail,omitzero"`
	Violations       []model.Violation  `json:"violations,omitempty"`
	// Moved is there for a plan that was made from an initial one.
	Moved []model.Move `json:"moved,omitzero"`
	// Error says why a job failed.
	Error       string      `json:"error,omitempty"`
	ErrorDetail model.Fault `json:"error_detail,omitzero"`
	fault.Warned
	Readings   []model.Reading   `json:"readings,omitempty"`
	Statistics solver.Statistics `json:"statistics"`
}

// DecodeSummary reads a stored summary, and fills in what an earlier release left out of it.
func DecodeSummary(stored []byte) (s Summary, err error) {
	err = json.Unmarshal(stored, &s)
	// Store format 1 has no costs, because its plans cost their distance.
	s.ExpectedCost = cmp.Or(s.ExpectedCost, s.ExpectedDistance)
	s.Warned = fault.Warnings(fault.Stored(s.Warnings, s.WarningDetails))
	s.ReasonDetail, s.ErrorDetail = storedDetail(s.Reason, s.ReasonDetail), storedDetail(s.Error, s.ErrorDetail)
	return s, err
}

func storedDetail(text string, detail model.Fault) model.Fault {
	if text == "" || detail.Code != "" {
		return detail
	}
	return fault.Stored([]string{text}, nil)[0]
}

// Detail is the large part. It stays encoded, since polling only passes it on.
type Detail struct {
	Plan      json.RawMessage `json:"plan"`
	Variation json.RawMessage `json:"variation,omitempty"`
	Progress  json.RawMessage `json:"progress,omitempty"`
}

// Sample is a point in a job's progress: seconds of solving, the plan's expected cost, and the bound.
type Sample [3]float64

// State is all that a solve has reached, decoded.
type State struct {
	solver.Result
	// Error says why the job failed, if it did.
	Error     model.Fault
	Variation *days.Variation
	Progress  []Sample
	Readings  []model.Reading
}

// Advance takes a later result, keeping the warnings so far.
func (s *State) Advance(result solver.Result) {
	earlier := s.WarningDetails
	s.Result = result
	s.Warnings, s.WarningDetails = fault.Both(fault.Distinct(earlier, result.WarningDetails))
	if result.Plan == nil {
		return
	}
	now := Sample{result.Statistics.Seconds, result.Plan.ExpectedCost, result.LowerBound}
	if last := len(s.Progress) - 1; last < 0 || s.Progress[last][1] != now[1] || s.Progress[last][2] != now[2] {
		s.Progress = limitSamples(append(s.Progress, now))
	}
}

// Warn adds the warnings that are new.
func (s *State) Warn(warnings ...model.Fault) {
	s.Warnings, s.WarningDetails = fault.Both(fault.Distinct(s.WarningDetails, warnings))
}

// limitSamples keeps a job's progress short, by dropping the inner sample whose loss changes a chart of it least.
func limitSamples(samples []Sample) []Sample {
	const maxSamples = 48
	if len(samples) <= maxSamples {
		return samples
	}
	area := func(i int) float64 {
		before, at := samples[i-1], samples[i]
		return (samples[i+1][0] - at[0]) * (before[1] - at[1] + at[2] - before[2])
	}
	smallest := 1
	for i := 2; i < len(samples)-1; i++ {
		if area(i) < area(smallest) {
			smallest = i
		}
	}
	return slices.Delete(samples, smallest, smallest+1)
}

// Simulate adds how the plan's days vary, if there is a plan. Its only error is ctx's.
func (s *State) Simulate(ctx context.Context, problem *model.Problem, seed uint64) error {
	if s.Plan == nil {
		return nil
	}
	// A plan from a solve that was cut short lacks the slower figures, which the solver works out only at the end.
	evaluation, err := problem.EvaluateContext(ctx, s.Plan)
	if err != nil {
		return err
	}
	s.Plan = evaluation.Plan
	s.Variation, err = days.Simulate(ctx, problem, s.Plan, seed)
	return err
}

// Encode splits the state as a job shows it.
func (s *State) Encode() (Summary, *Detail, error) {
	summary := Summary{
		Stage: s.Stage, LowerBound: s.LowerBound, Gap: s.Gap, Optimal: s.Optimal, Reason: s.Reason, ReasonDetail: s.ReasonDetail, Violations: s.Violations,
		Moved: s.Moved, Readings: s.Readings, Error: s.Error.String(), ErrorDetail: s.Error, Warned: fault.Warnings(s.WarningDetails), Statistics: s.Statistics,
	}
	if s.StopReason != "" {
		summary.StopReason = new(s.StopReason)
	}
	detail := &Detail{}
	if s.Plan == nil {
		return summary, detail, nil
	}
	summary.ExpectedCost, summary.ExpectedDistance = &s.Plan.ExpectedCost, &s.Plan.ExpectedDistance
	var errs [3]error
	detail.Plan, errs[0] = plainjson.Marshal(s.Plan)
	detail.Progress, errs[1] = plainjson.Marshal(s.Progress)
	if s.Variation != nil {
		detail.Variation, errs[2] = plainjson.Marshal(s.Variation)
	}
	return summary, detail, errors.Join(errs[:]...)
}

// State is the reverse of [State.Encode], except for the variation, which is made again when a job ends.
func (j *Job) State() (*State, error) {
	s := &State{Error: j.ErrorDetail, Readings: j.Readings, Result: solver.Result{
		Stage: j.Stage, LowerBound: j.LowerBound, Gap: j.Gap, Optimal: j.Optimal, Reason: j.Reason, ReasonDetail: j.ReasonDetail, Violations: j.Violations,
		Moved: j.Moved, Warnings: j.Warnings, WarningDetails: j.WarningDetails, Statistics: j.Statistics,
	}}
	if j.StopReason != nil {
		s.StopReason = *j.StopReason
	}
	if j.Plan == nil {
		return s, nil
	}
	// A plan that was stored with no cost has it only on the job.
	s.Plan = &model.Plan{ExpectedCost: *cmp.Or(j.ExpectedCost, new(0.0))}
	return s, errors.Join(json.Unmarshal(j.Plan, &s.Plan), json.Unmarshal(j.Progress, &s.Progress))
}
