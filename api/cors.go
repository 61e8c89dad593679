package api

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/rs/cors"
)

// checkOrigins accepts only origins as a browser sends them, since any other spelling would never match.
func checkOrigins(origins []string) error {
	for _, origin := range origins {
		u, err := url.Parse(origin)
		if err != nil || u.Host == "" || origin != strings.ToLower(u.Scheme+"://"+u.Host) || strings.Contains(origin, "*") {
			return fmt.Errorf("--cors-origins: %q is not an origin; write one such as https://app.example.com, in lower case, with no path and no *", origin)
		}
	}
	return nil
}

func (s *server) listedOrigin(origin string) bool { return slices.Contains(s.CORSOrigins, origin) }

// allowListedOrigins lets their pages call the API. It answers their preflight requests, which carry no key.
func (s *server) allowListedOrigins(next http.Handler) http.Handler {
	if len(s.CORSOrigins) == 0 {
		return next
	}
	// preflightSeconds is the longest that Chromium keeps the answer.
	const preflightSeconds = 7200
	return cors.New(cors.Options{
		AllowOriginFunc: s.listedOrigin,
		AllowedMethods:  methods,
		AllowedHeaders:  []string{"Authorization", "Content-Encoding", "Content-Type", "Idempotency-Key", "If-Match", "If-None-Match", "Last-Event-ID"},
		ExposedHeaders:  []string{"Content-Disposition", "ETag", "Link", "Location", "Retry-After"},
		MaxAge:          preflightSeconds,
	}).Handler(next)
}
