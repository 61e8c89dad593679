package solver

import (
	"context"
	"errors"
	"time"

	"priori/solver/internal/exact/branch"
	"priori/solver/internal/exact/columns"
	"priori/solver/internal/exact/edges"
	"priori/solver/internal/exact/floor"
	"priori/solver/internal/exact/lp"
	"priori/solver/internal/exact/subsets"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/threads"
)

// The most nodes for which the LP gives a bound worth its time, where some
// probability is below 1 and where none is.
const (
	mostNodes        = 1200
	mostCertainNodes = 2100
)

// proveAtOnce solves an instance by subsets if that takes only a moment.
func (r *run) proveAtOnce(ctx context.Context) {
	if seconds, _ := subsets.Effort(r.net); seconds < 0.005 {
		turn := r.cores.Take(ctx)
		defer turn.End()
		r.bySubsets(ctx, turn, 100*time.Millisecond)
	}
}

func (r *run) bySubsets(ctx context.Context, turn *threads.Turn, allowed time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	if err := subsets.Solve(ctx, r.net, r.best, turn.Share, r.MemoryLimit/2); err == nil {
		r.enterExact(AnyEngine)
	}
}

func (r *run) enterExact(engine Engine) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.stage = Exact; engine != AnyEngine {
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
		turn := r.cores.Take(ctx)
		defer turn.End()
		r.prove(ctx, turn)
	}()
	r.search(beside, max(1, r.Threads-1))
	<-beside.Done()
	// A step in the LP library can take seconds, and cannot be cut short. All that
	// it has found is on the board, so it is left to clean up after itself.
	select {
	case <-proved:
	case <-time.After(200 * time.Millisecond):
	}
}

func timeLeft(ctx context.Context) time.Duration {
	deadline, _ := ctx.Deadline()
	return time.Until(deadline)
}

// prove tries the exact methods in the order of what they cost.
func (r *run) prove(ctx context.Context, turn *threads.Turn) {
	if r.best.State().Bound == 0 {
		r.best.Raise(floor.Bound(ctx, r.net))
	}
	seconds, _ := subsets.Effort(r.net)
	if seconds < 0.2 {
		r.bySubsets(ctx, turn, timeLeft(ctx)/2)
	}
	trees := r.plant(ctx, turn)
	defer trees.close()
	if seconds >= 0.2 && seconds < timeLeft(ctx).Seconds()/2 {
		// The LP goes first for a short while: it gives a bound at once, and may give the proof.
		trees.run(time.Duration(seconds*float64(time.Second)) / 4)
		r.bySubsets(ctx, turn, timeLeft(ctx)*3/4)
	}
	switch trees.run(timeLeft(ctx)); {
	case ctx.Err() != nil:
	case len(trees.live) > 0:
		<-ctx.Done() // The time is up.
	case errors.Is(trees.err, branch.ErrMemory):
		r.warn("the exact search reached its memory limit of %d MB and ended; its bound stands", r.MemoryLimit>>20)
	case errors.Is(trees.err, branch.ErrStalled):
		r.warn("the exact search met the limits of its arithmetic and ended; its bound stands")
	}
}

// plant sets up the branch-and-cut on each formulation that suits. If there can be none, it warns why.
func (r *run) plant(ctx context.Context, turn *threads.Turn) *forest {
	trees := &forest{}
	nodes, most := len(r.net.Nodes), mostNodes
	if r.net.Certain {
		most = mostCertainNodes
	}
	if ctx.Err() != nil {
		return trees
	}
	if nodes > most {
		r.warn("%d customer locations are too many for the LP, which takes %d: the bound is the combinatorial one, and the time goes to the search", nodes-1, most-1)
		return trees
	}
	sp := variables.New(r.net)
	formulations := []branch.Formulation{edges.New(ctx, sp, r.best, r.Bounds == Classic)}
	if r.Bounds == Legs && columns.Suits(r.net) {
		formulations = append(formulations, columns.New(sp, r.best.State().Plan, r.MemoryLimit*2/5))
	}
	for _, f := range formulations {
		problem, err := lp.New(string(r.Engine))
		if err != nil {
			r.warn("%v, so only small instances can be proved; install coinor-libclp1 (Debian, Ubuntu) or highs (Homebrew, conda)", err)
			break
		}
		r.enterExact(Engine(problem.Engine))
		trees.add(ctx, branch.New(sp, f, problem, r.best, r.MemoryLimit/int64(len(formulations))), turn)
	}
	return trees
}
