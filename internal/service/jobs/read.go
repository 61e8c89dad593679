package jobs

import (
	"context"
	"encoding/json"

	"priori/internal/service/memory"
	"priori/model"
	"priori/store"
)

// costOfRow also covers the reply that shows the job, which is made after the driver's copies have gone.
func costOfRow(row *store.Job) int64 {
	return memory.DatabaseCopies * int64(len(row.Request)+len(row.Summary)+len(row.Plan)+len(row.Variation))
}

func costOfRows(rows []*store.Job) (total int64) {
	for _, row := range rows {
		total += costOfRow(row)
	}
	return total
}

func (s *Service) row(ctx context.Context, owner, id string) (*store.Job, error) {
	return memory.Read(ctx, func() (*store.Job, error) { return s.store.Get(ctx, owner, id) }, costOfRow)
}

// Instance returns a job's instance, as JSON.
func (s *Service) Instance(ctx context.Context, owner, id string) ([]byte, error) {
	return s.store.Instance(ctx, owner, id, func(bytes int64) error { return memory.Reserve(ctx, memory.DatabaseCopies*bytes) })
}

func (s *Service) problem(ctx context.Context, owner, id string) (*model.Problem, error) {
	return memory.Problem(ctx, func() ([]byte, error) { return s.Instance(ctx, owner, id) })
}

// cachedProblem is for a job that the caller has just found to be the owner's.
func (s *Service) cachedProblem(ctx context.Context, owner, id string) (*model.Problem, error) {
	return memory.CachedProblem(ctx, id, func() ([]byte, error) { return s.Instance(ctx, owner, id) })
}

// Plan returns a job's problem and its best plan so far, which the caller must
// not change. It also reserves for a reply about them.
func (s *Service) Plan(ctx context.Context, owner, id string) (*model.Problem, *model.Plan, error) {
	revision, err := s.Revision(ctx, owner, id)
	if err != nil {
		return nil, nil, err
	}
	var plan *model.Plan
	if revision.Ended {
		plan, err = memory.Cached(ctx, "plan of job "+id, func() (*model.Plan, int64, error) { return s.plan(ctx, owner, id) })
	} else {
		plan, _, err = s.plan(ctx, owner, id)
	}
	if err != nil {
		return nil, nil, err
	}
	problem, err := s.cachedProblem(ctx, owner, id)
	if err != nil {
		return nil, nil, err
	}
	return problem, plan, memory.Reserve(ctx, memory.ToReport(problem.Instance))
}

func (s *Service) plan(ctx context.Context, owner, id string) (plan *model.Plan, bytes int64, err error) {
	row, err := s.row(ctx, owner, id)
	if err != nil {
		return nil, 0, err
	}
	if row.Plan == nil {
		return nil, 0, ErrNoPlan
	}
	err = json.Unmarshal(row.Plan, &plan)
	return plan, costOfRow(row), err
}
