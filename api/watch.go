package api

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"priori/internal/workflow/option"
	"priori/internal/workflow/report"
)

const (
	// longestWait is where a wait is cut short. The caller then asks again.
	longestWait = time.Hour
	// keepAlive is the longest that an event stream is silent, so that proxies keep it open.
	keepAlive = 15 * time.Second
)

func waitOption(wait *time.Duration) option.Setters {
	return option.Setters{"wait": option.Into(wait, option.Duration)}
}

// allowWriting moves the server's write timeout to after a wait.
func allowWriting(w http.ResponseWriter, wait time.Duration) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(wait + time.Minute)) // A writer without deadlines needs none moved.
}

// waiting returns a context that ends after a time, when the client leaves, or when the server shuts down.
func (s *server) waiting(w http.ResponseWriter, r *http.Request, wait time.Duration) (context.Context, context.CancelFunc) {
	allowWriting(w, wait)
	ctx, cancel := context.WithTimeout(r.Context(), wait)
	go func() {
		select {
		case <-s.Closing:
			cancel()
		case <-ctx.Done():
		}
	}()
	return ctx, cancel
}

// await returns a job when it has ended, or as it is when the wait does.
func (s *server) await(w http.ResponseWriter, r *http.Request, job *report.Job, wait time.Duration) (_ *report.Job, err error) {
	if wait == 0 {
		return job, nil
	}
	ctx, cancel := s.waiting(w, r, min(wait, longestWait))
	defer cancel()
	for err == nil && job.FinishedAt == nil && ctx.Err() == nil {
		job, err = s.Jobs.Next(r.Context(), ctx.Done(), ownerOf(r), job.ID, job.Version)
	}
	return job, err
}

// streamEvents sends the whole job with each event, so a client that reconnects has missed nothing.
func (s *server) streamEvents(w http.ResponseWriter, r *http.Request, owner, id string) error {
	job, err := s.Jobs.Get(r.Context(), owner, id)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")
	// Once the stream has started, an error can only end it. The client reconnects, and gets the error then.
	for sent := (&report.Job{}); err == nil; {
		if name := eventName(sent, job); name != "" {
			sent, err = job, writeEvent(w, name, job)
		} else {
			_, err = fmt.Fprint(w, ":\n\n")
		}
		if err != nil || http.NewResponseController(w).Flush() != nil || job.FinishedAt != nil || s.closing() {
			break
		}
		ctx, cancel := s.waiting(w, r, keepAlive)
		job, err = s.Jobs.Next(r.Context(), ctx.Done(), owner, id, job.Version)
		cancel()
	}
	return nil
}

// eventName says what has changed since the last event, or returns "".
func eventName(sent, job *report.Job) string {
	switch {
	case job.FinishedAt != nil:
		return "end"
	case job.ExpectedDistance != nil && (sent.ExpectedDistance == nil || *job.ExpectedDistance < *sent.ExpectedDistance):
		return "plan"
	case job.LowerBound > sent.LowerBound:
		return "bound"
	case job.Status != sent.Status || job.Stage != sent.Stage:
		return "status"
	}
	return ""
}

func writeEvent(w http.ResponseWriter, name string, job *report.Job) error {
	data, err := report.Marshal(job)
	if err == nil {
		_, err = fmt.Fprintf(w, "event: %s\nid: %d\ndata: %s\n\n", name, job.Version, data)
	}
	return err
}
