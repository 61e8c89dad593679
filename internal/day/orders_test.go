package day

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

// dispatch makes a day of an instance and a plan, all given as JSON.
func dispatch(t *testing.T, instance, routes, request string, options Options) (*Day, error) {
	t.Helper()
	p := testkit.Problem(t, testkit.Decode(t, instance))
	var plan model.Plan
	var r Request
	testkit.Must(t, json.Unmarshal([]byte(routes), &plan.Routes))
	testkit.Must(t, json.Unmarshal([]byte(request), &r))
	return NewDispatcher(p, p.Evaluate(&plan).Plan).Dispatch(t.Context(), r, options)
}

const (
	shop = `{"depot":"d","vehicle_types":[{"id":"v","capacities":{"p":100}}],"locations":[{"id":"d","x":0,"y":0},{"id":"A","x":10,"y":0}],
		"customers":[{"id":"a","locations":["A"],"demand":6,"pickup":12,"loads":{"p":3}}]}`
	toShop = `[{"stops":[{"customer":"a"}]}]`
)

func TestOrdersAddUp(t *testing.T) {
	for orders, want := range map[string]string{
		`{}`:                         "6 12 3 []",
		`{"demand":2},{},{}`:         "8 16 4 []",
		`{"pickup":1}`:               "6 1 3 []",
		`{"demand":2},{"pickup":1}`:  "2 1 1 []",
		`{"demand":2,"pickup":1},{}`: "8 13 4 []",
		`{"demand":2,"loads":{"p":5}},{"demand":12}`:                                    "14 28 11 []",
		`{"demand":1,"windows":[[0,50],[10,60],[80,99]]},{"demand":1,"window":[20,90]}`: "2 4 1 [[20 60] [80 90]]",
	} {
		d, err := dispatch(t, shop, toShop, `{"orders":[`+strings.NewReplacer(`{}`, `{"customer":"a"}`, `{"demand`, `{"customer":"a","demand`, `{"pickup`, `{"customer":"a","pickup`).Replace(orders)+`]}`, Options{})
		testkit.Must(t, err)
		c := d.Problem.Instance.Customers[0]
		if got := fmt.Sprint(c.Demand, c.Pickup, c.Loads["p"], c.Windows); got != want || len(d.Stops) != 1 {
			t.Errorf("%s: %d stops, the first with %s", orders, len(d.Stops), got)
		}
	}
}

func TestTooManyWindowsAreRefusedAsTheyWereGiven(t *testing.T) {
	order := `{"customer":"a","windows":[` + strings.Repeat("[0,50],", 299) + `[0,50]]}`
	_, err := dispatch(t, shop, toShop, `{"orders":[`+order+`,`+order+`]}`, Options{})
	if err == nil || !strings.Contains(err.Error(), "/orders/1/windows: 300 windows") {
		t.Errorf("got %v", err)
	}
}

func TestSomeoneNewSaysOnceWhereItIs(t *testing.T) {
	d, err := dispatch(t, shop, toShop, `{"orders":[{"customer":"n","window":[0,20]},{"customer":"n","window":[500,600],"x":1,"y":0}]}`, Options{})
	if err != nil || len(d.Stops) != 2 || d.Distance != 2 {
		t.Errorf("%+v, %v", d, err)
	}
}
