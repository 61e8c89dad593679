package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"time"
)

// Day is a day that was made from a plan. The store does not look inside its JSON.
type Day struct {
	ID string
	// Fingerprint identifies the request, to tell a retry from a reuse of its idempotency key.
	Fingerprint string
	// Body is left out of lists.
	Summary, Body []byte
}

// NewDay is a day that is yet to be stored.
type NewDay struct {
	Day
	PlanID, Owner string
	// IdempotencyKey may be empty.
	IdempotencyKey string
	// Token opens all the sheets, and each sheet's own opens that one, until LinksUntil.
	Token      string
	Sheets     []Sheet
	LinksUntil time.Time
	// StartsAt is what [Store.PurgeDays] goes by.
	StartsAt time.Time
	// MaxDays is the most days that the plan may have.
	MaxDays int
}

// Sheet is what one driver gets of a day.
type Sheet struct {
	Token string
	Body  []byte
}

const (
	dayColumns     = `SELECT d.id, d.fingerprint, summary, `
	fromDays       = ` FROM priori_days d JOIN priori_saved_plans p ON plan_id = p.id WHERE owner = $1 AND plan_id = $2 `
	selectDay      = dayColumns + `body` + fromDays
	selectDayByKey = selectDay + `AND d.idempotency_key = $3`
)

func scanDay(row scanner) (*Day, error) {
	d := &Day{}
	return d, row.Scan(&d.ID, &d.Fingerprint, &d.Summary, &d.Body)
}

// CreateDay stores a day with its sheets. If the plan has a day with that idempotency key, it returns that one instead.
func (s *Store) CreateDay(ctx context.Context, n NewDay) (day *Day, err error) {
	bytes := len(n.Body)
	for _, sheet := range n.Sheets {
		bytes += len(sheet.Body)
	}
	err = s.writeWithin(ctx, s.timeoutFor(int64(bytes)), func(ctx context.Context, tx *sql.Tx) error {
		if err := lockPlan(ctx, tx, n.Owner, n.PlanID, Latest); err != nil {
			return err
		}
		result, err := tx.ExecContext(ctx, `INSERT INTO priori_days VALUES ($1, $2, NULLIF($3, ''), $4, $5, $6, $7, $8, $9) ON CONFLICT DO NOTHING`,
			n.ID, n.PlanID, n.IdempotencyKey, n.Fingerprint, n.Token, n.StartsAt.UnixMicro(), n.LinksUntil.UnixMicro(), n.Summary, n.Body)
		err = requireAffected(result, err, ErrStale)
		if errors.Is(err, ErrStale) {
			day, err = scanDay(tx.QueryRowContext(ctx, selectDayByKey, n.Owner, n.PlanID, n.IdempotencyKey))
			return err
		}
		if err != nil {
			return err
		}
		for route, sheet := range n.Sheets {
			if _, err := tx.ExecContext(ctx, `INSERT INTO priori_sheets VALUES ($1, $2, $3, $4)`, n.ID, route, sheet.Token, sheet.Body); err != nil {
				return err
			}
		}
		day = &n.Day
		return checkQuota(ctx, tx, n.MaxDays, `SELECT count(*) FROM priori_days WHERE plan_id = $1`, n.PlanID)
	})
	return day, err
}

// Day returns a day of one of an owner's plans.
func (s *Store) Day(ctx context.Context, owner, planID, id string) (*Day, error) {
	day, err := readOne(ctx, s, scanDay, selectDay+`AND d.id = $3`, owner, planID, id)
	return day, notFoundAs(err, ErrNoSuchDay)
}

// DayByKey returns the day that was made from a plan with an idempotency key.
func (s *Store) DayByKey(ctx context.Context, owner, planID, key string) (*Day, error) {
	day, err := readOne(ctx, s, scanDay, selectDayByKey, owner, planID, key)
	return day, notFoundAs(err, ErrNoSuchDay)
}

// Days returns a plan's days, the one made last first. If not empty, before picks those made before that id.
func (s *Store) Days(ctx context.Context, owner, planID, before string, limit int) ([]*Day, error) {
	return readAll(ctx, s, scanDay, dayColumns+`NULL`+fromDays+`AND d.id < $3 ORDER BY d.id DESC LIMIT $4`, owner, planID, cmp.Or(before, aboveEveryID), limit)
}

// DeleteDay removes a day of one of an owner's plans, with its sheets.
func (s *Store) DeleteDay(ctx context.Context, owner, planID, id string) error {
	return s.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
		result, err := tx.ExecContext(ctx, `DELETE FROM priori_days WHERE id IN (SELECT d.id`+fromDays+`AND d.id = $3)`, owner, planID, id)
		return requireAffected(result, err, ErrNoSuchDay)
	})
}

// PurgeDays removes the days that started before a time.
func (s *Store) PurgeDays(ctx context.Context, before time.Time) error {
	return s.purge(ctx, `DELETE FROM priori_days WHERE id IN (SELECT id FROM priori_days WHERE starts_at < $1 LIMIT 100)`, before)
}

func scanBytes(row scanner) (body []byte, err error) {
	err = row.Scan(&body)
	return body, err
}

// Sheets returns the sheets of a day of one of an owner's plans, in the order of its routes.
func (s *Store) Sheets(ctx context.Context, owner, planID, id string) ([][]byte, error) {
	if err := s.read(ctx, into(&id), `SELECT d.id`+fromDays+`AND d.id = $3`, owner, planID, id); err != nil {
		return nil, notFoundAs(err, ErrNoSuchDay)
	}
	return readAll(ctx, s, scanBytes, `SELECT body FROM priori_sheets WHERE day_id = $1 ORDER BY route`, id)
}

// Link is what a token opens.
type Link struct {
	Owner, PlanID, DayID string
	// Route is the index of the one sheet that it opens, or nil if it opens them all.
	Route *int
}

// Link looks up a token that has not expired by now.
func (s *Store) Link(ctx context.Context, token string, now time.Time) (l Link, err error) {
	err = s.read(ctx, into(&l.Owner, &l.PlanID, &l.DayID, &l.Route), `
		SELECT owner, plan_id, day_id, route
		FROM (SELECT day_id, route FROM priori_sheets WHERE token = $1 UNION ALL SELECT id, NULL FROM priori_days WHERE token = $1) found
		JOIN priori_days d ON day_id = d.id JOIN priori_saved_plans p ON plan_id = p.id WHERE links_until > $2`, token, now.UnixMicro())
	return l, notFoundAs(err, ErrNoSuchLink)
}

// LinkedSheets returns the sheets that a link opens.
func (s *Store) LinkedSheets(ctx context.Context, l Link) ([][]byte, error) {
	if l.Route == nil {
		sheets, err := s.Sheets(ctx, l.Owner, l.PlanID, l.DayID)
		if errors.Is(err, ErrNoSuchDay) {
			return nil, ErrNoSuchLink
		}
		return sheets, err
	}
	sheet, err := readOne(ctx, s, scanBytes, `SELECT body FROM priori_sheets WHERE day_id = $1 AND route = $2`, l.DayID, *l.Route)
	return [][]byte{sheet}, notFoundAs(err, ErrNoSuchLink)
}
