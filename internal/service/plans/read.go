package plans

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/model"
	"priori/store"
)

// Summary is a version of a plan as lists show it.
type Summary struct {
	ID      string `json:"id"`
	Version int64  `json:"version"`
	figures
	CreatedAt time.Time `json:"created_at"`
	// UpdatedAt is when this version was stored.
	UpdatedAt time.Time `json:"updated_at"`
}

// figures are the part of a summary that is stored as JSON.
type figures struct {
	Name             string  `json:"name"`
	RouteCount       int     `json:"route_count"`
	StopCount        int     `json:"stop_count"`
	BrokenRules      int     `json:"broken_rules"`
	ExpectedCost     float64 `json:"expected_cost"`
	ExpectedDistance float64 `json:"expected_distance"`
}

func summarize(name string, e model.Evaluation) figures {
	f := figures{Name: name, RouteCount: len(e.Plan.Routes), BrokenRules: len(e.Violations), ExpectedCost: e.Plan.ExpectedCost, ExpectedDistance: e.Plan.ExpectedDistance}
	for _, route := range e.Plan.Routes {
		f.StopCount += len(route.Stops)
	}
	return f
}

// Plan is a version of a plan in full.
type Plan struct {
	Summary
	body
}

// body is stored as JSON.
type body struct {
	model.Evaluation
	Kept
	Readings []model.Reading `json:"readings,omitempty"`
}

func decodeSummary(row *store.Plan) (Summary, error) {
	s := Summary{ID: row.ID, Version: row.Version, CreatedAt: row.CreatedAt, UpdatedAt: row.UpdatedAt}
	return s, decode("plan", row.ID, row.Summary, &s.figures)
}

func decodePlan(row *store.Plan) (*Plan, error) {
	summary, err := decodeSummary(row)
	p := &Plan{Summary: summary}
	err = errors.Join(err, decode("plan", row.ID, row.Body, &p.body))
	p.WarningDetails = fault.Stored(p.Warnings, p.WarningDetails)
	return p, err
}

func decode(kind, id string, text []byte, into any) error {
	if err := json.Unmarshal(text, into); err != nil {
		return fmt.Errorf("stored %s %s: %w", kind, id, err)
	}
	return nil
}

// costOfJSON covers a stored text on its way from the database, decoded, and in a reply.
func costOfJSON(texts ...[]byte) (total int64) {
	for _, text := range texts {
		total += memory.DatabaseCopies*int64(len(text)) + memory.ToDecode(text)
	}
	return total
}

func costOfPlan(row *store.Plan) int64 { return costOfJSON(row.Summary, row.Body) }

// Get returns a version of a plan, which may be [store.Latest].
func (s *Service) Get(ctx context.Context, owner, id string, version int64) (*Plan, error) {
	row, err := memory.Read(ctx, func() (*store.Plan, error) { return s.store.Plan(ctx, owner, id, version) }, costOfPlan)
	if err != nil {
		return nil, err
	}
	return decodePlan(row)
}

// List is [store.Store.Plans].
func (s *Service) List(ctx context.Context, owner, before string, limit int) ([]Summary, error) {
	return list(ctx, func() ([]*store.Plan, error) { return s.store.Plans(ctx, owner, before, limit) }, costOfPlan, decodeSummary)
}

// Versions is [store.Store.Versions], for a plan that must exist.
func (s *Service) Versions(ctx context.Context, owner, id string, before int64, limit int) ([]Summary, error) {
	if _, err := s.store.PlanSummary(ctx, owner, id, store.Latest); err != nil {
		return nil, err
	}
	return list(ctx, func() ([]*store.Plan, error) { return s.store.Versions(ctx, owner, id, before, limit) }, costOfPlan, decodeSummary)
}

// list reads rows within the account's memory, and decodes each.
func list[Row, Item any](ctx context.Context, read func() ([]Row, error), cost func(Row) int64, decode func(Row) (Item, error)) ([]Item, error) {
	rows, err := memory.Read(ctx, read, func(rows []Row) (total int64) {
		for _, row := range rows {
			total += cost(row)
		}
		return total
	})
	items := make([]Item, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		items[i], err = decode(rows[i])
	}
	return items, err
}

// Instance returns the instance of a version, as JSON.
func (s *Service) Instance(ctx context.Context, owner, id string, version int64) ([]byte, error) {
	row, err := s.store.PlanSummary(ctx, owner, id, version)
	if err != nil {
		return nil, err
	}
	return s.instance(ctx, row)
}

func (s *Service) instance(ctx context.Context, row *store.Plan) ([]byte, error) {
	return s.store.PlanInstance(ctx, row, func(bytes int64) error { return memory.Reserve(ctx, memory.DatabaseCopies*bytes) })
}

// Loaded is a version that is ready to be worked with. Requests share it, so none may change it.
type Loaded struct {
	Summary
	Problem *model.Problem
	Plan    *model.Plan
	Kept

	instanceID string
}

// Draft returns the version as the start of another.
func (l *Loaded) Draft() Draft {
	return Draft{Name: l.Name, Problem: l.Problem, Plan: l.Plan, Kept: l.Kept}
}

// Load returns a version, from the cache if it can. It also reserves for a reply about it.
func (s *Service) Load(ctx context.Context, owner, id string, version int64) (*Loaded, error) {
	row, err := s.store.PlanSummary(ctx, owner, id, version)
	if err != nil {
		return nil, err
	}
	loaded := &Loaded{instanceID: row.InstanceID}
	if loaded.Summary, err = decodeSummary(row); err != nil {
		return nil, err
	}
	stored, err := memory.Cached(ctx, fmt.Sprintf("version %d of plan %s", row.Version, id), func() (*Plan, int64, error) {
		before := memory.Held(ctx)
		plan, err := s.Get(ctx, owner, id, row.Version)
		if err != nil {
			return nil, 0, err
		}
		return plan, memory.Held(ctx) - before, nil
	})
	if err != nil {
		return nil, err
	}
	loaded.Plan, loaded.Kept = stored.Plan, stored.Kept
	loaded.Problem, err = memory.CachedProblem(ctx, row.InstanceID, func() ([]byte, error) { return s.instance(ctx, row) })
	if err != nil {
		return nil, err
	}
	return loaded, memory.Reserve(ctx, memory.ToReport(loaded.Problem.Instance))
}
