package api_test

import (
	"net/http"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

func TestWrongInstances(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	const bakery, matrix = `"probability": 0.6`, `"fleet"`
	for _, k := range []struct{ edits, want []string }{
		{
			[]string{`["locker"]`, `[]`, `"id": "locker"`, `"id": "hub"`, bakery, `"probabilty": 0.5`},
			[]string{"/customers/1/locations", `duplicate location id \"hub\"`, `unknown location \"locker\"`, `did you mean \"probability\"`},
		},
		{[]string{"0.6", "60"}, []string{"/customers/0/probability", "percentage, write 0.6"}},
		{[]string{"0.6", "-0.1"}, []string{"/customers/0/probability"}},
		{[]string{`"demand": 3`, `"demand": 11`}, []string{`demand 11 of customer \"bakery\" is over the capacity of 10`}},
		{[]string{`"vehicles": 2, "capacity": 10`, `"vehicles": 1, "capacity": 3.5`}, []string{"total demand of 4", "capacity of 3.5"}},
		{[]string{`"vehicles": 2, "capacity": 10`, `"vehicles": 1, "capacity": 3.5, "overload_risk": 0.5`}, []string{"on at least 60% of days"}},
		{[]string{`"vehicles": 2`, `"vehicles": 3, "use_all": true`}, []string{"3 routes", "2 customers"}},
		{[]string{`"x": 4`, `"x": 1e308`}, []string{"/locations/1/x"}},
		{[]string{matrix, `"distances": [[0,1,1e308],[-1,0,1],[1,1]], "fleet"`}, []string{"/distances/0/2", "/distances/1/0", `/distances/2"`}},
		{[]string{matrix, `"distances": [[0,1,null],[1,0,1],[1,1,0]], "fleet"`}, []string{`customer \"florist\" cannot be reached`}},
		{[]string{`"x": 4, "y": 1`, `"lat": 120, "lon": 1`}, []string{"/locations/1/lat", "swapped", "use one kind throughout"}},
		{[]string{bakery, `"window": [0, 2]`}, []string{`no vehicle can serve customer \"bakery\"`, "earliest arrival is 4.1231056 and the window closes at 2"}},
		{[]string{`"vehicles": 2`, `"max_duration": 8`}, []string{"the round trip takes 8.4852814 and max_duration is 8"}},
	} {
		c.Do("POST /v1/jobs", strings.NewReplacer(k.edits...).Replace(northSide)).Want(http.StatusUnprocessableEntity, k.want...)
	}
	c.Do("POST /v1/jobs", northSide[:60]).Want(http.StatusBadRequest, `"line":1`)
	c.Do("POST /v1/jobs?timelimit=1&gap=5&exact=maybe", northSide).Want(http.StatusUnprocessableEntity, `"timelimit"`, `"gap"`, `"exact"`)
	c.Do("POST /v1/jobs?method=magic&time_limit=0", northSide).Want(http.StatusUnprocessableEntity, `"method"`, `"time_limit"`)
	c.Do("GET /v1/jobs", nil).Want(http.StatusOK, `"jobs":[]`)
}

func TestDoubtfulInstancesAreSolvedWithAWarning(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	c.Do("POST /v1/jobs?wait=1m", "customer,lat,lon\ndepot,52,4\na,52.1,4\nb,52,4.1\nfar,4,52\nzero,0,0\n").
		Want(http.StatusAccepted, `"optimal":true`, `\"far\" over 1000 km from the other locations: are lat and lon swapped?`, `\"zero\" at lat 0`)
	c.Do("POST /v1/jobs?wait=1m", strings.Replace(northSide, `"fleet"`, `"distances": [[0,null,2],[1,0,1],[2,1,0]], "fleet"`, 1)).
		Want(http.StatusAccepted, `"expected_distance":4,`, `\"bakery-front\" both ways: dropped`)
}

func TestLimits(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--max-body=1", "--max-locations=100", "--max-time-limit=1m", "--max-threads=2", "--max-depth=8")
	padded := northSide + strings.Repeat(" ", 1<<20)
	for _, body := range []any{
		zipped(padded), testkit.Town(51, 1), "DIMENSION: 2000000000\n", strings.Replace(northSide, "null", "[[[[[[[[]]]]]]]]", 1),
	} {
		c.Do("POST /v1/jobs", body).Want(http.StatusRequestEntityTooLarge, "limit")
	}
	c.With("Expect", "100-continue").Do("POST /v1/jobs", padded).Want(http.StatusRequestEntityTooLarge, "1 MB")
	c.Do("POST /v1/jobs?time_limit=61&threads=3", northSide).Want(http.StatusUnprocessableEntity, "limit of 1m", "limit of 2")
}

func TestKeys(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--api-keys=ann:old,ann:new,bobs-secret")
	as := func(key string) servertest.Client {
		return c.With("Authorization", "Bearer "+key, "Idempotency-Key", "same")
	}
	for _, stranger := range []servertest.Client{c, as(""), as("ann"), as("ol"), c.With("Authorization", "Basic old")} {
		stranger.Do("GET /v1/jobs", nil).Want(http.StatusUnauthorized)
	}
	job := as("old").Submit("wait=1m", northSide)
	as("new").Do("GET "+job.Path(), nil).Want(http.StatusOK)
	if as("bobs-secret").Submit("", northSide).ID == job.ID {
		t.Error("an idempotency key reached across owners")
	}
	c.Do("GET /readyz", nil).Want(http.StatusOK)
}

func TestForeignPagesAreKeptOut(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--allowed-hosts=routes.test")
	for _, headers := range [][]string{{"Origin", "http://other.test"}, {"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"}, {"Host", "rebound.test"}} {
		c.With(headers...).Do("POST /v1/jobs", northSide).Want(http.StatusForbidden)
	}
	c.With("Host", "rebound.test:8080").Do("GET /v1/jobs", nil).Want(http.StatusForbidden)
	if reply := c.With("Origin", "http://other.test").Do("GET /v1/jobs", nil); reply.Header.Get("Access-Control-Allow-Origin") != "" {
		t.Error("another origin may read the reply")
	}
	for _, headers := range [][]string{{"Origin", c.URL, "Sec-Fetch-Site", "same-origin"}, {"Host", "routes.test"}, {"Host", "localhost:1"}, {"Host", "[::1]"}} {
		c.With(headers...).Submit("", northSide)
	}
}
