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
	MaxDuration  string      `option:"" placeholder:"8h" help:"Longest shift."`
	Speed        string      `option:"" placeholder:"N" help:"Distance per second: on a map, metres."`
	OverloadRisk string      `option:"" placeholder:"0.05" help:"Allowed chance that a route is over capacity on a day."`
	Partial      bool        `option:"" help:"If not everyone fits, serve the most expected orders and name the rest."`
	Drivers      string      `option:"" placeholder:"N" help:"Most routes, over all the vehicle types."`
	LateRisk     string      `option:"" placeholder:"0.05" help:"Allowed chance that a route misses a window or its shift on a day."`
	DaySpread    string      `option:"" placeholder:"0.1" help:"How much all of a day's orders vary together."`
	Probability  string      `option:"" placeholder:"P" help:"Every customer's probability."`
	Metric       string      `option:"" placeholder:"NAME" help:"euclidean or euclidean_rounded."`
	Name         string      `option:"" help:"A name, if the file has none."`
	Encoding     string      `option:"" placeholder:"NAME" help:"Character set of a file that is not Unicode."`
	Decimal      string      `option:"" placeholder:"MARK" help:"A CSV file's decimal mark: point or comma."`
	Roads        bool        `option:"" help:"Fetch road distances from --osrm-url."`
	OSRM         osrm.Config `embed:"" group:"Roads"`
}

type datingFlags struct {
	DateOrder string `option:"" placeholder:"dmy" help:"dmy, mdy or ymd, where the dates do not show it."`
	From      string `option:"" placeholder:"DATE" help:"Leave out the days before this one."`
	Until     string `option:"" placeholder:"DATE" help:"Leave out the days after this one."`
}

type fittingFlags struct {
	Weekday   string      `option:"" placeholder:"DAY" help:"Fit for this day of the week alone."`
	Smoothing string      `option:"" placeholder:"1" help:"Give only the plain (days ordered + α) / (days + 2α), with this α."`
	Dating    datingFlags `embed:""`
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
	l.plan, l.warnings, err = c.readPlan(f.Plan, l.problem, l.Settings)
	return l, err
}

func (c *console) readPlan(path string, problem *model.Problem, set *option.Settings) (*model.Plan, []string, error) {
	data, err := c.read(path)
	if err != nil {
		return nil, nil, err
	}
	plan, warnings, err := format.ReadPlan(data, problem, set.Format)
	return plan, warnings, inFile(path, err)
}

func (c *console) readHistory(ctx context.Context, path string, set *option.Settings) (model.History, []string, error) {
	data, err := c.read(path)
	if err != nil {
		return model.History{}, nil, err
	}
	orders, warnings, err := workflow.ReadHistory(ctx, data, set)
	return orders, warnings, inFile(path, err)
}

// priced returns the plan with its figures, and warns of each rule that it breaks.
func (l loaded) priced(c *console) *model.Plan {
	evaluation := l.problem.Evaluate(l.plan)
	c.warn(l.problem.Warnings, l.warnings, messages(evaluation.Violations))
	return evaluation.Plan
}
