package memory

import (
	"context"
	"slices"
	"sync"
	"time"

	"priori/internal/base/message"
)

// ErrBusy means that the memory did not come free in time.
var ErrBusy error = message.New("server_busy", "the server is busy with other large requests; try again shortly")

// account is the memory of one request, or of one attempt at a job.
type account struct {
	budget  *Budget
	owner   string
	maxWait time.Duration

	// changing is held through each change, with its wait, so that goroutines can share an account.
	changing sync.Mutex
	// A change of held or waiting also needs the budget's lock.
	held    int64
	waiting bool
	pinned  []*entry
}

type accountKey struct{}

// Open returns a context with a new account in it, and the function that closes
// it. Each reservation waits for at most maxWait or, if that is 0, as long as its context lasts.
//
// The other functions of this package need such a context, and panic without one.
func (b *Budget) Open(ctx context.Context, owner string, maxWait time.Duration) (_ context.Context, closeAccount func()) {
	a := &account{budget: b, owner: owner, maxWait: maxWait}
	ctx = context.WithValue(ctx, accountKey{}, a)
	return ctx, func() {
		Keep(ctx, 0)
		b.cache.unpin(a)
	}
}

func accountOf(ctx context.Context) *account { return ctx.Value(accountKey{}).(*account) }

// Held returns the bytes that the account holds.
func Held(ctx context.Context) int64 {
	a := accountOf(ctx)
	a.changing.Lock()
	defer a.changing.Unlock()
	return a.held
}

// Reserve adds to what the account holds. Its error is [ErrBusy], or the context's.
func Reserve(ctx context.Context, bytes int64) error {
	a := accountOf(ctx)
	a.changing.Lock()
	defer a.changing.Unlock()
	return a.resize(ctx, a.held+bytes)
}

// Resize sets what the account holds in all. If that is more than now, it waits as [Reserve] does.
func Resize(ctx context.Context, total int64) error {
	a := accountOf(ctx)
	a.changing.Lock()
	defer a.changing.Unlock()
	return a.resize(ctx, total)
}

// Keep sets what the account holds in all, and never waits. It is for memory that
// is in use already, such as a finished reply.
func Keep(ctx context.Context, total int64) {
	a := accountOf(ctx)
	a.changing.Lock()
	defer a.changing.Unlock()
	a.keep(total)
}

// Read reserves for a value whose size shows only when it has been read. If the
// memory is not free at once, it drops the value, waits, and reads again.
func Read[T any](ctx context.Context, read func() (T, error), cost func(T) int64) (T, error) {
	value, err := read()
	if err != nil {
		return value, err
	}
	bytes := cost(value)
	now, cancel := context.WithCancel(ctx)
	cancel()
	if Reserve(now, bytes) == nil {
		return value, nil
	}
	if err := Reserve(ctx, bytes); err != nil {
		var none T
		return none, err
	}
	return read()
}

func (a *account) keep(total int64) {
	b := a.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	b.set(a, total, false)
	b.grant()
}

// waitFor waits for another account's work. Meanwhile this one counts as waiting, so that the other does not wait for it in turn.
func (a *account) waitFor(ctx context.Context, done <-chan struct{}) error {
	a.changing.Lock()
	defer a.changing.Unlock()
	a.budget.mu.Lock()
	a.budget.set(a, a.held, true)
	a.budget.grant()
	a.budget.mu.Unlock()
	defer a.keep(a.held)
	select {
	case <-done:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (a *account) resize(ctx context.Context, total int64) error {
	if total <= a.held {
		a.keep(total)
		return nil
	}
	b, w := a.budget, &waiter{account: a, total: total, granted: make(chan struct{})}
	b.mu.Lock()
	b.enqueue(w)
	b.grant()
	waiting := a.waiting
	b.mu.Unlock()
	if !waiting {
		return nil
	}
	if a.maxWait > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, a.maxWait, ErrBusy)
		defer cancel()
	}
	select {
	case <-w.granted:
		return nil
	case <-ctx.Done():
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if !a.waiting {
		return nil // It was granted in the meantime.
	}
	b.waiting = slices.DeleteFunc(b.waiting, func(other *waiter) bool { return other == w })
	b.set(a, a.held, false)
	b.grant()
	return context.Cause(ctx)
}
