package api_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"priori/internal/testkit/pgtest"
	"priori/internal/testkit/servertest"
)

func onEachDatabase(t *testing.T, test func(*testing.T, servertest.Client)) {
	t.Parallel()
	for kind, empty := range pgtest.Databases {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			test(t, servertest.Start(t, "--database", empty(t)))
		})
	}
}

func TestARetriedEditIsOneVersion(t *testing.T) {
	onEachDatabase(t, func(_ *testing.T, c servertest.Client) {
		plan := savePlan(c)
		mine := c.With("If-Match", `"1"`, "Idempotency-Key", "mine")
		var tries sync.WaitGroup
		for range 4 {
			tries.Go(func() { mine.Do("PUT "+plan, `{"name":"Mine"}`).Want(http.StatusOK, `"version":2`) })
		}
		tries.Wait()
		c.With("If-Match", `"2"`).Do("PUT "+plan, `{"name":"Theirs"}`).Want(http.StatusOK, `"version":3`)
		mine.Do("PUT "+plan, `{"name":"Mine"}`).Want(http.StatusOK, `"version":2`, `"name":"Mine"`)
		mine.Do("PUT "+plan, `{"name":"Other"}`).Want(http.StatusConflict, "idempotency_key_reused")
		c.With("If-Match", `"1"`, "Idempotency-Key", "another").Do("PUT "+plan, `{"name":"Mine"}`).Want(http.StatusPreconditionFailed)
		c.Do("GET "+plan, nil).Want(http.StatusOK, `"version":3`)
	})
}

func TestAVersionKeepsItsSettingsAndComesBackWhole(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, c servertest.Client) {
		plan := savePlan(c)
		put := func(version int, body any) servertest.Reply {
			return c.With("If-Match", fmt.Sprintf(`"%d"`, version)).Do("PUT "+plan, body)
		}
		const settings, current = `"settings":{"rates":{"km":"0,4"}}`, `"current_routes":[{"name":"old","stops":[{"customer":"d","location":"d"},{"customer":"a","location":"a"}]}]`
		second := put(1, map[string]any{"settings": `{"rates":{"km":"0,4"}}`, "current_routes": "route,customer\nold,d\nold,a\n", "pinned": []string{"a"}}).Want(http.StatusOK, settings, current)
		put(2, second.Text).Want(http.StatusOK, settings, current)
		fourth := put(3, map[string]any{"instance": "customer,x,y\ndepot,0,0\nz,1,1\n", "routes": []any{}, "settings": map[string]any{}, "current_routes": []any{}}).Want(http.StatusOK, `"settings":{}`)
		if strings.Contains(fourth.Text, "current_routes") {
			t.Errorf("the current routes were not removed: %s", fourth.Text)
		}
		if back := put(4, `{"from_version":2}`).Want(http.StatusOK, `"version":5`, `"broken_rules":0`, settings, current); routesIn(back) != routesIn(second) {
			t.Errorf("version 2 came back as %s", routesIn(back))
		}
		c.Do("GET "+plan+"/instance", nil).Want(http.StatusOK, `"pinned":true`, `"id":"d"`)

		put(5, `{"from_version":9}`).Want(http.StatusNotFound, "no_such_plan")
		put(5, `{"from_version":"last"}`).Want(http.StatusUnprocessableEntity, "/from_version")
		put(5, `{"settings":[1]}`).Want(http.StatusUnprocessableEntity, "settings_not_an_object")
		put(5, map[string]any{"settings": map[string]string{"a": strings.Repeat("x", 300_000)}}).Want(http.StatusRequestEntityTooLarge, "settings_too_large")
		c.Do("POST /v1/plans", `{"from_version":1}`).Want(http.StatusUnprocessableEntity, "new_plan_has_no_versions")

		job := c.Do("POST "+plan+"/jobs?version=2&wait=1m", nil).Want(http.StatusAccepted).Job()
		c.Do("GET "+job.Path(), nil).Want(http.StatusOK, fmt.Sprintf(`"based_on":{"plan":%q,"version":2}`, strings.TrimPrefix(plan, "/v1/plans/")))
	})
}
