package format

import (
	"encoding/json"
	"io"
	"math"
	"math/rand/v2"
	"testing"

	"priori/format/internal/input"
	"priori/internal/testkit"
)

// fuzzInstance checks that whatever is accepted can be stored, read back and priced.
func fuzzInstance(f *testing.F, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		problem, err := Read(data, Options{MaxLocations: 200})
		if err != nil {
			if err.Error() == "" {
				t.Fatal("an error with no text")
			}
			return
		}
		stored, err := json.Marshal(problem.Instance)
		testkit.Must(t, err)
		problem = testkit.Problem(t, testkit.Decode(t, string(stored)))
		plan := problem.Evaluate(testkit.Plan(rand.New(rand.NewPCG(1, 1)), problem.Instance)).Plan
		if _, err := json.Marshal(plan); err != nil || !(plan.ExpectedDistance >= 0) || math.IsInf(plan.ExpectedDistance, 0) {
			t.Fatalf("expected distance %v, error %v", plan.ExpectedDistance, err)
		}
		for name := range exports {
			_, _ = WritePlan(io.Discard, name, problem, plan)
		}
	})
}

func FuzzJSON(f *testing.F) {
	fuzzInstance(f, cleanJSON, `{"depot":0,"locations":[{"id":0},{"id":1},{"id":2}],"distances":[[0,1,2],[1,0,null],[2,1,0]],"customers":[{"id":1,"locations":[1,2]}]}`)
}

func FuzzVRPLIB(f *testing.F) {
	fuzzInstance(f, cleanVRPLIB, cleanGVRP, "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION 1 2\n3")
}

func FuzzSolomon(f *testing.F) { fuzzInstance(f, cleanSolomon) }
func FuzzCSV(f *testing.F) {
	fuzzInstance(f, cleanCSV, "sep=;\nid;x;y;p;window\ndepot;0;0\na;1,5;2;5%;8:00-9pm\n")
}

func FuzzPlan(f *testing.F) {
	problem, err := Read([]byte(cleanGVRP), Options{})
	testkit.Must(f, err)
	for _, seed := range []string{"Route #1: 1 2\n", "route,stop,customer,location\n1,1,1,2\n", `{"routes":[{"stops":["1",{"customer":"2","location":"3"}]}]}`} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if plan, _, err := ReadPlan(data, problem, Options{}); err == nil {
			if e := problem.Evaluate(plan); len(e.Violations) == 0 && len(e.Plan.Routes) != 2 {
				t.Fatalf("%+v passes for a plan", plan)
			}
		}
	})
}

func FuzzOrders(f *testing.F) {
	f.Add([]byte("date;customer\n2026-01-02;a\n13/1/26 9:00;b\n5 Jan 2026;c\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		orders, _, _ := ReadOrders(data, "", Options{})
		for _, order := range orders {
			if order.Customer == "" || order.Date.Hour() != 0 {
				t.Fatalf("accepted %+v", order)
			}
		}
	})
}

func FuzzCustomers(f *testing.F) {
	f.Add([]byte("customer\na\n"))
	f.Add([]byte(`["a",1]`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if ids, err := ReadCustomers(data, Options{MaxLocations: 2}); err == nil && len(ids) > 2*input.ChoicesPerLocation {
			t.Fatalf("accepted %d ids", len(ids))
		}
	})
}
