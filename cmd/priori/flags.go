package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/alecthomas/kong"

	"priori/format"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/internal/workflow/osrm"
	"priori/model"
	"priori/solver"
)

// Flags tagged option are the API's query options. They are declared here for
// their help, and read by package settings, so both take the same values.

type readingFlags struct {
	Vehicles     string      `option:"" placeholder:"N" help:"Most routes."`
	Capacity     string      `option:"" placeholder:"N" help:"What a vehicle holds."`
	UseAll       bool        `option:"" help:"Use every vehicle."`
	MaxDistance  string      `option:"" placeholder:"N" help:"Longest route, with everyone present."`
	MaxDuration  string      `option:"" placeholder:"8h" help:"Longest shift, with everyone present."`
	Speed        string      `option:"" placeholder:"N" help:"Distance per second: on a map, metres."`
	OverloadRisk string      `option:"" placeholder:"0.05" help:"Allowed chance that a route is over capacity on a day."`
	Probability  string      `option:"" placeholder:"P" help:"Every customer's probability."`
	Metric       string      `option:"" placeholder:"NAME" help:"euclidean or euclidean_rounded."`
	Name         string      `option:"" help:"A name, if the file has none."`
	Encoding     string      `option:"" placeholder:"NAME" help:"Character set of a file that is not Unicode."`
	Decimal      string      `option:"" placeholder:"MARK" help:"A CSV file's decimal mark: point or comma."`
	Roads        bool        `option:"" help:"Fetch road distances from --osrm-url."`
	OSRM         osrm.Config `embed:"" group:"Roads"`
}

type solvingFlags struct {
	TimeLimit   string        `option:"" placeholder:"30s" help:"Solving time."`
	Exact       bool          `option:"" help:"Run the exact search (the default); --exact=false gives all the time to the search."`
	Gap         string        `option:"" placeholder:"0" help:"Stop at this proven gap."`
	Method      string        `option:"" placeholder:"search" help:"search, min-min, max-min, savings or sweep."`
	Bounds      string        `option:"" placeholder:"legs" help:"legs or classic."`
	Seed        string        `option:"" placeholder:"0" help:"Seed of the search."`
	Iterations  string        `option:"" placeholder:"N" help:"Steps of the search. With --exact=false, the plan is then the same on every run."`
	Threads     string        `option:"" placeholder:"N" help:"Threads. By default, one per core."`
	MemoryLimit int64         `default:"2048" placeholder:"MB" help:"Memory for the exact search."`
	Engine      solver.Engine `name:"lp-engine" enum:",highs,clp" default:"" help:"LP library: highs or clp. By default, the first found."`
}

// options returns the query that the option flags on the command line amount to.
func options(parsed *kong.Context) url.Values {
	values := url.Values{}
	for _, step := range parsed.Path {
		if flag := step.Flag; flag != nil && flag.Tag.Has("option") {
			values.Set(strings.ReplaceAll(flag.Name, "-", "_"), fmt.Sprint(parsed.FlagValue(flag)))
		}
	}
	return values
}

func newSettings(values url.Values) (*option.Settings, error) {
	set := option.Default()
	return &set, option.Apply(values, set.Solving(), set.Reading(), set.Estimating())
}

// solverOptions adds the two settings that are an operator's, not a request's.
func (f solvingFlags) solverOptions(set *option.Settings) solver.Options {
	o := set.Solver
	o.MemoryLimit, o.Engine = f.MemoryLimit<<20, f.Engine
	return o
}

// read returns a file, or standard input for "-", decompressed if it is gzip.
func (c *console) read(path string) (data []byte, err error) {
	if path == "-" {
		data, err = io.ReadAll(c.in)
	} else {
		data, err = os.ReadFile(filepath.Clean(path))
	}
	if err != nil {
		return nil, err
	}
	if zipped, notZipped := gzip.NewReader(bytes.NewReader(data)); notZipped == nil {
		data, err = io.ReadAll(zipped)
	}
	return data, inFile(path, err)
}

// inFile puts a file's name before each line of an error.
func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %s", path, strings.ReplaceAll(err.Error(), "\n", "\npriori: "+path+": "))
}

// purpose is why an instance is read. Only solving needs one that a plan can satisfy.
type purpose bool

const toSolve, toUse purpose = true, false

func (f *readingFlags) load(ctx context.Context, c *console, values url.Values, path string, why purpose) (*option.Settings, *model.Problem, error) {
	set, err := newSettings(values)
	if err = cmp.Or(err, f.OSRM.Validate()); err != nil {
		return nil, nil, err
	}
	set.Format.AllowInfeasible = why != toSolve
	data, err := c.read(path)
	if err != nil {
		return nil, nil, err
	}
	problem, err := workflow.LoadProblem(ctx, data, set, f.OSRM)
	return set, problem, inFile(path, err)
}

// planFiles are the arguments of a command that works on a plan.
type planFiles struct {
	Instance string       `arg:"" help:"The instance, in any format."`
	Plan     string       `arg:"" help:"The plan: JSON (a job will do), CSV or .sol."`
	Reading  readingFlags `embed:"" group:"Instance"`
}

// loaded is a plan with its problem.
type loaded struct {
	*option.Settings
	problem  *model.Problem
	plan     *model.Plan
	warnings []string
}

func (f *planFiles) load(ctx context.Context, c *console, parsed *kong.Context) (l loaded, err error) {
	if l.Settings, l.problem, err = f.Reading.load(ctx, c, options(parsed), f.Instance, toUse); err != nil {
		return l, err
	}
	data, err := c.read(f.Plan)
	if err != nil {
		return l, err
	}
	l.plan, l.warnings, err = format.ReadPlan(data, l.problem, l.Format)
	return l, inFile(f.Plan, err)
}

// priced returns the plan with its figures, and warns of each rule that it breaks.
func (l loaded) priced(c *console) *model.Plan {
	evaluation := l.problem.Evaluate(l.plan)
	c.warn(l.problem.Warnings, l.warnings, messages(evaluation.Violations))
	return evaluation.Plan
}
