package memory

import (
	"container/list"
	"context"
	"errors"
	"sync"
)

// cache keeps the values that were used last. An entry is pinned while an open
// account has used it: dropping it then would free nothing.
type cache struct {
	capacity int64

	mu      sync.Mutex
	bytes   int64
	entries map[string]*entry
	// unpinned holds the entries that may be dropped, the one used last at the back.
	unpinned list.List
}

type entry struct {
	key string
	// loading is closed, and set to nil, when the load has ended.
	loading chan struct{}
	// busy means that the load got no memory in time. Those who waited for the load then fail too, without a second wait.
	busy  bool
	value any
	bytes int64
	pins  int
	place *list.Element // in unpinned, or nil
}

// Cached returns the value of a key, which must never change, and is valid until
// the account closes. If the cache lacks it, one caller at a time calls load, which
// reserves what it needs and returns the value's size. The account then holds what
// it held before, plus the value if the cache has no room for it.
func Cached[T any](ctx context.Context, key string, load func() (value T, bytes int64, err error)) (T, error) {
	a := accountOf(ctx)
	c := &a.budget.cache
	var none T
	e, found, err := c.find(ctx, key, a)
	if err != nil {
		return none, err
	}
	if found {
		return e.value.(T), nil
	}
	defer c.endLoad(e)
	before := Held(ctx)
	value, bytes, err := load()
	if err != nil {
		e.busy = errors.Is(err, ErrBusy)
		return none, err
	}
	if c.fill(e, value, bytes, a) {
		bytes = 0
	}
	Keep(ctx, before+bytes)
	return value, nil
}

// find pins a key's entry for an account, or else returns an empty one for the caller to load.
func (c *cache) find(ctx context.Context, key string, a *account) (e *entry, found bool, err error) {
	for {
		c.mu.Lock()
		e, found = c.entries[key]
		if !found {
			e = &entry{key: key, loading: make(chan struct{})}
			c.entries[key] = e
		}
		loading := e.loading
		if loading == nil {
			c.pin(e, a)
		}
		c.mu.Unlock()
		if !found || loading == nil {
			return e, found, nil
		}
		if err := a.waitFor(ctx, loading); err != nil {
			return nil, false, err
		}
		if e.busy {
			return nil, false, ErrBusy
		}
	}
}

// fill gives an entry its value, and reports whether there was room.
func (c *cache) fill(e *entry, value any, bytes int64, a *account) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	for bytes <= c.capacity && c.bytes+bytes > c.capacity && c.unpinned.Len() > 0 {
		oldest := c.unpinned.Remove(c.unpinned.Front()).(*entry)
		delete(c.entries, oldest.key)
		c.bytes -= oldest.bytes
	}
	if c.bytes+bytes > c.capacity {
		return false
	}
	e.value, e.bytes = value, bytes
	c.bytes += bytes
	c.pin(e, a)
	return true
}

// endLoad wakes those who wait for an entry. If it stayed empty, the next of them loads it.
func (c *cache) endLoad(e *entry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e.pins == 0 {
		delete(c.entries, e.key)
	}
	close(e.loading)
	e.loading = nil
}

func (c *cache) pin(e *entry, a *account) {
	if e.place != nil {
		c.unpinned.Remove(e.place)
		e.place = nil
	}
	e.pins++
	a.pinned = append(a.pinned, e)
}

func (c *cache) unpin(a *account) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, e := range a.pinned {
		e.pins--
		if e.pins == 0 {
			e.place = c.unpinned.PushBack(e)
		}
	}
	a.pinned = nil
}

func (c *cache) size() int64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.bytes
}
