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

	"priori/format"
	"priori/internal/outside/geocoder"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
)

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
	// On the command line, vehicles may also name a sheet.
	vehicles := ""
	if _, notNumber := strconv.ParseFloat(values.Get("vehicles"), 64); notNumber != nil && values.Get("vehicles") != "" {
		vehicles = values.Get("vehicles")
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
	warnings []model.Fault
}

func (f *planFiles) load(ctx context.Context, c *console, values url.Values) (l loaded, err error) {
	if l.Settings, l.problem, err = f.Reading.load(ctx, c, values, f.Instance, toUse); err != nil {
		return l, err
	}
	l.plan, l.warnings, err = c.readPlan(ctx, f.Plan, l.problem, l.Settings)
	return l, err
}

func (c *console) readPlan(ctx context.Context, path string, problem *model.Problem, set *option.Settings) (*model.Plan, []model.Fault, error) {
	file, err := c.file(path)
	if err != nil {
		return nil, nil, err
	}
	plan, warnings, err := workflow.ReadPlan(ctx, file, problem, set)
	c.tell(set)
	return plan, warnings, inFile(path, err)
}

func (c *console) readHistory(ctx context.Context, path string, problem *model.Problem, set *option.Settings) (model.History, []model.Fault, error) {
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
	c.warn(l.problem.Warnings, fault.Texts(l.warnings), messages(evaluation.Violations))
	return evaluation.Plan
}
