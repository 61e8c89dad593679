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
	"priori/internal/text/spelling"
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
	if err != nil {
		return kept, warnings, err
	}
	questions := FromFile(file.Name, askAboutEnds(kept, set))
	return kept, append(questions, warnings...), refuseIfStrict(questions, set)
}

// refuseIfStrict returns the questions among some warnings as an error, if the options say that a doubt is a fault.
func refuseIfStrict(warnings []model.Fault, set *option.Settings) error {
	questions := slices.DeleteFunc(slices.Clone(warnings), func(f model.Fault) bool { return !f.Question })
	if set.Format.Strict && len(questions) > 0 {
		return model.Faults(questions)
	}
	return nil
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
	// Unlisted is there for an instance that lacks some who ordered.
	Unlisted []Unlisted      `json:"unlisted,omitempty"`
	Readings []model.Reading `json:"readings,omitempty"`
}

// Unlisted is someone who ordered, and is not among an instance's customers.
type Unlisted struct {
	ID          string `json:"id"`
	DaysOrdered int    `json:"days_ordered"`
	LastOrder   string `json:"last_order"`
}

// unlistedIn returns them in the order in which they first appear.
func unlistedIn(orders model.History, in *model.Instance) (all []Unlisted) {
	if in == nil {
		return nil
	}
	listed, indices := spelling.Customers(in), map[string]int{}
	for _, day := range orders.Days {
		for _, order := range day.Orders {
			i, seen := indices[order.Customer]
			if !seen {
				if _, known := listed.Find(order.Customer); known {
					i = -1
				} else {
					i, all = len(all), append(all, Unlisted{ID: order.Customer})
				}
				indices[order.Customer] = i
			}
			if i >= 0 {
				all[i].DaysOrdered, all[i].LastOrder = all[i].DaysOrdered+1, day.Date.Format(time.DateOnly)
			}
		}
	}
	return all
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
	return Fit{result, unlistedIn(orders, instance), set.Readings}, nil
}

// Replay is how a plan did, and how the sheets were read.
type Replay struct {
	*history.Record
	Readings []model.Reading `json:"readings,omitempty"`
}

// ReplayPlan drives a plan through an order history: through one weekday alone, if it was made for one. Its warnings follow the problem's and those given.
func ReplayPlan(ctx context.Context, problem *model.Problem, plan *model.Plan, orders model.History, set *option.Settings, warnings []model.Fault) (Replay, error) {
	if weekday := set.WeekdayFor(problem.Instance); weekday != nil {
		all := len(orders.Days)
		orders.Days = slices.DeleteFunc(slices.Clone(orders.Days), func(d model.OrderDay) bool { return d.Date.Weekday() != *weekday })
		if len(orders.Days) == 0 {
			return Replay{}, fault.Parameter("weekday", "no_orders_on_weekday", "the history has no orders on a {weekday}", weekday.String())
		}
		if set.Fit.Weekday == nil && len(orders.Days) < all {
			warnings = append(warnings, fault.New("replayed_on_one_weekday",
				"the instance was fitted to {weekday}s, so only those {days} of the {total} days are replayed; weekday=all replays every day", weekday.String(), len(orders.Days), all))
		}
	}
	record, err := history.ReplayWith(ctx, problem, plan, orders, set.Fit)
	if err != nil {
		return Replay{}, err
	}
	record.Warnings, record.WarningDetails = fault.Both(problem.WarningDetails, warnings, record.WarningDetails)
	return Replay{record, set.Readings}, nil
}
