package history

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"priori/internal/text/spelling"
	"priori/model"
	"priori/solver"
)

// BacktestOptions steer a backtest.
type BacktestOptions struct {
	Fit Options
	// Solver makes the plan. Planning the sampled days afresh takes as long again, in all.
	Solver solver.Options
	// Current, if set, is the routes that are driven now.
	Current *model.Plan
	// Unseen is the share of the days, at the end, that the fit does not see. The default is a third.
	Unseen float64
	// Sample is how many of those are planned afresh. The default is 10.
	Sample int
}

// Comparison is three ways to serve days that the fit has not seen.
type Comparison struct {
	// Fit is from the earlier days, and Plan is made for its instance.
	Fit  *Result     `json:"fit"`
	Plan *model.Plan `json:"plan"`
	// Planned and Current are the two plans on all the unseen days. Current is nil if there is none.
	Planned *Record `json:"planned"`
	Current *Record `json:"current,omitempty"`
	Sample  Sample  `json:"sample"`
}

// Sample is the three ways on the same few of the unseen days.
type Sample struct {
	Dates   []string `json:"dates"`
	Current *Summary `json:"current,omitempty"`
	Planned Summary  `json:"planned"`
	// Afresh plans each day for just its own orders. Beside Planned, it shows what keeping routes fixed costs.
	Afresh Summary `json:"afresh"`
}

// Backtest fits an instance to the earlier part of a history, plans for it, and
// replays the plan on the rest. Its errors are [model.Faults], or ctx's.
func Backtest(ctx context.Context, instance *model.Instance, history model.History, options BacktestOptions) (*Comparison, error) {
	const defaultUnseen, defaultSample = 1.0 / 3, 10
	if w := options.Fit.Weekday; w != nil {
		history.Days = slices.DeleteFunc(slices.Clone(history.Days), func(d model.OrderDay) bool { return d.Date.Weekday() != *w })
	}
	split := len(history.Days) - int(math.Round(cmp.Or(options.Unseen, defaultUnseen)*float64(len(history.Days))))
	if split <= 0 || split >= len(history.Days) {
		return nil, model.Faults{{Parameter: "unseen", Message: fmt.Sprintf("of the history's %d days, that leaves none to fit on or none to test on", len(history.Days))}}
	}
	fit, err := Fit(ctx, model.History{Days: history.Days[:split]}, instance, options.Fit)
	if err != nil {
		return nil, err
	}
	c, unseen := &Comparison{Fit: fit}, model.History{Days: history.Days[split:]}
	problem, err := model.NewProblem(fit.Instance)
	if err != nil {
		return nil, err
	}
	if c.Plan, err = solve(ctx, fit.Instance, options.Solver); err != nil {
		return nil, err
	}
	if c.Planned, err = ReplayWith(ctx, problem, c.Plan, unseen, options.Fit); err != nil {
		return nil, err
	}
	if options.Current != nil {
		if c.Current, err = ReplayWith(ctx, problem, options.Current, unseen, options.Fit); err != nil {
			return nil, err
		}
	}
	return c, c.compare(ctx, problem, unseen, sampleOf(unseen, cmp.Or(options.Sample, defaultSample)), options)
}

func solve(ctx context.Context, instance *model.Instance, options solver.Options) (*model.Plan, error) {
	result, err := solver.Solve(ctx, instance, options)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if result.Plan == nil {
		return nil, model.Faults{{Message: result.Reason}}
	}
	return result.Plan, nil
}

// sampleOf picks days evenly from the history's in order of weekday, so that each weekday has its share.
func sampleOf(history model.History, count int) []int {
	days := make([]int, len(history.Days))
	for i := range days {
		days[i] = i
	}
	slices.SortStableFunc(days, func(a, b int) int { return cmp.Compare(history.Days[a].Date.Weekday(), history.Days[b].Date.Weekday()) })
	sample := make([]int, max(1, min(count, len(days))))
	for i := range sample {
		sample[i] = days[(2*i+1)*len(days)/(2*len(sample))]
	}
	slices.Sort(sample)
	return sample
}

func (c *Comparison) compare(ctx context.Context, problem *model.Problem, unseen model.History, sample []int, given BacktestOptions) error {
	options, s := given.Solver, newScale(problem, unseen, given.Fit)
	options.TimeLimit = max(time.Millisecond, options.TimeLimit/time.Duration(len(sample)))
	options.Iterations = (options.Iterations + int64(len(sample)) - 1) / int64(len(sample))
	options.Exact, options.Progress = false, nil
	var current, planned, afresh []Day
	for _, i := range sample {
		day, err := planAfresh(ctx, problem, unseen.Days[i], s, options)
		if err != nil {
			return err
		}
		c.Sample.Dates, planned, afresh = append(c.Sample.Dates, day.Date), append(planned, c.Planned.Days[i]), append(afresh, day)
		if c.Current != nil {
			current = append(current, c.Current.Days[i])
		}
	}
	c.Sample.Planned, c.Sample.Afresh = summarise(planned), summarise(afresh)
	c.Sample.Afresh.KeptDriver = 0 // It has no regular routes.
	if c.Current != nil {
		c.Sample.Current = new(summarise(current))
	}
	return nil
}

// planAfresh plans a day for its own orders, and drives it. If the fleet cannot serve the day, it may hire
// more vehicles, and leave out those whom none can serve.
func planAfresh(ctx context.Context, problem *model.Problem, given model.OrderDay, s scale, options solver.Options) (Day, error) {
	in := dayInstance(problem, given, s)
	plan, err := solve(ctx, in, options)
	if err != nil {
		in.Fleet.Vehicles, in.Fleet.Drivers, in.VehicleTypes = 0, 0, slices.Clone(in.VehicleTypes)
		for i := range in.VehicleTypes {
			in.VehicleTypes[i].Count = 0
		}
		in.Partial = true
		plan, err = solve(ctx, in, options)
	}
	if err != nil {
		return Day{}, fmt.Errorf("planning %s afresh: %w", given.Date.Format(time.DateOnly), err)
	}
	return newDispatcher(problem, plan, s).drive(given), nil
}

// dayInstance has the customers who ordered on a day, all certain. An order larger than a vehicle fills one.
func dayInstance(problem *model.Problem, given model.OrderDay, s scale) *model.Instance {
	in := *problem.Instance
	in.Customers, in.DayTypes, in.DaySpread, in.InitialPlan = []model.Customer{}, nil, 0, nil
	in.Fleet.OverloadRisk, in.Fleet.LateRisk, in.Fleet.UseAll, in.Partial = 0, 0, false, false
	names, largest := spelling.Customers(problem.Instance), 0.0
	for _, v := range problem.Vehicles() {
		largest = max(largest, cmp.Or(v.Capacity, math.Inf(1)))
	}
	for _, order := range given.Orders {
		if i, known := problem.Customer(names.Usual(order.Customer)); known {
			c := problem.Instance.Customers[i]
			c.Probability, c.Probabilities, c.DemandSpread = 1, nil, 0
			quantity, proportion := s.amountOf(order, i, given.Date.Weekday())
			c.Demand, c.Pickup, c.Loads = min(quantity, largest), min(proportion*c.Pickup, largest), maps.Clone(c.Loads)
			for kind := range c.Loads {
				c.Loads[kind] *= proportion
			}
			in.Customers = append(in.Customers, c)
		}
	}
	return &in
}
