package day

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

// threeRoutes has a route for each of a, b and c, on two of three vans and the one truck, and four drivers.
func threeRoutes(t *testing.T) (*model.Problem, *model.Plan) {
	t.Helper()
	p := testkit.Problem(t, testkit.Decode(t, `{"depot":"d","fleet":{"drivers":4},"vehicle_types":[{"id":"van","count":3},{"id":"truck","count":1}],
		"locations":[{"id":"d","x":0,"y":0},{"id":"a","x":10,"y":0}],"distances":[[0,20],[20,0]],
		"customers":[{"id":"a","locations":["a"]},{"id":"b","locations":["a"]},{"id":"c","locations":["a"]}]}`))
	return p, p.Evaluate(&model.Plan{Routes: []model.Route{
		{Name: "North", VehicleType: "van", Stops: []model.Stop{{Customer: "a"}}},
		{VehicleType: "van", Stops: []model.Stop{{Customer: "b"}}},
		{VehicleType: "truck", Stops: []model.Stop{{Customer: "c"}}},
	}}).Plan
}

func TestWhatIsLeftOfTheFleet(t *testing.T) {
	p, plan := threeRoutes(t)
	for out, want := range map[string]fleet{
		"":        {out: []bool{false, false, false}, idle: []int{1, 0}, spares: 1},
		"north 2": {out: []bool{true, true, false}, idle: []int{1, 0}, spares: 1},
		"van":     {out: []bool{true, true, false}, idle: []int{0, 0}, spares: 3},
		"van 1":   {out: []bool{true, true, false}, idle: []int{0, 0}, spares: 2},
	} {
		var f faults
		if got := readFleet(p, plan, Request{Out: strings.Fields(out)}, &f); f.err() != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: %+v, %v", out, got, f.err())
		}
	}
}

// sevens is a map on which every new way is 7 long, unless it is down.
type sevens struct{ down error }

func (s sevens) Extend(_ context.Context, in *model.Instance, first int) (bool, []model.Fault, error) {
	for i := 0; i < first && s.down == nil; i++ {
		in.Distances[i][first], in.Distances[first][i] = 7, 7
	}
	return s.down == nil, nil, s.down
}

func TestNewPlacesAreMeasuredOrElseEstimated(t *testing.T) {
	p, plan := threeRoutes(t)
	for roads, want := range map[sevens]float64{{}: 7, {errors.New("it is down")}: 22} {
		day, err := NewDispatcher(p, plan).Dispatch(t.Context(), Request{Orders: []Order{{Customer: "n", X: new(11.0), Y: new(0.0)}}}, Options{Roads: roads})
		testkit.Must(t, err)
		warned := slices.ContainsFunc(day.Warnings, func(w model.Fault) bool {
			return w.Code == "new_places_estimated" && w.Values.Map()["cause"] == "it is down"
		})
		if got := day.Problem.Distance(0, 1); got != want || warned != (roads.down != nil) {
			t.Errorf("%v: %v, with warnings %v", roads.down, got, day.Warnings)
		}
	}
}
