package workflow

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"priori/format"
	"priori/history"
	"priori/internal/workflow/option"
	"priori/model"
)

// ReadHistory reads the days of an order history that the options ask for, and
// matches its customers with those of an instance, if there is one. It also returns any warnings.
func ReadHistory(ctx context.Context, file format.File, in *model.Instance, set *option.Settings) (model.History, []string, error) {
	all, warnings, err := format.ReadHistory(file.Data, set.DateOrder, set.ForHistory(ctx, file, in))
	if faults, ok := errors.AsType[model.Faults](err); ok && faults[0].Parameter == "sheet" && set.HistorySheet != "" {
		faults[0].Parameter = "history_sheet"
	}
	kept := all.Between(set.From, set.Until)
	if err == nil && len(all.Days) == 0 {
		err = model.Faults{{Line: 1, Message: "the history has no orders" + because(warnings)}}
	}
	if len(kept.Days) == 0 && len(all.Days) > 0 {
		name := "until"
		if !set.From.IsZero() {
			name = "from"
		}
		err = model.Faults{{Parameter: name, Message: fmt.Sprintf("that leaves no day of the history, which runs from %s until %s",
			all.Days[0].Date.Format(time.DateOnly), all.Days[len(all.Days)-1].Date.Format(time.DateOnly))}}
	}
	return kept, warnings, err
}

func because(warnings []string) string {
	if len(warnings) == 0 {
		return ""
	}
	return "; " + strings.Join(warnings, "; ")
}

// Named puts a file's name before each warning.
func Named(file string, warnings []string) []string {
	all := make([]string, len(warnings))
	for i, warning := range warnings {
		all[i] = model.Fault{File: file, Message: warning}.String()
	}
	return all
}

// Fit is the estimates from a history, and how the sheets were read.
type Fit struct {
	*history.Result
	Readings []model.Reading `json:"readings,omitempty"`
}

// FitHistory estimates from an order history, for a problem if there is one.
func FitHistory(ctx context.Context, file format.File, problem *model.Problem, set *option.Settings) (Fit, error) {
	var instance *model.Instance
	var ofInstance []string
	if problem != nil {
		instance, ofInstance = problem.Instance, problem.Warnings
	}
	orders, warnings, err := ReadHistory(ctx, file, instance, set)
	if err != nil {
		return Fit{}, err
	}
	result, err := history.Fit(ctx, orders, instance, set.Fit)
	if err != nil {
		return Fit{}, err
	}
	result.Warnings = slices.Insert(Named(file.Name, result.Warnings), 0, slices.Concat(warnings, ofInstance)...)
	return Fit{result, set.Readings}, nil
}

// Replay is how a plan did, and how the sheets were read.
type Replay struct {
	*history.Record
	Readings []model.Reading `json:"readings,omitempty"`
}

// ReplayPlan drives a plan through an order history. Its warnings follow the problem's and those given.
func ReplayPlan(ctx context.Context, problem *model.Problem, plan *model.Plan, orders model.History, set *option.Settings, warnings []string) (Replay, error) {
	record, err := history.ReplayWith(ctx, problem, plan, orders, set.Fit)
	if err != nil {
		return Replay{}, err
	}
	record.Warnings = slices.Insert(record.Warnings, 0, slices.Concat(problem.Warnings, warnings)...)
	return Replay{record, set.Readings}, nil
}
