// Package server puts the service together from its flags, and runs it.
package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"golang.org/x/sync/errgroup"
	"golang.org/x/term"

	"priori/api"
	"priori/internal/service/jobs"
	"priori/internal/version"
	"priori/store"
)

// Run serves until ctx ends. It then finishes the requests in hand, and hands its jobs back to the queues.
func Run(ctx context.Context, args []string, logs io.Writer) error {
	f, err := parseFlags(args)
	if err != nil {
		return err
	}
	log := newLogger(f, logs)
	listener, err := listen(ctx, f)
	if err != nil {
		return err
	}
	defer listener.Close()
	db, err := store.Open(ctx, f.Database, log)
	if err != nil {
		return err
	}
	defer db.Close()

	host, _ := os.Hostname() // The address alone will do.
	f.Jobs.Node = cmp.Or(f.Jobs.Node, host+"/"+listener.Addr().String())
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	service := jobs.New(f.Jobs, db, registry, log)
	group, ctx := errgroup.WithContext(ctx)
	handler, err := api.New(api.Options{Config: f.API, Jobs: service, Registry: registry, Log: log, Closing: ctx.Done(), ProbesOnly: f.Role == "worker"})
	if err != nil {
		return err
	}
	if f.Role != "api" {
		group.Go(func() error { return service.Work(ctx) })
	}
	group.Go(func() error { return serve(ctx, listener, handler, log) })
	log.InfoContext(ctx, "listening", "url", "http://"+listener.Addr().String(), "role", f.Role, "version", version.Version)
	defer log.InfoContext(ctx, "stopped")
	return group.Wait()
}

func newLogger(f *flags, out io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: f.LogLevel}
	if file, ok := out.(*os.File); f.LogFormat == "text" || f.LogFormat == "auto" && ok && term.IsTerminal(int(file.Fd())) {
		return slog.New(slog.NewTextHandler(out, options))
	}
	return slog.New(slog.NewJSONHandler(out, options))
}

func listen(ctx context.Context, f *flags) (net.Listener, error) {
	address, err := net.ResolveTCPAddr("tcp", f.Addr)
	if err != nil {
		return nil, fmt.Errorf("--addr: %w", err)
	}
	if !address.IP.IsLoopback() && len(f.API.Keys) == 0 && !f.AllowNoKeys && f.Role != "worker" {
		return nil, fmt.Errorf("%s is reachable from other machines and there are no API keys: set --api-keys, or --allow-no-keys to serve anyone", f.Addr)
	}
	return new(net.ListenConfig).Listen(ctx, "tcp", address.String())
}

func serve(ctx context.Context, listener net.Listener, handler http.Handler, log *slog.Logger) error {
	server := &http.Server{
		Handler: handler, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn), MaxHeaderBytes: 64 << 10,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 2 * time.Minute, WriteTimeout: 3 * time.Minute, IdleTimeout: 2 * time.Minute,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	patience, cancel := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
	defer cancel()
	if err := server.Shutdown(patience); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}
