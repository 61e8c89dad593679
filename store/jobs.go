package store

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"priori/internal/base/message"
)

// The statuses of a job.
const (
	Queued    = "queued"
	Running   = "running"
	Completed = "completed"
	Failed    = "failed"
	Cancelled = "cancelled"
)

// ErrFull means that an owner has as many jobs waiting or running as are allowed.
var ErrFull error = message.New("queue_full", "the queue is full")

// Job is a job's row. The store does not look inside its JSON.
type Job struct {
	Ticket
	Owner, Status, Queue string
	// Version rises whenever what users see of the job changes.
	Version int64
	// Crashes counts the workers in a row that were lost while they had the job.
	Crashes int
	// Fingerprint identifies the request, to tell a retry from a reuse of its idempotency key.
	Fingerprint string

	CreatedAt, QueuedAt   time.Time
	StartedAt, FinishedAt *time.Time

	Request []byte
	Result
}

// Result is a job's outcome so far. With no Plan, only the Summary is stored.
type Result struct{ Summary, Plan, Progress, Variation []byte }

const (
	jobColumns = `id, attempt, owner, status, queue, version, crashes, fingerprint, created_at, queued_at, started_at, finished_at, request, summary`
	selectJob  = `SELECT ` + jobColumns + `, plan, progress, variation FROM priori_jobs LEFT JOIN priori_plans ON job_id = id `
	listJobs   = `SELECT ` + jobColumns + `, NULL, NULL, NULL FROM priori_jobs `
)

func scanJob(row scanner) (*Job, error) {
	j := &Job{}
	var created, queued, started, finished *int64
	err := row.Scan(&j.ID, &j.Attempt, &j.Owner, &j.Status, &j.Queue, &j.Version, &j.Crashes, &j.Fingerprint,
		&created, &queued, &started, &finished, &j.Request, &j.Summary, &j.Plan, &j.Progress, &j.Variation)
	if err != nil {
		return nil, err
	}
	moment := func(micros *int64) *time.Time {
		if micros == nil {
			return nil
		}
		return new(time.UnixMicro(*micros).UTC())
	}
	j.CreatedAt, j.QueuedAt, j.StartedAt, j.FinishedAt = *moment(created), *moment(queued), moment(started), moment(finished)
	return j, nil
}

// Submission is a new job.
type Submission struct {
	ID, Owner string
	// IdempotencyKey may be empty.
	IdempotencyKey, Fingerprint string
	Request, Summary, Instance  []byte
	// MaxActive is the most jobs that the owner may have waiting or running. Nodes that
	// accept jobs at the same moment can pass it by one each.
	MaxActive int
}

// Create stores a job and puts it on the quick queue, or does neither. If the
// owner has used the idempotency key before, it returns that job instead.
func (s *Store) Create(ctx context.Context, n Submission) (job *Job, err error) {
	if len(n.Instance) > s.chunkBytes {
		defer s.discardUpload(ctx, n.ID)
		if err := s.upload(ctx, n.ID, n.Instance); err != nil {
			return nil, err
		}
	}
	err = s.writeWithin(ctx, s.timeoutFor(int64(len(n.Instance))), func(ctx context.Context, tx *sql.Tx) error {
		result, err := tx.ExecContext(ctx, `
			INSERT INTO priori_jobs (id, owner, status, version, idempotency_key, fingerprint, queue, river_id, attempt, crashes, created_at, queued_at, request, summary)
			VALUES ($1, $2, 'queued', 1, NULLIF($3, ''), $4, '', 0, 0, 0, $5, $5, $6, $7) ON CONFLICT DO NOTHING`,
			n.ID, n.Owner, n.IdempotencyKey, n.Fingerprint, time.Now().UnixMicro(), n.Request, n.Summary)
		err = requireAffected(result, err, ErrStale)
		if errors.Is(err, ErrStale) {
			job, err = scanJob(tx.QueryRowContext(ctx, selectByKey, n.Owner, n.IdempotencyKey))
			return err
		}
		if err != nil {
			return err
		}
		var active int
		if err := tx.QueryRowContext(ctx, `SELECT count(*) FROM priori_jobs WHERE owner = $1 AND status IN ('queued', 'running')`, n.Owner).Scan(&active); err != nil {
			return err
		}
		if active > n.MaxActive {
			return ErrFull
		}
		if err := s.saveInstance(ctx, tx, n.ID, n.Instance); err != nil {
			return err
		}
		if err := s.enqueue(ctx, tx, Ticket{ID: n.ID}, Quick); err != nil {
			return err
		}
		job, err = scanJob(tx.QueryRowContext(ctx, selectJob+`WHERE id = $1`, n.ID))
		return err
	})
	return job, err
}

const selectByKey = selectJob + `WHERE owner = $1 AND idempotency_key = $2`

// ByKey returns the job that an owner made with an idempotency key.
func (s *Store) ByKey(ctx context.Context, owner, key string) (*Job, error) {
	return readOne(ctx, s, scanJob, selectByKey, owner, key)
}

// Get returns one of an owner's jobs.
func (s *Store) Get(ctx context.Context, owner, id string) (*Job, error) {
	return readOne(ctx, s, scanJob, selectJob+`WHERE id = $1 AND owner = $2`, id, owner)
}

// Revision says how far a job has come.
type Revision struct {
	Version int64
	Ended   bool
}

// Revision returns a job's revision without reading the job.
func (s *Store) Revision(ctx context.Context, owner, id string) (r Revision, err error) {
	err = s.read(ctx, into(&r.Version, &r.Ended), `SELECT version, finished_at IS NOT NULL FROM priori_jobs WHERE id = $1 AND owner = $2`, id, owner)
	return r, err
}

// List returns an owner's jobs without their plans, newest first. If not empty,
// status picks those that have it, and before those older than that id.
func (s *Store) List(ctx context.Context, owner, status, before string, limit int) ([]*Job, error) {
	if before == "" {
		before = aboveEveryID
	}
	where, args := `WHERE owner = $1 AND id < $2`, []any{owner, before, limit}
	if status != "" {
		where, args = where+` AND status = $4`, append(args, status)
	}
	return readAll(ctx, s, scanJob, listJobs+where+` ORDER BY id DESC LIMIT $3`, args...)
}

// Delete removes one of an owner's jobs. A worker that has it finds its ticket stale.
func (s *Store) Delete(ctx context.Context, owner, id string) error {
	return s.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
		result, err := tx.ExecContext(ctx, `DELETE FROM priori_jobs WHERE id = $1 AND owner = $2`, id, owner)
		return requireAffected(result, err, ErrNotFound)
	})
}

// Purge removes the jobs that ended before a time.
func (s *Store) Purge(ctx context.Context, before time.Time) error {
	return s.purge(ctx, `DELETE FROM priori_jobs WHERE id IN (SELECT id FROM priori_jobs WHERE finished_at < $1 LIMIT 100)`, before)
}

// purge repeats a statement that removes a batch, small enough to keep no one else waiting, until it finds none.
func (s *Store) purge(ctx context.Context, statement string, before time.Time) error {
	for {
		err := s.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
			result, err := tx.ExecContext(ctx, statement, before.UnixMicro())
			return requireAffected(result, err, ErrNotFound)
		})
		if errors.Is(err, ErrNotFound) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// Depth counts one queue's jobs that have not ended.
type Depth struct {
	Queue            string
	Waiting, Running int
}

// Depths returns the depth of each queue that has jobs.
func (s *Store) Depths(ctx context.Context) ([]Depth, error) {
	return readAll(ctx, s, func(row scanner) (d Depth, err error) {
		err = row.Scan(&d.Queue, &d.Waiting, &d.Running)
		return d, err
	}, `SELECT queue, count(*) - count(node), count(node) FROM priori_jobs WHERE finished_at IS NULL GROUP BY queue`)
}
