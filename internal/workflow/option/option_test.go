package option_test

import (
	"errors"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/internal/workflow/option"
	"priori/model"
)

func apply(t *testing.T, query string) (*option.Settings, error) {
	t.Helper()
	values, err := url.ParseQuery(query)
	testkit.Must(t, err)
	settings := option.Default()
	return &settings, option.Apply(values, settings.Solving(), settings.Reading(), settings.Estimating())
}

func TestATimeLimitHasAUnitOrIsSeconds(t *testing.T) {
	for text, want := range map[string]time.Duration{"2m": 2 * time.Minute, "90": 90 * time.Second, "0.5": 500 * time.Millisecond} {
		settings, err := apply(t, "time_limit="+text)
		if err != nil || settings.Solver.TimeLimit != want {
			t.Errorf("%s is %v, %v; want %v", text, settings.Solver.TimeLimit, err, want)
		}
	}
}

func TestEveryWrongOptionIsNamed(t *testing.T) {
	_, err := apply(t, "colour=red&exact=true&gap=5&seed=1&seed=2&vehicles=0")
	faults, _ := errors.AsType[model.Faults](err)
	var got []string
	for _, fault := range faults {
		got = append(got, fault.Parameter+" "+fault.Code)
	}
	if want := []string{"colour unknown_option", "gap not_a_share", "seed option_given_twice", "vehicles not_a_positive_whole_number"}; !slices.Equal(got, want) {
		t.Errorf("faults in %q, want %q", got, want)
	}
}

func TestAFaultHasACodeAndTheTextAsItWasGiven(t *testing.T) {
	for query, code := range map[string]string{
		"vehicles=0":        "not_a_positive_whole_number",
		"seed=-1":           "not_a_whole_number",
		"time_limit=soon":   "not_a_duration",
		"max_duration=7:xx": "not_a_duration",
		"max_duration=0:00": "zero_duration",
		"exact=maybe":       "not_true_or_false",
		"move_cost=-1":      "not_zero_or_more",
		"capacity=0":        "not_a_positive_number",
		"gap=5":             "not_a_share",
		"weekday=someday":   "not_a_weekday",
		"from=31.3.2026":    "not_an_iso_date",
	} {
		name, text, _ := strings.Cut(query, "=")
		_, err := apply(t, query)
		faults, _ := errors.AsType[model.Faults](err)
		if len(faults) != 1 || faults[0].Parameter != name || faults[0].Code != code || faults[0].Values.Map()["text"] != text {
			t.Errorf("%s: got %#v, want %s", query, faults, code)
		}
	}
}

func TestOverrideChangesOnlyWhatIsGivenAndKeepsAName(t *testing.T) {
	settings, err := apply(t, "vehicles=3&max_duration=1:30&name=upload")
	testkit.Must(t, err)
	in := model.Instance{Name: "monday", Fleet: model.Fleet{Vehicles: 1, Capacity: 8}}
	settings.Override(&in)
	if in.Name != "monday" || in.Fleet.Vehicles != 3 || in.Fleet.Capacity != 8 || in.Fleet.MaxDuration != 5400 {
		t.Errorf("name %q, fleet %+v", in.Name, in.Fleet)
	}
}
