package api

import (
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/go-chi/chi/v5"

	"priori/format"
	"priori/internal/base/message"
	"priori/internal/base/plainjson"
	"priori/internal/outside/geocoder"
	"priori/internal/outside/osrm"
	"priori/internal/service/idempotency"
	"priori/internal/service/jobs"
	"priori/internal/service/memory"
	"priori/internal/service/plans"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
	"priori/store"
)

// kind is a kind of problem. Clients switch on its name, so that never changes.
type kind struct {
	name    string
	status  int
	meaning string
}

// kinds has them all, by name. openapi.yaml lists them too.
var kinds = map[string]kind{}

func newKind(name string, status int, meaning string) kind {
	kinds[name] = kind{name, status, meaning}
	return kinds[name]
}

var (
	unreadable          = newKind("unreadable", http.StatusBadRequest, "The body or the query cannot be read.")
	unauthorized        = newKind("unauthorized", http.StatusUnauthorized, "The API key is missing or wrong.")
	forbidden           = newKind("forbidden", http.StatusForbidden, "The server has no keys, and the request came from another site's page or for an unknown host name.")
	noSuchRoute         = newKind("no-such-route", http.StatusNotFound, "The path is not in the API.")
	noSuchJob           = newKind("no-such-job", http.StatusNotFound, "This key has no such job.")
	noSuchPlan          = newKind("no-such-plan", http.StatusNotFound, "This key has no such plan, or the plan has no such version.")
	noSuchDay           = newKind("no-such-day", http.StatusNotFound, "This key has no such day of that plan.")
	wrongMethod         = newKind("wrong-method", http.StatusMethodNotAllowed, "The route takes only the methods in the Allow header.")
	jobEnded            = newKind("job-ended", http.StatusConflict, "The job has completed or failed, so it cannot be cancelled.")
	noPlan              = newKind("no-plan", http.StatusConflict, "The job has no plan, or none yet.")
	keyReused           = newKind("idempotency-key-reused", http.StatusConflict, "The Idempotency-Key was used for a different request.")
	quotaReached        = newKind("quota-reached", http.StatusConflict, "This key has as many plans, or this plan as many versions or days, as it may.")
	staleVersion        = newKind("stale-version", http.StatusPreconditionFailed, "The plan has been changed since the version in If-Match. Nothing was done; get it again, and make the edit on that.")
	tooLarge            = newKind("too-large", http.StatusRequestEntityTooLarge, "The input is over one of the server's limits on size.")
	unsupportedEncoding = newKind("unsupported-encoding", http.StatusUnsupportedMediaType, "The Content-Encoding is not gzip.")
	invalid             = newKind("invalid", http.StatusUnprocessableEntity, "The input is readable but wrong, or plainly infeasible. Each entry of errors has a place and a cause.")
	versionRequired     = newKind("version-required", http.StatusPreconditionRequired, "An edit of a plan must have the ETag of the version that it follows in If-Match.")
	queueFull           = newKind("queue-full", http.StatusTooManyRequests, "This key has as many jobs waiting or running as it may. Try again after Retry-After.")
	internalError       = newKind("internal", http.StatusInternalServerError, "The server is at fault, and its log has the cause.")
	roadsFailed         = newKind("roads-failed", http.StatusBadGateway, "The OSRM server failed.")
	geocoderFailed      = newKind("geocoder-failed", http.StatusBadGateway, "The geocoder failed.")
	geocoderTimedOut    = newKind("geocoder-timeout", http.StatusGatewayTimeout, "The geocoder did not find all the addresses in time. Those found are kept, so try again.")
	busy                = newKind("busy", http.StatusServiceUnavailable, "The server's memory is taken by other work. Nothing was done; try again after Retry-After.")
	databaseUnavailable = newKind("database-unavailable", http.StatusServiceUnavailable, "The database fails or does not answer. Try again after Retry-After, with the same Idempotency-Key.")
	shuttingDown        = newKind("shutting-down", http.StatusServiceUnavailable, "This node is about to stop.")
	roadsTimedOut       = newKind("roads-timeout", http.StatusGatewayTimeout, "The OSRM server did not answer in time.")
)

// kindOfSentinel has the kinds of the sentinel errors. A reply shows only their own message, since what wraps them may hold internal details.
var kindOfSentinel = map[error]kind{
	store.ErrNotFound: noSuchJob, store.ErrFull: queueFull, store.ErrUnavailable: databaseUnavailable, memory.ErrBusy: busy,
	store.ErrNoSuchPlan: noSuchPlan, store.ErrNoSuchDay: noSuchDay, store.ErrEdited: staleVersion,
	jobs.ErrEnded: jobEnded, jobs.ErrNoPlan: noPlan, idempotency.ErrKeyReused: keyReused,
}

// problem is an RFC 9457 problem document.
type problem struct {
	kind   kind
	Type   string       `json:"type"`
	Title  string       `json:"title"`
	Status int          `json:"status"`
	Detail string       `json:"detail"`
	Errors model.Faults `json:"errors"`
	// Readings say how the sheets were read, as far as they were.
	Readings []model.Reading `json:"readings,omitempty"`
}

func (p *problem) Error() string { return p.Detail }

func (k kind) with(faults ...model.Fault) *problem {
	detail := faults[0].String()
	if len(faults) > 1 {
		detail += fmt.Sprintf(" (and %d more; see errors)", len(faults)-1)
	}
	return &problem{k, "/problems/" + k.name, http.StatusText(k.status), k.status, detail, faults, nil}
}

func (k kind) because(code message.Code, template string, args ...any) *problem {
	return k.with(fault.New(code, template, args...))
}

// of returns a problem with the message of an error.
func (k kind) of(err error) *problem { return k.with(fault.With(model.Fault{}, err)) }

// inPart returns a caller's problem with the places of its faults moved into a part of the body.
func (p *problem) inPart(part string) *problem {
	if p.Status >= http.StatusInternalServerError {
		return p
	}
	faults := slices.Clone(p.Errors)
	for i, f := range faults {
		if f.File == "" && (f.Parameter == "" || f.Line > 0) {
			faults[i].Pointer = pointerTo(part) + f.Pointer
		}
	}
	moved := p.kind.with(faults...)
	if faults[0].Line > 0 && faults[0].File == "" {
		moved.Detail = part + ", " + moved.Detail
	}
	return moved
}

// explain adds to a caller's error how its sheets were read. A fault that names a file gets a pointer to that file's part.
func (p parts) explain(set *option.Settings, err error) error {
	if err == nil || problemOf(err).Status >= http.StatusInternalServerError {
		return err
	}
	explained := problemOf(err)
	explained.Readings = set.Readings
	for part, file := range p {
		for i, f := range explained.Errors {
			if f.File == file.Name {
				explained.Errors[i].Pointer = pointerTo(part)
			}
		}
	}
	return explained
}

// explainKind answers at the address in a problem's type.
func explainKind(w http.ResponseWriter, r *http.Request) error {
	k, known := kinds[chi.URLParam(r, "kind")]
	if !known {
		return noSuchRoute.because("no_such_problem_kind", "no such kind of problem; see /docs")
	}
	send(w, http.StatusOK, "text/plain; charset=utf-8", fmt.Appendf(nil, "%d %s\n\n%s\n", k.status, http.StatusText(k.status), k.meaning))
	return nil
}

// problemOf returns the problem for an error: the caller's (4xx), another server's (502, 504), or our own.
func problemOf(err error) *problem {
	if e, ok := errors.AsType[*workflow.PartError](err); ok {
		return problemOf(e.Err).inPart(e.Part)
	}
	if p, ok := errors.AsType[*problem](err); ok {
		return p
	}
	if faults, ok := errors.AsType[model.Faults](err); ok {
		return invalid.with(faults...)
	}
	if e, ok := errors.AsType[*format.UnreadableError](err); ok {
		return unreadable.with(e.Fault)
	}
	if e, ok := errors.AsType[*format.LimitError](err); ok {
		return tooLarge.with(e.Fault)
	}
	if e, ok := errors.AsType[plans.QuotaError](err); ok {
		return quotaReached.of(e)
	}
	if e, ok := errors.AsType[*osrm.Error](err); ok {
		if e.Timeout {
			return roadsTimedOut.of(e)
		}
		return roadsFailed.of(e)
	}
	if e, ok := errors.AsType[*geocoder.Error](err); ok {
		if e.Timeout {
			return geocoderTimedOut.of(e)
		}
		return geocoderFailed.of(e)
	}
	for known, k := range kindOfSentinel {
		if errors.Is(err, known) {
			return k.of(known)
		}
	}
	return internalError.because("internal_error", "an internal error; the server's log has the cause")
}

const (
	// statusClientGone is the customary code for a request that its client gave up. Only logs and metrics see it.
	statusClientGone = 499
	// retryAfter is in seconds: about as long as the largest upload takes to be dealt with.
	retryAfter = "5"
)

func (s *server) fail(w http.ResponseWriter, r *http.Request, err error) {
	p := problemOf(err)
	if p.Status >= http.StatusInternalServerError && r.Context().Err() != nil {
		w.WriteHeader(statusClientGone)
		return
	}
	s.noteFailure(w, r, p, err)
	w.Header().Set("Content-Type", "application/problem+json")
	w.WriteHeader(p.Status)
	_ = plainjson.Write(w, p, "") // It fails only if the client has left.
}

// noteFailure logs an error that is the server's own, and says when to try again if that may help. p is the error's problem.
func (s *server) noteFailure(w http.ResponseWriter, r *http.Request, p *problem, err error) {
	if p.Status >= http.StatusInternalServerError && p.kind != busy && p.kind != shuttingDown {
		s.Log.ErrorContext(r.Context(), "request failed", "method", r.Method, "path", loggedPath(r), "error", err)
	}
	if p.Status == http.StatusTooManyRequests || p.Status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", retryAfter)
	}
}
