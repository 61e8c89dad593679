package api_test

import (
	"net/http"
	"testing"

	"priori/internal/testkit/servertest"
)

func TestAKeyIsKnownByItsOwner(t *testing.T) {
	t.Parallel()
	c, ids := servertest.Start(t, "--api-keys=ann:old,ann:new,bob:other,unnamed"), map[string]string{}
	for _, secret := range []string{"old", "new", "other", "unnamed"} {
		var key struct{ ID, Name string }
		c.With("Authorization", "Bearer "+secret).Do("GET /v1/key", nil).Want(http.StatusOK).Into(&key)
		ids[secret] = key.ID
		if want := map[string]string{"old": "ann", "new": "ann", "other": "bob"}[secret]; key.Name != want || key.ID == "" {
			t.Errorf("%s: %+v", secret, key)
		}
	}
	if ids["old"] != ids["new"] || ids["old"] == ids["other"] || ids["other"] == ids["unnamed"] {
		t.Errorf("the ids are %v", ids)
	}
	c.Do("GET /v1/key", nil).Want(http.StatusUnauthorized)
	servertest.Start(t).Do("GET /v1/key", nil).Want(http.StatusOK, `{"id":""}`)
}
