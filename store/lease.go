package store

import (
	"context"
	"database/sql"
	"errors"
	"time"
)

// River cannot tell a dead worker from a slow one until a job's timeout has
// passed. So a worker holds a short lease on the job's own row, and renews it.
// Each time a job is queued it gets a new ticket, and only the latest can write.

// Ticket is the right to work on a job.
type Ticket struct {
	ID      string `json:"id"`
	Attempt int64  `json:"attempt"`
}

// Lease says who takes jobs, and for how long at a time.
type Lease struct {
	// Node is the same after a process restarts, and differs between live processes.
	Node   string
	Length time.Duration
}

// whereTicketHolds is SQL for the job of a ticket ($1, $2), if that is its latest and it has not ended.
const whereTicketHolds = ` WHERE id = $1 AND attempt = $2 AND finished_at IS NULL`

// Claim starts work on a job. Only one claim of a ticket succeeds.
func (s *Store) Claim(ctx context.Context, t Ticket, lease Lease) (job *Job, err error) {
	err = s.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
		result, err := tx.ExecContext(ctx, `
			UPDATE priori_jobs SET status = 'running', version = version + 1, started_at = coalesce(started_at, $3), node = $4,
				lease_until = `+s.clock+` + $5`+whereTicketHolds+` AND node IS NULL`,
			t.ID, t.Attempt, time.Now().UnixMicro(), lease.Node, lease.Length.Microseconds())
		if err := requireAffected(result, err, ErrStale); err != nil {
			return err
		}
		job, err = scanJob(tx.QueryRowContext(ctx, selectJob+`WHERE id = $1`, t.ID))
		return err
	})
	return job, err
}

// Check returns [ErrStale] if a ticket no longer holds.
func (s *Store) Check(ctx context.Context, t Ticket) error {
	err := s.read(ctx, into(new(int)), `SELECT 1 FROM priori_jobs`+whereTicketHolds, t.ID, t.Attempt)
	if errors.Is(err, ErrNotFound) {
		return ErrStale
	}
	return err
}

// Change is what happens to a job that has not ended.
type Change struct {
	// Result, if set, replaces the stored one.
	Result *Result
	// Crashes replaces the stored count.
	Crashes int
	// Version, if above zero, must be the job's.
	Version int64

	// Set one of these: renew the lease, put the job on a queue, or end it with a status.
	Renew time.Duration
	Queue string
	End   string
}

// Update makes a change if the ticket still holds, and else returns [ErrStale].
func (s *Store) Update(ctx context.Context, t Ticket, c Change) error {
	set, args := ``, []any{t.ID, t.Attempt, c.Version, c.Crashes}
	if c.End != "" {
		set, args = `, status = $5, finished_at = $6, node = NULL, lease_until = NULL`, append(args, c.End, time.Now().UnixMicro())
	} else if c.Renew > 0 {
		set, args = `, lease_until = `+s.clock+` + $5`, append(args, c.Renew.Microseconds())
	}
	return s.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
		result, err := tx.ExecContext(ctx, `UPDATE priori_jobs SET crashes = $4`+set+whereTicketHolds+` AND (version = $3 OR $3 = 0)`, args...)
		err = requireAffected(result, err, ErrStale)
		if err == nil && c.Result != nil {
			err = saveResult(ctx, tx, t.ID, c.Result)
		}
		if err == nil && c.Queue != "" {
			err = s.enqueue(ctx, tx, t, c.Queue)
		}
		return err
	})
}

func saveResult(ctx context.Context, tx *sql.Tx, id string, r *Result) error {
	_, err := tx.ExecContext(ctx, `UPDATE priori_jobs SET summary = $2, version = version + 1 WHERE id = $1`, id, r.Summary)
	if err != nil || r.Plan == nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `
		INSERT INTO priori_plans VALUES ($1, $2, $3, $4)
		ON CONFLICT (job_id) DO UPDATE SET plan = excluded.plan, progress = excluded.progress, variation = excluded.variation`,
		id, r.Plan, r.Progress, r.Variation)
	return err
}

// A job is unclaimed if River has handed it to a worker that has neither claimed it
// nor put it back. That lasts an instant, unless the worker died in that instant.
const isUnclaimed = `node IS NULL AND NOT EXISTS (SELECT 1 FROM river_job WHERE river_job.id = river_id AND state = 'available')`

// Recover queues again the jobs whose leases have run out, and returns how many.
// It gives a job that is unclaimed a lease, so that it too comes back if no one claims it.
// It also removes what lost nodes had uploaded.
func (s *Store) Recover(ctx context.Context, lease Lease) (int, error) {
	err := s.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `UPDATE priori_jobs SET lease_until = `+s.clock+` + $1
			WHERE finished_at IS NULL AND lease_until IS NULL AND `+isUnclaimed, lease.Length.Microseconds())
		if err != nil {
			return err
		}
		return discardAbandonedUploads(ctx, tx)
	})
	if err != nil {
		return 0, err
	}
	return s.requeue(ctx, `lease_until < `+s.clock)
}

// Reclaim is for a node that has just started. It queues again, without waiting for
// their leases, the jobs that it had before: on SQLite, all that were being worked
// on. If their worker is alive after all, its ticket goes stale and no harm is done.
func (s *Store) Reclaim(ctx context.Context, lease Lease) (int, error) {
	if s.local {
		return s.requeue(ctx, `node IS NOT NULL OR `+isUnclaimed)
	}
	return s.requeue(ctx, `node = $1 OR `+isUnclaimed, lease.Node)
}

func (s *Store) requeue(ctx context.Context, condition string, args ...any) (count int, err error) {
	err = s.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
		// The update locks the rows, so that two nodes cannot both queue a job.
		rows, err := tx.QueryContext(ctx, `UPDATE priori_jobs SET crashes = crashes + CASE WHEN node IS NULL THEN 0 ELSE 1 END
			WHERE finished_at IS NULL AND (`+condition+`) RETURNING id, attempt, queue`, args...)
		if err != nil {
			return err
		}
		jobs, err := collect(rows, func(row scanner) (j Job, err error) {
			err = row.Scan(&j.ID, &j.Attempt, &j.Queue)
			return j, err
		})
		for i := 0; i < len(jobs) && err == nil; i++ {
			err = s.enqueue(ctx, tx, jobs[i].Ticket, jobs[i].Queue)
		}
		count = len(jobs)
		return err
	})
	return count, err
}
