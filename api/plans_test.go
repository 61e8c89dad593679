package api_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"priori/internal/service/plans"
	"priori/internal/testkit/pgtest"
	"priori/internal/testkit/servertest"
	"priori/model"
)

// village has two customers on each side of its depot, and vans that hold three.
const village = `customer,lat,lon,demand,window,Address,Phone,Notes
depot,52.00,5.00,,06:00-16:00,,,
a,52.01,5.00,1,08:00-10:00,1 Mill Lane,+31 6 1234 5678,Back door
b,52.02,5.00,1,,2 Mill Lane,,
c,51.99,5.00,1,,3 Dyke Road,,
d,51.98,5.00,1,,4 Dyke Road,,
`

const northAndSouth = `{"routes":[{"name":"north","stops":["a","b"]},{"name":"south","stops":["c","d"]}]}`

// savePlan returns the path of a new plan for the village.
func savePlan(c servertest.Client) string {
	c.T.Helper()
	body := fmt.Sprintf(`{"name":"Spring","instance":%q,"plan":%s}`, village, northAndSouth)
	return c.Do("POST /v1/plans?capacity=3", body).Want(http.StatusCreated, `"version":1`, `"violations":[]`).Header.Get("Location")
}

// routesIn returns a saved plan's routes as "north:ab south:cd".
func routesIn(reply servertest.Reply) string {
	var saved plans.Plan
	reply.Into(&saved)
	var routes []string
	for _, route := range saved.Plan.Routes {
		routes = append(routes, route.Name+":")
		for _, stop := range route.Stops {
			routes[len(routes)-1] += stop.Customer
		}
	}
	return strings.Join(routes, " ")
}

func TestAPlanOutlivesItsJob(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	job := c.Submit("wait=1m&capacity=2", village)
	instance := c.Do("GET "+job.Path()+"/instance", nil).Text
	plan := c.Do("POST /v1/plans", map[string]string{"name": "Spring", "job": job.ID}).Want(http.StatusCreated, `"name":"1"`, `"name":"2"`).Header.Get("Location")
	c.Do("DELETE "+job.Path(), nil).Want(http.StatusNoContent)
	c.Do("GET "+plan, nil).Want(http.StatusOK, fmt.Sprintf(`"expected_distance":%v`, job.Plan.ExpectedDistance))
	c.Do("GET "+plan+"/instance", nil).Want(http.StatusOK, instance)
	c.Do("GET "+plan+"/plan?format=csv", nil).Want(http.StatusOK, "Back door")
	c.Do("POST /v1/plans", map[string]string{"job": job.ID}).Want(http.StatusNotFound, "no-such-job")
	c.Do("DELETE "+plan, nil).Want(http.StatusNoContent)
	c.Do("GET "+plan+"/instance", nil).Want(http.StatusNotFound, "no-such-plan")
}

func TestEditsMakeVersions(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	plan := savePlan(c)
	put := func(version string, body any) servertest.Reply {
		return c.With("If-Match", version).Do("PUT "+plan, body)
	}
	const overloaded = `{"routes":[{"stops":["c","d","a","b"]}, {"stops":[]}]}`
	c.Do("PUT "+plan, overloaded).Want(http.StatusPreconditionRequired)
	put("*", overloaded).Want(http.StatusPreconditionRequired)
	c.Do("POST "+plan+"/evaluations", overloaded).Want(http.StatusOK, `"rule":"capacity"`)
	second := put(`"1"`, overloaded).Want(http.StatusOK, `"rule":"capacity"`, `"name":"Spring"`)
	put(`"1"`, `{"name":"Lost"}`).Want(http.StatusPreconditionFailed)
	c.With("If-Match", `"1"`).Do("DELETE "+plan, nil).Want(http.StatusPreconditionFailed)

	// A reply can be edited and sent back.
	third := put(second.Header.Get("ETag"), strings.Replace(second.Text, "Spring", "Summer", 1)).Want(http.StatusOK, `"version":3`, `"name":"Summer"`)
	c.With("If-None-Match", third.Header.Get("ETag")).Do("GET "+plan, nil).Want(http.StatusNotModified)
	for query, want := range map[string]string{"?version=1": "north:ab south:cd", "": "north:cdab"} {
		if got := routesIn(c.Do("GET "+plan+query, nil).Want(http.StatusOK)); got != want {
			t.Errorf("%s has %s, want %s", query, got, want)
		}
	}
	c.Do("GET "+plan+"?version=4", nil).Want(http.StatusNotFound)
	c.Do("GET "+plan+"/versions?limit=2", nil).Want(http.StatusOK, `"next_cursor":"2"`, `"broken_rules":1`)
	c.Do("GET "+plan+"/versions?cursor=2", nil).Want(http.StatusOK, `"next_cursor":null`, `"version":1`)
}

func TestAJobBecomesTheNextVersion(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	plan := savePlan(c)
	job := c.Submit("wait=1m&capacity=3", village+"e,51.97,5.00,1,,,,\n")
	c.Do("POST "+job.Path()+"/evaluations", `{"plan":`+northAndSouth+`}`).Want(http.StatusOK, `"rule":"unserved"`)
	c.With("If-Match", `"1"`).Do("PUT "+plan, map[string]string{"job": job.ID}).Want(http.StatusOK, `"name":"north"`, `"name":"south"`, `"stop_count":5`)
	c.Do("GET "+plan+"/instance", nil).Want(http.StatusOK, `"id":"e"`)
	if first := c.Do("GET "+plan+"/instance?version=1", nil).Want(http.StatusOK); strings.Contains(first.Text, `"id":"e"`) {
		t.Error("the first version's instance has changed")
	}
	c.With("If-Match", `"2"`).Do("PUT "+plan+"?capacity=2", `{"name":"Smaller vans"}`).Want(http.StatusOK, `"rule":"capacity"`)
}

func TestOneOfTwoEditsWins(t *testing.T) {
	t.Parallel()
	for kind, empty := range pgtest.Databases {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			database := "--database=" + empty(t)
			nodes := []servertest.Client{servertest.Start(t, database, "--role=api"), servertest.Start(t, database, "--role=api")}
			plan := savePlan(nodes[0])
			for version := 1; version <= 5; version++ {
				var editors sync.WaitGroup
				statuses := make([]int, len(nodes))
				for i, node := range nodes {
					editors.Go(func() {
						statuses[i] = node.With("If-Match", fmt.Sprintf(`"%d"`, version)).Do("PUT "+plan, fmt.Sprintf(`{"name":"by %d"}`, i)).StatusCode
					})
				}
				editors.Wait()
				if !slices.Contains(statuses, http.StatusOK) || !slices.Contains(statuses, http.StatusPreconditionFailed) {
					t.Fatalf("two edits of version %d got %v", version, statuses)
				}
				nodes[1].Do("GET "+plan, nil).Want(http.StatusOK, fmt.Sprintf(`"version":%d,"name":"by %d"`, version+1, slices.Index(statuses, http.StatusOK)))
			}
		})
	}
}

func TestPlansAreListedAndLimited(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--max-plans=2", "--max-versions=1", "--role=api")
	first, retrying := savePlan(c), c.With("Idempotency-Key", "k")
	second := savePlan(retrying)
	if again := savePlan(retrying); again != second {
		t.Errorf("a retry made %s, after %s", again, second)
	}
	sender, body := form(t, c, map[string][]byte{"instance": []byte(village), "plan": []byte("route,customer\nnorth,a\n")})
	sender.With("Idempotency-Key", "k").Do("POST /v1/plans", body).Want(http.StatusConflict, "idempotency-key-reused")
	sender.Do("POST /v1/plans", body).Want(http.StatusConflict, "quota-reached")
	c.With("If-Match", `"1"`).Do("PUT "+first, northAndSouth).Want(http.StatusConflict, "quota-reached")
	c.Do("GET /v1/plans?limit=1", nil).Want(http.StatusOK, `"next_cursor":"`+strings.TrimPrefix(second, "/v1/plans/"))
	c.Do("GET /v1/plans?cursor="+strings.TrimPrefix(second, "/v1/plans/"), nil).Want(http.StatusOK, strings.TrimPrefix(first, "/v1/plans/"))
}

func TestBadEditsNameTheirPlace(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api")
	plan := savePlan(c)
	for body, want := range map[string]string{
		`{}`:                        "changes nothing",
		`{"rutes":[]}`:              `"pointer":"/rutes"`,
		`{"routes":[{"stops":7}]}`:  `"pointer":"/routes/0/stops"`,
		`{"plan":{"routes":[7]}}`:   `"pointer":"/plan/routes/0"`,
		`{"plan":{},"routes":[]}`:   "once",
		`{"vehicles":"id\nvan\n"}`:  "beside an instance",
		`{"instance":{"depot":[]}}`: `"pointer":"/instance/depot"`,
		`{"plan":{"routes":[{"name":"x","stops":["a"]},{"name":"x","stops":["b"]}]}}`: `"pointer":"/plan/routes/1/name"`,
	} {
		c.With("If-Match", `"1"`).Do("PUT "+plan, body).Want(http.StatusUnprocessableEntity, want)
	}
	c.Do("POST /v1/plans", `{"name":"Empty"}`).Want(http.StatusUnprocessableEntity, `"pointer":"/job"`)
	c.Do("POST /v1/plans", map[string]string{"instance": village}).Want(http.StatusUnprocessableEntity, `"pointer":"/plan"`)
	c.Do("POST /v1/plans", map[string]string{"job": c.Submit("", village).ID}).Want(http.StatusConflict, "no-plan")
	c.Do("GET "+plan, nil).Want(http.StatusOK, `"version":1`)
}

func TestSheetsAreReadWithNoJob(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api")
	c.Do("POST /v1/contents", village).Want(http.StatusOK, `[{"kind":"customers"}]`)
	c.Do("POST /v1/instances?capacity=1&vehicles=1", village).Want(http.StatusOK, `"header":"Phone"`, `"id":"a"`, `"obstacles":[{`)
	c.Do("POST /v1/instances", "customer,lat,lon\ndepot,52,5\na,north,5\n").Want(http.StatusUnprocessableEntity, `"readings"`)
	c.Do("GET /v1/jobs", nil).Want(http.StatusOK, `"jobs":[]`)
}

func TestReplanningStartsFromTheSavedRoutesAndPins(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	plan := savePlan(c)
	c.With("If-Match", `"1"`).Do("PUT "+plan, `{"pinned":["z"]}`).Want(http.StatusUnprocessableEntity, `"pointer":"/pinned/0"`)
	c.With("If-Match", `"1"`).Do("PUT "+plan, `{"pinned":["b"],"routes":[{"stops":["a"]},{"stops":["c","b","d"]}]}`).Want(http.StatusOK)
	c.Do("POST "+plan+"/jobs?vehicles=1", nil).Want(http.StatusUnprocessableEntity)

	job := c.Do("POST "+plan+"/jobs?wait=1m&capacity=3&move_cost=50", map[string]string{"instance": village + "e,51.97,5.00,1,,,,\n"}).Want(http.StatusAccepted, `"customer":"e"`).Job()
	var in model.Instance
	c.Do("GET "+job.Path()+"/instance", nil).Into(&in)
	if start := in.InitialPlan.Routes[1]; start.Name != "south" || len(start.Stops) != 3 || in.Customers[0].Pinned || !in.Customers[1].Pinned {
		t.Errorf("the job starts from %+v, with %+v", start, in.Customers)
	}
	released := c.Do("POST "+job.Path()+"/jobs?wait=1m", `{"pinned":[]}`).Want(http.StatusAccepted).Job()
	c.With("If-Match", `"2"`).Do("PUT "+plan, map[string]string{"job": released.ID}).Want(http.StatusOK, `"stop_count":5`)
	if saved := c.Do("GET "+plan+"/instance", nil).Want(http.StatusOK).Text; strings.Contains(saved, "pinned") || strings.Contains(saved, "initial_plan") || strings.Contains(saved, "move_cost") {
		t.Errorf("the saved instance is %s", saved)
	}
}

func TestMapTilesOpenThePagesPolicy(t *testing.T) {
	t.Parallel()
	page := servertest.Start(t, "--role=api", "--map-tiles=https://tiles.test/{z}/{x}/{y}.png", "--map-credit=Its makers").Do("GET /", nil)
	if policy := page.Header.Get("Content-Security-Policy"); !strings.Contains(policy, "img-src 'self' https://tiles.test;") {
		t.Errorf("the policy is %s", policy)
	}
}
