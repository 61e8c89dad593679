package api_test

import (
	"cmp"
	"net/http"
	"path"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

// The routes come from the spec, so a new one cannot be forgotten.
func TestEveryRouteOfAJobOrAPlanBelongsToItsKey(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--api-keys=ann,bob")
	ann, bob := c.With("Authorization", "Bearer ann"), c.With("Authorization", "Bearer bob", "If-Match", `"1"`)
	job, plan := ann.Submit("wait=1m", village), savePlan(ann)
	// Making a day also puts the plan in the cache.
	_, day := makeDay(ann, plan, everyone)
	ids := strings.NewReplacer("/v1/jobs/{id}", job.Path(), "/v1/plans/{id}", plan, "{day}", path.Base(day))
	bodies := map[string]string{"days": everyone, "orders": everyone, "day": `{"present":[]}`}
	spec, err := servertest.Spec()
	testkit.Must(t, err)
	tried := 0
	for pattern, item := range spec.Paths.Map() {
		if !strings.Contains(pattern, "{id}") {
			continue
		}
		for method := range item.Operations() {
			line, body := method+" "+ids.Replace(pattern), cmp.Or(bodies[path.Base(pattern)], northAndSouth)
			bob.Do(line, body).Want(http.StatusNotFound, "/problems/no-such-")
			c.Do(line, body).Want(http.StatusUnauthorized)
			tried++
		}
	}
	if tried < 20 {
		t.Errorf("only %d routes were tried", tried)
	}
	for _, kept := range []string{job.Path(), plan, day} {
		ann.Do("GET "+kept, nil).Want(http.StatusOK)
	}
	bob.Do("GET /v1/jobs", nil).Want(http.StatusOK, `"jobs":[]`)
	bob.Do("GET /v1/plans", nil).Want(http.StatusOK, `"plans":[]`)
	bob.Do("POST /v1/plans", map[string]string{"job": job.ID}).Want(http.StatusNotFound, "no-such-job")
}
