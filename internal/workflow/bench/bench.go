// Package bench measures the solver against lists of reference values.
package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"priori/model"
	"priori/solver"
)

// Reference is a row of a best.tsv: a file, its value, whether that is optimal,
// best-known or infeasible, and any options that the value assumes, as a query.
type Reference struct {
	File    string     `json:"file"`
	Value   float64    `json:"reference"`
	Status  string     `json:"reference_status"`
	Options url.Values `json:"-"`
	// margin is what the value may be off by, from how many digits it has.
	margin float64
}

// ReadList reads the rows of a best.tsv whose files match, if there is a pattern.
func ReadList(path string, match *regexp.Regexp) ([]Reference, error) {
	text, err := os.ReadFile(filepath.Clean(path))
	if err != nil {
		return nil, err
	}
	var references []Reference
	for i, line := range strings.Split(strings.TrimPrefix(string(text), "\ufeff"), "\n") {
		cells := append(strings.Split(strings.TrimSpace(line), "\t"), "", "", "")
		r := Reference{File: cells[0], Status: cells[2]}
		if r.File == "" || r.File == "file" || r.File[0] == '#' || match != nil && !match.MatchString(r.File) {
			continue
		}
		if r.Status != "infeasible" {
			r.Value, err = strconv.ParseFloat(cells[1], 64)
		}
		if err == nil {
			r.Options, err = url.ParseQuery(strings.Join(strings.Fields(cells[3]), "&"))
		}
		if err != nil || math.IsNaN(r.Value) {
			return nil, fmt.Errorf("%s, line %d: expected a file, a value, a status and any options, with tabs between them", path, i+1)
		}
		if _, decimals, ok := strings.Cut(cells[1], "."); ok {
			r.margin = 0.51 * math.Pow10(-len(decimals))
		}
		r.margin += 1e-9 * r.Value
		references = append(references, r)
	}
	if references == nil {
		return nil, fmt.Errorf("%s lists no file to solve", path)
	}
	return references, nil
}

// Run is one solve of one file.
type Run struct {
	Reference
	Seed uint64 `json:"seed"`
	// Plan is the expected cost, or nil if there is no plan.
	Plan       *float64          `json:"expected_distance"`
	Routes     int               `json:"routes"`
	Bound      float64           `json:"lower_bound"`
	StopReason solver.StopReason `json:"stop_reason"`
	Statistics solver.Statistics `json:"statistics"`
}

// Solve makes a run. If blind is set, it plans as if every probability were 1, and prices the plan with the real ones.
func Solve(ctx context.Context, reference Reference, problem *model.Problem, options solver.Options, blind bool) (Run, error) {
	instance := *problem.Instance
	if blind {
		instance.Customers, options.Exact = slices.Clone(instance.Customers), false
		for i := range instance.Customers {
			instance.Customers[i].Probability, instance.Customers[i].Probabilities = 1, nil
		}
	}
	result, err := solver.Solve(ctx, &instance, options)
	run := Run{Reference: reference, Seed: options.Seed, StopReason: result.StopReason, Statistics: result.Statistics}
	if result.Plan != nil {
		run.Plan, run.Routes = &problem.Evaluate(result.Plan).Plan.ExpectedCost, len(result.Plan.Routes)
	}
	if !blind {
		run.Bound = result.LowerBound
	} else if run.StopReason == solver.Optimal {
		run.StopReason = solver.TimeLimitReached
	}
	return run, err
}

// Contradictions returns an error for each run that the references show to be wrong.
func Contradictions(runs []Run) error {
	var errs []error
	for _, r := range runs {
		switch {
		case r.Status == "infeasible" && r.Plan != nil:
			errs = append(errs, fmt.Errorf("%s: a plan for an instance listed as infeasible", r.File))
		case r.Status == "infeasible":
		case r.Bound > r.Value+r.margin || r.StopReason == solver.Infeasible:
			errs = append(errs, fmt.Errorf("%s: the bound %v (%s) rules out the reference %v", r.File, r.Bound, r.StopReason, r.Value))
		case r.Status == "optimal" && r.Plan != nil && *r.Plan < r.Value-r.margin:
			errs = append(errs, fmt.Errorf("%s: the plan %v is below the optimum %v", r.File, *r.Plan, r.Value))
		}
	}
	return errors.Join(errs...)
}
