package format

import (
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

func TestGeoJSONLines(t *testing.T) {
	for name, c := range map[string]struct{ metric, depot, stop, want string }{
		"across the antimeridian": {
			"", `"lat":-16,"lon":179`, `"lat":-20,"lon":-177`,
			`{"coordinates":[[[179,-16],[180,-17]],[[-180,-17],[-177,-20],[-180,-17]],[[180,-17],[179,-16]]],"type":"MultiLineString"}`,
		},
		"TSPLIB's GEO is latitude first, in degrees and minutes": {
			"tsplib_geo", `"x":16.30,"y":96.15`, `"x":-20.45,"y":92.06`,
			`{"coordinates":[[96.25,16.5],[92.1,-20.75],[96.25,16.5]],"type":"LineString"}`,
		},
		"a plane has no antimeridian": {
			"", `"x":179,"y":0`, `"x":-177,"y":0`,
			`{"coordinates":[[179,0],[-177,0],[179,0]],"type":"LineString"}`,
		},
	} {
		problem := testkit.Problem(t, testkit.Decode(t, `{"depot":"d","metric":"`+c.metric+`",
			"locations":[{"id":"d",`+c.depot+`},{"id":"a",`+c.stop+`}],"customers":[{"id":"a","locations":["a"]}]}`))
		plan := problem.Evaluate(&model.Plan{Routes: []model.Route{{Stops: []model.Stop{{Customer: "a"}}}}}).Plan
		if got := written(t, "geojson", problem, plan); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want it to have %s", name, got, c.want)
		}
	}
}
