package api_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"priori"
	"priori/internal/testkit"
	"priori/internal/testkit/osrmtest"
	"priori/internal/testkit/servertest"
)

func TestExportsAndDays(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	path := c.Submit("wait=1m&capacity=3&overload_risk=0.6&vehicles=1", northSide).Path()
	for name, want := range map[string]string{"json": `"overload_risk":0.6`, "csv": "bakery,locker,3,3", "geojson": "LineString", "svg": "<polygon", "sol": "Route #1:"} {
		c.Do("GET "+path+"/plan?format="+name, nil).Want(http.StatusOK, want)
	}
	c.Do("GET "+path+"/plan?format=xls", nil).Want(http.StatusUnprocessableEntity, `"parameter":"format"`)
	c.Do("POST "+path+"/day", `{"present": ["florist"]}`).Want(http.StatusOK, `"distance":8.485281`, `"depot_returns":0`)
	c.Do("POST "+path+"/day", `{"present": ["florist", "bakery"]}`).Want(http.StatusOK, `"distance":16.97056`, `"reload_before":true`, "returns to the depot")
	c.Do("POST "+path+"/day", `{"present": []}`).Want(http.StatusOK, `{"distance":0,"routes":[]`)
	c.Do("POST "+path+"/day", `{"present": ["baker"]}`).Want(http.StatusUnprocessableEntity, "/present/0")
	c.Do("POST "+path+"/day", `{"absent": []}`).Want(http.StatusUnprocessableEntity, "/absent", "present is required")
	c.Do("POST "+path+"/day", `[`).Want(http.StatusBadRequest)

	packing := c.Submit("wait=1m&vehicles=2&capacity=10", "customer,x,y,demand\ndepot,0,0,\na,1,0,6\nb,0,1,6\nc,1,1,6\n")
	c.Do("GET "+packing.Path()+"/plan", nil).Want(http.StatusConflict)
}

func TestEvaluations(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	evaluate := func(query, instance string, plan any) servertest.Reply {
		return c.Do("POST /v1/evaluations?"+query, map[string]any{"instance": json.RawMessage(instance), "plan": plan})
	}
	apart := json.RawMessage(`{"routes": [{"stops": [{"customer": "bakery", "location": "locker"}]}, {"stops": ["florist"]}]}`)
	for _, plan := range []any{apart, "route,customer,location\n1,bakery,locker\n2,florist,\n", "Route #1: 2\nRoute #2: 3\n"} {
		evaluate("", northSide, plan).Want(http.StatusOK, `"expected_distance":13.57645`, `"violations":[]`, `"p95":16.97056`)
	}
	evaluate("capacity=1&max_distance=1", northSide, apart).Want(http.StatusOK, `"rule":"capacity"`, `"rule":"max_distance"`)
	evaluate("vehicles=1", northSide, apart).Want(http.StatusOK, `"rule":"vehicles"`)
	evaluate("", strings.Replace(northSide, "0.6", "6", 1), apart).Want(http.StatusUnprocessableEntity, "/instance/customers/0/probability")
	evaluate("", northSide, "Route #1: 9").Want(http.StatusUnprocessableEntity, `"pointer":"/plan","line":1`)
}

func TestProbabilities(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	body := map[string]string{"history": "date,customer\n02/03/2026,bakery\n03/03/2026,florist\n09/03/2026,bakery\n", "instance": "customer,x,y\ndepot,0,0\nbakery,1,1\n"}
	c.Do("POST /v1/probabilities", body).Want(http.StatusUnprocessableEntity, "set date_order")
	c.Do("POST /v1/probabilities?date_order=dmy&weekday=mon&smoothing=1&capacity=0.5&overload_risk=0.8", body).Want(http.StatusOK, `"days":2`, `"locations":["bakery"],"probability":0.75`)
}

func TestFitPlanAndReplay(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	orders, err := priori.Examples.ReadFile("examples/wholesaler/orders.csv")
	testkit.Must(t, err)
	customers, err := priori.Examples.ReadFile("examples/wholesaler/customers.csv")
	testkit.Must(t, err)
	var fit struct{ Instance json.RawMessage }
	c.Do("POST /v1/probabilities?until=2026-06-30&capacity=1000&overload_risk=0.05&late_risk=0.05", map[string]string{"history": string(orders), "instance": string(customers)}).
		Want(http.StatusOK, `"days":127`, `"left":"2026-04-10"`, `"observed":{"stops"`, `"demand_spread"`).Into(&fit)
	job := c.Submit("wait=1m&exact=false&iterations=300", string(fit.Instance))
	c.Do("GET "+job.Path(), nil).Want(http.StatusOK, `"late_risk"`, `"usual_arrival"`)
	c.Do("GET "+job.Path()+"/plan?format=csv", nil).Want(http.StatusOK, "usual_from,usual_until")

	body := map[string]any{"instance": fit.Instance, "plan": job.Plan, "history": string(orders)}
	c.Do("POST /v1/replays?from=2026-07-01", body).Want(http.StatusOK, `"days":[{"date":"2026-07-01"`, `"contradictions":[]`)
	c.Do("POST /v1/replays?from=2030-01-01", body).Want(http.StatusUnprocessableEntity, "runs from 2026-01-05 until 2026-10-02")
	body["history"] = "date,customer,quantity\n2026-07-01,Alder Inn,-1\n"
	c.Do("POST /v1/replays", body).Want(http.StatusUnprocessableEntity, `"pointer":"/history"`, "has no orders", "credit notes")
}

func TestMixedFleet(t *testing.T) {
	t.Parallel()
	// The van is dearer, but only it is cold, and nothing can carry the piano.
	const depot = `{"depot":"hub","vehicle_types":[{"id":"bike","count":1,"capacity":2,"open":true},
		{"id":"van","capacity":9,"skills":["cold"],"fixed_cost":50,"break":{"duration":1,"window":[2,3]}}],
		"locations":[{"id":"hub","x":0,"y":0},{"id":"a","x":3,"y":0},{"id":"b","x":0,"y":4},{"id":"far","x":90,"y":0}],
		"customers":[{"id":"fish","locations":["a"],"skills":["cold"],"pickup":2},{"id":"books","locations":["b"]},
		{"id":"farm","locations":["far"],"probability":0.5,"skip_cost":10},{"id":"piano","locations":["a"],"demand":20}]}`
	c := servertest.Start(t)
	c.Do("POST /v1/jobs", depot).Want(http.StatusUnprocessableEntity, `no vehicle can serve customer \"piano\"`)
	path := c.Submit("wait=1m&partial=true", depot).Path()
	c.Do("GET "+path, nil).Want(http.StatusOK, `"expected_cost":65,`, `"optimal":true`, `"vehicle_type":"bike"`, `"break":2`, "skip_cost of 10", "over the capacity of 9")
	c.Do("POST "+path+"/day", `{"present": ["books", "farm"]}`).Want(http.StatusOK, `"distance":4`, `\"farm\" is on no route`)
}

func TestRoads(t *testing.T) {
	t.Parallel()
	const shops = "customer,lat,lon,latest\ndepot,1,1,\na,2,3,600\n"
	servertest.Start(t).Do("POST /v1/jobs?roads=true", shops).Want(http.StatusUnprocessableEntity, "--osrm-url")

	roads := httptest.NewServer(osrmtest.Handler(100))
	defer roads.Close()
	c := servertest.Start(t, "--osrm-url", roads.URL)
	// In a straight line at the default speed, the window could not be met.
	c.Do("POST /v1/jobs?roads=true&wait=1m", shops).Want(http.StatusAccepted, `"expected_distance":12000`, `"arrival":500`)
	c.Do("POST /v1/jobs?roads=true", shops+"b,80,1,\n").Want(http.StatusUnprocessableEntity, `"line":4`, "cannot be reached")
	c.Do("POST /v1/jobs?roads=true", northSide).Want(http.StatusUnprocessableEntity, "lat and lon")
	c.Do("POST /v1/jobs?osrm_url=x", shops).Want(http.StatusUnprocessableEntity, "unknown option")
	roads.Close()
	c.Do("POST /v1/jobs?roads=true", shops).Want(http.StatusBadGateway, "OSRM")
}
