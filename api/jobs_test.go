package api_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"priori/internal/service/longstage"
	"priori/internal/testkit"
	"priori/internal/testkit/pgtest"
	"priori/internal/testkit/servertest"
)

func TestMain(m *testing.M) {
	longstage.Main()
	testkit.RunAtOnce(8)
	m.Run()
}

const northSide = `{"name": "north-side", "depot": "hub", "metadata": {"z": [1e400, "<b>"], "a": null},
	"fleet": {"vehicles": 2, "capacity": 10},
	"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "bakery-front", "x": 4, "y": 1}, {"id": "locker", "x": 3, "y": 3}],
	"customers": [{"id": "bakery", "locations": ["bakery-front", "locker"], "probability": 0.6, "demand": 3}, {"id": "florist", "locations": ["locker"]}]}`

// endless is a query under which a town's job runs until it is stopped.
const endless = "time_limit=1h&threads=1"

func TestSpecIsValid(t *testing.T) {
	t.Parallel()
	spec, err := servertest.Spec()
	testkit.Must(t, err)
	testkit.Must(t, spec.Validate(t.Context()))
	c := servertest.Start(t)
	for _, path := range []string{"/", "/healthz", "/readyz", "/openapi.yaml", "/docs"} {
		c.Do("GET "+path, nil).Want(http.StatusOK)
	}
	c.Do("GET /v2", nil).Want(http.StatusNotFound, `"status":404`)
	if allowed := c.Do("PUT /v1/jobs", nil).Want(http.StatusMethodNotAllowed).Header.Values("Allow"); fmt.Sprint(allowed) != "[GET POST]" {
		t.Errorf("Allow: %v", allowed)
	}
}

func TestJobsLife(t *testing.T) {
	t.Parallel()
	for kind, empty := range pgtest.Databases {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			c := servertest.Start(t, "--database", empty(t))
			instance := strings.NewReplacer("1e400", "1.50", "north-side", `north\u0000'; --`).Replace(northSide)
			created := c.Do("POST /v1/jobs", instance).Want(http.StatusAccepted, `"plan":null`, `"status":"queued"`)
			path := created.Header.Get("Location")
			done := c.Do("GET "+path+"?wait=1m", nil).Want(http.StatusOK, `"expected_distance":8.485281`, `"stop_reason":"optimal"`, `"gap":0,`, `"variation"`, `north\u0000'; --`)
			c.With("If-None-Match", done.Header.Get("ETag")).Do("GET "+path, nil).Want(http.StatusNotModified)
			c.With("If-None-Match", created.Header.Get("ETag")).Do("GET "+path, nil).Want(http.StatusOK)
			c.Do("GET "+path+"/instance", nil).Want(http.StatusOK, `"metadata":{"z":[1.50,"<b>"],"a":null}`, `"probability":1,"demand":1`)
			c.Do("POST "+path+"/cancel", nil).Want(http.StatusConflict)

			running := c.Proving(c.Submit(endless, testkit.Town(60, 1)))
			cancelled := c.Do("POST "+running.Path()+"/cancel", nil).Want(http.StatusOK, `"status":"cancelled"`, `"stop_reason":"cancelled"`).Job()
			if cancelled.Plan.ExpectedDistance > running.Plan.ExpectedDistance || cancelled.LowerBound < running.LowerBound {
				t.Errorf("cancelling went from %+v to %+v", running.Summary, cancelled.Summary)
			}
			c.Do("POST "+running.Path()+"/cancel", nil).Want(http.StatusOK)
			c.Do("GET /metrics", nil).Want(http.StatusOK, `priori_jobs_total{outcome="optimal"} 1`, `priori_jobs_total{outcome="cancelled"} 1`,
				`priori_solve_duration_seconds_count{stage="heuristic"} 2`, `priori_first_plan_seconds_count 2`, `priori_queue_depth{queue="long"} 0`,
				`priori_http_requests_total{code="304",method="GET",route="/v1/jobs/{id}"} 1`)

			c.Do("DELETE "+path, nil).Want(http.StatusNoContent)
			for _, line := range []string{"GET " + path, "DELETE " + path, "GET " + path + "/events", "GET /v1/jobs/nonsense"} {
				c.Do(line, nil).Want(http.StatusNotFound)
			}
		})
	}
}

// With one long worker, each job can start its long stage only if the one before has really stopped.
func TestLongWorkDelaysNoFirstPlan(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--long-workers=1", "--max-queued=3")
	first := c.Proving(c.Submit(endless, testkit.Town(60, 1)))
	second := c.Submit(endless, testkit.Town(60, 2))
	testkit.Eventually(t, "the second job to wait", func() bool { return strings.Contains(c.Do("GET /metrics", nil).Text, `depth{queue="long"} 1`) })
	third := c.Until(c.Submit(endless, testkit.Town(60, 3)), "a plan", func(j servertest.Job) bool { return j.Plan != nil })
	if c.Do("POST /v1/jobs", northSide).Want(http.StatusTooManyRequests).Header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	c.Do("POST "+first.Path()+"/cancel", nil).Want(http.StatusOK)
	c.Do("DELETE "+c.Proving(second).Path(), nil).Want(http.StatusNoContent)
	c.Proving(third)
}

func TestStopReasons(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	for query, want := range map[string]string{
		"exact=false&method=min-min": "constructed", "exact=false&iterations=500&seed=3": "iterations", "gap=0.9": "gap", "time_limit=0.5": "time_limit",
	} {
		if job := c.Submit(query+"&wait=1m", testkit.Town(50, 1)); job.Reason() != want || job.Status != "completed" || job.Plan == nil {
			t.Errorf("%s: %s and %s", query, job.Status, job.Reason())
		}
	}
	packing := "customer,x,y,demand\ndepot,0,0,\na,1,0,6\nb,0,1,6\nc,1,1,6\n"
	c.Do("POST /v1/jobs?vehicles=2&capacity=10&wait=1m", packing).Want(http.StatusAccepted, `"stop_reason":"infeasible"`, `"plan":null`, `"rule":"capacity"`)
}

func TestEvents(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--long-workers=1")
	release := c.HoldLongWorker()
	events := c.URL + c.Submit("exact=false&iterations=500", testkit.Town(100, 1)).Path() + "/events"
	response, err := (&http.Client{Timeout: servertest.Timeout}).Get(events)
	testkit.Must(t, err)
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		t.Fatal(response.Status)
	}
	stream := bufio.NewReader(response.Body)
	for seen := ""; !strings.Contains(seen, "event: plan\n") || !strings.Contains(seen, `"status":"running"`); {
		line, err := stream.ReadString('\n')
		if err != nil {
			t.Fatalf("no plan of a running job in %q: %v", seen, err)
		}
		seen += line
	}
	release()
	rest, err := io.ReadAll(stream)
	testkit.Must(t, err)
	if !regexp.MustCompile(`event: end\nid: \d+\ndata: \{.*"status":"completed".*\}\n\n$`).Match(rest) {
		t.Errorf("the stream ends with %q", rest[max(0, len(rest)-200):])
	}
}

func TestPages(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	for i := range 5 {
		c.Submit(fmt.Sprint("wait=1m&name=", i), "customer,x,y\ndepot,0,0\n")
	}
	names := ""
	for link := "</v1/jobs?limit=2&status=completed>"; link != ""; {
		var page struct{ Jobs []servertest.Job }
		reply := c.Do("GET "+link[1:strings.Index(link, ">")], nil).Want(http.StatusOK)
		reply.Into(&page)
		for _, job := range page.Jobs {
			names += job.Name
		}
		link = reply.Header.Get("Link")
		if strings.Contains(reply.Text, `"plan"`) {
			t.Error("a list has plans")
		}
	}
	if names != "43210" {
		t.Errorf("listed %s", names)
	}
	c.Do("GET /v1/jobs?status=failed", nil).Want(http.StatusOK, `{"jobs":[],"next_cursor":null}`)
	c.Do("GET /v1/jobs?status=done&cursor=x&limit=0", nil).Want(http.StatusUnprocessableEntity, `"status"`, `"cursor"`, `"limit"`)
}

func TestRetention(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--retention=1ms")
	job := c.Submit("", northSide)
	testkit.Eventually(t, "the job to go", func() bool { return c.Do("GET "+job.Path(), nil).StatusCode == http.StatusNotFound })
}

func TestIdempotencyKey(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t).With("Idempotency-Key", "monday")
	if first, again := c.Submit("seed=1", northSide), c.Submit("wait=1m&seed=1", northSide); first.ID != again.ID {
		t.Error("a retry made a second job")
	}
	c.Do("POST /v1/jobs?seed=2", northSide).Want(http.StatusConflict, "Idempotency-Key")
	c.Do("POST /v1/jobs?seed=1", northSide+" ").Want(http.StatusConflict)
}

func TestInstanceInAForm(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t).With("Content-Type", "multipart/form-data; boundary=x")
	part := func(name string) string {
		return "--x\r\nContent-Disposition: form-data; name=" + name + "\r\n\r\n" + northSide + "\r\n"
	}
	c.Do("POST /v1/jobs?wait=1m", part("file")+"--x--").Want(http.StatusAccepted, "8.485281")
	c.Do("POST /v1/jobs", part("file")+part("other")+"--x--").Want(http.StatusBadRequest, "only part")
}

func zipped(text string) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.Bytes()
}

func TestGzipBothWays(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	c.With("Content-Encoding", "gzip").Do("POST /v1/jobs?wait=1m", zipped(northSide)).Want(http.StatusAccepted, "8.485281")
	c.With("Content-Encoding", "gzip").Do("POST /v1/jobs", northSide).Want(http.StatusBadRequest)
	c.With("Content-Encoding", "br").Do("POST /v1/jobs", northSide).Want(http.StatusUnsupportedMediaType)
	if !c.Do("GET /openapi.yaml", nil).Uncompressed {
		t.Error("the reply was not compressed")
	}
}
