package history

import (
	"cmp"
	"context"
	"slices"

	"priori/internal/day"
	"priori/internal/text/fault"
	"priori/model"
)

// Replay drives a plan through each day of a history, skipping those who did not
// order. An order with no quantity has the customer's demand. Its errors are [model.Faults], or ctx's.
func Replay(ctx context.Context, problem *model.Problem, plan *model.Plan, history model.History) (*Record, error) {
	return ReplayWith(ctx, problem, plan, history, Options{})
}

// ReplayWith is [Replay] for a caller who knows which demands were left out, or wants the days repaired. Of the options, it reads only NoDemand and Repair.
func ReplayWith(ctx context.Context, problem *model.Problem, plan *model.Plan, history model.History, options Options) (*Record, error) {
	if len(history.Days) == 0 {
		return nil, errNoOrders
	}
	repair, err := day.ParseRepair(cmp.Or(options.Repair, string(day.None)))
	if err != nil {
		return nil, model.Faults{fault.With(model.Fault{Parameter: "repair"}, err)}
	}
	evaluation, err := problem.EvaluateContext(ctx, plan)
	if err != nil {
		return nil, err
	}
	priced := evaluation.Plan
	r := &Record{Repair: string(repair), ExpectedCost: priced.ExpectedCost, ExpectedDistance: priced.ExpectedDistance}
	mornings := newMornings(problem, priced, history, options)
	if r.Days, err = mornings.makeAll(ctx, history.Days, repair, day.Options{}); err != nil {
		return nil, err
	}
	r.Summary = summarise(r.Days)
	r.judge(problem, priced)
	r.Warnings, r.WarningDetails = fault.Both(faultyStops(evaluation.Violations), warnOfUnplanned(r.Days, repair), warnOfBlankLines(history))
	return r, nil
}

// faultyStops passes on what is wrong with the plan's stops. What it does to the other rules, the days show.
func faultyStops(violations []model.Violation) (warnings []model.Fault) {
	for _, v := range violations {
		if slices.Contains([]model.Rule{model.RuleUnknownCustomer, model.RuleLocation, model.RuleServedTwice, model.RuleVehicles, model.RuleVehicleType, model.RuleSkills}, v.Rule) {
			warnings = append(warnings, model.Fault{Code: v.Code, Values: v.Values, Message: v.Message})
		}
	}
	return warnings
}

func warnOfUnplanned(days []Day, repair day.Repair) []model.Fault {
	var lost []string
	for _, d := range days {
		lost = append(lost, d.lost...)
	}
	slices.Sort(lost)
	orders, customers := len(lost), firstFew(slices.Compact(lost))
	switch {
	case orders == 0:
		return nil
	case repair == day.None:
		return []model.Fault{fault.New("orders_on_no_route", "{orders} orders are in no figure, because these customers are on no route: {customers}", orders, customers)}
	}
	return []model.Fault{fault.New("orders_left_out",
		"{orders} orders are in no figure, because these customers are not in the instance, or did not fit that day: {customers}", orders, customers)}
}

func warnOfBlankLines(history model.History) []model.Fault {
	count := 0
	for _, given := range history.Days {
		count += len(given.PartlyKnown)
	}
	if count == 0 {
		return nil
	}
	return []model.Fault{fault.New("usual_orders_added",
		"{orders} orders have a line with no quantity beside lines with one; as on a morning, it counts as the usual order on top. If such lines add nothing, give them a quantity of 0", count)}
}
