package solver

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"time"

	"priori/solver/internal/exact/branch"
	"priori/solver/internal/threads"
)

// forest shares one thread among searches of the same problem. Which formulation
// suits an instance best is hard to foresee, so they take turns as coroutines,
// and one that has fallen behind gets a fifth of the time.
type forest struct {
	live []*grower
	// err is why the last tree to end did so.
	err error
}

type grower struct {
	*branch.Tree
	// grow runs the tree until the next pause after its turn ends, and reports whether it has more to do.
	grow     func() (struct{}, bool)
	stop     func()
	turnEnds time.Time
	// used is its time so far, counted at a higher rate while it is behind.
	used time.Duration
}

func (f *forest) add(ctx context.Context, tree *branch.Tree, core *threads.Turn) {
	g := &grower{Tree: tree}
	ctx, cancel := context.WithCancel(ctx)
	grow, stop := iter.Pull(func(yield func(struct{}) bool) {
		f.err = tree.Run(ctx, func() {
			if core.Share(); time.Now().After(g.turnEnds) {
				yield(struct{}{})
			}
		})
	})
	g.grow, g.stop = grow, func() { cancel(); stop(); tree.Close() }
	f.live = append(f.live, g)
}

// run returns after about this long, or when every tree has ended.
func (f *forest) run(allowed time.Duration) {
	const turn, behindRate = 30 * time.Millisecond, 4
	for end := time.Now().Add(allowed); len(f.live) > 0 && time.Now().Before(end); {
		g, began := slices.MinFunc(f.live, func(a, b *grower) int { return cmp.Compare(a.used, b.used) }), time.Now()
		g.turnEnds = began.Add(turn)
		if _, more := g.grow(); !more {
			g.stop()
			f.live = slices.DeleteFunc(f.live, func(other *grower) bool { return other == g })
		}
		took := time.Since(began)
		// A tree with no bound yet is not behind: its first may be the best.
		if g.Bound() > 0 && slices.ContainsFunc(f.live, func(other *grower) bool { return other.Bound() > g.Bound() }) {
			took *= behindRate
		}
		g.used += took
	}
}

func (f *forest) close() {
	for _, g := range f.live {
		g.stop()
	}
}
