package plausible

import (
	"testing"

	"priori/internal/text/input"
	"priori/model"
)

// twoPlaces are 11.1 km apart as the crow flies.
func twoPlaces(road float64) *input.Document {
	d := input.NewDocument()
	d.Instance.Locations = []model.Location{{ID: "a", Lat: new(52.0), Lon: new(5.0)}, {ID: "b", Lat: new(52.1), Lon: new(5.0)}}
	d.Instance.Distances = model.Matrix{{0, road}, {road, 0}}
	return d
}

func TestRoadsAreHeldAgainstStraightLines(t *testing.T) {
	for road, questions := range map[float64]int{14: 1, 14_000: 0, 14_000_000: 1} {
		d := twoPlaces(road)
		Check(d, nil)
		if len(d.Questions) != questions {
			t.Errorf("a road of %v raises %v", road, d.Questions)
		}
	}
}

func TestAStatedUnitConvertsAndAnswers(t *testing.T) {
	d, units := twoPlaces(14), input.Units{"distances": "km"}
	Convert(d, units)
	Check(d, units)
	if d.Instance.Distances[0][1] != 14_000 || d.Questions != nil {
		t.Errorf("got %v with %v", d.Instance.Distances, d.Questions)
	}
}
