package store

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"time"

	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/rivermigrate"
)

// A released migration never changes. A change to the schema, or to the JSON in it, is a new file.
//
//go:embed migrations/*.sql
var migrations embed.FS

// lastMigrations has, for each store format from 1 on, the last migration that belongs to it.
var lastMigrations = []int64{1, 3, 4}

// migrationTimeout leaves time to index years of jobs, or to wait for a node that does.
const migrationTimeout = time.Hour

func (s *Store) migrate(ctx context.Context) error {
	dialect := goose.DialectPostgres
	if s.local {
		dialect = goose.DialectSQLite3
	}
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(dialect, s.writer, files, goose.WithTableName("priori_migrations"))
	if err != nil {
		return err
	}
	stored, _, err := provider.GetVersions(ctx)
	if err != nil {
		return err
	}
	if format := len(lastMigrations); stored > lastMigrations[format-1] {
		return fmt.Errorf("a later release has written it, in a store format after %d; this release reads formats up to %[1]d, so upgrade it or restore a backup", format)
	}
	migrator, err := rivermigrate.New(s.driver, &rivermigrate.Config{Logger: s.riverConfig().Logger})
	if err != nil {
		return err
	}
	if _, err := migrator.Migrate(ctx, rivermigrate.DirectionUp, nil); err != nil {
		return err
	}
	_, err = provider.Up(ctx)
	return err
}
