package vrplib_test

import (
	"slices"
	"testing"

	"priori/format/internal/vrplib"
	"priori/internal/testkit"
	"priori/internal/text/input"
	"priori/model"
)

func TestEachFormatHasItsOwnRounding(t *testing.T) {
	// In both, the one customer is √8 = 2.83 from the depot.
	for name, c := range map[string]struct {
		read func(*input.Document, string, input.Options) error
		text string
		want float64
	}{
		"TSPLIB rounds to the nearest": {vrplib.ReadInstance, "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 2 2\nEOF\n", 3},
		"Solomon cuts after a decimal": {vrplib.ReadSolomon, "tiny\nVEHICLE\nNUMBER CAPACITY\n1 10\nCUSTOMER\n0 0 0 0 0 99 0\n1 2 2 1 0 99 0\n", 2.8},
	} {
		doc := input.NewDocument()
		testkit.Must(t, c.read(doc, c.text, input.Options{}))
		problem, err := doc.Problem(input.Options{})
		testkit.Must(t, err)
		if got := problem.Distance(0, 1); got != c.want {
			t.Errorf("%s: the leg is %v, want %v", name, got, c.want)
		}
	}
}

func TestWhatTheNumbersOfASolutionStandFor(t *testing.T) {
	for name, c := range map[string]struct {
		secondAt string
		want     []model.Stop
	}{
		"locations":                        {"door", []model.Stop{{Customer: "b", Location: "door"}, {Customer: "a", Location: "locker"}}},
		"choices, if a location is shared": {"locker", []model.Stop{{Customer: "a", Location: "locker"}, {Customer: "b", Location: "locker"}}},
	} {
		in := testkit.Decode(t, `{"depot": "hub",
			"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "door", "x": 3, "y": 0}, {"id": "locker", "x": 3, "y": 4}],
			"customers": [{"id": "a", "locations": ["locker"]}, {"id": "b"}]}`)
		in.Customers[1].Locations = []string{c.secondAt}
		var plan model.Plan
		testkit.Must(t, vrplib.ReadSolution("Route #1: 1 2", testkit.Problem(t, in), &plan, input.Options{}, &input.Report{}))
		if got := plan.Routes[0].Stops; !slices.Equal(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
