package api

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/google/uuid"

	"priori/format"
	"priori/internal/service/jobs"
	"priori/internal/workflow/osrm"
	"priori/internal/workflow/report"
	"priori/model"
	"priori/store"
)

// problem is an RFC 9457 problem document.
type problem struct {
	Type   string       `json:"type"`
	Title  string       `json:"title"`
	Status int          `json:"status"`
	Detail string       `json:"detail"`
	Errors model.Faults `json:"errors"`
}

func (p *problem) Error() string { return p.Detail }

func newProblem(status int, faults ...model.Fault) *problem {
	detail := faults[0].String()
	if len(faults) > 1 {
		detail += fmt.Sprintf(" (and %d more; see errors)", len(faults)-1)
	}
	return &problem{"about:blank", http.StatusText(status), status, detail, faults}
}

func refusal(status int, format string, args ...any) *problem {
	return newProblem(status, model.Fault{Message: fmt.Sprintf(format, args...)})
}

// problemOf sorts an error into the caller's, an upstream's, or our own.
func problemOf(err error) *problem {
	if p, ok := errors.AsType[*problem](err); ok {
		return p
	}
	if faults, ok := errors.AsType[model.Faults](err); ok {
		return newProblem(http.StatusUnprocessableEntity, faults...)
	}
	if e, ok := errors.AsType[*format.UnreadableError](err); ok {
		return newProblem(http.StatusBadRequest, e.Fault)
	}
	if e, ok := errors.AsType[*format.LimitError](err); ok {
		return newProblem(http.StatusRequestEntityTooLarge, e.Fault)
	}
	if e, ok := errors.AsType[*osrm.Error](err); ok && e.Timeout {
		return refusal(http.StatusGatewayTimeout, "%v", e)
	} else if ok {
		return refusal(http.StatusBadGateway, "%v", e)
	}
	for known, status := range map[error]int{
		store.ErrNotFound: http.StatusNotFound, store.ErrFull: http.StatusTooManyRequests, store.ErrUnavailable: http.StatusServiceUnavailable,
		jobs.ErrEnded: http.StatusConflict, jobs.ErrNoPlan: http.StatusConflict, jobs.ErrKeyReused: http.StatusConflict,
	} {
		if errors.Is(err, known) {
			return refusal(status, "%v", known)
		}
	}
	return refusal(http.StatusInternalServerError, "an internal error; the server's log has the cause")
}

// statusClientGone is the customary code for a request that its client gave up. Only logs and metrics see it.
const statusClientGone = 499

func (s *server) fail(w http.ResponseWriter, r *http.Request, err error) {
	p := problemOf(err)
	if p.Status >= http.StatusInternalServerError && r.Context().Err() != nil {
		w.WriteHeader(statusClientGone)
		return
	}
	if p.Status >= http.StatusInternalServerError {
		s.Log.ErrorContext(r.Context(), "request failed", "method", r.Method, "path", r.URL.Path, "error", err)
	}
	if p.Status == http.StatusTooManyRequests || p.Status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "5")
	}
	w.Header().Set("Content-Type", "application/problem+json")
	w.WriteHeader(p.Status)
	_ = report.Write(w, p, "") // The client has gone.
}

func (s *server) handle(serve func(http.ResponseWriter, *http.Request) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := serve(w, r); err != nil {
			s.fail(w, r, err)
		}
	}
}

// handleJob is handle for a route with a job's id in it.
func (s *server) handleJob(serve func(w http.ResponseWriter, r *http.Request, owner, id string) error) http.HandlerFunc {
	return s.handle(func(w http.ResponseWriter, r *http.Request) error {
		id, err := uuid.Parse(chi.URLParam(r, "id"))
		if err != nil {
			return store.ErrNotFound
		}
		return serve(w, r, ownerOf(r), id.String())
	})
}

func reply(w http.ResponseWriter, status int, value any) error {
	body, err := report.Marshal(value)
	if err == nil {
		send(w, status, "application/json", append(body, '\n'))
	}
	return err
}

func send(w http.ResponseWriter, status int, mediaType string, body []byte) {
	w.Header().Set("Content-Type", mediaType)
	w.WriteHeader(status)
	_, _ = w.Write(body) // The client has gone.
}
