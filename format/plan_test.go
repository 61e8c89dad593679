package format

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

func written(t *testing.T, name string, problem *model.Problem, plan *model.Plan) string {
	t.Helper()
	var out bytes.Buffer
	_, err := WritePlan(&out, name, problem, plan)
	testkit.Must(t, err)
	return out.String()
}

func readBack(t *testing.T, problem *model.Problem, plan *model.Plan, further ...string) {
	t.Helper()
	for _, name := range append(further, "json", "csv", "sol") {
		read, warnings, err := coded(t, ReadPlan, []byte(written(t, name, problem, plan)), problem, Options{})
		if err != nil || len(warnings) > 0 || !reflect.DeepEqual(problem.Evaluate(read).Plan, plan) {
			t.Errorf("%s reads back as %+v, with %v and %v", name, read, warnings, err)
		}
	}
}

func TestExportsReadBack(t *testing.T) {
	testkit.Each(t, 60, testkit.Shape{Customers: 8, Nodes: 16, Rules: true}, func(t *testing.T, problem *model.Problem, random *rand.Rand) {
		readBack(t, problem, problem.Evaluate(testkit.Plan(random, problem.Instance)).Plan, "xlsx")
	})
}

func TestPlanTakesTheInstancesSpelling(t *testing.T) {
	in := testkit.Town(1, 1)
	in.Customers[0].ID = "Cafe\u0301 Iris"
	plan, _, err := coded(t, ReadPlan, []byte("route,customer\n1,Caf\u00e9\u00a0Iris\n"), testkit.Problem(t, in), Options{})
	if err != nil || plan.Routes[0].Stops[0].Customer != in.Customers[0].ID {
		t.Errorf("%+v, %v", plan, err)
	}
}

func TestNamesStayText(t *testing.T) {
	in := &model.Instance{Name: "</title><script>", Depot: "d", Locations: []model.Location{{ID: "d", Lat: new(52.0), Lon: new(-4.0)}}}
	for _, name := range []string{"=1+1", "+1", "-1", "@x", "'=1", `a,"b"` + "\nc", "<script>&\x01"} {
		in.Locations = append(in.Locations, model.Location{ID: name, Lat: new(52.1), Lon: new(-4.1)})
		in.Customers = append(in.Customers, model.Customer{ID: name, Locations: []string{name}, Probability: 0.5})
	}
	problem := testkit.Problem(t, in)
	plan := problem.Evaluate(testkit.Plan(rand.New(rand.NewPCG(1, 1)), in)).Plan
	readBack(t, problem, plan)
	contains(t, written(t, "csv", problem, plan), ",'=1+1,'=1+1,52.1,-4.1,", ",'+1,", ",'-1,", ",'@x,")

	drawing := written(t, "svg", problem, plan)
	if err := xml.Unmarshal([]byte(drawing), new(struct{})); err != nil || strings.Contains(drawing, "<script") {
		t.Errorf("error %v in %s", err, drawing)
	}
	var features struct{ Features []any }
	geo := written(t, "geojson", problem, plan)
	testkit.Must(t, json.Unmarshal([]byte(geo), &features))
	if len(features.Features) != len(plan.Routes)+8 {
		t.Errorf("%d features", len(features.Features))
	}
	contains(t, geo, `"coordinates":[[-4,52],[-4.1,52.1]`)
}

func TestPlansAsPeopleWriteThem(t *testing.T) {
	problem, err := Read([]byte(cleanVRPLIB), Options{})
	testkit.Must(t, err)
	for _, text := range []string{
		"Route #1: 2 1\nCost 20\n", "Van;Seq;Customer\nred;10;2\nred;9;3\nred;11;depot\n",
		`{"routes":[{"stops":[3,2]}]}`, `{"id":"x","gap":0,"plan":{"routes":[{"load":9,"stops":[{"customer":"3"},{"customer":"2"}]}]}}`,
	} {
		plan, _, err := coded(t, ReadPlan, []byte(text), problem, Options{})
		if testkit.Must(t, err); len(plan.Routes) != 1 || len(plan.Routes[0].Stops) != 2 || plan.Routes[0].Stops[0].Customer != "3" {
			t.Errorf("%s reads as %+v", text, plan)
		}
	}
	if _, _, err := coded(t, ReadPlan, []byte("Route #1: 2 7"), problem, Options{}); err == nil || !strings.Contains(err.Error(), "line 1, column 13: stop 7") {
		t.Errorf("got %v", err)
	}
}

func TestDates(t *testing.T) {
	for _, c := range []struct{ order, dates, want string }{
		{"", "2026-03-04|2026-03-04T09:30:00Z|4 Mar 2026|\"March 4, 2026\"|04-Mar-26|46085|20260304", "2026-03-04"},
		{"", "4/3/2026 9:30|25/3/2026", "2026-03-04"},
		{"", "3/4/26|3/25/26", "2026-03-04"},
		{"dmy", "04.03.2026", "2026-03-04"},
		{"mdy", "04/03/2026", "2026-04-03"},
		{"", "04/03/2026|05/03/2026", "line 2, column 1: the dates, such as \"04/03/2026\", do not show"},
		{"dmy", "04/03/2026|03/25/2026", "line 3, column 1"},
		{"", "26-02-13", "set date_order to one of [dmy mdy ymd]"},
		{"", "13/2/2026|2/14/2026", "as the others are"},
		{"", "2026-02-30", "is not a date"},
	} {
		orders, _, err := coded(t, ReadOrders, []byte("Date,Customer\n"+strings.ReplaceAll(c.dates, "|", ",a\n")+",a\n"), c.order, Options{})
		if err != nil {
			contains(t, err.Error(), c.want)
			continue
		}
		for _, order := range orders {
			if got := order.Date.Format("2006-01-02"); got != c.want && order.Date.Day() != 25 {
				t.Errorf("%s: read %s", c.dates, got)
			}
		}
	}
}

func TestReadCustomers(t *testing.T) {
	for _, text := range []string{`["a, b", 7]`, "a, b\n\n 7\n", "Customer;Note\na, b;x\n7;\n"} {
		if ids, err := ReadCustomers([]byte(text), Options{}); err != nil || !reflect.DeepEqual(ids, []string{"a, b", "7"}) {
			t.Errorf("%q reads as %q, %v", text, ids, err)
		}
	}
}
