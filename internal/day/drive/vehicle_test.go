package drive_test

import (
	"testing"

	"priori/internal/day/drive"
	"priori/internal/testkit"
	"priori/model"
)

func TestAVehicleGoesBackForWhatDoesNotFit(t *testing.T) {
	p := testkit.Problem(t, testkit.Decode(t, `{"depot":"d","fleet":{"capacity":10},
		"locations":[{"id":"d","x":0,"y":0},{"id":"a","x":1,"y":0},{"id":"b","x":3,"y":0}],"customers":[{"id":"c","locations":["a","b"]}]}`))
	for _, c := range []struct {
		first, second float64
		returns       int
		detour        float64
	}{{4, 6, 0, 0}, {4, 7, 1, 2}, {4, 25, 3, 2 + 6 + 6}} {
		v := drive.Start(p, p.Vehicles()[0])
		v.Serve(model.Visit{Location: 1}, c.first, 1)
		v.Serve(model.Visit{Location: 2}, c.second, 1)
		v.Finish()
		if v.Returns != c.returns || v.ReturnDistance != c.detour || v.Distance != 6+c.detour || v.Load != c.first+c.second {
			t.Errorf("%+v: got %+v", c, v)
		}
	}
}
