package solver

import (
	"context"
	"errors"
	"time"

	"priori/solver/internal/exact/branch"
	"priori/solver/internal/exact/columns"
	"priori/solver/internal/exact/edges"
	"priori/solver/internal/exact/lp"
	"priori/solver/internal/exact/quickbound"
	"priori/solver/internal/exact/relaxation"
	"priori/solver/internal/exact/subsets"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/heuristic/search"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
	"priori/solver/internal/threads"
)

// The most nodes for which the LP gives a bound that is worth its time: mostNodes
// if some probability is below 1, and mostCertainNodes if none is.
const (
	mostNodes        = 1200
	mostCertainNodes = 2100
)

// The schedule of the exact search. An effort is the time that the subset method
// will take, as estimated by [subsets.Effort].
const (
	// Below instantEffort the subset method runs in the quick stage. It may take
	// up to instantTimeout there, in case the machine is busy.
	instantEffort, instantTimeout = 5 * time.Millisecond, 100 * time.Millisecond
	// Below smallEffort it runs before the branch-and-cut, which needs longer than that to give a useful bound.
	smallEffort = 200 * time.Millisecond
	// With a larger effort the branch-and-cut runs first, for lpHeadStart times the effort.
	lpHeadStart = 0.25
	// The subset method may take subsetsFirst of the time left if it runs first, and subsetsLater
	// after the head start. The rest is kept for the other bounds, in case the estimate was too low.
	subsetsFirst, subsetsLater = 0.5, 0.75
	// lpGrace is how long the end of a solve waits for a step in the LP library.
	lpGrace = 100 * time.Millisecond
)

func (r *run) mostNodes() int {
	if r.net.Certain {
		return mostCertainNodes
	}
	return mostNodes
}

func shareOf(d time.Duration, share float64) time.Duration { return time.Duration(float64(d) * share) }

// proveAtOnce solves an instance by the subset method if that takes only a moment.
func (r *run) proveAtOnce(ctx context.Context) {
	if seconds, _ := subsets.Effort(r.net); seconds < instantEffort.Seconds() {
		permit := r.threads.Acquire(ctx)
		defer permit.Release()
		r.bySubsets(ctx, permit, instantTimeout)
	}
}

func (r *run) bySubsets(ctx context.Context, permit *threads.Permit, allowed time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	if err := subsets.Solve(ctx, r.net, r.best, permit.Yield, r.MemoryLimit/2); err == nil {
		r.enterExact(AnyEngine)
	}
}

func (r *run) enterExact(engine Engine) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.stage = Exact
	if engine != AnyEngine {
		r.engine = engine
	}
}

// proveBeside runs the exact search on one thread and the search on the others,
// until ctx ends or the exact search can do no more.
func (r *run) proveBeside(ctx context.Context) {
	r.enterExact(AnyEngine)
	beside, stop := context.WithCancel(ctx)
	proved := make(chan struct{})
	go func() {
		defer close(proved)
		defer stop()
		permit := r.threads.Acquire(ctx)
		defer permit.Release()
		r.prove(ctx, permit)
	}()
	r.search(beside, max(1, r.Threads-1))
	<-beside.Done()
	// A step in the LP library can take seconds, and cannot be interrupted. The incumbent
	// already has every result, so the goroutine may finish and free its memory later.
	select {
	case <-proved:
	case <-time.After(lpGrace):
	}
}

func timeLeft(ctx context.Context) time.Duration {
	deadline, _ := ctx.Deadline()
	return time.Until(deadline)
}

// prove tries the exact methods in turn, the quickest first.
func (r *run) prove(ctx context.Context, permit *threads.Permit) {
	if r.best.State().Bound == 0 || r.net.Problem.Instance.Partial {
		r.best.Raise(quickbound.Bound(ctx, r.net, r.mostLost()))
	}
	seconds, _ := subsets.Effort(r.net)
	small := seconds < smallEffort.Seconds()
	if small {
		r.bySubsets(ctx, permit, shareOf(timeLeft(ctx), subsetsFirst))
	}
	var trees *portfolio
	if !small && seconds < timeLeft(ctx).Seconds()*subsetsFirst {
		// The branch-and-cut goes first for a short while: it gives a bound at once, and may give the proof.
		trees = r.newPortfolio(ctx, permit)
		trees.run(shareOf(time.Second, seconds*lpHeadStart))
		r.bySubsets(ctx, permit, shareOf(timeLeft(ctx), subsetsLater))
	}
	skipBranch := r.byLagrange(ctx, permit)
	if trees == nil && skipBranch {
		return
	}
	if trees == nil {
		trees = r.newPortfolio(ctx, permit)
	}
	defer trees.close()
	trees.run(timeLeft(ctx))
	switch {
	case ctx.Err() != nil:
	case len(trees.running) > 0:
		<-ctx.Done() // The time is up.
	case errors.Is(trees.err, branch.ErrMemory):
		r.warn("exact_search_out_of_memory", "the exact search reached its memory limit of {limit_mb} MB and ended; its bound stands", r.MemoryLimit>>20)
	case errors.Is(trees.err, branch.ErrStalled):
		r.warn("exact_search_stalled", "the exact search met the limits of its arithmetic and ended; its bound stands")
	}
}

// losesOrders reports whether a partial solve has not yet found a plan that loses no orders.
// The Lagrangian bound and the branch-and-cut are valid only for such plans.
func (r *run) losesOrders() bool {
	known := r.best.State()
	return r.net.Problem.Instance.Partial && (known.Plan == nil || known.Lost > 0)
}

// uniformNetwork returns a network that the branch-and-cut can work on, with its incumbent: the
// instance itself if it is uniform, and else its relaxation, whose bounds are passed on to the
// instance. It returns nil if there is none.
func (r *run) uniformNetwork(ctx context.Context) (*network.Network, *incumbent.Incumbent) {
	if r.net.Uniform() {
		return r.net, r.best
	}
	known := r.best.State()
	if r.losesOrders() {
		return nil, nil
	}
	relaxed := relaxation.New(ctx, r.net)
	if relaxed == nil {
		return nil, nil
	}
	fixed := quickbound.FixedCost(r.net)
	best := incumbent.New(relaxed.Network, func(state incumbent.State) { r.best.Raise((state.Bound + fixed) * (1 - 1e-8)) })
	best.CountIn(r.best)
	if known.Plan != nil {
		best.Offer(relaxed.Plan(known.Plan))
	}
	best.Offer(search.Repair(relaxed.Network, nil))
	return relaxed.Network, best
}

// newPortfolio sets up the branch-and-cut on each formulation that suits the instance.
// If the instance is too large or there is no LP library, it gives a warning.
func (r *run) newPortfolio(ctx context.Context, permit *threads.Permit) *portfolio {
	trees := &portfolio{}
	nodes, most := len(r.net.Nodes), r.mostNodes()
	if ctx.Err() != nil {
		return trees
	}
	if nodes > most {
		r.warn("too_large_for_lp", "{locations} customer locations are too many for the LP, and for a close bound in this time and memory: the bound is a rough one, and the time goes to the search", nodes-1)
		return trees
	}
	net, best := r.uniformNetwork(ctx)
	if net == nil {
		return trees
	}
	sp := variables.New(net)
	formulations := []branch.Formulation{edges.New(ctx, sp, best, r.Bounds == Classic)}
	if r.Bounds == Legs && columns.Suits(net) {
		// Labels may take four fifths of their tree's half of the memory.
		labelMemory := r.MemoryLimit * 2 / 5
		formulations = append(formulations, columns.New(sp, best.State().Plan.Nodes(), labelMemory))
	}
	for _, f := range formulations {
		problem := r.newLP()
		if problem == nil {
			break
		}
		r.enterExact(Engine(problem.Engine))
		trees.add(ctx, branch.New(sp, f, problem, best, r.MemoryLimit/int64(len(formulations))), permit)
	}
	return trees
}

// newLP returns an empty LP or, with a warning, nil.
func (r *run) newLP() *lp.Problem {
	problem, err := lp.New(string(r.Engine))
	if err != nil {
		r.warn("lp_unavailable", "{cause}, so only small instances can be proved; install coinor-libclp1 (Debian, Ubuntu) or highs (Homebrew, conda)", err)
	}
	return problem
}
