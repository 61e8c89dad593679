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

const (
	// timeSlice is how long one tree runs before the next may.
	timeSlice = 30 * time.Millisecond
	// A tree whose bound is lower than another's has its time counted behindRate times.
	// So of two trees, the one that is behind gets a fifth of the time.
	behindRate = 4
)

// portfolio shares one thread among branch-and-cut searches of the same problem.
// Which formulation suits an instance best is hard to predict, so they take turns.
type portfolio struct {
	running []*coroutine
	// err is why the last tree to end did so.
	err error
}

// coroutine is a tree that can be paused.
type coroutine struct {
	*branch.Tree
	// resume runs the tree until the first pause after sliceEnds, and reports whether it has more to do.
	resume    func() (struct{}, bool)
	stop      func()
	sliceEnds time.Time
	// used is its time so far, multiplied by behindRate while it is behind. The tree with the least runs next.
	used time.Duration
}

func (p *portfolio) add(ctx context.Context, tree *branch.Tree, permit *threads.Permit) {
	c := &coroutine{Tree: tree}
	ctx, cancel := context.WithCancel(ctx)
	resume, stop := iter.Pull(func(yield func(struct{}) bool) {
		p.err = tree.Run(ctx, func() {
			permit.Yield()
			if time.Now().After(c.sliceEnds) {
				yield(struct{}{})
			}
		})
	})
	c.resume = resume
	c.stop = func() {
		cancel()
		stop()
		tree.Close()
	}
	p.running = append(p.running, c)
}

// run gives the trees turns for about this long, or until every tree has ended.
func (p *portfolio) run(allowed time.Duration) {
	for end := time.Now().Add(allowed); len(p.running) > 0 && time.Now().Before(end); {
		c := slices.MinFunc(p.running, func(a, b *coroutine) int { return cmp.Compare(a.used, b.used) })
		began := time.Now()
		c.sliceEnds = began.Add(timeSlice)
		if _, more := c.resume(); !more {
			c.stop()
			p.running = slices.DeleteFunc(p.running, func(other *coroutine) bool { return other == c })
		}
		took := time.Since(began)
		// A tree with no bound yet does not count as behind, because its first bound may be the best.
		if c.Bound() > 0 && slices.ContainsFunc(p.running, func(other *coroutine) bool { return other.Bound() > c.Bound() }) {
			took *= behindRate
		}
		c.used += took
	}
}

func (p *portfolio) close() {
	for _, c := range p.running {
		c.stop()
	}
}
