package jsondoc_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"priori/format/internal/jsondoc"
	"priori/internal/testkit"
	"priori/internal/text/input"
	"priori/model"
)

func read(t *testing.T, text string) *input.Document {
	t.Helper()
	doc := input.NewDocument()
	testkit.Must(t, jsondoc.ReadInstance(doc, []byte(text), input.Options{}))
	return doc
}

func TestAMissingNumberIsNotZero(t *testing.T) {
	in := read(t, `{"customers": [{"id": "a"}, {"id": "b", "probability": 0}], "distances": [[0, null]]}`).Instance
	if in.Customers[0].Probability != 1 || in.Customers[1].Probability != 0 {
		t.Errorf("want probabilities of 1 and 0, got %+v", in.Customers)
	}
	if !math.IsNaN(in.Distances[0][1]) {
		t.Errorf("a missing road is %v long", in.Distances[0][1])
	}
}

func TestEveryFaultIsListedAtItsPointer(t *testing.T) {
	var got []string
	for _, fault := range read(t, `{"fleet": {"vehicles": 1.5}, "customers": [{"demand": true}, {"window": [9]}]}`).Faults {
		got = append(got, fault.Pointer)
	}
	if want := []string{"/fleet/vehicles", "/customers/0/demand", "/customers/1/window"}; !slices.Equal(got, want) {
		t.Errorf("faults at %q, want %q", got, want)
	}
}

func TestAPlanIsReadAsItsStopsAlone(t *testing.T) {
	want := &model.Plan{Routes: []model.Route{{Stops: []model.Stop{{Customer: "a"}}}}}
	for _, text := range []string{
		`{"routes": [{"stops": ["a"]}]}`,
		`{"routes": [{"load": 3, "stops": [{"customer": "a", "wait": 5}]}]}`,
		`{"status": "done", "plan": {"routes": [{"stops": ["a"]}]}}`,
	} {
		var report input.Report
		plan, err := jsondoc.ReadPlan([]byte(text), input.Options{}, &report)
		if err != nil || report.Err() != nil || !reflect.DeepEqual(plan, want) {
			t.Errorf("%s: got %+v, faults %v, error %v", text, plan, report.Faults, err)
		}
	}
}
