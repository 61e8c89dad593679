package store

import (
	"context"
	"database/sql"
	"errors"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
)

// The queues. Each has its own workers, so no amount of long work delays a first plan.
const (
	Quick = "quick"
	Long  = "long"
)

// LongestJob is River's timeout, and so the most that a job's time limit can be.
const LongestJob = 7 * 24 * time.Hour

// stage is a ticket as a River job.
type stage struct{ Ticket }

func (stage) Kind() string { return "priori_stage" }

func (s *Store) riverConfig() *river.Config {
	return &river.Config{
		Logger:            slog.New(warningsOnly{s.log.With("component", "river").Handler()}),
		FetchCooldown:     5 * time.Millisecond,
		FetchPollInterval: 200 * time.Millisecond,
		JobTimeout:        LongestJob + time.Hour,
		// Leases bring jobs back, under a new ticket.
		MaxAttempts:                 1,
		CompletedJobRetentionPeriod: time.Minute,
	}
}

type warningsOnly struct{ slog.Handler }

func (warningsOnly) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelWarn }

// River's priorities.
const highPriority, lowPriority = 1, 2

// wasInterrupted is SQL for a job that a worker has had on its present queue. A job's first
// ticket is for the quick queue and its second for the long one; any later one means that it was interrupted.
const wasInterrupted = `(attempt > 2 OR attempt = 2 AND queue = 'quick')`

// enqueue replaces a job's ticket with the next, and queues that.
func (s *Store) enqueue(ctx context.Context, tx *sql.Tx, t Ticket, queue string) error {
	t.Attempt++
	options := &river.InsertOpts{Queue: queue, Priority: lowPriority}
	if t.Attempt > 2 || t.Attempt == 2 && queue == Quick { // See wasInterrupted.
		options.Priority = highPriority
	}
	inserted, err := s.inserter.InsertTx(ctx, tx, stage{t}, options)
	if err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `UPDATE priori_jobs SET attempt = $2, queue = $3, river_id = $4, queued_at = $5, node = NULL, lease_until = NULL WHERE id = $1`,
		t.ID, t.Attempt, queue, inserted.Job.ID, time.Now().UnixMicro())
	return err
}

// PutBack returns a ticket that River handed out to the front of its queue, because
// the worker has claimed another job. It does nothing if the job no longer waits.
func (s *Store) PutBack(ctx context.Context, t Ticket, queue string) error {
	err := s.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
		inserted, err := s.inserter.InsertTx(ctx, tx, stage{t}, &river.InsertOpts{Queue: queue, Priority: highPriority})
		if err != nil {
			return err
		}
		result, err := tx.ExecContext(ctx, `UPDATE priori_jobs SET river_id = $3, lease_until = NULL`+whereTicketHolds+` AND node IS NULL`, t.ID, t.Attempt, inserted.Job.ID)
		return requireAffected(result, err, ErrStale)
	})
	if errors.Is(err, ErrStale) {
		return nil
	}
	return err
}

// Share is what one owner has on a queue, over all nodes.
type Share struct {
	Owner            string
	Waiting, Running int
	// Interrupted counts the waiting jobs that a worker has had on this queue before.
	Interrupted int
	// WaitingSince is when the job that has waited longest was queued. It is zero if none waits.
	WaitingSince time.Time
}

// Shares returns the share of each owner who has jobs on a queue.
func (s *Store) Shares(ctx context.Context, queue string) ([]Share, error) {
	return readAll(ctx, s, func(row scanner) (share Share, err error) {
		var since *int64
		err = row.Scan(&share.Owner, &share.Waiting, &share.Running, &share.Interrupted, &since)
		if since != nil {
			share.WaitingSince = time.UnixMicro(*since)
		}
		return share, err
	}, `SELECT owner, count(*) - count(node), count(node), count(*) FILTER (WHERE node IS NULL AND `+wasInterrupted+`), min(queued_at) FILTER (WHERE node IS NULL)
		FROM priori_jobs WHERE finished_at IS NULL AND queue = $1 GROUP BY owner`, queue)
}

// NextOf returns the ticket of the job that an owner has first in a queue, or [ErrNotFound].
func (s *Store) NextOf(ctx context.Context, owner, queue string) (t Ticket, err error) {
	err = s.read(ctx, into(&t.ID, &t.Attempt), `SELECT id, attempt FROM priori_jobs
		WHERE owner = $1 AND status IN ('queued', 'running') AND queue = $2 AND node IS NULL ORDER BY `+wasInterrupted+` DESC, queued_at LIMIT 1`, owner, queue)
	return t, err
}

// Work hands tickets to a function, from each queue on at most so many
// goroutines. When ctx ends, so do the functions' contexts, and it waits for them.
func (s *Store) Work(ctx context.Context, workers map[string]int, work func(ctx context.Context, queue string, t Ticket)) error {
	config := s.riverConfig()
	config.Workers, config.Queues = river.NewWorkers(), map[string]river.QueueConfig{}
	for queue, count := range workers {
		config.Queues[queue] = river.QueueConfig{MaxWorkers: count}
	}
	river.AddWorker(config.Workers, river.WorkFunc(func(ctx context.Context, job *river.Job[stage]) error {
		work(ctx, job.Queue, job.Args.Ticket)
		return nil
	}))
	client, err := river.NewClient(s.driver, config)
	if err != nil {
		return err
	}
	if err := client.Start(context.WithoutCancel(ctx)); err != nil {
		return asStoreError(err)
	}
	<-ctx.Done()
	// This leaves a long stage the time to stop, and its worker the time to hand the job back.
	const stopTimeout = 15 * time.Second
	stopping, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTimeout)
	defer cancel()
	return client.StopAndCancel(stopping)
}
