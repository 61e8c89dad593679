// Package threads holds a solve to its number of threads, even when that is one
// and both the search and the exact search want to run.
package threads

import (
	"context"
	"time"
)

// slice is how long a goroutine keeps a core before it lets a waiting one have it.
const slice = 50 * time.Millisecond

// Pool is a number of cores. A nil pool has no limit.
type Pool struct{ taken chan struct{} }

// New returns a pool of n cores.
func New(n int) *Pool { return &Pool{make(chan struct{}, n)} }

// Turn is one goroutine's hold on a core.
type Turn struct {
	pool  *Pool
	done  <-chan struct{}
	held  bool
	since time.Time
}

// Take waits for a core. Once ctx has ended, no one waits: all work is then winding up.
func (p *Pool) Take(ctx context.Context) *Turn {
	t := &Turn{pool: p, done: ctx.Done()}
	t.take()
	return t
}

func (t *Turn) take() {
	if t.pool != nil {
		select {
		case t.pool.taken <- struct{}{}:
			t.held = true
		case <-t.done:
		}
	}
	t.since = time.Now()
}

// Share lets any waiting goroutine have the core, if this one has had it for a while.
func (t *Turn) Share() {
	if t.held && time.Since(t.since) > slice {
		t.End()
		t.take()
	}
}

// End gives the core back.
func (t *Turn) End() {
	if t.held {
		<-t.pool.taken
		t.held = false
	}
}
