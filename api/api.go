// Package api is the HTTP service. Its contract is openapi.yaml; the package
// itself is a part of the server, not a library, and its names may change.
package api

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/klauspost/compress/gzhttp"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"priori"
	"priori/api/internal/page"
	"priori/internal/outside/geocoder"
	"priori/internal/outside/osrm"
	"priori/internal/service/jobs"
	"priori/internal/service/memory"
	"priori/internal/service/plans"
	"priori/store"
)

// Config is the operator's settings for requests.
type Config struct {
	Keys         []string        `name:"api-keys" placeholder:"[NAME:]SECRET" help:"Bearer tokens. Keys with the same name share their jobs and plans."`
	AllowedHosts []string        `placeholder:"HOST" help:"With no keys: host names to answer to, besides localhost and IP addresses."`
	CORSOrigins  []string        `name:"cors-origins" placeholder:"ORIGIN" help:"Other sites whose pages may call the API, such as https://app.example.com."`
	MaxBody      int64           `default:"64" placeholder:"MB" help:"Largest request body, also after decompression."`
	MaxDepth     int             `default:"64" help:"Deepest nesting of JSON."`
	MaxLocations int             `default:"50000" help:"Most locations, and most customers, in an instance."`
	MaxIDLength  int             `name:"max-id-length" default:"256" help:"Most characters in an id or an instance's name."`
	MaxOrders    int             `default:"2000000" help:"Most lines in an order history."`
	MaxTimeLimit time.Duration   `default:"1h" help:"Longest time_limit."`
	Threads      int             `default:"${threads}" help:"Threads for a job that does not say."`
	MaxThreads   int             `default:"${max_threads}" help:"Most threads that a job may ask for."`
	OSRM         osrm.Config     `embed:""`
	Geocoder     geocoder.Config `embed:""`
	Tiles        page.Tiles      `embed:""`
}

// Validate is called when the flags are parsed.
func (c *Config) Validate() error {
	switch {
	case min(c.MaxBody, int64(c.MaxDepth), int64(c.MaxLocations), int64(c.MaxTimeLimit), int64(c.Threads)) < 1:
		return errors.New("--max-body, --max-depth, --max-locations, --max-time-limit and --threads must be above zero")
	case min(c.MaxIDLength, c.MaxOrders) < 1:
		return errors.New("--max-id-length and --max-orders must be above zero")
	case c.MaxTimeLimit > store.LongestJob:
		return fmt.Errorf("--max-time-limit cannot be over %v", store.LongestJob)
	case c.MaxThreads < 1:
		return errors.New("--max-threads must be above zero")
	}
	_, err := parseKeys(c.Keys)
	return errors.Join(err, checkOrigins(c.CORSOrigins), c.OSRM.Validate(), c.Geocoder.Validate(), c.Tiles.Validate())
}

// Options are what the service is made from.
type Options struct {
	Config
	Jobs     *jobs.Service
	Plans    *plans.Service
	Budget   *memory.Budget
	Registry *prometheus.Registry
	Log      *slog.Logger
	// Closing is closed when the server starts to shut down. Waits and streams then end.
	Closing <-chan struct{}
	// ProbesOnly leaves out all but health and metrics, for a worker.
	ProbesOnly bool
}

type server struct {
	Options
	keys     []key
	geocoder *geocoder.Client
}

// New returns the service's handler.
func New(options Options) (http.Handler, error) {
	keys, err := parseKeys(options.Keys)
	if err != nil {
		return nil, err
	}
	s := &server{Options: options, keys: keys}
	if s.geocoder, err = geocoder.New(options.Geocoder); err != nil {
		return nil, err
	}
	compress, err := gzhttp.NewWrapper(gzhttp.ExceptContentTypes([]string{"text/event-stream"}), gzhttp.EnableZstd(false))
	if err != nil {
		return nil, err
	}
	r := chi.NewRouter()
	r.Use(s.observe(), s.recoverPanics, safeHeaders, s.closeWhenStopping, s.allowListedOrigins, middleware.GetHead)
	r.NotFound(s.handle(func(http.ResponseWriter, *http.Request) error {
		return noSuchRoute.because("no_such_path", "no such route; see /docs")
	}))
	r.MethodNotAllowed(s.handle(func(w http.ResponseWriter, request *http.Request) error {
		for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodDelete} {
			if r.Match(chi.NewRouteContext(), method, request.URL.Path) {
				w.Header().Add("Allow", method)
			}
		}
		return wrongMethod.because("wrong_method", "this route does not take that method")
	}))
	r.Get("/healthz", s.handle(s.health))
	r.Get("/readyz", s.handle(s.ready))
	r.Get("/problems/{kind}", s.handle(explainKind))
	r.Method(http.MethodGet, "/metrics", promhttp.HandlerFor(s.Registry, promhttp.HandlerOpts{DisableCompression: true}))
	if !s.ProbesOnly {
		s.route(r)
	}
	return compress(r), nil
}

func (s *server) route(r chi.Router) {
	r.Get("/openapi.yaml", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/yaml")
		_, _ = w.Write([]byte(priori.OpenAPI)) // It fails only if the client has left.
	})
	r.Get("/v1/template", s.handle(sendTemplate))
	r.Get(plans.LinkPath+"{token}", s.handle(s.followLink))
	page := page.Handler(s.Tiles)
	for _, pattern := range []string{"/", "/static/*", "/examples/*", "/docs", "/docs/*"} {
		r.Method(http.MethodGet, pattern, page)
	}
	r.Group(func(r chi.Router) {
		r.Use(s.authenticate, s.openAccount)
		r.Post("/v1/jobs", s.handle(s.createJob))
		r.Get("/v1/jobs", s.handle(s.listJobs))
		r.Get("/v1/jobs/{id}", s.handleJob(s.getJob))
		r.Delete("/v1/jobs/{id}", s.handleJob(s.deleteJob))
		r.Post("/v1/jobs/{id}/cancel", s.handleJob(s.cancelJob))
		r.Get("/v1/jobs/{id}/instance", s.handleJob(s.getInstance))
		r.Get("/v1/jobs/{id}/events", s.handleJob(s.streamEvents))
		r.Get("/v1/jobs/{id}/plan", s.onJob(exportPlan))
		r.Post("/v1/jobs/{id}/day", s.handleJob(s.driveDay))
		r.Post("/v1/jobs/{id}/evaluations", s.onJob(s.priceEdit))
		r.Post("/v1/jobs/{id}/jobs", s.onJob(s.replan))

		r.Post("/v1/plans", s.handle(s.createPlan))
		r.Get("/v1/plans", s.handle(s.listPlans))
		r.Get("/v1/plans/{id}", s.handlePlan(s.getPlan))
		r.Put("/v1/plans/{id}", s.handlePlan(s.revisePlan))
		r.Delete("/v1/plans/{id}", s.handlePlan(s.deletePlan))
		r.Get("/v1/plans/{id}/versions", s.handlePlan(s.listVersions))
		r.Get("/v1/plans/{id}/instance", s.handlePlan(s.getPlanInstance))
		r.Get("/v1/plans/{id}/plan", s.onPlan(exportPlan))
		r.Post("/v1/plans/{id}/evaluations", s.onPlan(s.priceEdit))
		r.Post("/v1/plans/{id}/instances", s.onPlan(s.inspectUpdate))
		r.Post("/v1/plans/{id}/jobs", s.onPlan(s.replan))

		r.Post("/v1/plans/{id}/orders", s.onPlan(s.inspectOrders))
		r.Post("/v1/plans/{id}/days", s.handlePlan(s.createDay))
		r.Get("/v1/plans/{id}/days", s.handlePlan(s.listDays))
		r.Get("/v1/plans/{id}/days/{day}", s.handleDay(s.getDay))
		r.Delete("/v1/plans/{id}/days/{day}", s.handleDay(s.deleteDay))
		r.Get("/v1/plans/{id}/days/{day}/sheets", s.handleDay(s.exportSheets))

		r.Get("/v1/key", s.handle(describeKey))
		r.Post("/v1/contents", s.handle(s.identifyFile))
		r.Post("/v1/instances", s.handle(s.inspectInstance))
		r.Post("/v1/evaluations", s.handle(s.evaluate))
		r.Post("/v1/probabilities", s.handle(s.fitProbabilities))
		r.Post("/v1/replays", s.handle(s.replay))
	})
}
