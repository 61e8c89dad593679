package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"
)

const (
	maxHeaderBytes = 64 << 10
	headerTimeout  = 10 * time.Second
	// readTimeout lets the largest body arrive at about 5 Mbit/s.
	readTimeout  = 2 * time.Minute
	writeTimeout = 3 * time.Minute
	idleTimeout  = 2 * time.Minute
	// firstRequestWait is how long a stopping server waits for an accepted connection to
	// send its request. Browsers open connections that they never use, so it is short.
	firstRequestWait = time.Second
)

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

// serve serves until ctx ends, and for the drain delay after. It then closes the listener, and lets the accepted requests finish.
func serve(ctx context.Context, f *flags, listener net.Listener, handler http.Handler, log *slog.Logger) error {
	var unused unusedConnections
	server := &http.Server{
		Handler: handler, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn), MaxHeaderBytes: maxHeaderBytes, ConnState: unused.track,
		ReadHeaderTimeout: headerTimeout, ReadTimeout: readTimeout, WriteTimeout: writeTimeout, IdleTimeout: idleTimeout,
	}
	served := make(chan error, 1)
	go func() { served <- server.Serve(listener) }()
	select {
	case err := <-served:
		return err
	case <-ctx.Done():
	}
	log.InfoContext(ctx, "stopping", "drain_seconds", f.DrainDelay.Seconds())
	time.Sleep(f.DrainDelay)
	listener.Close()
	if err := <-served; !errors.Is(err, net.ErrClosed) {
		return errors.Join(err, server.Close())
	}
	// Shutdown would drop a request that it has not yet read.
	unused.wait(firstRequestWait)
	finishing, cancel := context.WithTimeout(context.WithoutCancel(ctx), f.StopTimeout)
	defer cancel()
	if err := server.Shutdown(finishing); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	log.WarnContext(ctx, "requests were cut off by --stop-timeout")
	return server.Close()
}

// unusedConnections are those that were accepted and have not sent a request.
type unusedConnections struct{ set sync.Map }

func (u *unusedConnections) track(conn net.Conn, state http.ConnState) {
	if state == http.StateNew {
		u.set.Store(conn, true)
	} else {
		u.set.Delete(conn)
	}
}

func (u *unusedConnections) any() bool {
	for range u.set.Range {
		return true
	}
	return false
}

// wait returns when there are none, or after a time.
func (u *unusedConnections) wait(timeout time.Duration) {
	const pause = 10 * time.Millisecond
	for deadline := time.Now().Add(timeout); u.any() && time.Now().Before(deadline); {
		time.Sleep(pause)
	}
}
