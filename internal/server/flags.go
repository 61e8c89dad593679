package server

import (
	"errors"
	"log/slog"
	"runtime"
	"strconv"

	"github.com/alecthomas/kong"

	"priori/api"
	"priori/internal/service/jobs"
	"priori/internal/version"
)

type flags struct {
	Addr        string           `default:"127.0.0.1:8080" help:"Address to listen on."`
	Database    string           `default:"priori.db" help:"A SQLite file, or a postgres:// URL."`
	Role        string           `default:"all" enum:"all,api,worker" help:"What this node does: all, api or worker. A worker serves only health and metrics."`
	AllowNoKeys bool             `help:"Serve the API beyond loopback with no API keys."`
	LogLevel    slog.Level       `default:"info" help:"debug, info, warn or error. At debug, every request is logged."`
	LogFormat   string           `default:"auto" enum:"auto,json,text" help:"json or text. By default, text on a terminal."`
	Version     kong.VersionFlag `env:"-" help:"Print the version."`

	API  api.Config  `embed:"" group:"Requests"`
	Jobs jobs.Config `embed:"" group:"Jobs"`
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
	return f, errors.Join(f.API.Validate(), f.Jobs.Validate())
}
