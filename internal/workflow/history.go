package workflow

import (
	"context"
	"errors"
	"slices"
	"time"

	"priori/format"
	"priori/history"
	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/internal/workflow/option"
	"priori/model"
)

// ReadHistory reads the days of an order history that the options ask for, and
// matches its customers with those of an instance, if there is one. It also returns any warnings.
func ReadHistory(ctx context.Context, file format.File, in *model.Instance, set *option.Settings) (model.History, []model.Fault, error) {
	var warnings []model.Fault
	options := set.ForHistory(ctx, file, in)
	options.Warnings = &warnings
	all, _, err := format.ReadHistory(file.Data, set.DateOrder, options)
	if faults, ok := errors.AsType[model.Faults](err); ok && faults[0].Parameter == "sheet" && set.HistorySheet != "" {
		faults[0].Parameter = "history_sheet"
	}
	kept := all.Between(set.From, set.Until)
	if err == nil && len(all.Days) == 0 {
		err = model.Faults{fault.At(model.Fault{Line: 1}, "history_without_orders", "the history has no orders{reasons}", asReasons(warnings))}
	}
	if len(kept.Days) == 0 && len(all.Days) > 0 {
		name := "until"
		if !set.From.IsZero() {
			name = "from"
		}
		err = fault.Parameter(name, "dates_outside_history", "that leaves no day of the history, which runs from {first} until {last}",
			all.Days[0].Date.Format(time.DateOnly), all.Days[len(all.Days)-1].Date.Format(time.DateOnly))
	}
	return kept, warnings, err
}

// asReasons returns warnings as the last value of a message, after a semicolon.
func asReasons(warnings []model.Fault) message.Shown {
	if len(warnings) == 0 {
		return message.As(nil, "")
	}
	reasons := make(message.List, len(warnings))
	for i, warning := range warnings {
		reasons[i] = fault.Message(warning)
	}
	return message.As(reasons, "; "+reasons.String())
}

// FromFile returns warnings with a file as their place.
func FromFile(name string, warnings []model.Fault) []model.Fault {
	placed := slices.Clone(warnings)
	for i := range placed {
		placed[i].File = name
	}
	return placed
}

// Fit is the estimates from a history, and how the sheets were read.
type Fit struct {
	*history.Result
	Readings []model.Reading `json:"readings,omitempty"`
}

// FitHistory estimates from an order history, for a problem if there is one.
func FitHistory(ctx context.Context, file format.File, problem *model.Problem, set *option.Settings) (Fit, error) {
	var instance *model.Instance
	var ofInstance []model.Fault
	if problem != nil {
		instance, ofInstance = problem.Instance, problem.WarningDetails
	}
	orders, warnings, err := ReadHistory(ctx, file, instance, set)
	if err != nil {
		return Fit{}, err
	}
	result, err := history.Fit(ctx, orders, instance, set.Fit)
	if err != nil {
		return Fit{}, err
	}
	result.Warnings, result.WarningDetails = fault.Both(warnings, ofInstance, FromFile(file.Name, result.WarningDetails))
	return Fit{result, set.Readings}, nil
}

// Replay is how a plan did, and how the sheets were read.
type Replay struct {
	*history.Record
	Readings []model.Reading `json:"readings,omitempty"`
}

// ReplayPlan drives a plan through an order history. Its warnings follow the problem's and those given.
func ReplayPlan(ctx context.Context, problem *model.Problem, plan *model.Plan, orders model.History, set *option.Settings, warnings []model.Fault) (Replay, error) {
	record, err := history.ReplayWith(ctx, problem, plan, orders, set.Fit)
	if err != nil {
		return Replay{}, err
	}
	record.Warnings, record.WarningDetails = fault.Both(problem.WarningDetails, warnings, record.WarningDetails)
	return Replay{record, set.Readings}, nil
}
