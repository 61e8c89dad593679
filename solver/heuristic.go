package solver

import (
	"context"
	"errors"
	"time"

	"priori/solver/internal/exact/quickbound"
	"priori/solver/internal/heuristic/construct"
	"priori/solver/internal/heuristic/search"
	"priori/solver/internal/network"
)

var constructions = map[Method]func(context.Context, *network.Network) network.Plan{
	Search: construct.AllPresentSavings, Savings: construct.Savings, MinMin: construct.MinMin, MaxMin: construct.MaxMin, Sweep: construct.Sweep,
}

// The schedule of the search.
const (
	// constructionPatience is how long a construction may take before the search completes it.
	constructionPatience = 5 * time.Second
	// The quick stage searches for the shortest of three times: quickShare of the time limit, quickMost, which a caller
	// hardly notices, and quickPerCustomer for each customer, which is enough for a small instance to reach its best
	// plan.
	quickShare, quickMost, quickPerCustomer = 0.04, 500 * time.Millisecond, 2 * time.Millisecond
	// A search that has more than longSearch to run cools slowly, and finds its good plans late. So a search of
	// previewShare of that time runs first, for those who watch the job or stop it early.
	longSearch, previewShare = 25 * time.Second, 0.1
)

// quick builds the first plan and bound, and improves both for a moment.
func (r *run) quick(ctx context.Context) StopReason {
	r.build(ctx)
	if ctx.Err() != nil {
		return ""
	}
	r.best.Raise(quickbound.Bound(ctx, r.net, r.mostLost()))
	if r.constructed() {
		return Constructed
	}
	if r.Exact {
		r.proveAtOnce(ctx)
	}
	// Under a limit on iterations there is no quick search, since its result would depend on the clock.
	if r.Iterations == 0 && (r.Method == Search || r.best.State().Plan == nil) {
		moment := min(shareOf(r.TimeLimit, quickShare), quickMost, time.Duration(len(r.net.Customers))*quickPerCustomer)
		ctx, cancel := context.WithTimeout(ctx, moment)
		defer cancel()
		r.search(ctx, 1)
	}
	if r.constructed() {
		return Constructed
	}
	return ""
}

// mostLost returns an upper bound on the orders that the best plan loses.
func (r *run) mostLost() float64 {
	if state := r.best.State(); state.Plan != nil {
		return state.Lost
	}
	return r.net.Lost(nil)
}

// constructed reports whether a construction was all that was asked for, and is done.
func (r *run) constructed() bool {
	return !r.Exact && r.Method != Search && r.best.State().Plan != nil
}

// build offers the method's construction and the instance's own plan, each
// completed if need be, and keeps the better as the start of the search.
func (r *run) build(ctx context.Context) {
	if len(r.net.Customers) == 0 {
		r.best.Offer(nil)
		return
	}
	limited, cancel := context.WithTimeout(ctx, constructionPatience)
	defer cancel()
	built := constructions[r.Method](limited, r.net)
	if errors.Is(limited.Err(), context.DeadlineExceeded) && r.Method != Search {
		r.warn("construction_out_of_time", "{method} ran out of time, and the customers that it had left were inserted greedily", r.Method)
	}
	starts := []network.Plan{built}
	if given := r.net.Problem.Instance.InitialPlan; given != nil {
		starts = append(starts, r.net.Import(given))
	}
	r.start = search.Repair(r.net, starts...)
	r.offer(r.start)
	if r.net.Skips != nil {
		r.best.Offer(nil) // It may be that no one has to be served.
	}
	if len(starts) > 1 {
		// The search's own check of a load may be stricter than the model's.
		r.best.Offer(starts[1])
	}
}

// offer passes a plan of the search to the incumbent. If the plan breaks a rule, it is kept as the closest attempt,
// since each plan of the search is better than the one before.
func (r *run) offer(plan network.Plan) {
	if !r.best.Offer(plan) {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.closest = plan
	}
}

// search improves the plan on this many threads until ctx ends or the iterations are taken.
func (r *run) search(ctx context.Context, width int) {
	if left := timeLeft(ctx); r.Iterations == 0 && left > longSearch {
		short, cancel := context.WithTimeout(ctx, shareOf(left, previewShare))
		r.search(short, width)
		cancel()
		if r.constructed() {
			return
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	options := search.Options{Seed: r.Seed, Iterations: r.Iterations, Threads: r.threads, Width: width, Steps: &r.steps}
	options.Found = func(plan network.Plan) {
		r.offer(plan)
		if r.constructed() {
			cancel()
		}
	}
	start := r.best.State().Plan
	if r.Iterations > 0 || start == nil {
		if r.start == nil {
			r.build(ctx)
		}
		start = r.start
	}
	if r.Iterations == 0 {
		// A later search needs other random numbers, or it would repeat an earlier one.
		options.Seed += uint64(r.from.Statistics.Iterations+r.steps.Load()) << 20
	}
	if r.Exact {
		options.Incumbent = func() network.Plan { return r.best.State().Plan }
	}
	if ctx.Err() == nil {
		search.Run(ctx, r.net, start, options)
	}
}

// long searches for the rest of the time, beside the exact search if that is wanted.
func (r *run) long(ctx context.Context) StopReason {
	if r.from.Plan == nil && r.start == nil {
		r.build(ctx)
	}
	if r.constructed() {
		return Constructed
	}
	if r.Exact && ctx.Err() == nil {
		r.proveBeside(ctx)
	}
	if !r.Exact || r.Iterations == 0 || r.steps.Load() < r.Iterations {
		r.search(ctx, r.Threads)
	}
	switch {
	case r.constructed():
		return Constructed
	case r.Iterations > 0:
		return IterationsReached
	}
	return TimeLimitReached
}
