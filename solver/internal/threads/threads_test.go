package threads

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
)

// Each goroutine keeps going until the other has had the only core, so the test ends only if they share it.
func TestOneCoreIsShared(t *testing.T) {
	pool := New(1)
	var running, started atomic.Int32
	var group sync.WaitGroup
	for range 2 {
		group.Go(func() {
			permit := pool.Acquire(t.Context())
			defer permit.Release()
			for started.Add(1); started.Load() < 2; permit.Yield() {
				if running.Add(1) > 1 {
					t.Error("two goroutines run on one core")
				}
				running.Add(-1)
			}
		})
	}
	group.Wait()

	defer pool.Acquire(t.Context()).Release()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if pool.Acquire(ended).held {
		t.Error("a second core was handed out")
	}
}
