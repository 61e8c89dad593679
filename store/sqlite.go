package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	_ "modernc.org/sqlite" // The driver is pure Go.
)

func openSQLite(path string) (backend, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return backend{}, err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return backend{}, err
	}
	connect := func(settings string) (*sql.DB, error) {
		address := url.URL{Scheme: "file", Path: filepath.ToSlash(path), RawQuery: "_pragma=busy_timeout(10000)&" + settings}
		return sql.Open("sqlite", address.String())
	}
	// With synchronous(FULL), a job that was accepted also survives a loss of power.
	writer, err := connect("_txlock=immediate&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)&_pragma=foreign_keys(ON)&_pragma=journal_size_limit(16777216)")
	if err != nil {
		return backend{}, err
	}
	reader, err := connect("_pragma=query_only(ON)&_pragma=cache_size(-1000)")
	if err != nil {
		return backend{}, errors.Join(err, writer.Close())
	}
	const (
		readers = 4
		// chunkBytes takes the writer about ten milliseconds.
		chunkBytes = 1 << 20
	)
	writer.SetMaxOpenConns(1)
	reader.SetMaxOpenConns(readers)
	reader.SetMaxIdleConns(readers)
	return backend{
		writer: writer, reader: reader, driver: riversqlite.New(writer), local: true, chunkBytes: chunkBytes,
		clock: `CAST(unixepoch('subsec') * 1000000 AS INTEGER)`,
		close: func() error { return errors.Join(reader.Close(), writer.Close()) },
		withMigrationLock: func(_ context.Context, do func() error) error {
			lock := flock.New(path + ".lock")
			if err := lock.Lock(); err != nil {
				return fmt.Errorf("lock: %w", err)
			}
			return errors.Join(do(), lock.Unlock())
		},
	}, nil
}
