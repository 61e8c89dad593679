//go:build linux

package main

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"priori/internal/service/plans"
	"priori/internal/testkit"
	"priori/internal/testkit/pgtest"
	"priori/internal/testkit/servertest"
)

func gunzip(t *testing.T, path string) []byte {
	t.Helper()
	file, err := os.Open(path)
	testkit.Must(t, err)
	defer file.Close()
	reader, err := gzip.NewReader(file)
	testkit.Must(t, err)
	data, err := io.ReadAll(reader)
	testkit.Must(t, err)
	return data
}

// covers reports whether a JSON value has all that an older one had. It may have gained fields.
func covers(now, then any) bool {
	switch then := then.(type) {
	case map[string]any:
		now, _ := now.(map[string]any)
		for name, value := range then {
			if got, ok := now[name]; !ok || !covers(got, value) {
				return false
			}
		}
		return true
	case []any:
		now, _ := now.([]any)
		for i := 0; i < len(then) && len(now) == len(then); i++ {
			if !covers(now[i], then[i]) {
				return false
			}
		}
		return len(now) == len(then)
	}
	return now == then
}

// Each format in testdata is a database as a release left it when it was killed,
// with jobs that had completed, been cancelled, were running and were queued.
// From format 2 on it also has plans with versions, and days.
// Beside it are that release's replies about them.
func TestReleasedFormatsOpenWhole(t *testing.T) {
	t.Parallel()
	lists, _ := filepath.Glob("testdata/format-*.replies.json")
	if len(lists) == 0 {
		t.Fatal("no formats")
	}
	for _, list := range lists {
		name := strings.TrimSuffix(list, ".replies.json")
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			database := filepath.Join(t.TempDir(), "priori.db")
			if strings.HasSuffix(name, "postgres") {
				database = pgtest.New(t).URL
				pgtest.Exec(t, database, string(gunzip(t, name+".sql.gz")))
			} else {
				testkit.Must(t, os.WriteFile(database, gunzip(t, name+".db.gz"), 0o600))
			}
			var replies map[string]any
			text, err := os.ReadFile(list)
			testkit.Must(t, err)
			testkit.Must(t, json.Unmarshal(text, &replies))
			flags := []string{"--database", database, "--retention=0", "--day-retention=0", "--api-keys=ann:secret", "--lease=1s"}
			c := servertest.Spawn(t, program, append(flags, "--role=api")...).With("Authorization", "Bearer secret")
			for path, then := range replies {
				reply := c.Do("GET "+path, nil).Want(http.StatusOK)
				if sheet, isCSV := then.(string); isCSV {
					// It may have gained columns.
					reply.Want(http.StatusOK, strings.FieldsFunc(sheet, func(r rune) bool { return r == ',' || r == '\n' })...)
					continue
				}
				var now any
				reply.Into(&now)
				if !covers(now, then) {
					t.Errorf("%s is now %v, and was %v", path, now, then)
				}
			}
			c.With("Idempotency-Key", "first").Do("POST /v1/jobs", "another body").Want(http.StatusConflict)

			servertest.Spawn(t, program, append(flags, "--role=worker")...)
			var page struct{ Jobs []servertest.Job }
			c.Do("GET /v1/jobs", nil).Into(&page)
			for _, job := range page.Jobs {
				job = c.Ended(job)
				if job.Plan == nil || job.Status == "failed" || len(page.Jobs) != 4 {
					t.Errorf("one of %d jobs is %s with %+v", len(page.Jobs), job.Status, job.Summary)
				}
				c.Do("POST /v1/plans", map[string]string{"job": job.ID}).Want(http.StatusCreated)
			}
			useEveryPlan(c)
		})
	}
}

// useEveryPlan makes a day from each version of each plan, and then edits and removes the plan.
func useEveryPlan(c servertest.Client) {
	var page struct{ Plans []plans.Summary }
	c.Do("GET /v1/plans", nil).Into(&page)
	for _, plan := range page.Plans {
		path := "/v1/plans/" + plan.ID
		for version := range plan.Version {
			c.Do(fmt.Sprint("POST ", path, "/days?version=", version+1), `{"orders":[]}`).Want(http.StatusCreated)
		}
		c.With("If-Match", fmt.Sprintf(`"%d"`, plan.Version)).Do("PUT "+path, `{"name":"Later"}`).Want(http.StatusOK, fmt.Sprintf(`"stop_count":%d`, plan.StopCount))
		c.Do("DELETE "+path, nil).Want(http.StatusNoContent)
	}
}
