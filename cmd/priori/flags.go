package main

import (
	"priori/internal/outside/geocoder"
	"priori/internal/outside/osrm"
	"priori/internal/workflow/option"
	"priori/solver"
)

// A field with an options tag stands for that group of the API's query options. See [addOptions].

type readingFlags struct {
	Options  any             `embed:"" options:"instance"`
	Sheets   sheetFlags      `embed:"" group:"Sheets"`
	OSRM     osrm.Config     `embed:"" group:"Roads"`
	Geocoder geocoder.Config `embed:"" group:"Addresses"`

	// history is the path of one to fit, and unfitted says that the command fits its own.
	history  string
	unfitted bool
}

type sheetFlags struct {
	Depots    string `placeholder:"FILE" help:"A sheet of depots."`
	Distances string `placeholder:"FILE" help:"A matrix of distances, as a sheet."`
	Durations string `placeholder:"FILE" help:"A matrix of travel times, as a sheet."`
	Options   any    `embed:"" options:"sheets"`
}

type datingFlags struct {
	Options any `embed:"" options:"dates"`
}

type replayingFlags struct {
	Options any `embed:"" options:"replay"`
}

type fittingFlags struct {
	Options any         `embed:"" options:"fit"`
	Dating  datingFlags `embed:""`
}

type solvingFlags struct {
	Options     any           `embed:"" options:"solver"`
	MemoryLimit int64         `default:"2048" placeholder:"MB" help:"Memory for the exact search."`
	Engine      solver.Engine `name:"lp-engine" enum:",highs,clp" default:"" help:"LP library: highs or clp. By default, the first found."`
}

// solverOptions adds the two settings that are an operator's, not a request's.
func (f solvingFlags) solverOptions(set *option.Settings) solver.Options {
	o := set.Solver
	o.MemoryLimit, o.Engine = f.MemoryLimit<<20, f.Engine
	return o
}
