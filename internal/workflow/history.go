package workflow

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"priori/format"
	"priori/history"
	"priori/internal/workflow/option"
	"priori/model"
)

// ReadHistory reads the days of an order history that the options ask for. It also returns any warnings.
func ReadHistory(ctx context.Context, data []byte, set *option.Settings) (model.History, []string, error) {
	reading := set.Format
	reading.Context = ctx
	all, warnings, err := format.ReadHistory(data, set.DateOrder, reading)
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

// FitHistory estimates from an order history, for a problem if there is one.
func FitHistory(ctx context.Context, data []byte, problem *model.Problem, set *option.Settings) (*history.Result, error) {
	orders, warnings, err := ReadHistory(ctx, data, set)
	if err != nil {
		return nil, err
	}
	var instance *model.Instance
	if problem != nil {
		instance, warnings = problem.Instance, append(warnings, problem.Warnings...)
	}
	result, err := history.Fit(ctx, orders, instance, set.Fit)
	if err != nil {
		return nil, err
	}
	result.Warnings = slices.Insert(result.Warnings, 0, warnings...)
	return result, nil
}

// ReplayPlan drives a plan through an order history. Its warnings follow the problem's and those given.
func ReplayPlan(ctx context.Context, problem *model.Problem, plan *model.Plan, orders model.History, warnings []string) (*history.Record, error) {
	record, err := history.Replay(ctx, problem, plan, orders)
	if err != nil {
		return nil, err
	}
	record.Warnings = slices.Insert(record.Warnings, 0, slices.Concat(problem.Warnings, warnings)...)
	return record, nil
}
