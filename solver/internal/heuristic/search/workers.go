package search

import (
	"context"
	"sync/atomic"
	"time"
)

// start waits for a free thread, and begins a task on it. Call finish for each task that was started.
func (s *searcher) start(ctx context.Context, t *task) {
	s.budget.reserve(t)
	an := <-s.idle
	t.ended = make(chan time.Duration, 1)
	go func() {
		permit := s.Threads.Acquire(ctx)
		began := time.Now()
		an.perform(t, func() bool { permit.Yield(); return ctx.Err() == nil })
		permit.Release()
		s.idle <- an
		t.ended <- time.Since(began)
	}()
}

// finish waits for a task, and counts its steps.
func (s *searcher) finish(t *task) {
	busy := <-t.ended
	s.budget.release(t)
	s.spend(t.taken, busy)
}

func (s *searcher) spend(steps int64, busy time.Duration) {
	s.budget.spend(steps, busy)
	if s.Steps != nil {
		s.Steps.Add(steps)
	}
}

// run works through a round of tasks at constant temperatures, on all the threads.
func (s *searcher) run(ctx context.Context, tasks ...*task) {
	s.budget.fit(tasks)
	if last := tasks[max(0, len(tasks)-s.Width):]; s.Iterations == 0 && len(last) > 1 {
		endTogether(last)
	}
	for _, t := range tasks {
		s.start(ctx, t)
	}
	for _, t := range tasks {
		s.finish(t)
	}
	s.price = medianPenalties(tasks)
}

// endTogether makes tasks that run side by side go on until the slowest has taken its steps.
func endTogether(tasks []*task) {
	var behind atomic.Int64
	behind.Store(int64(len(tasks)))
	for _, t := range tasks {
		t.done = func() bool {
			if t.taken == t.steps {
				behind.Add(-1)
			}
			return behind.Load() == 0
		}
	}
}

// stream keeps the threads busy with tasks from next, until that returns nil or the budget ends. It passes the finished
// tasks to take in the order in which they started, always the same number of tasks behind. So a thread seldom waits
// for another, and yet the results that next has seen do not depend on the threads' speeds.
func (s *searcher) stream(ctx context.Context, next func() *task, take func(*task)) {
	var running []*task
	finishOldest := func() {
		t := running[0]
		s.finish(t)
		running, s.price = running[1:], t.price
		take(t)
	}
	for s.hasWork(ctx) {
		t := next()
		if t == nil {
			break
		}
		s.start(ctx, t)
		if running = append(running, t); len(running) == s.Width+s.Width/2 {
			finishOldest()
		}
	}
	for len(running) > 0 {
		finishOldest()
	}
}
