package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"priori/format"
	"priori/internal/outside/geocoder"
	"priori/internal/outside/osrm"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
	"priori/solver"
)

// Flags tagged option are the API's query options. They are declared here for
// their help, and read by package option, so both take the same values.

type readingFlags struct {
	Vehicles     string          `option:"" placeholder:"N|FILE" help:"Most routes, or a sheet of vehicle types."`
	Capacity     string          `option:"" placeholder:"N" help:"What a vehicle holds."`
	UseAll       bool            `option:"" help:"Use every vehicle."`
	MaxDistance  string          `option:"" placeholder:"N" help:"Longest route, with everyone present."`
	MaxDuration  string          `option:"" placeholder:"8h" help:"Longest shift."`
	Speed        string          `option:"" placeholder:"N" help:"Distance per second: on a map, metres."`
	OverloadRisk string          `option:"" placeholder:"0.05" help:"Allowed chance that a route is over capacity on a day."`
	Partial      bool            `option:"" help:"If not everyone fits, serve the most expected orders and name the rest."`
	Drivers      string          `option:"" placeholder:"N" help:"Most routes, over all the vehicle types."`
	MoveCost     string          `option:"" placeholder:"N" help:"What moving a customer off its route of the initial plan must save."`
	LateRisk     string          `option:"" placeholder:"0.05" help:"Allowed chance that a route misses a window or its shift on a day."`
	DaySpread    string          `option:"" placeholder:"0.1" help:"How much all of a day's orders vary together."`
	Probability  string          `option:"" placeholder:"P" help:"Every customer's probability."`
	Metric       string          `option:"" placeholder:"NAME" help:"euclidean or euclidean_rounded."`
	Name         string          `option:"" help:"A name, if the file has none."`
	Encoding     string          `option:"" placeholder:"NAME" help:"Character set of a file that is not Unicode."`
	Decimal      string          `option:"" placeholder:"MARK" help:"A CSV file's decimal mark: point or comma."`
	Roads        bool            `option:"" help:"Fetch road distances from --osrm-url."`
	Sheets       sheetFlags      `embed:"" group:"Sheets"`
	OSRM         osrm.Config     `embed:"" group:"Roads"`
	Geocoder     geocoder.Config `embed:"" group:"Addresses"`

	// history is the path of one to fit, and unfitted says that the command fits its own.
	history  string
	unfitted bool
}

type sheetFlags struct {
	Depots         string `placeholder:"FILE" help:"A sheet of depots."`
	Distances      string `placeholder:"FILE" help:"A matrix of distances, as a sheet."`
	Durations      string `placeholder:"FILE" help:"A matrix of travel times, as a sheet."`
	Strict         bool   `option:"" help:"A doubt about how to read a file is a fault, not a warning."`
	Columns        string `option:"" placeholder:"ROLE:HEADER,…" help:"Which column is which, such as customer:Code,demand:Kg."`
	HistoryColumns string `option:"" placeholder:"ROLE:HEADER,…" help:"The same for a history."`
	PlanColumns    string `option:"" placeholder:"ROLE:HEADER,…" help:"The same for a plan."`
	VehicleColumns string `option:"" placeholder:"ROLE:HEADER,…" help:"The same for the vehicles."`
	Sheet          string `option:"" placeholder:"NAME" help:"The worksheet of a workbook."`
	HistorySheet   string `option:"" placeholder:"NAME" help:"The same for a history."`
	Depot          string `option:"" placeholder:"NAME|LAT,LON" help:"The depot, where no row is marked as one."`
	Units          string `option:"" placeholder:"WHAT:UNIT,…" help:"Units of plain numbers, such as service_time:min,distances:km."`
	Capacities     string `option:"" placeholder:"KIND:N,…" help:"What a vehicle holds of each kind of load, such as weight:1000,volume:8."`
	Repeats        string `option:"" placeholder:"orders" help:"What a customer's further rows are: orders or places."`
	DayStart       string `option:"" placeholder:"22:00" help:"When the working day starts, if the depot has no window."`
	DateOrder      string `option:"" placeholder:"dmy" help:"dmy, mdy or ymd, where a history's dates do not show it."`
}

type datingFlags struct {
	From  string `option:"" placeholder:"DATE" help:"Leave out the days before this one."`
	Until string `option:"" placeholder:"DATE" help:"Leave out the days after this one."`
}

type replayingFlags struct {
	Repair string `option:"" placeholder:"none" help:"How each day is repaired: none, minimal or free."`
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
	return &set, option.Apply(values, set.Solving(), set.Reading(), set.Estimating(), set.Replaying())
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

// file is read for a path that may be empty, which is no file.
func (c *console) file(path string) (file format.File, err error) {
	if path == "" {
		return file, nil
	}
	data, err := c.read(path)
	return format.File{Name: path, Data: data}, err
}

// inFile puts a file's name before each line of an error, unless the line names another.
func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	faults, _ := errors.AsType[model.Faults](err)
	if e, ok := errors.AsType[*format.UnreadableError](err); ok {
		faults = model.Faults{e.Fault}
	}
	if faults == nil {
		faults = model.Faults{fault.With(model.Fault{}, err)}
	}
	lines := make([]string, len(faults))
	for i, f := range faults {
		f.File = cmp.Or(f.File, path)
		lines[i] = printable(f.String())
	}
	return errors.New(strings.Join(lines, "\npriori: "))
}

// purpose is why an instance is read. Only solving needs one that a plan can satisfy.
type purpose bool

const toSolve, toUse purpose = true, false

func (f *readingFlags) load(ctx context.Context, c *console, values url.Values, path string, why purpose) (*option.Settings, *model.Problem, error) {
	vehicles := ""
	if _, notNumber := strconv.ParseFloat(f.Vehicles, 64); notNumber != nil && f.Vehicles != "" {
		vehicles = f.Vehicles
		values.Del("vehicles")
	}
	set, err := newSettings(values)
	services, servicesErr := f.services(c)
	if err = cmp.Or(err, servicesErr); err != nil {
		return nil, nil, err
	}
	set.Format.AllowInfeasible = why != toSolve
	files := workflow.Inputs{Unfitted: f.unfitted}
	for into, path := range map[*format.File]string{
		&files.Instance: path, &files.History: f.history,
		&files.Vehicles: vehicles, &files.Depots: f.Sheets.Depots, &files.Distances: f.Sheets.Distances, &files.Durations: f.Sheets.Durations,
	} {
		if *into, err = c.file(path); err != nil {
			return nil, nil, err
		}
	}
	problem, err := workflow.LoadProblem(ctx, files, set, services)
	c.tell(set)
	return set, problem, inFile(path, err)
}

func (f *readingFlags) services(c *console) (workflow.Services, error) {
	addresses, err := geocoder.New(f.Geocoder)
	return workflow.Services{Roads: f.OSRM, Geocoder: addresses, BeforeGeocoding: func() {
		fmt.Fprintf(c.err, "Looking up addresses, at most %v a second.\n", f.Geocoder.Rate)
	}}, cmp.Or(f.OSRM.Validate(), err)
}

// planFiles are the arguments of a command that works on a plan.
type planFiles struct {
	Instance string       `arg:"" help:"The instance, in any format."`
	Plan     string       `arg:"" help:"The plan: JSON (a job will do), CSV, a workbook or .sol."`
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
	l.plan, l.warnings, err = c.readPlan(ctx, f.Plan, l.problem, l.Settings)
	return l, err
}

func (c *console) readPlan(ctx context.Context, path string, problem *model.Problem, set *option.Settings) (*model.Plan, []string, error) {
	file, err := c.file(path)
	if err != nil {
		return nil, nil, err
	}
	plan, warnings, err := format.ReadPlan(file.Data, problem, set.ForPlan(ctx, file))
	c.tell(set)
	return plan, warnings, inFile(path, err)
}

func (c *console) readHistory(ctx context.Context, path string, problem *model.Problem, set *option.Settings) (model.History, []string, error) {
	file, err := c.file(path)
	if err != nil {
		return model.History{}, nil, err
	}
	orders, warnings, err := workflow.ReadHistory(ctx, file, problem.Instance, set)
	c.tell(set)
	return orders, warnings, inFile(path, err)
}

// priced returns the plan with its figures, and warns of each rule that it breaks.
func (l loaded) priced(c *console) *model.Plan {
	evaluation := l.problem.Evaluate(l.plan)
	c.warn(l.problem.Warnings, l.warnings, messages(evaluation.Violations))
	return evaluation.Plan
}
