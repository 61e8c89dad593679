// Package jobs is a job's life: it is accepted, gets a plan on the quick queue,
// is proved on the long queue, and ends. Any node can answer for any job.
package jobs

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/google/uuid"
	"github.com/prometheus/client_golang/prometheus"

	"priori/internal/base/message"
	"priori/internal/base/plainjson"
	"priori/internal/service/idempotency"
	"priori/internal/service/memory"
	"priori/internal/workflow/report"
	"priori/model"
	"priori/solver"
	"priori/store"
	"priori/store/instancejson"
)

// Config is the operator's settings for jobs.
type Config struct {
	MaxQueued    int           `default:"10000" help:"Most jobs that one key may have waiting or running."`
	QuickWorkers int           `default:"16" help:"Jobs that may build their first plan at once on this node."`
	LongWorkers  int           `default:"${long_workers}" help:"Jobs that may be in the long stage at once on this node."`
	MemoryLimit  int64         `default:"2048" placeholder:"MB" help:"Memory for one job's long stage."`
	Engine       solver.Engine `name:"lp-engine" enum:",highs,clp" default:"" help:"LP library: highs or clp. By default, the first found."`
	Retention    time.Duration `default:"720h" help:"How long a job is kept after it ends; 0 keeps it for good."`
	Lease        time.Duration `default:"10s" help:"How long a silent worker keeps a job before another takes it."`
	Node         string        `help:"A name for this process that a restart keeps. By default, its host name and address."`
}

// Validate is called when the flags are parsed.
func (c *Config) Validate() error {
	if min(c.MaxQueued, c.QuickWorkers, c.LongWorkers) < 1 || c.MemoryLimit < 1 || c.Retention < 0 || c.Lease < time.Second {
		return errors.New("--max-queued, --quick-workers, --long-workers and --memory-limit must be at least 1, --retention at least 0, and --lease at least 1s")
	}
	return nil
}

// The errors of a request that conflicts with a job.
var (
	ErrEnded  error = message.New("job_ended", "the job has already ended")
	ErrNoPlan error = message.New("job_has_no_plan", "the job has no plan")
)

// Service is safe for concurrent use. An owner sees only its own jobs; any other is [store.ErrNotFound].
// The methods reserve what they read, so their contexts need an account of [memory].
type Service struct {
	config   Config
	store    *store.Store
	log      *slog.Logger
	metrics  *metrics
	budget   *memory.Budget
	watchers watchers
	turns    map[string]*queueTurns // by queue
}

// New returns a service, and registers its metrics. It solves nothing until [Service.Work] is called.
func New(config Config, db *store.Store, budget *memory.Budget, registry prometheus.Registerer, log *slog.Logger) *Service {
	return &Service{
		config: config, store: db, budget: budget, log: log, metrics: newMetrics(registry, db),
		turns: map[string]*queueTurns{store.Quick: {}, store.Long: {}},
	}
}

// request is what a job was asked to do. It is stored as JSON.
type request struct {
	Name    string              `json:"name"`
	Options solver.Options      `json:"options"`
	BasedOn *report.PlanVersion `json:"based_on,omitempty"`
}

// Input is what a job is to solve, and where that came from.
type Input struct {
	Problem  *model.Problem
	Readings []model.Reading
	// BasedOn is nil unless it starts from a saved plan.
	BasedOn *report.PlanVersion
}

// Submit stores and queues a job, or returns the one that the same request made before.
// The caller must have no other memory in use than the problem, since Submit resizes its account.
func (s *Service) Submit(ctx context.Context, origin idempotency.Origin, input Input, options solver.Options) (*report.Job, error) {
	in := input.Problem.Instance
	text := instancejson.MatrixBytes(in) + memory.ToKeepRecords(in)
	// The problem can be freed once it is encoded, before the database's driver makes its copies.
	if err := memory.Resize(ctx, max(memory.ToKeep(in)+text, memory.DatabaseCopies*text)); err != nil {
		return nil, err
	}
	id, err := uuid.NewV7()
	if err != nil {
		return nil, err
	}
	n := store.Submission{ID: id.String(), Owner: origin.Owner, IdempotencyKey: origin.Key, Fingerprint: origin.Fingerprint, MaxActive: s.config.MaxQueued}
	result, err := encode(&report.State{Result: solver.Result{Stage: solver.Heuristic, WarningDetails: input.Problem.WarningDetails}, Readings: input.Readings})
	if err != nil {
		return nil, err
	}
	n.Summary = result.Summary
	if n.Request, err = plainjson.Marshal(request{in.Name, options, input.BasedOn}); err != nil {
		return nil, err
	}
	if n.Instance, err = instancejson.Encode(in); err != nil {
		return nil, err
	}
	row, err := s.store.Create(ctx, n)
	if err != nil {
		return nil, err
	}
	if row.ID == n.ID {
		s.metrics.submitted.Inc()
	}
	return decodeIfSameRequest(row, origin)
}

// FindByKey returns the job that the same request made before, or [store.ErrNotFound].
func (s *Service) FindByKey(ctx context.Context, origin idempotency.Origin) (*report.Job, error) {
	if origin.Key == "" {
		return nil, store.ErrNotFound
	}
	row, err := memory.Read(ctx, func() (*store.Job, error) { return s.store.ByKey(ctx, origin.Owner, origin.Key) }, costOfRow)
	if err != nil {
		return nil, err
	}
	return decodeIfSameRequest(row, origin)
}

func decodeIfSameRequest(row *store.Job, origin idempotency.Origin) (*report.Job, error) {
	if err := origin.Check(row.Fingerprint); err != nil {
		return nil, err
	}
	job, _, err := decode(row)
	return job, err
}

// Get returns a job.
func (s *Service) Get(ctx context.Context, owner, id string) (*report.Job, error) {
	row, err := s.row(ctx, owner, id)
	if err != nil {
		return nil, err
	}
	job, _, err := decode(row)
	return job, err
}

// List is [store.Store.List].
func (s *Service) List(ctx context.Context, owner, status, before string, limit int) ([]*report.Job, error) {
	rows, err := memory.Read(ctx, func() ([]*store.Job, error) { return s.store.List(ctx, owner, status, before, limit) }, costOfRows)
	if err != nil {
		return nil, err
	}
	jobs := make([]*report.Job, len(rows))
	for i, row := range rows {
		if jobs[i], _, err = decode(row); err != nil {
			return nil, err
		}
		jobs[i].Detail, jobs[i].Moved = nil, nil
	}
	return jobs, nil
}

// Cancel ends a job with the plan and bound stored last. Its worker, on whichever
// node, then finds its ticket stale. Cancelling twice is no error.
func (s *Service) Cancel(ctx context.Context, owner, id string) (*report.Job, error) {
	before := memory.Held(ctx)
	for {
		memory.Keep(ctx, before)
		row, err := s.row(ctx, owner, id)
		if err != nil {
			return nil, err
		}
		if row.Status == store.Cancelled {
			job, _, err := decode(row)
			return job, err
		}
		if row.FinishedAt != nil {
			return nil, ErrEnded
		}
		// A stale row means that the worker has stored a better plan since.
		if err := s.cancel(ctx, row); err != nil && !errors.Is(err, store.ErrStale) {
			return nil, err
		}
	}
}

func (s *Service) cancel(ctx context.Context, row *store.Job) error {
	job, submitted, err := decode(row)
	if err != nil {
		return err
	}
	state, err := job.State()
	if err != nil {
		return err
	}
	state.StopReason = solver.Cancelled
	if state.Plan != nil {
		problem, err := s.cachedProblem(ctx, row.Owner, row.ID)
		if err != nil {
			return err
		}
		if err := state.Simulate(ctx, problem, submitted.Options.Seed); err != nil {
			return err
		}
	}
	return s.update(ctx, row.Ticket, state, store.Change{End: store.Cancelled, Version: row.Version})
}

// Delete stops a job and removes it.
func (s *Service) Delete(ctx context.Context, owner, id string) error {
	defer s.watchers.wake(id)
	return s.store.Delete(ctx, owner, id)
}

// Ready reports whether jobs can be stored.
func (s *Service) Ready(ctx context.Context) error { return s.store.Ready(ctx) }

// update stores a change, with a state if one is given, and tells those who watch the job.
func (s *Service) update(ctx context.Context, t store.Ticket, state *report.State, change store.Change) (err error) {
	if state != nil {
		if change.Result, err = encode(state); err != nil {
			return err
		}
	}
	if err := s.store.Update(ctx, t, change); err != nil {
		return err
	}
	if change.End != "" {
		s.metrics.observeEnd(change.End, state)
		s.log.InfoContext(ctx, "job ended", "job", t.ID, "status", change.End, "stop_reason", state.StopReason, "seconds", state.Statistics.Seconds)
	}
	s.watchers.wake(t.ID)
	return nil
}
