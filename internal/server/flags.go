package server

import (
	"errors"
	"log/slog"
	"runtime"
	"strconv"
	"time"

	"github.com/alecthomas/kong"

	"priori/api"
	"priori/internal/base/version"
	"priori/internal/service/jobs"
	"priori/internal/service/plans"
)

type flags struct {
	Addr            string           `default:"127.0.0.1:8080" help:"Address to listen on."`
	Database        string           `default:"priori.db" help:"A SQLite file, or a postgres:// URL."`
	DatabaseTimeout time.Duration    `default:"10s" help:"Longest that the database may take over a query."`
	Role            string           `default:"all" enum:"all,api,worker" help:"What this node does: all, api or worker. A worker serves only health and metrics."`
	AllowNoKeys     bool             `help:"Serve the API beyond loopback with no API keys."`
	MemoryBudget    int64            `placeholder:"MB" help:"Memory for requests and first plans. By default 768, or 12 times --max-body if that is more."`
	DrainDelay      time.Duration    `default:"1s" help:"How long a stopping server goes on serving while /readyz says 503."`
	StopTimeout     time.Duration    `default:"2m" help:"How long a stopping server then waits for the requests that it has accepted."`
	LogLevel        slog.Level       `default:"info" help:"debug, info, warn or error. At debug, every request is logged."`
	LogFormat       string           `default:"auto" enum:"auto,json,text" help:"json or text. By default, text on a terminal."`
	HealthCheck     bool             `env:"-" help:"Start no server: exit with 0 if the one at --addr is ready."`
	Version         kong.VersionFlag `env:"-" help:"Print the version."`

	API   api.Config   `embed:"" group:"Requests"`
	Jobs  jobs.Config  `embed:"" group:"Jobs"`
	Plans plans.Config `embed:"" group:"Plans and days"`
}

func parseFlags(args []string) (*flags, error) {
	cores := runtime.GOMAXPROCS(0)
	f := &flags{}
	parser, err := kong.New(f, kong.Name("server"), kong.DefaultEnvars("PRIORI"),
		kong.Description("Priori plans fixed delivery routes for customers who order only on some days."),
		kong.Vars{
			"version": version.Version, "threads": strconv.Itoa(min(cores, 2)),
			"max_threads": strconv.Itoa(max(cores, 8)), "long_workers": strconv.Itoa(max(cores/2, 2)),
		})
	if err != nil {
		return nil, err
	}
	if _, err := parser.Parse(args); err != nil {
		return nil, err
	}
	return f, errors.Join(f.check(), f.API.Validate(), f.Jobs.Validate(), f.Plans.Validate())
}

func (f *flags) check() error {
	if f.DatabaseTimeout <= 0 || min(f.DrainDelay, f.StopTimeout) < 0 || f.MemoryBudget < 0 {
		return errors.New("--database-timeout must be above zero, and --drain-delay, --stop-timeout and --memory-budget at least zero")
	}
	return nil
}
