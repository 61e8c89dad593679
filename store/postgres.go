package store

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
)

// migrationLock is an advisory lock's number: "priori" in ASCII.
const migrationLock = 0x7072696f7269

// connectTimeout is for a URL that sets none.
const connectTimeout = 5 * time.Second

// deadlines gives a deadline to each query that has none. The store's own have one,
// but River would wait for ever on a connection that has gone silent, and take no more jobs.
type deadlines struct{ timeout time.Duration }

type cancelKey struct{}

func (d deadlines) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	if _, has := ctx.Deadline(); has {
		return ctx
	}
	ctx, cancel := context.WithTimeout(ctx, d.timeout)
	return context.WithValue(ctx, cancelKey{}, cancel)
}

func (deadlines) TraceQueryEnd(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryEndData) {
	if cancel, ok := ctx.Value(cancelKey{}).(context.CancelFunc); ok {
		cancel()
	}
}

// ping checks an idle connection before it is used again, as pgx would, but with a
// deadline. It asks for pgx's own ping only after a failure, which has pgx drop the connection.
func (d deadlines) ping(ctx context.Context, p stdlib.ShouldPingParams) bool {
	if p.IdleDuration < time.Second {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, d.timeout)
	defer cancel()
	return p.Conn.Ping(ctx) != nil
}

// preferLZ4 has PostgreSQL compress large values with LZ4 if it can, which halves the time that it takes to store a matrix.
func preferLZ4(ctx context.Context, conn *pgx.Conn) error {
	_, err := conn.Exec(ctx, `SELECT set_config(name, 'lz4', false) FROM pg_settings WHERE name = 'default_toast_compression' AND 'lz4' = ANY (enumvals)`)
	return err
}

func openPostgres(ctx context.Context, address string, timeout time.Duration) (backend, error) {
	config, err := pgxpool.ParseConfig(address)
	if err != nil {
		return backend{}, err
	}
	config.ConnConfig.ConnectTimeout = cmp.Or(config.ConnConfig.ConnectTimeout, min(timeout, connectTimeout))
	config.ConnConfig.Tracer, config.PingTimeout = deadlines{timeout}, timeout
	// This pool only lends River the connection that it listens on.
	listener, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return backend{}, err
	}
	const connections = 12
	db := stdlib.OpenDB(*config.ConnConfig, stdlib.OptionShouldPing(deadlines{timeout}.ping), stdlib.OptionAfterConnect(preferLZ4))
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
	db.SetConnMaxIdleTime(time.Minute)
	return backend{
		writer: db, reader: db, driver: riverdatabasesql.NewWithPgxListener(db, listener),
		// Writers do not wait for each other, and running nodes of store format 1 read only whole instances.
		chunkBytes: math.MaxInt,
		clock:      `(extract(epoch FROM clock_timestamp()) * 1000000)::bigint`,
		close: func() error {
			listener.Close()
			return db.Close()
		},
		withMigrationLock: func(ctx context.Context, do func() error) error {
			conn, err := pgx.ConnectConfig(ctx, config.ConnConfig)
			if err != nil {
				return err
			}
			// Closing the connection frees the lock.
			err = lockMigrations(ctx, conn, timeout)
			if err == nil {
				err = do()
			}
			return errors.Join(err, conn.Close(ctx))
		},
	}, nil
}

// lockMigrations tries until it has the lock. Waiting inside a statement would block an index that another node is building.
func lockMigrations(ctx context.Context, conn *pgx.Conn, timeout time.Duration) error {
	const pause = 50 * time.Millisecond
	for {
		var held bool
		trying, cancel := context.WithTimeout(ctx, timeout)
		err := conn.QueryRow(trying, `SELECT pg_try_advisory_lock($1)`, migrationLock).Scan(&held)
		cancel()
		if err != nil || held {
			return err
		}
		time.Sleep(pause)
	}
}
