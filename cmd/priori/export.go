package main

import (
	"context"

	"github.com/alecthomas/kong"

	"priori/format"
)

type exportCommand struct {
	Files  planFiles `embed:""`
	Format string    `default:"csv" enum:"csv,xlsx,geojson,svg,sol,json" help:"csv, xlsx, geojson, svg, sol or json."`
}

func (cmd *exportCommand) Run(ctx context.Context, c *console, parsed *kong.Context) error {
	l, err := cmd.Files.load(ctx, c, options(parsed))
	if err == nil {
		_, err = format.WritePlan(c.out, cmd.Format, l.problem, l.priced(c))
	}
	return err
}
