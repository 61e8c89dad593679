package api_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
	"priori/model"
)

// BenchmarkMorning times, through HTTP and SQLite, a day of 300 orders at a depot with 600 customers, and the price of an edit.
func BenchmarkMorning(b *testing.B) {
	c, files := servertest.Start(b), map[string][]byte{}
	for part, name := range map[string]string{"instance": "customers.csv", "history": "orders.csv"} {
		var err error
		files[part], err = os.ReadFile("../benchmarks/depots/town-600/" + name)
		testkit.Must(b, err)
	}
	sender, body := form(b, c, files)
	job := sender.Submit("wait=2m&time_limit=1m&iterations=2000&exact=false&threads=1&capacity=1000&overload_risk=0.05", body)
	plan := c.URL + c.Do("POST /v1/plans", map[string]string{"job": job.ID}).Want(http.StatusCreated).Header.Get("Location")
	var in model.Instance
	c.Do("GET "+job.Path()+"/instance", nil).Into(&in)
	routes, err := json.Marshal(map[string]any{"plan": job.Plan})
	testkit.Must(b, err)
	for _, k := range []struct{ name, path, body string }{
		{"none", "/days?repair=none", busyDay(&in)}, {"minimal", "/days?repair=minimal", busyDay(&in)},
		{"van out", "/days?repair=minimal&out=2", busyDay(&in)}, {"edit", "/evaluations", string(routes)},
	} {
		b.Run(k.name, func(b *testing.B) {
			for b.Loop() {
				// The tests' client would spend longer on checking the reply.
				response, err := http.Post(plan+k.path, "application/json", strings.NewReader(k.body))
				testkit.Must(b, err)
				text, err := io.ReadAll(response.Body)
				response.Body.Close()
				if err != nil || response.StatusCode >= http.StatusBadRequest {
					b.Fatalf("%s: %.300s %v", response.Status, text, err)
				}
			}
		})
	}
}

// busyDay has an order from every second customer, of whom ten are new. That is more than the vans are planned for.
func busyDay(in *model.Instance) string {
	var orders []string
	for i := range 290 {
		orders = append(orders, fmt.Sprintf(`{"customer":%q,"demand":%.0f}`, in.Customers[2*i].ID, in.Customers[2*i].Demand))
	}
	for i, near := range in.Locations[1:11] {
		orders = append(orders, fmt.Sprintf(`{"customer":"new %d","demand":40,"lat":%v,"lon":%v}`, i, *near.Lat+0.002, *near.Lon))
	}
	return `{"date":"2026-07-10","orders":[` + strings.Join(orders, ",") + `]}`
}
