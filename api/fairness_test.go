package api_test

import (
	"net/http"
	"testing"

	"priori/internal/testkit"
	"priori/internal/testkit/pgtest"
	"priori/internal/testkit/servertest"
)

func TestOneKeysLongJobsHoldBackNoOthers(t *testing.T) {
	t.Parallel()
	for kind, empty := range pgtest.Databases {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			c := servertest.Start(t, "--database", empty(t), "--api-keys=ann,bob", "--long-workers=1", "--max-queued=3")
			ann, bob := c.With("Authorization", "Bearer ann"), c.With("Authorization", "Bearer bob")
			first := ann.Proving(ann.Submit(endless, testkit.Town(60, 1)))
			ann.Submit(endless, testkit.Town(60, 2))
			ann.Submit(endless, testkit.Town(60, 3))
			ann.Do("POST /v1/jobs", northSide).Want(http.StatusTooManyRequests)

			if job := bob.Submit("time_limit=1s&threads=1&wait=50s", testkit.Town(60, 4)); job.Reason() != "time_limit" || job.Stage != "exact" {
				t.Fatalf("the other key's job is %s with %+v", job.Status, job.Summary)
			}
			// The job that made way goes on before its key's others, with what it had.
			paused := ann.Do("GET "+first.Path(), nil).Job()
			resumed := ann.Until(first, "the first job to go on", func(j servertest.Job) bool { return j.Statistics.Seconds > paused.Statistics.Seconds })
			if resumed.Status != "running" || resumed.Plan.ExpectedDistance > first.Plan.ExpectedDistance || resumed.LowerBound < first.LowerBound {
				t.Errorf("went from %+v to %+v", first.Summary, resumed.Summary)
			}
			c.Do("GET /metrics", nil).Want(http.StatusOK, "priori_stage_crashes_total 0", "priori_jobs_recovered_total 0")
		})
	}
}
