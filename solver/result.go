package solver

import (
	"time"

	"priori/internal/text/fault"
	"priori/model"
)

// Result is the state of a solve. It survives a round trip through JSON, so
// another process can [Continue] from it.
type Result struct {
	Stage Stage `json:"stage"`
	// StopReason is empty while there is more to do.
	StopReason StopReason `json:"stop_reason,omitempty"`
	// Plan is the best feasible plan so far, or nil. It never gets worse, though a partial one may cost more to serve more.
	Plan *model.Plan `json:"plan"`
	// Moved are the customers whom Plan has on another route than the instance's initial plan does.
	Moved []model.Move `json:"moved,omitzero"`
	// LowerBound is at most the expected cost of any plan that serves as many orders. It never falls.
	LowerBound float64 `json:"lower_bound"`
	// Gap is (plan − bound) / plan, or nil while there is no plan.
	Gap *float64 `json:"gap"`
	// Optimal means a proven gap of at most 1e-6 and, for a partial plan, that none serves more.
	Optimal bool `json:"optimal"`
	// Reason says why there is no plan, for [Infeasible] and [NoPlanFound].
	Reason string `json:"reason,omitempty"`
	// ReasonDetail is the same, with its code and values.
	ReasonDetail model.Fault `json:"reason_detail,omitzero"`
	// Violations are the rules that the closest attempt broke, when there is no plan.
	Violations []model.Violation `json:"violations,omitempty"`
	// Warnings include those of [model.NewProblem].
	Warnings []string `json:"warnings"`
	// WarningDetails are the same, each with its code and values.
	WarningDetails []model.Fault `json:"warning_details"`
	Statistics     Statistics    `json:"statistics"`
}

// warn adds the warnings that are new.
func (r *Result) warn(warnings ...model.Fault) {
	r.WarningDetails = fault.Distinct(r.WarningDetails, warnings)
	r.Warnings = fault.Texts(r.WarningDetails)
}

// Statistics count the work done over both stages.
type Statistics struct {
	// Seconds is the solving time used.
	Seconds float64 `json:"seconds"`
	// Iterations counts the steps of the search.
	Iterations int64 `json:"iterations"`
	// Nodes counts the branch-and-cut nodes solved.
	Nodes int64 `json:"nodes"`
	// Cuts counts the cuts added, by family.
	Cuts map[string]int64 `json:"cuts,omitempty"`
	// Engine is the LP library used, if any.
	Engine Engine `json:"engine,omitempty"`
}

func (s Statistics) elapsed() time.Duration {
	return time.Duration(s.Seconds * float64(time.Second))
}

// Stage is the kind of work that a solve has reached.
type Stage string

// The stages. The heuristic goes on beside the exact search.
const (
	Heuristic Stage = "heuristic"
	Exact     Stage = "exact"
)

// StopReason is why a solve ended.
type StopReason string

// The reasons to stop.
const (
	Optimal           StopReason = "optimal"
	GapReached        StopReason = "gap"
	TimeLimitReached  StopReason = "time_limit"
	IterationsReached StopReason = "iterations"
	Constructed       StopReason = "constructed"
	Cancelled         StopReason = "cancelled"
	Infeasible        StopReason = "infeasible"    // proven
	NoPlanFound       StopReason = "no_plan_found" // not proven
)
