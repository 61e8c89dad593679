package jobs

import (
	"context"
	"sync"
	"time"

	"priori/internal/workflow/report"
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
		if delete(w.byJob[id], signal); len(w.byJob[id]) == 0 {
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

// Version returns a job's version, which is cheaper than the job.
func (s *Service) Version(ctx context.Context, owner, id string) (int64, error) {
	return s.store.Version(ctx, owner, id)
}

// Next returns a job once its version is past the one given. If the wait ends
// first, it returns the job as it is.
func (s *Service) Next(ctx context.Context, wait <-chan struct{}, owner, id string, version int64) (*report.Job, error) {
	changed, remove := s.watchers.add(id)
	defer remove()
	for {
		if now, err := s.Version(ctx, owner, id); err != nil {
			return nil, err
		} else if now > version {
			return s.Get(ctx, owner, id)
		}
		select {
		case <-wait:
			return s.Get(ctx, owner, id)
		case <-changed:
		case <-time.After(pollInterval):
		}
	}
}
