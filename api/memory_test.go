package api_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/testkit/osrmtest"
	"priori/internal/testkit/servertest"
)

// reservedMB returns how much of a server's budget is taken.
func reservedMB(c servertest.Client) float64 {
	match := regexp.MustCompile(`(?m)^priori_memory_reserved_bytes (.*)`).FindStringSubmatch(c.Do("GET /metrics", nil).Text)
	bytes, err := strconv.ParseFloat(match[1], 64)
	testkit.Must(c.T, err)
	return bytes / (1 << 20)
}

// inBackground posts a body with a key, and returns the function with which its client leaves.
func inBackground(c servertest.Client, path, key string, body io.Reader, length int64) (leave func()) {
	ctx, leave := context.WithCancel(c.T.Context())
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.URL+path, body)
	testkit.Must(c.T, err)
	request.ContentLength = length
	request.Header.Set("Authorization", "Bearer "+key)
	go func() {
		if response, err := http.DefaultClient.Do(request); err == nil {
			response.Body.Close()
		}
	}()
	return leave
}

// padded is an instance of 4 MB, for which an upload reserves 16. A budget of 48 MB has room for two.
var padded = northSide + strings.Repeat(" ", 4<<20-len(northSide))

func TestUploadsWaitForMemoryBeforeTheyAreRead(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--memory-budget=48")
	stalled, finish := io.Pipe()
	defer finish.Close()
	for range 3 {
		inBackground(c, "/v1/jobs", "", io.NopCloser(stalled), int64(len(padded)))
	}
	testkit.Eventually(t, "two uploads to start", func() bool { return reservedMB(c) == 32 })
	c.Do("POST /v1/jobs?wait=1m", northSide).Want(http.StatusAccepted, `"optimal":true`)
	if c.Do("POST /v1/jobs", padded).Want(http.StatusServiceUnavailable, "/problems/busy").Header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	finish.Close()
	c.Submit("wait=1m", padded)
	testkit.Eventually(t, "all memory to be returned", func() bool { return reservedMB(c) == 0 })
}

func TestABodyOfUnknownLength(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--max-body=4")
	for body, want := range map[string]int{northSide: http.StatusAccepted, padded: http.StatusAccepted, padded + " ": http.StatusRequestEntityTooLarge} {
		response, err := http.Post(c.URL+"/v1/jobs", "", io.NopCloser(strings.NewReader(body)))
		testkit.Must(t, err)
		response.Body.Close()
		if response.StatusCode != want {
			t.Errorf("%d bytes: %s", len(body), response.Status)
		}
	}
}

func TestOneKeysSlowRoadsLeaveRoomForAnothersUpload(t *testing.T) {
	t.Parallel()
	asked, answer := make(chan struct{}, 100), make(chan struct{})
	roads := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked <- struct{}{}
		<-answer
		osrmtest.Handler(100)(w, r)
	}))
	defer roads.Close()
	defer close(answer)
	c := servertest.Start(t, "--memory-budget=48", "--api-keys=ann,bob", "--osrm-url", roads.URL)
	shops := `{"depot":"d","locations":[{"id":"d","lat":1,"lon":1},{"id":"a","lat":2,"lon":2}],"customers":[]}` + padded[len(northSide):]
	for range 6 {
		inBackground(c, "/v1/jobs?roads=true", "ann", strings.NewReader(shops), int64(len(shops)))
	}
	<-asked
	c.With("Authorization", "Bearer bob").Do("POST /v1/jobs?wait=1m", padded).Want(http.StatusAccepted, `"optimal":true`)
}

// Pricing this route to its end would take over a minute. The test reads every stack of the process, so it runs alone.
func TestAnEvaluationEndsWhenItsClientLeaves(t *testing.T) {
	c, body := servertest.Start(t), servertest.LongRoute(49_000)
	leave := inBackground(c, "/v1/evaluations?probability=0.0001", "", bytes.NewReader(body), int64(len(body)))
	stacks := make([]byte, 1<<20)
	testkit.Eventually(t, "the pricing to start", func() bool {
		return bytes.Contains(stacks[:runtime.Stack(stacks, true)], []byte("EvaluateContext"))
	})
	leave()
	testkit.Eventually(t, "the request to end", func() bool { return reservedMB(c) == 0 })
	c.Do("GET /metrics", nil).Want(http.StatusOK, `code="499",method="POST",route="/v1/evaluations"`)
}

func TestSmallRequestsGetSmallReplies(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--max-locations=10000", "--max-orders=20000")
	evaluate := func(idLength, stops int) servertest.Reply {
		return c.Do("POST /v1/evaluations", map[string]string{
			"instance": fmt.Sprintf("customer,x,y\ndepot,0,0\n%s,1,1\n", strings.Repeat("x", idLength)), "plan": "Route #1:" + strings.Repeat(" 1", stops),
		})
	}
	evaluate(5000, 10_000).Want(http.StatusRequestEntityTooLarge, "instance, line 3", "5000 characters, over the limit of 256")
	evaluate(256, 10_000).Want(http.StatusRequestEntityTooLarge, `"pointer":"/plan/routes/0/stops/1001"`, "repeat a customer")
	if size := len(evaluate(256, 1001).Want(http.StatusOK, "served_twice").Text); size > 2<<20 {
		t.Errorf("the largest such reply has %d bytes", size)
	}
	for want, history := range map[string][]byte{
		"different customers: 10001 is over": servertest.History(10_001, 10_001), "orders: 20001 is over": servertest.History(20_001, 100),
	} {
		c.Do("POST /v1/probabilities", map[string]string{"history": string(history)}).Want(http.StatusRequestEntityTooLarge, want)
	}
}
