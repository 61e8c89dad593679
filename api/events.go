package api

import (
	"fmt"
	"net/http"
	"strconv"
	"time"

	"priori/internal/base/plainjson"
	"priori/internal/service/memory"
	"priori/internal/workflow/report"
	"priori/store"
)

// keepAlive is the longest that an event stream is silent, so that proxies keep it open.
const keepAlive = 15 * time.Second

// eventStream sends the whole job with each event, so a client that reconnects has missed nothing.
type eventStream struct {
	w http.ResponseWriter
	// lastEventID is that of the event which the client had when it connected, if any.
	lastEventID string
	// sent is the job of the last event, without its plan.
	sent report.Job
}

func eventID(version int64) string { return strconv.FormatInt(version, 10) }

func (s *server) streamEvents(w http.ResponseWriter, r *http.Request, owner, id string) error {
	stream := &eventStream{w: w, lastEventID: r.Header.Get("Last-Event-ID")}
	job, err := s.Jobs.Get(r.Context(), owner, id)
	if err != nil {
		return err
	}
	if job.FinishedAt != nil && eventID(job.Version) == stream.lastEventID {
		// An EventSource reconnects after every stream that ends, until it gets this.
		w.WriteHeader(http.StatusNoContent)
		return nil
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")
	if r.Method == http.MethodHead {
		return nil
	}
	// Once the stream has started, an error can only end it. The client reconnects, and gets the error then.
	for stream.send(job) == nil && job.FinishedAt == nil && !s.closing() {
		version := job.Version
		memory.Keep(r.Context(), 0)
		job, err = s.await(w, r, id, keepAlive, func(now store.Revision) bool { return now.Version > version })
		if err != nil {
			break
		}
	}
	return nil
}

// send writes an event if the job has changed in a way that has one, and else a comment.
func (e *eventStream) send(job *report.Job) error {
	text := []byte(":\n\n")
	name := eventName(&e.sent, job)
	if name != "" && eventID(job.Version) != e.lastEventID {
		data, err := plainjson.Marshal(job)
		if err != nil {
			return err
		}
		text = fmt.Appendf(nil, "event: %s\nid: %s\ndata: %s\n\n", name, eventID(job.Version), data)
	}
	if name != "" {
		e.sent = *job
		e.sent.Detail = nil
	}
	if _, err := e.w.Write(text); err != nil {
		return err
	}
	return http.NewResponseController(e.w).Flush()
}

// eventName says what has changed since the last event, or returns "".
func eventName(sent, job *report.Job) string {
	switch {
	case job.FinishedAt != nil:
		return "end"
	case job.ExpectedCost != nil && (sent.ExpectedCost == nil || *job.ExpectedCost != *sent.ExpectedCost):
		return "plan"
	case job.LowerBound > sent.LowerBound:
		return "bound"
	case job.Status != sent.Status || job.Stage != sent.Stage:
		return "status"
	}
	return ""
}
