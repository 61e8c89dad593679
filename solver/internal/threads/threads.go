// Package threads limits a solve to its number of threads. Goroutines take turns, so even with one thread both the
// search and the exact search make progress.
package threads

import (
	"context"
	"time"
)

// timeSlice is how long a goroutine keeps its permit before it lets a waiting one have it.
const timeSlice = 50 * time.Millisecond

// Pool is a semaphore with a permit for each thread. A nil pool has no limit.
type Pool struct{ taken chan struct{} }

// New returns a pool of n permits.
func New(n int) *Pool { return &Pool{make(chan struct{}, n)} }

// Permit allows one goroutine to run.
type Permit struct {
	pool  *Pool
	done  <-chan struct{}
	held  bool
	since time.Time
}

// Acquire waits for a permit. Once ctx has ended it does not wait, since all that is left to do then is to finish up.
func (p *Pool) Acquire(ctx context.Context) *Permit {
	permit := &Permit{pool: p, done: ctx.Done()}
	permit.wait()
	return permit
}

func (p *Permit) wait() {
	if p.pool != nil {
		select {
		case p.pool.taken <- struct{}{}:
			p.held = true
		case <-p.done:
		}
	}
	p.since = time.Now()
}

// Yield lets any waiting goroutine run, if this one has had its time slice.
func (p *Permit) Yield() {
	if p.held && time.Since(p.since) > timeSlice {
		p.Release()
		p.wait()
	}
}

// Release gives the permit back.
func (p *Permit) Release() {
	if p.held {
		<-p.pool.taken
		p.held = false
	}
}
