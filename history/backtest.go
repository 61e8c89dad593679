package history

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/internal/day"
	"priori/internal/text/fault"
	"priori/model"
	"priori/solver"
)

// BacktestOptions steer a backtest.
type BacktestOptions struct {
	Fit Options
	// Solver makes the plan. The sampled days are then planned afresh as a morning is, whatever these options say.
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
	// Afresh plans each day for just its own orders, as the repair "free" does, but with more vehicles
	// if an order would be left out. Beside Planned, it shows what keeping routes fixed costs.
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
		return nil, fault.Parameter("unseen", "no_days_to_fit_or_test", "of the history's {days} days, that leaves none to fit on or none to test on", len(history.Days))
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
	return c, c.compare(ctx, problem, unseen, sampleOf(unseen, cmp.Or(options.Sample, defaultSample)), options.Fit)
}

func solve(ctx context.Context, instance *model.Instance, options solver.Options) (*model.Plan, error) {
	result, err := solver.Solve(ctx, instance, options)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if result.Plan == nil {
		return nil, model.Faults{result.ReasonDetail}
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

// compare plans some of the unseen days afresh, and sets the two plans' figures for those days beside that.
func (c *Comparison) compare(ctx context.Context, problem *model.Problem, unseen model.History, sample []int, options Options) error {
	var given []model.OrderDay
	var current, planned []Day
	for _, i := range sample {
		c.Sample.Dates, given, planned = append(c.Sample.Dates, c.Planned.Days[i].Date), append(given, unseen.Days[i]), append(planned, c.Planned.Days[i])
		if c.Current != nil {
			current = append(current, c.Current.Days[i])
		}
	}
	afresh, err := newMornings(problem, c.Plan, unseen, options).makeAll(ctx, given, day.Free, day.Options{Hire: true})
	if err != nil {
		return err
	}
	c.Sample.Planned, c.Sample.Afresh = summarise(planned), summarise(afresh)
	if c.Current != nil {
		c.Sample.Current = new(summarise(current))
	}
	return nil
}
