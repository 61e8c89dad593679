package network_test

import (
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/network"
)

func TestVehicleBoundCountsTheVehiclesThatGoOut(t *testing.T) {
	for name, c := range map[string]struct {
		capacity, chance float64
		marked           []bool
		want             float64
	}{
		"nobody":                         {2, 0.5, []bool{false, false, false}, 0},
		"one customer":                   {2, 0.5, []bool{true, false, false}, 0.5},
		"two who share a vehicle":        {2, 0.5, []bool{true, true, false}, 0.75},
		"two with a vehicle each":        {1, 0.5, []bool{true, true, false}, 0.5 + 0.5},
		"two who share, and one alone":   {2, 0.5, []bool{true, true, true}, 0.75 + 0.5},
		"sure customers fill whole ones": {2, 1, []bool{true, true, true}, 2},
	} {
		in := testkit.Decode(t, `{"depot": "hub", "locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "flats", "x": 1, "y": 0}],
			"customers": [{"id": "a", "locations": ["flats"]}, {"id": "b", "locations": ["flats"]}, {"id": "c", "locations": ["flats"]}]}`)
		in.Fleet.Capacity = c.capacity
		bound := network.New(testkit.Problem(t, in)).NewVehicleBound([]float64{c.chance, c.chance, c.chance})
		if got := bound.Of(c.marked); !testkit.Close(got, c.want, 1e-6) {
			t.Errorf("%s: %v vehicles, want %v", name, got, c.want)
		}
	}
}
