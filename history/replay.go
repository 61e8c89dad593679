package history

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"priori/internal/day"
	"priori/internal/text/fault"
	"priori/internal/text/spelling"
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
	for _, given := range history.Days {
		record, err := mornings.make(ctx, given, repair, day.Options{})
		if err != nil {
			return nil, err
		}
		r.Days = append(r.Days, record)
	}
	r.Summary = summarise(r.Days)
	r.judge(problem, priced)
	r.Warnings, r.WarningDetails = fault.Both(faultyStops(evaluation.Violations), mornings.warnOfUnplanned(repair))
	return r, nil
}

// mornings makes the days of a history, each as a morning with its orders is made.
type mornings struct {
	p          *model.Problem
	dispatcher *day.Dispatcher
	names      *spelling.Index
	// usualOrders is as [usualOrders] returns it.
	usualOrders map[int]float64
	// unplanned counts, by customer, the orders that were left out and have no skip cost.
	unplanned map[string]int
}

func newMornings(p *model.Problem, priced *model.Plan, history model.History, options Options) *mornings {
	return &mornings{
		p: p, dispatcher: day.NewDispatcher(p, priced), names: spelling.Customers(p.Instance),
		usualOrders: usualOrders(p, history, options), unplanned: map[string]int{},
	}
}

func (m *mornings) make(ctx context.Context, given model.OrderDay, repair day.Repair, options day.Options) (Day, error) {
	request, unknown := day.Request{Date: given.Date.Format(time.DateOnly), Repair: repair}, 0
	for _, order := range given.Orders {
		// A history does not say where someone is, so only the instance's customers can be served.
		if c, known := m.p.Customer(m.names.Usual(order.Customer)); known {
			request.Orders = append(request.Orders, m.orderOf(c, order.Quantity))
		} else {
			unknown++
			m.unplanned[order.Customer]++
		}
	}
	today, err := m.dispatcher.Dispatch(ctx, request, options)
	if err != nil {
		return Day{}, onDate(request.Date, err)
	}
	for s, stop := range today.Stops {
		if stop.Van == day.NoVan && today.Problem.Instance.Customers[s].SkipCost == nil {
			m.unplanned[stop.Customer]++
		}
	}
	record := recordOf(request.Date, today)
	record.Unplanned += unknown
	return record, nil
}

// onDate names the date of a day's faults. Their pointers are into a request that the caller never saw.
func onDate(date string, err error) error {
	faults, ok := errors.AsType[model.Faults](err)
	if !ok {
		return err
	}
	faults[0].Pointer = ""
	return model.Faults{fault.New("history_day_refused", "the orders of {date}: {cause}", date, fault.Message(faults[0]))}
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

func (m *mornings) warnOfUnplanned(repair day.Repair) []model.Fault {
	orders, customers := 0, firstFew(slices.Sorted(maps.Keys(m.unplanned)))
	for _, count := range m.unplanned {
		orders += count
	}
	switch {
	case orders == 0:
		return nil
	case repair == day.None:
		return []model.Fault{fault.New("orders_on_no_route", "{orders} orders are in no figure, because these customers are on no route: {customers}", orders, customers)}
	}
	return []model.Fault{fault.New("orders_left_out",
		"{orders} orders are in no figure, because these customers are not in the instance, or did not fit that day: {customers}", orders, customers)}
}
