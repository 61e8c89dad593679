package api

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"

	"priori/internal/base/message"
	"priori/internal/service/idempotency"
	"priori/internal/service/jobs"
	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/internal/workflow/option"
	"priori/internal/workflow/report"
	"priori/model"
	"priori/solver"
	"priori/store"
)

func (s *server) createJob(w http.ResponseWriter, r *http.Request) error {
	read := func() (parts, error) { return s.readInstance(w, r) }
	return s.startJob(w, r, s.newSettings(r), nil, read, func(set *option.Settings, given parts) (jobs.Input, error) {
		problem, err := s.loadWithHistory(w, r, set, given)
		return jobs.Input{Problem: problem}, err
	})
}

// problemLoader makes a job's problem from the parts of a request.
type problemLoader func(*option.Settings, parts) (jobs.Input, error)

// startJob serves a route that makes a job. options are the route's own, besides those of every job.
func (s *server) startJob(w http.ResponseWriter, r *http.Request, set *option.Settings, options []option.Setters, read func() (parts, error), load problemLoader) error {
	var wait time.Duration
	if err := readQuery(r, append(options, set.Solving(), set.Reading(), set.Estimating(), waitOption(&wait))...); err != nil {
		return err
	}
	if err := s.checkOptions(set.Solver); err != nil {
		return err
	}
	given, err := read()
	if err != nil {
		return err
	}
	job, err := s.submit(r, set, given, load)
	if err != nil {
		return given.explain(set, err)
	}
	w.Header().Set("Location", "/v1/jobs/"+job.ID)
	if wait == 0 || job.FinishedAt != nil {
		return replyJob(w, r, http.StatusAccepted, job)
	}
	memory.Keep(r.Context(), int64(len(job.Plan)))
	// The job is stored, so the caller must get its id even if the wait fails.
	if later, err := s.await(w, r, job.ID, wait, ended); err == nil {
		job = later
	}
	return replyJob(w, r, http.StatusAccepted, job)
}

func (s *server) checkOptions(options solver.Options) error {
	faults, _ := errors.AsType[model.Faults](options.Validate())
	if options.TimeLimit > s.MaxTimeLimit {
		faults = append(faults, overLimit("time_limit", options.TimeLimit, s.MaxTimeLimit))
	}
	if options.Threads > s.MaxThreads {
		faults = append(faults, overLimit("threads", options.Threads, s.MaxThreads))
	}
	if faults != nil {
		return faults
	}
	return nil
}

func overLimit[T any](name string, value, limit T) model.Fault {
	return fault.At(model.Fault{Parameter: name}, "option_over_server_limit", "{value} is over this server's limit of {limit}", value, limit)
}

func (s *server) submit(r *http.Request, set *option.Settings, given parts, load problemLoader) (*report.Job, error) {
	origin := originOf(r, given)
	if job, err := s.Jobs.FindByKey(r.Context(), origin); !errors.Is(err, store.ErrNotFound) {
		return job, err
	}
	input, err := load(set, given)
	if err != nil {
		return nil, err
	}
	if err := solver.Check(input.Problem, set.Solver); err != nil {
		return nil, err
	}
	input.Readings = set.Readings
	return s.Jobs.Submit(r.Context(), origin, input, set.Solver)
}

// originOf identifies a request by its body, its query and any id in its path, apart from how long it waits.
func originOf(r *http.Request, given parts) idempotency.Origin {
	origin := idempotency.Origin{Owner: ownerOf(r)}
	if key := r.Header.Get("Idempotency-Key"); key != "" {
		query := r.URL.Query()
		query.Del("wait")
		origin.Key = fmt.Sprintf("%x", sha256.Sum256([]byte(key)))
		origin.Fingerprint = fmt.Sprintf("%x.%x", sha256.Sum256(given["instance"].Data), sha256.Sum256([]byte(query.Encode())))
		origin.Fingerprint += strings.ToLower(chi.URLParam(r, "id"))
		for _, name := range slices.Sorted(maps.Keys(given)) {
			if name != "instance" {
				origin.Fingerprint += fmt.Sprintf(".%s:%x", name, sha256.Sum256(given[name].Data))
			}
		}
	}
	return origin
}

func jobTag(version int64) string { return fmt.Sprintf(`W/"%d"`, version) }

func replyJob(w http.ResponseWriter, r *http.Request, status int, job *report.Job) error {
	w.Header().Set("ETag", jobTag(job.Version))
	return reply(w, r, status, job)
}

// replyIfUnchanged answers 304, and reports true, if the client has the version with this tag.
func replyIfUnchanged(w http.ResponseWriter, r *http.Request, tag string) bool {
	for held := range strings.SplitSeq(strings.Join(r.Header.Values("If-None-Match"), ","), ",") {
		held = strings.TrimSpace(held)
		if held == "*" || strings.TrimPrefix(held, "W/") == strings.TrimPrefix(tag, "W/") {
			w.Header().Set("ETag", tag)
			w.WriteHeader(http.StatusNotModified)
			return true
		}
	}
	return false
}

func (s *server) getJob(w http.ResponseWriter, r *http.Request, owner, id string) error {
	var wait time.Duration
	if err := readQuery(r, waitOption(&wait)); err != nil {
		return err
	}
	if wait == 0 && r.Header.Get("If-None-Match") != "" {
		revision, err := s.Jobs.Revision(r.Context(), owner, id)
		if err != nil || replyIfUnchanged(w, r, jobTag(revision.Version)) {
			return err
		}
	}
	job, err := s.await(w, r, id, wait, ended)
	if err != nil || replyIfUnchanged(w, r, jobTag(job.Version)) {
		return err
	}
	return replyJob(w, r, http.StatusOK, job)
}

func (s *server) listJobs(w http.ResponseWriter, r *http.Request) error {
	statuses, status := []string{store.Queued, store.Running, store.Completed, store.Failed, store.Cancelled}, ""
	return listing[*report.Job, string]{
		field: "jobs", keyOf: func(job *report.Job) string { return job.ID }, parseKey: parseIDCursor,
		read: func(after string, limit int) ([]*report.Job, error) {
			return s.Jobs.List(r.Context(), ownerOf(r), status, after, limit)
		},
	}.serve(w, r, option.Setters{"status": func(value string) error {
		status = value
		if !slices.Contains(statuses, status) {
			return message.New("unknown_choice", "{text:short} is not one of {choices}", value, statuses)
		}
		return nil
	}})
}

func (s *server) cancelJob(w http.ResponseWriter, r *http.Request, owner, id string) error {
	job, err := s.Jobs.Cancel(r.Context(), owner, id)
	if err != nil {
		return err
	}
	return replyJob(w, r, http.StatusOK, job)
}

func (s *server) deleteJob(w http.ResponseWriter, r *http.Request, owner, id string) error {
	return replyNoContent(w, s.Jobs.Delete(r.Context(), owner, id))
}

func (s *server) getInstance(w http.ResponseWriter, r *http.Request, owner, id string) error {
	body, err := s.Jobs.Instance(r.Context(), owner, id)
	if err == nil {
		replyInstance(w, r, body)
	}
	return err
}
