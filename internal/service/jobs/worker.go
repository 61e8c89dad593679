package jobs

import (
	"context"
	"errors"
	"sync"
	"time"

	"priori/store"
)

// Work solves jobs until ctx ends, and then hands back those that it has.
func (s *Service) Work(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	var chores sync.WaitGroup
	defer chores.Wait()
	defer cancel()
	s.recover(ctx, s.store.Reclaim)
	chores.Go(func() { every(ctx, s.config.Lease/4, func() { s.recover(ctx, s.store.Recover) }) })
	if s.config.Retention > 0 {
		chores.Go(func() {
			every(ctx, max(time.Second, min(time.Minute, s.config.Retention/4)), func() {
				s.complain(ctx, "removing old jobs", s.store.Purge(ctx, time.Now().Add(-s.config.Retention)))
			})
		})
	}
	return s.store.Work(ctx, map[string]int{store.Quick: s.config.QuickWorkers, store.Long: s.config.LongWorkers}, s.work)
}

func every(ctx context.Context, interval time.Duration, do func()) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
			do()
		}
	}
}

func (s *Service) lease() store.Lease {
	return store.Lease{Node: s.config.Node, Length: s.config.Lease}
}

func (s *Service) recover(ctx context.Context, requeue func(context.Context, store.Lease) (int, error)) {
	count, err := requeue(ctx, s.lease())
	if s.complain(ctx, "recovering jobs", err); err == nil && count > 0 {
		s.metrics.recovered.Add(float64(count))
		s.log.WarnContext(ctx, "jobs queued again after their worker was lost", "count", count)
	}
}

// complain logs an error, unless it only says that the work is no longer wanted.
func (s *Service) complain(ctx context.Context, doing string, err error, args ...any) {
	if err != nil && ctx.Err() == nil && !errors.Is(err, store.ErrStale) && !errors.Is(err, store.ErrNotFound) {
		s.log.ErrorContext(ctx, doing, append(args, "error", err)...)
	}
}

// work takes a job through one queue. Whatever goes wrong, the job comes back when its lease runs out.
func (s *Service) work(ctx context.Context, ticket store.Ticket) {
	// A stop must not cut a write short, or the job would wait for its lease and not be handed back.
	lasting, cancel := context.WithTimeout(context.WithoutCancel(ctx), s.config.Lease)
	row, err := s.store.Claim(lasting, ticket, s.lease())
	if cancel(); err == nil {
		s.metrics.wait.WithLabelValues(row.Queue).Observe(time.Since(row.QueuedAt).Seconds())
		s.watchers.wake(row.ID)
		err = s.attempt(ctx, row)
	}
	s.complain(context.WithoutCancel(ctx), "working on a job", err, "job", ticket.ID)
}
