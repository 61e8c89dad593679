package report_test

import (
	"reflect"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/internal/workflow/report"
	"priori/model"
	"priori/solver"
)

func result(seconds, distance, bound float64, warnings ...string) solver.Result {
	var details []model.Fault
	for _, text := range warnings {
		details = append(details, model.Fault{Code: "example", Message: text})
	}
	return solver.Result{
		Plan: &model.Plan{ExpectedDistance: distance, ExpectedCost: distance}, LowerBound: bound,
		Warnings: warnings, WarningDetails: details, Statistics: solver.Statistics{Seconds: seconds},
	}
}

func TestProgressHasASampleForEachChange(t *testing.T) {
	var state report.State
	for _, r := range []solver.Result{{}, result(1, 100, 50), result(2, 100, 50), result(3, 100, 60), result(4, 90, 60)} {
		state.Advance(r)
	}
	if want := []report.Sample{{1, 100, 50}, {3, 100, 60}, {4, 90, 60}}; !slices.Equal(state.Progress, want) {
		t.Errorf("got %v, want %v", state.Progress, want)
	}
}

func TestLongProgressKeepsItsEndsAndItsLeaps(t *testing.T) {
	var state report.State
	for second := range 200 {
		distance := 2000 - float64(second)
		if second >= 77 {
			distance -= 1000
		}
		state.Advance(result(float64(second), distance, 0))
	}
	if len(state.Progress) != 48 {
		t.Errorf("%d samples, want 48", len(state.Progress))
	}
	for _, want := range []report.Sample{{0, 2000, 0}, {77, 923, 0}, {199, 801, 0}} {
		if !slices.Contains(state.Progress, want) {
			t.Errorf("the sample %v is gone", want)
		}
	}
}

func TestWarningsAddUpWithoutRepeats(t *testing.T) {
	var state report.State
	state.Advance(result(1, 100, 0, "first", "second"))
	state.Advance(result(2, 100, 0, "second", "third"))
	if want := []string{"first", "second", "third"}; !slices.Equal(state.Warnings, want) {
		t.Errorf("got %q, want %q", state.Warnings, want)
	}
}

func TestAJobGivesBackTheStateThatItShows(t *testing.T) {
	state := &report.State{}
	state.Advance(result(1, 100, 50, "a warning"))
	state.StopReason = solver.Cancelled
	summary, detail, err := state.Encode()
	testkit.Must(t, err)
	job := report.Job{Summary: summary, Detail: detail}
	again, err := job.State()
	testkit.Must(t, err)
	if !reflect.DeepEqual(again, state) {
		t.Errorf("got %+v, want %+v", again, state)
	}
}
