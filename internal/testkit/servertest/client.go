// Package servertest starts servers for tests, and calls them. Every reply is checked against openapi.yaml, and for the codes of its messages.
package servertest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"

	"priori"
	"priori/internal/testkit"
	"priori/internal/workflow/report"
	"priori/model"
)

// Spec returns the contract.
var Spec = sync.OnceValues(func() (*openapi3.T, error) { return openapi3.NewLoader().LoadFromData([]byte(priori.OpenAPI)) })

var router = sync.OnceValues(func() (routers.Router, error) {
	for _, mediaType := range []string{"text/event-stream", "text/html", "text/csv", "image/svg+xml", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"} {
		openapi3filter.RegisterBodyDecoder(mediaType, openapi3filter.PlainBodyDecoder)
	}
	openapi3filter.RegisterBodyDecoder("application/geo+json", openapi3filter.JSONBodyDecoder)
	spec, err := Spec()
	if err != nil {
		return nil, err
	}
	return legacy.NewRouter(spec)
})

// Timeout fails a request that hangs. It is longer than any wait that a test asks for.
const Timeout = 90 * time.Second

// Client calls one server.
type Client struct {
	T   testing.TB
	URL string
	// Log returns all that the server has logged.
	Log func() string
	// headers are names and values in turn.
	headers []string
}

// With returns a client that also sends these headers, as names and values in turn.
func (c Client) With(headers ...string) Client {
	c.headers = append(headers, c.headers...)
	return c
}

// Reply is a response and its body.
type Reply struct {
	*http.Response
	Text string
	t    testing.TB
}

// Do sends a request such as "GET /v1/jobs". The body may be nil, a string, bytes or a value to encode.
func (c Client) Do(line string, body any) Reply {
	c.T.Helper()
	var data []byte
	switch body := body.(type) {
	case nil:
	case string:
		data = []byte(body)
	case []byte:
		data = body
	default:
		var err error
		data, err = json.Marshal(body)
		testkit.Must(c.T, err)
	}
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(c.T.Context(), method, c.URL+path, bytes.NewReader(data))
	testkit.Must(c.T, err)
	for i := 0; i < len(c.headers); i += 2 {
		request.Header.Add(c.headers[i], c.headers[i+1])
	}
	request.Host, request.Close = request.Header.Get("Host"), true
	response, err := (&http.Client{Timeout: Timeout}).Do(request)
	testkit.Must(c.T, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	testkit.Must(c.T, err)
	c.validate(request, response, text)
	return Reply{response, string(text), c.T}
}

func (c Client) validate(request *http.Request, response *http.Response, body []byte) {
	c.T.Helper()
	var problem struct{ Type string }
	if response.Header.Get("Content-Type") == "application/problem+json" && json.Unmarshal(body, &problem) == nil &&
		!strings.Contains(priori.OpenAPI, fmt.Sprintf("| %d | `%s` |", response.StatusCode, problem.Type)) {
		c.T.Errorf("%s %s: openapi.yaml lists no problem %s with status %d", request.Method, request.URL, problem.Type, response.StatusCode)
	}
	if err := checkMessages(response.Header.Get("Content-Type"), body); err != nil {
		c.T.Errorf("%s %s: %.2000v", request.Method, request.URL, err)
	}
	routes, err := router()
	testkit.Must(c.T, err)
	route, params, err := routes.FindRoute(request)
	if err != nil {
		return // The test asked for something outside the contract on purpose.
	}
	input := &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, PathParams: params, Route: route},
		Status:                 response.StatusCode, Header: response.Header, Options: &openapi3filter.Options{IncludeResponseStatus: true},
	}
	if err := openapi3filter.ValidateResponse(c.T.Context(), input.SetBodyBytes(body)); err != nil {
		c.T.Errorf("%s %s breaks openapi.yaml: %.2000v", request.Method, request.URL, err)
	}
}

// Want fails the test unless the reply has this status and all these texts.
func (r Reply) Want(status int, texts ...string) Reply {
	r.t.Helper()
	if r.StatusCode != status {
		r.t.Fatalf("%s %s: status %d, want %d: %.1000s", r.Request.Method, r.Request.URL, r.StatusCode, status, r.Text)
	}
	for _, text := range texts {
		if !strings.Contains(r.Text, text) {
			r.t.Errorf("%s %s: no %s in %.2000s", r.Request.Method, r.Request.URL, text, r.Text)
		}
	}
	return r
}

// Into decodes the body.
func (r Reply) Into(value any) {
	r.t.Helper()
	testkit.Must(r.t, json.Unmarshal([]byte(r.Text), value))
}

// Job is a job with its plan decoded.
type Job struct {
	report.Job
	Plan *model.Plan `json:"plan"`
}

// Path returns the job's route.
func (j Job) Path() string { return "/v1/jobs/" + j.ID }

// Reason returns the stop reason, or "".
func (j Job) Reason() string {
	if j.StopReason == nil {
		return ""
	}
	return string(*j.StopReason)
}

// Job decodes the body as a job.
func (r Reply) Job() (job Job) {
	r.t.Helper()
	r.Into(&job)
	return job
}

// Submit starts a job.
func (c Client) Submit(query string, instance any) Job {
	c.T.Helper()
	return c.Do("POST /v1/jobs?"+query, instance).Want(http.StatusAccepted).Job()
}

// Until polls a job until it is in a state.
func (c Client) Until(job Job, what string, reached func(Job) bool) Job {
	c.T.Helper()
	testkit.Eventually(c.T, what, func() bool {
		job = c.Do("GET "+job.Path(), nil).Want(http.StatusOK).Job()
		return reached(job)
	})
	return job
}

// Proving waits until a job is in its long stage.
func (c Client) Proving(job Job) Job {
	c.T.Helper()
	return c.Until(job, "the long stage", func(j Job) bool { return j.Stage == "exact" })
}

// HoldLongWorker keeps the worker of a server with --long-workers=1 busy until release is called.
// Until then, a job that needs the long stage has its first plan and cannot end.
func (c Client) HoldLongWorker() (release func()) {
	c.T.Helper()
	job := c.Proving(c.Submit("time_limit=1h&threads=1", testkit.Town(60, 1)))
	return func() { c.Do("DELETE "+job.Path(), nil).Want(http.StatusNoContent) }
}

// Ended waits until a job has ended.
func (c Client) Ended(job Job) Job {
	c.T.Helper()
	return c.Until(job, "the end", func(j Job) bool { return j.FinishedAt != nil })
}
