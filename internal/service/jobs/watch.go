package jobs

import (
	"context"
	"sync"
	"time"

	"priori/store"
)

// pollInterval is how soon a change made on another node is noticed.
const pollInterval = 200 * time.Millisecond

// watchers wakes those on this node who wait for a job to change, sooner than their next poll.
type watchers struct {
	mu    sync.Mutex
	byJob map[string]map[chan struct{}]bool
}

func (w *watchers) add(id string) (changed <-chan struct{}, remove func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.byJob == nil {
		w.byJob = map[string]map[chan struct{}]bool{}
	}
	if w.byJob[id] == nil {
		w.byJob[id] = map[chan struct{}]bool{}
	}
	signal := make(chan struct{}, 1)
	w.byJob[id][signal] = true
	return signal, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		delete(w.byJob[id], signal)
		if len(w.byJob[id]) == 0 {
			delete(w.byJob, id)
		}
	}
}

func (w *watchers) wake(id string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for signal := range w.byJob[id] {
		select {
		case signal <- struct{}{}:
		default:
		}
	}
}

// Revision returns how far a job has come, which is cheaper to read than the job.
func (s *Service) Revision(ctx context.Context, owner, id string) (store.Revision, error) {
	return s.store.Revision(ctx, owner, id)
}

// Await returns once wanted accepts a job's revision, or when timeout is closed.
func (s *Service) Await(ctx context.Context, timeout <-chan struct{}, owner, id string, wanted func(store.Revision) bool) error {
	changed, remove := s.watchers.add(id)
	defer remove()
	for {
		revision, err := s.Revision(ctx, owner, id)
		if err != nil || wanted(revision) {
			return err
		}
		select {
		case <-timeout:
			return nil
		case <-changed:
		case <-time.After(pollInterval):
		}
	}
}
