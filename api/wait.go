package api

import (
	"context"
	"net/http"
	"time"

	"priori/internal/workflow/option"
	"priori/internal/workflow/report"
	"priori/store"
)

// maxWait is the longest that one request waits. The caller then asks again.
const maxWait = time.Hour

func waitOption(wait *time.Duration) option.Setters {
	return option.Setters{"wait": option.Into(wait, option.Duration)}
}

// extendWriteDeadline moves the server's write timeout to after a wait.
func extendWriteDeadline(w http.ResponseWriter, wait time.Duration) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(wait + time.Minute)) // A writer without deadlines needs none moved.
}

func ended(revision store.Revision) bool { return revision.Ended }

// await returns a job as soon as wanted accepts its revision. It returns the job
// as it is when the wait has passed, or when the server shuts down.
func (s *server) await(w http.ResponseWriter, r *http.Request, id string, wait time.Duration, wanted func(store.Revision) bool) (*report.Job, error) {
	if wait == 0 {
		return s.Jobs.Get(r.Context(), ownerOf(r), id)
	}
	wait = min(wait, maxWait)
	extendWriteDeadline(w, wait)
	waiting, cancel := context.WithTimeout(r.Context(), wait)
	defer cancel()
	go func() {
		select {
		case <-s.Closing:
			cancel()
		case <-waiting.Done():
		}
	}()
	if err := s.Jobs.Await(r.Context(), waiting.Done(), ownerOf(r), id, wanted); err != nil {
		return nil, err
	}
	return s.Jobs.Get(r.Context(), ownerOf(r), id)
}
