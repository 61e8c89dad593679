package jobs

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"priori/store"
)

// River hands out tickets in the order of their arrival. Two rules make that fair to owners:
//
//   - A free worker takes a job of the owner who has the fewest running.
//   - A long stage is preempted for an owner who has too few running. It goes back
//     to its queue with its plan, its bound and the time that it has left.

const (
	// turnCheckInterval is how often a long stage checks whether it must be preempted.
	turnCheckInterval = 500 * time.Millisecond
	// minTurn is how long a job runs before it can be preempted. A job of a few seconds can end in that time,
	// and a few new owners in a row still each start within ten seconds.
	minTurn = 3 * time.Second
	// fullTurn is how long a job runs when there are more owners than workers. It is long,
	// because a preempted exact search loses its tree.
	fullTurn = time.Minute
	// minWait is long enough for a free worker on any node to have taken a job.
	minWait = time.Second
	// handoverTime is added to a successor's first lease, which no one renews while the preempted job stops.
	handoverTime = 5 * time.Second
	// singleOwnerPeriod is how long workers take tickets as they come after finding only one owner
	// waiting. Counting a long queue for each job would cost more than the smallest jobs do.
	singleOwnerPeriod = 250 * time.Millisecond
)

// queueTurns is what this node knows of one queue's turns.
type queueTurns struct {
	mu sync.Mutex
	// last is when each owner last got a worker here.
	last             map[string]time.Time
	singleOwnerUntil time.Time
}

func (o *queueTurns) record(owner string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.last == nil {
		o.last = map[string]time.Time{}
	}
	o.last[owner] = time.Now()
}

func (o *queueTurns) hasSingleOwner() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return time.Now().Before(o.singleOwnerUntil)
}

// waitingByPriority returns the owners who have jobs waiting, those with the fewest running
// first, and among those the one who was served longest ago.
func (o *queueTurns) waitingByPriority(shares []store.Share) []store.Share {
	o.mu.Lock()
	defer o.mu.Unlock()
	waiting := slices.DeleteFunc(slices.Clone(shares), func(s store.Share) bool { return s.Waiting == 0 })
	slices.SortFunc(waiting, func(a, b store.Share) int {
		return cmp.Or(cmp.Compare(a.Running, b.Running), o.last[a.Owner].Compare(o.last[b.Owner]), a.WaitingSince.Compare(b.WaitingSince))
	})
	if len(waiting) < 2 {
		o.singleOwnerUntil = time.Now().Add(singleOwnerPeriod)
	}
	return waiting
}

// claimFairly claims the job whose turn it is, and puts the ticket back if that is another.
func (s *Service) claimFairly(ctx context.Context, queue string, ticket store.Ticket) (*store.Job, error) {
	row := s.claimInTurn(ctx, queue)
	switch {
	case row == nil:
		return s.claim(ctx, ticket, s.lease())
	case row.Ticket == ticket:
		return row, nil
	}
	return row, s.store.PutBack(ctx, ticket, queue)
}

// claimInTurn returns nil if at most one owner has jobs waiting, or if another worker was quicker.
func (s *Service) claimInTurn(ctx context.Context, queue string) *store.Job {
	if s.turns[queue].hasSingleOwner() {
		return nil
	}
	shares, err := s.store.Shares(ctx, queue)
	s.logFailure(ctx, "counting the owners' jobs", err)
	waiting := s.turns[queue].waitingByPriority(shares)
	if len(waiting) < 2 {
		return nil
	}
	return s.claimNextOf(ctx, waiting[0].Owner, queue, s.lease())
}

func (s *Service) claimNextOf(ctx context.Context, owner, queue string, lease store.Lease) (row *store.Job) {
	ticket, err := s.store.NextOf(ctx, owner, queue)
	if err == nil {
		row, err = s.claim(ctx, ticket, lease)
	}
	s.logFailure(ctx, "claiming a job", err)
	return row
}

func (s *Service) claim(ctx context.Context, ticket store.Ticket, lease store.Lease) (*store.Job, error) {
	row, err := s.store.Claim(ctx, ticket, lease)
	if err != nil {
		return nil, err
	}
	s.turns[row.Queue].record(row.Owner)
	return row, nil
}

// claimSuccessor claims the job that must preempt an owner's long stage, or returns nil.
// Claiming comes before stopping, so that of all the workers who see that job only one stops.
func (s *Service) claimSuccessor(ctx context.Context, owner string, turn time.Duration) *store.Job {
	// With no keys there is one owner.
	if turn < minTurn || owner == "" {
		return nil
	}
	// The job's own lease is not renewed meanwhile.
	counting, cancel := context.WithTimeout(ctx, s.config.Lease/2)
	defer cancel()
	shares, err := s.store.Shares(counting, store.Long)
	if err != nil {
		return nil // The heartbeat meets the same failure.
	}
	for _, other := range s.turns[store.Long].waitingByPriority(shares) {
		if shouldPreempt(shares, owner, other, turn) {
			lease := s.lease()
			lease.Length += handoverTime
			return s.claimNextOf(ctx, other.Owner, store.Long, lease)
		}
	}
	return nil
}

// shouldPreempt reports whether one of an owner's long stages, which has run for a turn, is preempted for another owner who waits.
func shouldPreempt(shares []store.Share, owner string, other store.Share, turn time.Duration) bool {
	running, mostRunning := 0, 0
	for _, share := range shares {
		mostRunning = max(mostRunning, share.Running)
		if share.Owner == owner {
			running = share.Running
		}
	}
	switch {
	case other.Owner == owner, running < mostRunning, time.Since(other.WaitingSince) < minWait:
		return false
	case running >= other.Running+2:
		return true // The two then have more equal shares.
	case other.Running > 0:
		return false
	}
	neverRan := other.Interrupted == 0
	return neverRan || turn >= fullTurn
}
