package export_test

import (
	"strings"
	"testing"

	"priori/format/internal/export"
	"priori/internal/testkit"
	"priori/model"
)

// priced returns an instance's problem, and the plan that serves its one customer.
func priced(t *testing.T, instance string) (*model.Problem, *model.Plan) {
	t.Helper()
	problem := testkit.Problem(t, testkit.Decode(t, instance))
	route := model.Route{Stops: []model.Stop{{Customer: problem.Instance.Customers[0].ID}}}
	return problem, problem.Evaluate(&model.Plan{Routes: []model.Route{route}}).Plan
}

const (
	plane = `{"depot": "hub", "locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "door", "x": 4, "y": 4}],
		"customers": [{"id": "bakery", "locations": ["door"], "probability": 0.5}]}`
	// The working day starts at 08:00, and the drive takes 90 seconds.
	globe = `{"depot": "hub", "durations": [[0, 90], [90, 0]],
		"locations": [{"id": "hub", "lat": 52, "lon": 13, "window": [28800, 61200]}, {"id": "door", "lat": 52.01, "lon": 13}],
		"customers": [{"id": "bakery", "locations": ["door"]}]}`
)

func TestCSVHasTheColumnsThatTheInstanceCallsFor(t *testing.T) {
	for instance, want := range map[string]string{
		plane: "route,stop,customer,location,x,y,probability,demand\n1,1,bakery,door,4,4,0.5,1\n",
		globe: "route,stop,customer,location,lat,lon,probability,demand,arrival,wait\n1,1,bakery,door,52.01,13,1,1,08:01:30,00:00:00\n",
	} {
		var out strings.Builder
		problem, plan := priced(t, instance)
		testkit.Must(t, export.CSV(&out, problem, plan, func(string) bool { return false }))
		if out.String() != "\ufeff"+want {
			t.Errorf("got\n%swant\n%s", &out, want)
		}
	}
}

func TestGeoJSONPutsLongitudeFirst(t *testing.T) {
	var out strings.Builder
	problem, plan := priced(t, globe)
	testkit.Must(t, export.GeoJSON(&out, problem, plan))
	if want := "[[13,52],[13,52.01],[13,52]]"; !strings.Contains(out.String(), want) {
		t.Errorf("no line %s in %s", want, &out)
	}
}

func TestSVGFillsTheDrawingWithNorthAtTheTop(t *testing.T) {
	var out strings.Builder
	problem, plan := priced(t, plane)
	testkit.Must(t, export.SVG(&out, problem, plan))
	if want := `points="40.0,860.0 860.0,40.0"`; !strings.Contains(out.String(), want) {
		t.Errorf("no route with %s in %s", want, &out)
	}
}

func TestSVGSaysWhatItsDistancesAre(t *testing.T) {
	var out strings.Builder
	problem, plan := priced(t, globe)
	testkit.Must(t, export.SVG(&out, problem, plan))
	for _, want := range []string{"expected distance 2.2239 km", "straight lines"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in %s", want, &out)
		}
	}
}
