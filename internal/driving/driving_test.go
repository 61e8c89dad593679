package driving_test

import (
	"testing"

	"priori/internal/driving"
	"priori/internal/testkit"
)

func TestAVehicleGoesBackForWhatDoesNotFit(t *testing.T) {
	p := testkit.Problem(t, testkit.Decode(t, `{"depot":"d","fleet":{"capacity":10},
		"locations":[{"id":"d","x":0,"y":0},{"id":"a","x":1,"y":0},{"id":"b","x":3,"y":0}]}`))
	for _, c := range []struct {
		first, second float64
		returns       int
		detour        float64
	}{{4, 6, 0, 0}, {4, 7, 1, 2}, {4, 25, 3, 2 + 6 + 6}} {
		v := driving.Start(p)
		v.Serve(1, c.first)
		v.Serve(2, c.second)
		v.Finish()
		if v.Returns != c.returns || v.Detour != c.detour || v.Distance != 6+c.detour || v.Load != c.first+c.second {
			t.Errorf("%+v: got %+v", c, v)
		}
	}
}
