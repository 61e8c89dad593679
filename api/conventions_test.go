package api_test

import (
	"bufio"
	"bytes"
	"mime/multipart"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"priori/internal/server"
	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

func TestEventsResume(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	events := "GET " + c.Submit("wait=1m", northSide).Path() + "/events"
	last := regexp.MustCompile(`id: (\d+)`).FindStringSubmatch(c.Do(events, nil).Want(http.StatusOK, "event: end").Text)[1]
	c.With("Last-Event-ID", "1").Do(events, nil).Want(http.StatusOK, "event: end")
	c.With("Last-Event-ID", last).Do(events, nil).Want(http.StatusNoContent)
}

// With no worker, the job stays as it is.
func TestEventsOfAWaitingJob(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api")
	events := c.URL + c.Submit("", northSide).Path() + "/events"
	// The client has one connection, so each request needs the one before to have ended.
	client := &http.Client{Transport: &http.Transport{MaxConnsPerHost: 1}, Timeout: servertest.Timeout}
	for _, k := range []struct{ method, lastEventID, firstLine string }{
		{http.MethodHead, "", ""}, {http.MethodGet, "", "event: status\n"}, {http.MethodGet, "1", ":\n"},
	} {
		request, err := http.NewRequestWithContext(t.Context(), k.method, events, nil)
		testkit.Must(t, err)
		request.Header.Set("Last-Event-ID", k.lastEventID)
		response, err := client.Do(request)
		testkit.Must(t, err)
		line, _ := bufio.NewReader(response.Body).ReadString('\n')
		response.Body.Close()
		if line != k.firstLine || response.Header.Get("Content-Type") != "text/event-stream" {
			t.Errorf("%+v: %q, with %v", k, line, response.Header)
		}
	}
}

func TestEveryIfNoneMatchLineCounts(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api")
	job := c.Do("POST /v1/jobs", northSide)
	c.With("If-None-Match", `W/"98", W/"99"`, "If-None-Match", job.Header.Get("ETag")).Do("GET "+job.Job().Path(), nil).Want(http.StatusNotModified)
}

func TestPointersAreEscaped(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	c.Do("POST /v1/evaluations", `{"a/b~c": 1}`).Want(http.StatusUnprocessableEntity, `"pointer":"/a~1b~0c"`)
	c.Do("POST /v1/evaluations", `{"instance": {"a/b~c": 1}, "plan": ""}`).Want(http.StatusUnprocessableEntity, `"pointer":"/instance/a~1b~0c"`)
}

// form returns a client that sends a form, and the form of these files.
func form(t testing.TB, c servertest.Client, files map[string][]byte) (servertest.Client, []byte) {
	t.Helper()
	var body bytes.Buffer
	w := multipart.NewWriter(&body)
	for name, data := range files {
		testkit.Must(t, w.WriteField(name, string(data)))
	}
	testkit.Must(t, w.Close())
	return c.With("Content-Type", w.FormDataContentType()), body.Bytes()
}

func TestGzipInAForm(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--max-body=1")
	post := func(path string, files map[string][]byte) servertest.Reply {
		sender, body := form(t, c, files)
		return sender.Do("POST "+path, body)
	}
	const plan = "Route #1: 2 3\n"
	padding := strings.Repeat(" ", 600<<10)
	post("/v1/jobs?wait=1m", map[string][]byte{"file": zipped(northSide)}).Want(http.StatusAccepted, "8.485281")
	post("/v1/evaluations", map[string][]byte{"instance": zipped(northSide + padding), "plan": zipped(plan)}).Want(http.StatusOK, "8.485281")
	post("/v1/evaluations", map[string][]byte{"instance": zipped(northSide + padding), "plan": zipped(plan + padding)}).Want(http.StatusRequestEntityTooLarge, "1 MB")
	post("/v1/evaluations", map[string][]byte{"instance": zipped(northSide)[:30], "plan": []byte(plan)}).Want(http.StatusBadRequest, `"pointer":"/instance"`)
}

func TestListedOriginsMayCall(t *testing.T) {
	t.Parallel()
	const listed, other = "https://app.test", "https://other.test"
	allowed := func(r servertest.Reply) string { return r.Header.Get("Access-Control-Allow-Origin") }
	for _, keys := range []string{"", "secret"} {
		c := servertest.Start(t, "--cors-origins="+listed, "--api-keys="+keys).With("Sec-Fetch-Site", "cross-site")
		preflight := c.With("Access-Control-Request-Method", "POST", "Access-Control-Request-Headers", "authorization,idempotency-key")
		for origin, want := range map[string]string{listed: listed, other: ""} {
			if got := allowed(preflight.With("Origin", origin).Do("OPTIONS /v1/jobs", nil).Want(http.StatusNoContent)); got != want {
				t.Errorf("the preflight of %s allows %q", origin, got)
			}
		}
		signed := c.With("Authorization", "Bearer secret")
		created := signed.With("Origin", listed).Do("POST /v1/jobs", northSide).Want(http.StatusAccepted)
		if allowed(created) != listed || !strings.Contains(created.Header.Get("Access-Control-Expose-Headers"), "Location") {
			t.Errorf("a listed origin gets %v", created.Header)
		}
		if foreign := signed.With("Origin", other).Do("GET /v1/jobs", nil); allowed(foreign) != "" || keys == "" && foreign.StatusCode != http.StatusForbidden {
			t.Errorf("another origin gets %s with %v", foreign.Status, foreign.Header)
		}
		if keys != "" {
			c.With("Origin", listed).Do("GET /v1/jobs", nil).Want(http.StatusUnauthorized)
		}
	}
	for _, wrong := range []string{"*", "app.test", "https://app.test/", "https://*.test"} {
		if err := server.Run(t.Context(), []string{"--cors-origins=" + wrong}, nil); err == nil || !strings.Contains(err.Error(), "is not an origin") {
			t.Errorf("%s: %v", wrong, err)
		}
	}
}
