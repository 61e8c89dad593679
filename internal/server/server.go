// Package server puts the service together from its flags, and runs it.
package server

import (
	"cmp"
	"context"
	"io"
	"log/slog"
	"os"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"golang.org/x/sync/errgroup"
	"golang.org/x/term"

	"priori/api"
	"priori/internal/base/version"
	"priori/internal/service/jobs"
	"priori/internal/service/plans"
	"priori/store"
)

// Run serves until ctx ends. It then finishes the requests in hand, and hands its jobs back to the queues.
func Run(ctx context.Context, args []string, logs io.Writer) error {
	f, err := parseFlags(args)
	if err != nil {
		return err
	}
	if f.HealthCheck {
		return checkHealth(ctx, f.Addr)
	}
	log := newLogger(f, logs)
	listener, err := listen(ctx, f)
	if err != nil {
		return err
	}
	defer listener.Close()
	db, err := store.Open(ctx, f.Database, f.DatabaseTimeout, log)
	if err != nil {
		return err
	}
	defer db.Close()

	host, _ := os.Hostname() // The address alone will do.
	f.Jobs.Node = cmp.Or(f.Jobs.Node, host+"/"+listener.Addr().String())
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	limitHeap(f.budgetBytes())
	budget := newBudget(f.budgetBytes(), registry)
	service := jobs.New(f.Jobs, db, budget, registry, log)
	saved := plans.New(f.Plans, db, registry, log)
	group, ctx := errgroup.WithContext(ctx)
	handler, err := api.New(api.Options{
		Config: f.API, Jobs: service, Plans: saved, Budget: budget, Registry: registry, Log: log, Closing: ctx.Done(), ProbesOnly: f.Role == "worker",
	})
	if err != nil {
		return err
	}
	if f.Role != "api" {
		group.Go(func() error { return service.Work(ctx) })
		group.Go(func() error { saved.Purge(ctx); return nil })
	}
	group.Go(func() error { return serve(ctx, f, listener, handler, log) })
	log.InfoContext(ctx, "listening", "url", "http://"+listener.Addr().String(), "role", f.Role, "version", version.Version)
	defer log.InfoContext(ctx, "stopped")
	return group.Wait()
}

func newLogger(f *flags, out io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: f.LogLevel}
	file, isFile := out.(*os.File)
	isTerminal := isFile && term.IsTerminal(int(file.Fd()))
	if f.LogFormat == "text" || f.LogFormat == "auto" && isTerminal {
		return slog.New(slog.NewTextHandler(out, options))
	}
	return slog.New(slog.NewJSONHandler(out, options))
}
