package day

import (
	"fmt"
	"strings"
	"testing"

	"priori/internal/testkit"
)

// threeDepots has Ann's van at one depot, and a spare beside each of her two customers.
const (
	threeDepots = `{"locations":[{"id":"w","x":0,"y":0},{"id":"e","x":100,"y":0},{"id":"n","x":0,"y":100}],
		"vehicle_types":[{"id":"w","start":"w","count":1},{"id":"e","start":"e","count":1},{"id":"n","start":"n","count":1}],
		"customers":[{"id":"b","locations":["e"]},{"id":"c","locations":["n"],"pinned":%v,"skip_cost":7777}]}`
	ann = `[{"name":"Ann","vehicle_type":"w","stops":[{"customer":"b"},{"customer":"c"}]}]`
)

func TestAFreeDayTakesTheSparesThatItMay(t *testing.T) {
	for spares, want := range []float64{341.42, 200, 0} {
		d, err := dispatch(t, fmt.Sprintf(threeDepots, false), ann, fmt.Sprintf(`{"repair":"free","spares":%d,"orders":[{"customer":"b"},{"customer":"c"}]}`, spares), Options{})
		testkit.Must(t, err)
		if !testkit.Close(d.Distance, want, 1e-4) || len(d.Vans) != 1+spares {
			t.Errorf("with %d spares, %d vans drive %v", spares, len(d.Vans), d.Distance)
		}
	}
}

func TestAPinnedStopHasNoSkipCost(t *testing.T) {
	d, err := dispatch(t, fmt.Sprintf(threeDepots, true), ann, `{"out":["Ann"],"orders":[{"customer":"c"}]}`, Options{})
	if err != nil || d.Cost != 0 || len(d.LostStops()) != 1 {
		t.Errorf("%+v, %v", d, err)
	}
}

func TestAFreeDayTakesAsManyTypesAsAnInstance(t *testing.T) {
	var types []string
	for i := range 256 {
		types = append(types, fmt.Sprintf(`{"id":"t%d","count":2,"fixed_cost":5}`, i))
	}
	instance := strings.Replace(shop, `{"id":"v","capacities":{"p":100}}`, strings.Join(types, ","), 1)
	if d, err := dispatch(t, instance, `[{"vehicle_type":"t255","stops":[{"customer":"a"}]}]`, `{"repair":"free","orders":[{"customer":"a"}]}`, Options{}); err != nil || d.Cost != 25 {
		t.Errorf("%+v, %v", d, err)
	}
}

func TestHiringServesEveryOrder(t *testing.T) {
	const instance = `{"depot":"d","fleet":{"vehicles":1,"capacity":10},"locations":[{"id":"d","x":0,"y":0},{"id":"A","x":10,"y":0}],
		"customers":[{"id":"a","locations":["A"],"demand":8},{"id":"b","locations":["A"],"demand":8},{"id":"c","locations":["A"],"demand":8}]}`
	const request = `{"repair":"free","orders":[{"customer":"a"},{"customer":"b"},{"customer":"c","demand":25}]}`
	for hire, want := range map[bool]float64{false: 20, true: 20 + 20 + 60} {
		d, err := dispatch(t, instance, toShop, request, Options{Hire: hire})
		if err != nil || d.Distance != want || hire != (len(d.Unserved) == 0) {
			t.Errorf("hiring %v: %+v, %v", hire, d, err)
		}
	}
}
