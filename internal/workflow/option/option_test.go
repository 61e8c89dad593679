package option_test

import (
	"errors"
	"net/url"
	"slices"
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
	return &settings, option.Apply(values, settings.Solving(), settings.Reading())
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
		got = append(got, fault.Parameter)
	}
	if want := []string{"colour", "gap", "seed", "vehicles"}; !slices.Equal(got, want) {
		t.Errorf("faults in %q, want %q", got, want)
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
