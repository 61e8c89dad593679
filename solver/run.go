package solver

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/model"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
	"priori/solver/internal/threads"
)

// provenGap is the gap that counts as optimal.
const provenGap = 1e-6

// run is one call of the solver.
type run struct {
	Options
	net     *network.Network
	best    *incumbent.Incumbent
	threads *threads.Pool
	from    Result
	began   time.Time
	steps   atomic.Int64
	// start is the plan that the search starts from while the incumbent has none.
	start network.Plan

	mu       sync.Mutex
	stage    Stage
	engine   Engine
	warnings []model.Fault
	closest  network.Plan // the search's best attempt, if it breaks a rule
	bound    float64      // the last finite one
}

// phase is a part of the work. It returns a reason to stop, if it has one besides
// the incumbent's state and the end of its context.
type phase func(*run, context.Context) StopReason

func execute(parent context.Context, instance *model.Instance, options Options, from Result, phases ...phase) (Result, error) {
	began := time.Now()
	problem, err := model.NewProblem(instance)
	if err != nil {
		return Result{}, err
	}
	if err := Check(problem, options); err != nil {
		return Result{}, err
	}
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	ctx, cancel := context.WithDeadline(parent, began.Add(options.TimeLimit-from.Statistics.elapsed()))
	defer cancel()
	r := &run{
		Options: options, net: network.NewWithin(ctx, problem), threads: threads.New(options.Threads), from: from, began: began,
		stage: cmp.Or(from.Stage, Heuristic), engine: from.Statistics.Engine,
		warnings: slices.Concat(fault.Stored(from.Warnings, from.WarningDetails), problem.WarningDetails, replanWarnings(problem)),
	}
	changed := make(chan struct{}, 1)
	r.best = incumbent.New(r.net, func(state incumbent.State) {
		if r.settled(state) != "" {
			cancel()
		}
		select {
		case changed <- struct{}{}:
		default:
		}
	})
	if from.Plan != nil {
		r.best.Offer(r.net.Import(from.Plan))
	}
	r.best.Raise(from.LowerBound)
	go r.endInTime(ctx, cancel)

	stopReports := r.report(changed)
	var reason StopReason
	for i := 0; i < len(phases) && reason == "" && (i == 0 || ctx.Err() == nil); i++ {
		reason = phases[i](r, ctx)
	}
	stopReports()
	if parent.Err() != nil {
		reason = Cancelled
	} else if ctx.Err() != nil {
		reason = TimeLimitReached
	}
	return r.final(reason), nil
}

// reserve returns how long before the deadline the work must end, so that the last plan can be checked and priced in
// full.
func (r *run) reserve() time.Duration {
	// That takes as long as up to this many checks of a plan, and may pass the deadline by grace.
	const checks, grace = 5, 100 * time.Millisecond
	return max(0, checks*r.best.CheckTime()-grace)
}

// endInTime ends the work when only the reserve is left, unless there is no plan yet.
func (r *run) endInTime(ctx context.Context, cancel func()) {
	const period = 50 * time.Millisecond
	for timeLeft(ctx) > r.reserve() || r.best.State().Plan == nil {
		select {
		case <-ctx.Done():
			return
		case <-time.After(period):
		}
	}
	cancel()
}

// settled returns the reason to stop that an incumbent gives, if any.
func (r *run) settled(state incumbent.State) StopReason {
	switch {
	case state.Plan == nil && math.IsInf(state.Bound, 1):
		return Infeasible
	case state.Plan == nil || state.MayServeMore():
		return ""
	case gap(state) <= provenGap:
		return Optimal
	case gap(state) <= r.Gap:
		return GapReached
	}
	return ""
}

func gap(state incumbent.State) float64 {
	if state.Cost == 0 {
		return 0
	}
	return (state.Cost - state.Bound) / state.Cost
}

// Progress reports are at least reportPause apart, and at most longestSilence.
const reportPause, longestSilence = 50 * time.Millisecond, time.Second

// report calls Progress after each change of the incumbent, and at least once a second, until the function that it
// returns is called.
func (r *run) report(changed <-chan struct{}) (stop func()) {
	if r.Progress == nil {
		return func() {}
	}
	ctx, cancel := context.WithCancel(context.Background())
	var group sync.WaitGroup
	group.Go(func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-changed:
			case <-time.After(longestSilence - reportPause):
			}
			r.Progress(r.result(r.best.State()))
			select {
			case <-ctx.Done():
			case <-time.After(reportPause):
			}
		}
	})
	return func() {
		cancel()
		group.Wait()
	}
}

func (r *run) warn(code message.Code, template string, args ...any) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.warnings = append(r.warnings, fault.New(code, template, args...))
}

// result describes a state of the incumbent.
func (r *run) result(state incumbent.State) Result {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !math.IsInf(state.Bound, 1) {
		r.bound = state.Bound
	}
	before := r.from.Statistics
	result := Result{Stage: r.stage, LowerBound: r.bound, Statistics: Statistics{
		Seconds:    before.Seconds + time.Since(r.began).Seconds(),
		Iterations: before.Iterations + r.steps.Load(),
		Nodes:      before.Nodes + state.Nodes,
		Cuts:       state.Cuts,
		Engine:     r.engine,
	}}
	result.warn(r.warnings...)
	for family, count := range before.Cuts {
		state.Cuts[family] += count
	}
	if state.Plan != nil {
		result.Plan, result.Moved = r.net.Problem.Succeed(state.Evaluation.Plan)
		result.Gap, result.Optimal = new(gap(state)), r.settled(state) == Optimal
	}
	return result
}

// final is the result that a call returns.
func (r *run) final(reason StopReason) Result {
	state := r.best.State()
	result := r.result(state)
	result.StopReason = cmp.Or(r.settled(state), reason)
	if result.StopReason == "" {
		return result
	}
	if state.Plan != nil {
		// The slower figures and the warnings are about one plan, so they wait until it is the last.
		evaluation := r.net.Problem.Evaluate(result.Plan)
		result.Plan = evaluation.Plan
		result.warn(evaluation.WarningDetails...)
		// In the initial plan's order, the routes' costs may add up to a last digit less.
		result.LowerBound = min(result.LowerBound, result.Plan.ExpectedCost)
		if state.MayServeMore() {
			result.warn(fault.New("may_serve_more", "a plan that leaves out fewer orders has not been ruled out: the bound and the gap are about plans that serve as many"))
		}
		return result
	}
	if result.StopReason != Cancelled {
		r.explainNoPlan(&result)
	}
	return result
}
