// Package store keeps jobs, saved plans and their days in SQLite or PostgreSQL.
// It queues jobs on River in the transactions that store them.
//
// It is a part of the server, not a library: its names may change. What it has
// stored always opens in later releases.
package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"

	"priori/internal/base/message"
)

// The errors that callers act on. Those that users see are messages.
var (
	ErrNotFound error = message.New("no_such_job", "no such job")
	// ErrStale means that a ticket or a version is out of date: the job ended, changed, or went to another worker.
	ErrStale = errors.New("the job has moved on")

	ErrNoSuchPlan error = message.New("no_such_plan", "no such plan, or no such version of it")
	ErrNoSuchDay  error = message.New("no_such_day", "no such day")
	ErrNoSuchLink       = errors.New("no such link, or it has expired")
	// ErrEdited means that a plan has a later version than the one that the caller has seen.
	ErrEdited error = message.New("stale_version", "the plan has been changed since that version; get it again, and make the edit on that")
	// ErrQuota means that an owner has as many plans, or a plan as many days, as are allowed.
	ErrQuota = errors.New("the limit is reached")

	// ErrUnavailable wraps every failure of the database itself.
	ErrUnavailable error = message.New("database_unavailable", "the database is unavailable")
)

// backend is what differs between the databases.
type backend struct {
	// writer may be a single connection, so nothing may use it inside a transaction.
	writer, reader *sql.DB
	driver         riverdriver.Driver[*sql.Tx]
	// clock is SQL for the time in microseconds. Leases use it, so nodes' clocks need not agree.
	clock string
	// local means that every process on the database is on this machine.
	local bool
	// chunkBytes is the most of an instance that one transaction writes.
	chunkBytes int
	// withMigrationLock runs a function while no other node does.
	withMigrationLock func(context.Context, func() error) error
	close             func() error
}

// Store is safe for concurrent use.
type Store struct {
	backend
	log      *slog.Logger
	inserter *river.Client[*sql.Tx]
	// timeout is the deadline of each query and transaction.
	timeout time.Duration
	// writeFailed is set by a failed write, and cleared by a probe that succeeds.
	writeFailed atomic.Bool
}

// Open connects to a postgres:// URL or a SQLite path, and brings the schema up to date.
// A query or a transaction that takes longer than the timeout is [ErrUnavailable].
func Open(ctx context.Context, database string, timeout time.Duration, log *slog.Logger) (*Store, error) {
	var b backend
	var err error
	switch {
	case strings.HasPrefix(database, "postgres://"), strings.HasPrefix(database, "postgresql://"):
		b, err = openPostgres(ctx, database, timeout)
	case strings.Contains(database, "://"), database == "", database == ":memory:":
		return nil, errors.New("the database must be a SQLite file's path or a postgres:// URL")
	default:
		b, err = openSQLite(database)
	}
	if err != nil {
		return nil, fmt.Errorf("open database: %w", err)
	}
	s := &Store{backend: b, log: log, timeout: timeout}
	migrating, cancel := context.WithTimeout(ctx, migrationTimeout)
	defer cancel()
	if err := s.withMigrationLock(migrating, func() error { return s.migrate(migrating) }); err != nil {
		return nil, errors.Join(fmt.Errorf("migrate database: %w", err), s.Close())
	}
	if s.inserter, err = river.NewClient(s.driver, s.riverConfig()); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// Close closes the connections.
func (s *Store) Close() error { return s.close() }

// ownErrors are those that the store returns on purpose, while the database works.
var ownErrors = []error{ErrNotFound, ErrStale, ErrFull, ErrNoSuchPlan, ErrNoSuchDay, ErrEdited, ErrQuota}

// asStoreError marks an error as the database's, unless it is one of the store's own.
func asStoreError(err error) error {
	switch {
	case err == nil, slices.ContainsFunc(ownErrors, func(own error) bool { return errors.Is(err, own) }):
		return err
	case errors.Is(err, sql.ErrNoRows):
		return ErrNotFound
	}
	return fmt.Errorf("%w: %w", ErrUnavailable, err)
}

// notFoundAs replaces the error of a query that found no row with one that names what was sought.
func notFoundAs(err, sought error) error {
	if errors.Is(err, ErrNotFound) || errors.Is(err, sql.ErrNoRows) {
		return sought
	}
	return err
}

// timeoutFor returns the deadline of a query that moves so many bytes.
func (s *Store) timeoutFor(bytes int64) time.Duration {
	// A database that is slower than this with a large instance is not working.
	const bytesPerSecond = 4 << 20
	return s.timeout + time.Duration(bytes/bytesPerSecond)*time.Second
}

// read runs a query for one row.
func (s *Store) read(ctx context.Context, scan func(scanner) error, query string, args ...any) error {
	return s.readWithin(ctx, s.timeout, scan, query, args...)
}

func (s *Store) readWithin(ctx context.Context, timeout time.Duration, scan func(scanner) error, query string, args ...any) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	return asStoreError(scan(s.reader.QueryRowContext(ctx, query, args...)))
}

func into(targets ...any) func(scanner) error {
	return func(row scanner) error { return row.Scan(targets...) }
}

// readOne is read for a row that becomes a value.
func readOne[T any](ctx context.Context, s *Store, scan func(scanner) (T, error), query string, args ...any) (value T, err error) {
	err = s.read(ctx, func(row scanner) (err error) {
		value, err = scan(row)
		return err
	}, query, args...)
	return value, err
}

// aboveEveryID sorts after every UUID, so a list of the newest rows starts there.
const aboveEveryID = "g"

// readAll runs a query for any number of rows.
func readAll[T any](ctx context.Context, s *Store, scan func(scanner) (T, error), query string, args ...any) ([]T, error) {
	ctx, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()
	rows, err := s.reader.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, asStoreError(err)
	}
	all, err := collect(rows, scan)
	return all, asStoreError(err)
}

// transaction is the statements of a write. Its context has the deadline.
type transaction func(ctx context.Context, tx *sql.Tx) error

// write runs a transaction.
func (s *Store) write(ctx context.Context, do transaction) error {
	return s.writeWithin(ctx, s.timeout, do)
}

// exec runs one statement as a transaction.
func (s *Store) exec(ctx context.Context, statement string, args ...any) error {
	return s.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, statement, args...)
		return err
	})
}

func (s *Store) writeWithin(ctx context.Context, timeout time.Duration, do transaction) error {
	err := asStoreError(s.commit(ctx, timeout, do))
	if errors.Is(err, ErrUnavailable) && ctx.Err() == nil {
		s.writeFailed.Store(true)
	}
	return err
}

func (s *Store) commit(ctx context.Context, timeout time.Duration, do transaction) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	tx, err := s.writer.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // It has nothing to do after a commit.
	if err := do(ctx, tx); err != nil {
		return err
	}
	return tx.Commit()
}

// requireAffected returns a statement's error if it failed, and ifNone if it changed no row.
func requireAffected(result sql.Result, err, ifNone error) error {
	if err != nil {
		return err
	}
	rows, err := result.RowsAffected()
	if err == nil && rows == 0 {
		return ifNone
	}
	return err
}

// collect scans every row of a query.
func collect[T any](rows *sql.Rows, scan func(scanner) (T, error)) ([]T, error) {
	defer rows.Close()
	var all []T
	for rows.Next() {
		item, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}

type scanner interface{ Scan(into ...any) error }

// Ready reports whether the database takes writes. A full disk can still have
// room for a small one, so after any failed write the check must write a megabyte.
func (s *Store) Ready(ctx context.Context) error {
	filler := make([]byte, 1)
	if s.writeFailed.Load() {
		filler = make([]byte, 1<<20)
		rand.Read(filler) // Random bytes do not compress.
	}
	err := s.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `DELETE FROM priori_probes`); err != nil {
			return err
		}
		_, err := tx.ExecContext(ctx, `INSERT INTO priori_probes VALUES ($1)`, filler)
		return err
	})
	if err == nil && len(filler) > 1 {
		s.writeFailed.Store(false)
	}
	return err
}
