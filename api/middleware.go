package api

import (
	"cmp"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

var methods = []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete}

// observe counts, times and logs requests. Labels are route patterns, so that no client can add a series.
func (s *server) observe() func(http.Handler) http.Handler {
	with := promauto.With(s.Registry)
	requests := with.NewCounterVec(prometheus.CounterOpts{Name: "priori_http_requests_total", Help: "HTTP requests."}, []string{"method", "route", "code"})
	latency := with.NewHistogramVec(prometheus.HistogramOpts{
		Name: "priori_http_request_duration_seconds", Help: "Time to answer an HTTP request, any wait included.",
		Buckets: []float64{.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 5, 30, 120},
	}, []string{"method", "route"})
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			began, recorder := time.Now(), middleware.NewWrapResponseWriter(w, r.ProtoMajor)
			next.ServeHTTP(recorder, r)
			method, status, took := r.Method, cmp.Or(recorder.Status(), http.StatusOK), time.Since(began)
			if !slices.Contains(methods, method) {
				method = "other"
			}
			route := cmp.Or(chi.RouteContext(r.Context()).RoutePattern(), "unmatched")
			requests.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
			latency.WithLabelValues(method, route).Observe(took.Seconds())
			// Polls and probes would fill the log.
			level := slog.LevelInfo
			if method == http.MethodGet && status < http.StatusBadRequest {
				level = slog.LevelDebug
			}
			s.Log.Log(r.Context(), level, "request", "method", method, "path", loggedPath(r), "status", status, "seconds", took.Seconds())
		})
	}
}

func (s *server) recoverPanics(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		defer func() {
			if cause := recover(); cause != nil {
				s.fail(w, r, fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
			}
		}()
		next.ServeHTTP(w, r)
	})
}

// safeHeaders keeps a reply, whatever users' text is in it, from running in a browser or being embedded by another site.
func safeHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "no-referrer")
		h.Set("Cache-Control", "private, no-cache")
		next.ServeHTTP(w, r)
	})
}

// maxMemoryWait is how long a request waits for memory before it gets a 503. That is enough for two of the largest uploads to finish first.
const maxMemoryWait = 5 * time.Second

// openAccount gives a request the account that all its work reserves memory on.
func (s *server) openAccount(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, closeAccount := s.Budget.Open(r.Context(), ownerOf(r), maxMemoryWait)
		defer closeAccount()
		next.ServeHTTP(w, r.WithContext(ctx))
	})
}

// closeWhenStopping tells clients not to use their connections again, so that none is closed under a request.
func (s *server) closeWhenStopping(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.closing() {
			w.Header().Set("Connection", "close")
		}
		next.ServeHTTP(w, r)
	})
}
