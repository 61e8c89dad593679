package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"math"
	"time"
)

// Plan is one version of a saved plan. The store does not look inside its JSON.
type Plan struct {
	ID      string
	Version int64
	// InstanceID names an instance, which never changes. Versions share it until one brings another.
	InstanceID string
	// Fingerprint identifies the request that made this version, if that had an idempotency key.
	Fingerprint string
	// CreatedAt is the plan's, and UpdatedAt this version's.
	CreatedAt, UpdatedAt time.Time
	// Body is left out of lists.
	Summary, Body []byte
}

// Latest stands for the number of a plan's latest version.
const Latest = 0

const (
	planColumns = `SELECT id, v.version, instance_id, coalesce(edit_fingerprint, fingerprint), p.created_at, v.created_at, summary, `
	fromPlans   = ` FROM priori_saved_plans p JOIN priori_plan_versions v ON plan_id = id WHERE owner = $1 `
	selectPlan  = planColumns + `body` + fromPlans
	listPlans   = planColumns + `NULL` + fromPlans
)

func scanPlan(row scanner) (*Plan, error) {
	p := &Plan{}
	var created, updated int64
	err := row.Scan(&p.ID, &p.Version, &p.InstanceID, &p.Fingerprint, &created, &updated, &p.Summary, &p.Body)
	p.CreatedAt, p.UpdatedAt = time.UnixMicro(created).UTC(), time.UnixMicro(updated).UTC()
	return p, err
}

// Draft is a version that is yet to be stored.
type Draft struct {
	PlanID, Owner string
	// InstanceID is that of an earlier version or, with an Instance, a new one.
	InstanceID              string
	Instance, Summary, Body []byte
	// IdempotencyKey, which may be empty, and Fingerprint are those of the request.
	IdempotencyKey, Fingerprint string
}

// CreatePlan stores a plan's first version. If the owner has used the draft's idempotency key,
// it returns the first version of that plan instead. Nodes that store plans at the same moment can pass maxPlans by one each.
func (s *Store) CreatePlan(ctx context.Context, d Draft, maxPlans int) (*Plan, error) {
	return s.writePlan(ctx, d, func(ctx context.Context, tx *sql.Tx) (*Plan, error) {
		now := time.Now()
		result, err := tx.ExecContext(ctx, `INSERT INTO priori_saved_plans VALUES ($1, $2, 1, NULLIF($3, ''), $4, $5) ON CONFLICT DO NOTHING`,
			d.PlanID, d.Owner, d.IdempotencyKey, d.Fingerprint, now.UnixMicro())
		err = requireAffected(result, err, ErrStale)
		if errors.Is(err, ErrStale) {
			return scanPlan(tx.QueryRowContext(ctx, selectPlanByKey, d.Owner, d.IdempotencyKey))
		}
		if err != nil {
			return nil, err
		}
		if err := checkQuota(ctx, tx, maxPlans, `SELECT count(*) FROM priori_saved_plans WHERE owner = $1`, d.Owner); err != nil {
			return nil, err
		}
		d.IdempotencyKey = "" // It is the plan's, and finds no edit.
		return s.addVersion(ctx, tx, d, 1, now)
	})
}

const selectPlanByKey = selectPlan + `AND idempotency_key = $2 AND v.version = 1`

// PlanByKey returns the first version of the plan that an owner made with an idempotency key.
func (s *Store) PlanByKey(ctx context.Context, owner, key string) (*Plan, error) {
	plan, err := readOne(ctx, s, scanPlan, selectPlanByKey, owner, key)
	return plan, notFoundAs(err, ErrNoSuchPlan)
}

// VersionByKey returns the version of one of an owner's plans that was made with an idempotency key.
func (s *Store) VersionByKey(ctx context.Context, owner, id, key string) (*Plan, error) {
	plan, err := readOne(ctx, s, scanPlan, selectPlan+`AND id = $2 AND edit_key = $3`, owner, id, key)
	return plan, notFoundAs(err, ErrNoSuchPlan)
}

// RevisePlan stores the version that follows another, or returns [ErrEdited] if that is not the latest.
// So of any number of edits of one version, exactly one is stored.
func (s *Store) RevisePlan(ctx context.Context, d Draft, follows int64) (*Plan, error) {
	return s.writePlan(ctx, d, func(ctx context.Context, tx *sql.Tx) (*Plan, error) {
		if err := lockPlan(ctx, tx, d.Owner, d.PlanID, follows); err != nil {
			return nil, err
		}
		if _, err := tx.ExecContext(ctx, `UPDATE priori_saved_plans SET version = version + 1 WHERE id = $1`, d.PlanID); err != nil {
			return nil, err
		}
		return s.addVersion(ctx, tx, d, follows+1, time.Now())
	})
}

// lockPlan keeps other writers from one of an owner's plans until the transaction ends, and checks that a version is the latest.
func lockPlan(ctx context.Context, tx *sql.Tx, owner, id string, version int64) error {
	var latest int64
	// SQLite has no SELECT FOR UPDATE.
	err := tx.QueryRowContext(ctx, `UPDATE priori_saved_plans SET version = version WHERE id = $1 AND owner = $2 RETURNING version`, id, owner).Scan(&latest)
	if err == nil && version != Latest && version != latest {
		return ErrEdited
	}
	return notFoundAs(err, ErrNoSuchPlan)
}

// checkQuota returns [ErrQuota] if a query counts more than a limit.
func checkQuota(ctx context.Context, tx *sql.Tx, limit int, query string, args ...any) error {
	var count int
	err := tx.QueryRowContext(ctx, query, args...).Scan(&count)
	if err == nil && count > limit {
		return ErrQuota
	}
	return err
}

// writePlan runs a transaction that may add a draft, after uploading all but the first chunk of its instance.
func (s *Store) writePlan(ctx context.Context, d Draft, do func(context.Context, *sql.Tx) (*Plan, error)) (plan *Plan, err error) {
	if len(d.Instance) > s.chunkBytes {
		defer s.discardUpload(ctx, d.InstanceID)
		if err := s.upload(ctx, d.InstanceID, d.Instance); err != nil {
			return nil, err
		}
	}
	err = s.writeWithin(ctx, s.timeoutFor(int64(len(d.Instance)+len(d.Body))), func(ctx context.Context, tx *sql.Tx) (err error) {
		plan, err = do(ctx, tx)
		return err
	})
	return plan, err
}

func (s *Store) addVersion(ctx context.Context, tx *sql.Tx, d Draft, version int64, now time.Time) (*Plan, error) {
	if d.Instance != nil {
		if err := s.savePlanInstance(ctx, tx, d); err != nil {
			return nil, err
		}
	}
	_, err := tx.ExecContext(ctx, `INSERT INTO priori_plan_versions VALUES ($1, $2, $3, $4, $5, $6, NULLIF($7, ''), $8)`,
		d.PlanID, version, d.InstanceID, now.UnixMicro(), d.Summary, d.Body, d.IdempotencyKey, d.Fingerprint)
	if err != nil {
		return nil, err
	}
	plan, err := scanPlan(tx.QueryRowContext(ctx, listPlans+`AND id = $2 AND v.version = $3`, d.Owner, d.PlanID, version))
	plan.Body = d.Body
	return plan, err
}

const ofVersion = `AND id = $2 AND v.version = coalesce(NULLIF(CAST($3 AS BIGINT), 0), p.version)`

// Plan returns a version of one of an owner's plans.
func (s *Store) Plan(ctx context.Context, owner, id string, version int64) (*Plan, error) {
	plan, err := readOne(ctx, s, scanPlan, selectPlan+ofVersion, owner, id, version)
	return plan, notFoundAs(err, ErrNoSuchPlan)
}

// PlanSummary is [Store.Plan] without the body.
func (s *Store) PlanSummary(ctx context.Context, owner, id string, version int64) (*Plan, error) {
	plan, err := readOne(ctx, s, scanPlan, listPlans+ofVersion, owner, id, version)
	return plan, notFoundAs(err, ErrNoSuchPlan)
}

// Plans returns the latest versions of an owner's plans, the newest plan first. If not empty, before picks those older than that id.
func (s *Store) Plans(ctx context.Context, owner, before string, limit int) ([]*Plan, error) {
	return readAll(ctx, s, scanPlan, listPlans+`AND v.version = p.version AND id < $2 ORDER BY id DESC LIMIT $3`, owner, cmp.Or(before, aboveEveryID), limit)
}

// Versions returns a plan's versions, the latest first. If not zero, before picks those earlier than that one.
func (s *Store) Versions(ctx context.Context, owner, id string, before int64, limit int) ([]*Plan, error) {
	return readAll(ctx, s, scanPlan, listPlans+`AND id = $2 AND v.version < $3 ORDER BY v.version DESC LIMIT $4`, owner, id, cmp.Or(before, math.MaxInt64), limit)
}

// DeletePlan removes one of an owner's plans with its versions and days, or returns [ErrEdited] if a version is not the latest.
func (s *Store) DeletePlan(ctx context.Context, owner, id string, version int64) error {
	var bytes int64
	err := s.read(ctx, into(&bytes), `
		SELECT (SELECT coalesce(sum(length(body)), 0) FROM priori_chunks JOIN priori_uploads ON upload_id = id WHERE plan_id = $1)
		     + (SELECT coalesce(sum(length(body)), 0) FROM priori_plan_versions WHERE plan_id = $1)
		     + (SELECT coalesce(sum(length(body)), 0) FROM priori_days WHERE plan_id = $1)`, id)
	if err != nil {
		return err
	}
	return s.writeWithin(ctx, s.timeoutFor(bytes), func(ctx context.Context, tx *sql.Tx) error {
		if err := lockPlan(ctx, tx, owner, id, version); err != nil {
			return err
		}
		_, err := tx.ExecContext(ctx, `DELETE FROM priori_saved_plans WHERE id = $1`, id)
		return err
	})
}
