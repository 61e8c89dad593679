package store

import (
	"context"
	"database/sql"
	"time"
)

// SQLite has one writer, and an instance of 64 MB in one transaction would keep every
// other job's first plan waiting for half a second. So all but its first chunk is
// uploaded beforehand, a transaction for each chunk, and the job's own transaction links the upload to the job.
// A saved plan does the same.

// abandonedAfter is the age at which an upload with no job or plan must be that of a node that died.
const abandonedAfter = time.Hour

// upload stores an instance from its second chunk on.
func (s *Store) upload(ctx context.Context, id string, instance []byte) error {
	err := s.exec(ctx, `INSERT INTO priori_uploads (id, created_at) VALUES ($1, $2)`, id, time.Now().UnixMicro())
	for start := s.chunkBytes; err == nil && start < len(instance); start += s.chunkBytes {
		end := min(start+s.chunkBytes, len(instance))
		err = s.exec(ctx, `INSERT INTO priori_chunks VALUES ($1, $2, $3)`, id, start, instance[start:end])
	}
	return err
}

// saveInstance stores the first chunk of a job's instance, and links the upload of any others to it.
func (s *Store) saveInstance(ctx context.Context, tx *sql.Tx, id string, instance []byte) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO priori_instances VALUES ($1, $2)`, id, instance[:min(len(instance), s.chunkBytes)])
	if err != nil || len(instance) <= s.chunkBytes {
		return err
	}
	result, err := tx.ExecContext(ctx, `UPDATE priori_uploads SET job_id = id WHERE id = $1`, id)
	return requireAffected(result, err, ErrUnavailable)
}

// savePlanInstance stores the first chunk of a draft's instance, and links the upload of any others to it.
func (s *Store) savePlanInstance(ctx context.Context, tx *sql.Tx, d Draft) error {
	statement, args := `UPDATE priori_uploads SET plan_id = $2 WHERE id = $1`, []any{d.InstanceID, d.PlanID}
	if len(d.Instance) <= s.chunkBytes {
		statement, args = `INSERT INTO priori_uploads (id, plan_id, created_at) VALUES ($1, $2, $3)`, append(args, time.Now().UnixMicro())
	}
	result, err := tx.ExecContext(ctx, statement, args...)
	if err := requireAffected(result, err, ErrUnavailable); err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO priori_chunks VALUES ($1, 0, $2)`, d.InstanceID, d.Instance[:min(len(d.Instance), s.chunkBytes)])
	return err
}

// discardUpload removes an upload that is linked to no job or plan.
func (s *Store) discardUpload(ctx context.Context, id string) {
	// If this fails too, the upload goes when it counts as abandoned.
	_ = s.exec(context.WithoutCancel(ctx), `DELETE FROM priori_uploads WHERE id = $1 AND job_id IS NULL AND plan_id IS NULL`, id)
}

func discardAbandonedUploads(ctx context.Context, tx *sql.Tx) error {
	_, err := tx.ExecContext(ctx, `DELETE FROM priori_uploads WHERE job_id IS NULL AND plan_id IS NULL AND created_at < $1`, time.Now().Add(-abandonedAfter).UnixMicro())
	return err
}

// Instance returns the instance of one of an owner's jobs. Before it reads, it calls
// reserve with the length, and returns any error of that unchanged.
func (s *Store) Instance(ctx context.Context, owner, id string, reserve func(bytes int64) error) ([]byte, error) {
	var length int64
	err := s.read(ctx, into(&length), `
		SELECT length(body) + (SELECT coalesce(sum(length(body)), 0) FROM priori_chunks WHERE upload_id = $1)
		FROM priori_instances JOIN priori_jobs ON job_id = id WHERE id = $1 AND owner = $2`, id, owner)
	if err != nil {
		return nil, err
	}
	if err := reserve(length); err != nil {
		return nil, err
	}
	body := make(appender, 0, length)
	err = s.readWithin(ctx, s.timeoutFor(length), into(&body), `SELECT body FROM priori_instances WHERE job_id = $1`, id)
	if err != nil {
		return nil, err
	}
	return s.appendChunks(ctx, body, id, length)
}

// PlanInstance is [Store.Instance] for a version that the caller has found to be the owner's.
func (s *Store) PlanInstance(ctx context.Context, plan *Plan, reserve func(bytes int64) error) ([]byte, error) {
	var length int64
	err := s.read(ctx, into(&length), `SELECT sum(length(body)) FROM priori_chunks WHERE upload_id = $1 GROUP BY upload_id`, plan.InstanceID)
	if err != nil {
		return nil, notFoundAs(err, ErrNoSuchPlan)
	}
	if err := reserve(length); err != nil {
		return nil, err
	}
	body, err := s.appendChunks(ctx, make(appender, 0, length), plan.InstanceID, length)
	return body, notFoundAs(err, ErrNoSuchPlan)
}

// appendChunks reads on from the end of a body until it has a length.
func (s *Store) appendChunks(ctx context.Context, body appender, upload string, length int64) (_ []byte, err error) {
	timeout := s.timeoutFor(min(length, int64(s.chunkBytes)))
	for err == nil && int64(len(body)) < length {
		err = s.readWithin(ctx, timeout, into(&body), `SELECT body FROM priori_chunks WHERE upload_id = $1 AND start = $2`, upload, len(body))
	}
	return body, err
}

// appender scans a column of bytes onto its end.
type appender []byte

func (a *appender) Scan(column any) error {
	chunk, _ := column.([]byte) // An empty one can come as nil.
	*a = append(*a, chunk...)
	return nil
}
