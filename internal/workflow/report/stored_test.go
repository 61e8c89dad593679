package report_test

import (
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/internal/workflow/report"
	"priori/model"
)

func TestASummaryOfTextsAloneGetsDetails(t *testing.T) {
	s, err := report.DecodeSummary([]byte(`{"warnings":["line 2: odd"],"reason":"none fits","error":"it crashed"}`))
	testkit.Must(t, err)
	got := append(s.WarningDetails, s.ReasonDetail, s.ErrorDetail)
	var want []model.Fault
	for _, text := range []string{"line 2: odd", "none fits", "it crashed"} {
		want = append(want, model.Fault{Code: "stored_text", Values: model.Values(`{"text":"` + text + `"}`), Message: text})
	}
	if !slices.Equal(got, want) || !slices.Equal(s.Warnings, []string{"line 2: odd"}) {
		t.Errorf("got %q with the details %#v", s.Warnings, got)
	}
}
