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
	var maintenance sync.WaitGroup
	defer maintenance.Wait()
	defer cancel()
	s.requeueLost(ctx, s.store.Reclaim)
	maintenance.Go(func() { every(ctx, s.config.Lease/4, func() { s.requeueLost(ctx, s.store.Recover) }) })
	if s.config.Retention > 0 {
		maintenance.Go(func() {
			every(ctx, max(time.Second, min(time.Minute, s.config.Retention/4)), func() {
				s.logFailure(ctx, "removing old jobs", s.store.Purge(ctx, time.Now().Add(-s.config.Retention)))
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

func (s *Service) requeueLost(ctx context.Context, requeue func(context.Context, store.Lease) (int, error)) {
	count, err := requeue(ctx, s.lease())
	s.logFailure(ctx, "recovering jobs", err)
	if err == nil && count > 0 {
		s.metrics.recovered.Add(float64(count))
		s.log.WarnContext(ctx, "jobs queued again after their worker was lost", "count", count)
	}
}

// logFailure logs an error, unless it only says that the work is no longer wanted.
func (s *Service) logFailure(ctx context.Context, doing string, err error, args ...any) {
	if err != nil && ctx.Err() == nil && !errors.Is(err, store.ErrStale) && !errors.Is(err, store.ErrNotFound) {
		s.log.ErrorContext(ctx, doing, append(args, "error", err)...)
	}
}

// work is what a free worker does with a ticket. It takes a job through the queue,
// and then any job that preempted that one. Whatever goes wrong, a job comes back when its lease runs out.
func (s *Service) work(ctx context.Context, queue string, ticket store.Ticket) {
	// A stop must not cut a write short, or the job would wait for its lease and not be handed back.
	uncancelled := context.WithoutCancel(ctx)
	row, err := s.claimFairly(uncancelled, queue, ticket)
	s.logFailure(uncancelled, "claiming a job", err, "job", ticket.ID)
	for row != nil {
		id := row.ID
		s.metrics.wait.WithLabelValues(queue).Observe(time.Since(row.QueuedAt).Seconds())
		s.watchers.wake(id)
		row, err = s.attempt(ctx, row)
		s.logFailure(uncancelled, "working on a job", err, "job", id)
	}
}
