// Package plans keeps the plans that a depot runs on: named, versioned, and independent of
// the job that found them. It also keeps the days that are made from them, and the drivers' links.
//
// An [Edit] makes a [Draft], which [Service.Create] or [Service.Revise] stores as a version.
package plans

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
	"priori/internal/text/fault"
	"priori/model"
	"priori/store"
	"priori/store/instancejson"
)

// Config is the operator's settings for plans and days.
type Config struct {
	MaxPlans     int           `default:"1000" help:"Most plans that one key may keep."`
	MaxVersions  int64         `default:"10000" help:"Most versions of one plan."`
	MaxDays      int           `default:"10000" help:"Most days that one plan may keep."`
	DayRetention time.Duration `default:"2160h" help:"How long a day is kept; 0 keeps it as long as its plan."`
	LinkLifetime time.Duration `default:"48h" help:"How long a driver's link works: from the start of its date in UTC, or from its making if that is later."`
}

// Validate is called when the flags are parsed.
func (c *Config) Validate() error {
	if min(c.MaxPlans, c.MaxDays) < 1 || c.MaxVersions < 1 || c.LinkLifetime <= 0 || c.DayRetention < 0 {
		return errors.New("--max-plans, --max-versions, --max-days and --link-lifetime must be above zero, and --day-retention at least zero")
	}
	return nil
}

// QuotaError says which of the limits in [Config] is reached, and what to do.
type QuotaError struct{ message.Message }

func (e QuotaError) Unwrap() error { return e.Message }

// Service is safe for concurrent use. An owner sees only its own plans; any other is [store.ErrNoSuchPlan].
// The methods reserve what they read, so their contexts need an account of [memory].
type Service struct {
	config  Config
	store   *store.Store
	log     *slog.Logger
	metrics *metrics
}

// New returns a service, and registers its metrics.
func New(config Config, db *store.Store, registry prometheus.Registerer, log *slog.Logger) *Service {
	return &Service{config: config, store: db, log: log, metrics: newMetrics(registry)}
}

// Draft is what a version is made from.
type Draft struct {
	Name    string
	Problem *model.Problem
	// Plan is read for its routes' names, vehicle types and stops.
	Plan *model.Plan
	Kept
	// Warnings and Readings are from the reading of its files.
	Warnings []model.Fault
	Readings []model.Reading
}

// Create stores a plan, or returns the one that the same request made before.
func (s *Service) Create(ctx context.Context, origin idempotency.Origin, d Draft) (*Plan, error) {
	encoded, err := encode(ctx, origin, d, nil)
	if err != nil {
		return nil, err
	}
	encoded.PlanID = newID()
	row, err := s.store.CreatePlan(ctx, encoded, s.config.MaxPlans)
	if errors.Is(err, store.ErrQuota) {
		return nil, QuotaError{message.New("too_many_plans", "this key has as many plans as it may, {limit}; delete one first", s.config.MaxPlans)}
	}
	if err != nil {
		return nil, err
	}
	if row.ID == encoded.PlanID {
		s.metrics.saves.WithLabelValues(created).Inc()
	}
	return decodePlanIfSameRequest(row, origin)
}

// FindByKey returns the plan that the same request made before, or [store.ErrNoSuchPlan].
func (s *Service) FindByKey(ctx context.Context, origin idempotency.Origin) (*Plan, error) {
	return findByKey(ctx, origin, func() (*store.Plan, error) { return s.store.PlanByKey(ctx, origin.Owner, origin.Key) })
}

func findByKey(ctx context.Context, origin idempotency.Origin, read func() (*store.Plan, error)) (*Plan, error) {
	if origin.Key == "" {
		return nil, store.ErrNoSuchPlan
	}
	row, err := memory.Read(ctx, read, costOfPlan)
	if err != nil {
		return nil, err
	}
	return decodePlanIfSameRequest(row, origin)
}

func decodePlanIfSameRequest(row *store.Plan, origin idempotency.Origin) (*Plan, error) {
	if err := origin.Check(row.Fingerprint); err != nil {
		return nil, err
	}
	return decodePlan(row)
}

// Revise stores the version that follows base, or returns the one that the same request made before. edit makes it, from
// base as it is loaded. The error is [store.ErrEdited] if base is not the latest version, or stops being so meanwhile.
func (s *Service) Revise(ctx context.Context, origin idempotency.Origin, id string, base int64, edit func(*Loaded) (Draft, error)) (*Plan, error) {
	if plan, err := s.findVersionByKey(ctx, origin, id); !errors.Is(err, store.ErrNoSuchPlan) {
		return plan, err
	}
	row, err := s.revise(ctx, origin, id, base, edit)
	if errors.Is(err, store.ErrEdited) {
		// The first try may have been stored while this one was under way.
		if plan, err := s.findVersionByKey(ctx, origin, id); !errors.Is(err, store.ErrNoSuchPlan) {
			return plan, err
		}
		s.metrics.saves.WithLabelValues(stale).Inc()
	}
	if err != nil {
		return nil, err
	}
	s.metrics.saves.WithLabelValues(revised).Inc()
	return decodePlan(row)
}

func (s *Service) findVersionByKey(ctx context.Context, origin idempotency.Origin, id string) (*Plan, error) {
	return findByKey(ctx, origin, func() (*store.Plan, error) { return s.store.VersionByKey(ctx, origin.Owner, id, origin.Key) })
}

func (s *Service) revise(ctx context.Context, origin idempotency.Origin, id string, base int64, edit func(*Loaded) (Draft, error)) (*store.Plan, error) {
	latest, err := s.Load(ctx, origin.Owner, id, store.Latest)
	switch {
	case err != nil:
		return nil, err
	case latest.Version != base:
		return nil, store.ErrEdited
	case base >= s.config.MaxVersions:
		return nil, QuotaError{message.New("too_many_versions", "this plan has as many versions as it may, {limit}; save the edit as a new plan", s.config.MaxVersions)}
	}
	d, err := edit(latest)
	if err != nil {
		return nil, err
	}
	encoded, err := encode(ctx, origin, d, latest)
	if err != nil {
		return nil, err
	}
	encoded.PlanID = id
	return s.store.RevisePlan(ctx, encoded, base)
}

// encode names and prices a draft's routes. It encodes the instance too, unless that is the earlier version's.
func encode(ctx context.Context, origin idempotency.Origin, d Draft, earlier *Loaded) (encoded store.Draft, err error) {
	encoded.Owner, encoded.IdempotencyKey, encoded.Fingerprint = origin.Owner, origin.Key, origin.Fingerprint
	var earlierRoutes []model.Route
	if earlier != nil {
		earlierRoutes = earlier.Plan.Routes
	}
	routes, err := nameRoutes(d.Plan.Routes, earlierRoutes)
	if err != nil {
		return encoded, err
	}
	evaluation, err := d.Problem.EvaluateContext(ctx, &model.Plan{Routes: routes})
	if err != nil {
		return encoded, err
	}
	evaluation.Warnings, evaluation.WarningDetails = fault.Both(d.Problem.WarningDetails, d.Warnings, evaluation.WarningDetails)
	if encoded.Summary, err = plainjson.Marshal(summarize(d.Name, evaluation)); err != nil {
		return encoded, err
	}
	if encoded.Body, err = plainjson.Marshal(body{evaluation, d.Kept, d.Readings}); err != nil {
		return encoded, err
	}
	if earlier != nil && d.Problem == earlier.Problem {
		encoded.InstanceID = earlier.instanceID
		return encoded, nil
	}
	in := d.Problem.Instance
	if err := memory.Reserve(ctx, memory.DatabaseCopies*(instancejson.MatrixBytes(in)+memory.ToKeepRecords(in))); err != nil {
		return encoded, err
	}
	encoded.InstanceID = newID()
	encoded.Instance, err = instancejson.Encode(in)
	return encoded, err
}

// newID returns an id that sorts by age. Its only source of error is crypto/rand, which has none.
func newID() string { return uuid.Must(uuid.NewV7()).String() }

// Delete is [store.Store.DeletePlan].
func (s *Service) Delete(ctx context.Context, owner, id string, version int64) error {
	return s.store.DeletePlan(ctx, owner, id, version)
}
