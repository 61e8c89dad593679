package plans

import (
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/store"
)

func TestRecordsOfTextsAloneGetDetails(t *testing.T) {
	body := []byte(`{"warnings":["odd"]}`)
	plan, err := decodePlan(&store.Plan{Summary: []byte("{}"), Body: body})
	testkit.Must(t, err)
	day, err := decodeDay(&store.Day{Body: body})
	testkit.Must(t, err)
	want := []model.Fault{{Code: "stored_text", Values: `{"text":"odd"}`, Message: "odd"}}
	if !slices.Equal(plan.WarningDetails, want) || !slices.Equal(day.WarningDetails, want) {
		t.Errorf("the plan has %#v, and the day %#v", plan.WarningDetails, day.WarningDetails)
	}
}
