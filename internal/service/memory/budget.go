// Package memory shares one budget among all that a node reads, decodes, solves and replies.
//
// Each request, and each attempt at a job, opens an account in its context, and
// reserves memory before it allocates it:
//
//	if err := memory.Reserve(ctx, memory.ToSolve(problem.Instance)); err != nil {
//		return err
//	}
//
// Closing the account returns it all. cost.go has the estimates, and cache.go
// keeps decoded values between requests.
//
// Three rules keep work from holding up other work. Small accounts have a part of
// the budget that large ones cannot take. One owner gets at most half of what
// either size can have. And work that could never fit runs when it is alone.
package memory

import (
	"slices"
	"sync"
)

const (
	// The cache gets a fifth of the budget, which at the default holds two of the largest matrices.
	cacheDivisor = 5
	// Small accounts get a twelfth, which at the default lets every quick worker have a job of a few hundred locations.
	smallDivisor = 12
	// smallAtOnce is how many of the largest small accounts fit in their share.
	smallAtOnce = 8
	// A large account of up to a sixteenth of their part need not wait behind a larger one.
	skipQueueDivisor = 16
)

// Budget is safe for concurrent use.
type Budget struct {
	// forSmall and forLarge are the parts for accounts. Small ones may use what large ones leave.
	forSmall, forLarge int64
	cache              cache

	mu      sync.Mutex
	usage   map[group]usage
	waiting []*waiter
}

// group is the accounts of one size: those of one owner or, for allOwners, all of them.
type group struct {
	owner string
	large bool
}

// allOwners is also the only owner on a server with no keys, whose share has no limit.
const allOwners = ""

type usage struct {
	bytes int64
	// running counts the accounts that hold memory and are not waiting for more, and so will return it.
	running int
}

// waiter is an account that wants to hold more.
type waiter struct {
	account *account
	total   int64
	granted chan struct{}
}

// New returns a budget of so many bytes.
func New(bytes int64) *Budget {
	b := &Budget{forSmall: bytes / smallDivisor, usage: map[group]usage{}}
	b.cache.capacity, b.cache.entries = bytes/cacheDivisor, map[string]*entry{}
	b.forLarge = bytes - b.forSmall - b.cache.capacity
	return b
}

// Reserved returns the bytes that accounts and the cache hold.
func (b *Budget) Reserved() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.usage[group{allOwners, false}].bytes + b.usage[group{allOwners, true}].bytes + b.cache.size()
}

func (b *Budget) isLarge(bytes int64) bool { return bytes > b.forSmall/smallAtOnce }

// set changes what an account holds, and whether it waits.
func (b *Budget) set(a *account, held int64, waiting bool) {
	b.count(a, -1)
	a.held, a.waiting = held, waiting
	b.count(a, +1)
}

// count adds an account to the usage of its groups or, with a sign of −1, takes it out.
func (b *Budget) count(a *account, sign int) {
	if a.held == 0 {
		return
	}
	for _, owner := range slices.Compact([]string{allOwners, a.owner}) {
		g := group{owner, b.isLarge(a.held)}
		u := b.usage[g]
		u.bytes += int64(sign) * a.held
		if !a.waiting {
			u.running += sign
		}
		b.usage[g] = u
	}
}

// others returns the bytes that a group holds, apart from one account's.
func (b *Budget) others(g group, a *account) int64 {
	if b.isLarge(a.held) == g.large {
		return b.usage[g].bytes - a.held
	}
	return b.usage[g].bytes
}

// withinShare reports whether a waiter's owner may have what it asks for. Here and in
// [Budget.fits], it always may if no account is running, since waiting would then free nothing.
func (b *Budget) withinShare(w *waiter) bool {
	own, part := group{w.account.owner, b.isLarge(w.total)}, b.forSmall
	if own.large {
		part = b.forLarge
	}
	return own.owner == allOwners || b.others(own, w.account)+w.total <= part/2 || b.usage[own].running == 0
}

// fits reports whether the budget has what a waiter asks for.
func (b *Budget) fits(w *waiter) bool {
	all := group{allOwners, b.isLarge(w.total)}
	small, large := b.others(group{allOwners, false}, w.account), b.others(group{allOwners, true}, w.account)
	switch {
	case b.usage[all].running == 0:
		return true
	case all.large:
		return large+max(small, b.forSmall)+w.total <= b.forLarge+b.forSmall
	}
	return small+min(large, b.forLarge)+w.total <= b.forLarge+b.forSmall
}

// enqueue puts a waiter in line. One that already holds much goes first, since it has to finish to return that.
func (b *Budget) enqueue(w *waiter) {
	b.set(w.account, w.account.held, true)
	at := len(b.waiting)
	if b.isLarge(w.account.held) {
		at = 0
	}
	b.waiting = slices.Insert(b.waiting, at, w)
}

// grant serves every waiter whose turn has come.
func (b *Budget) grant() {
	for next := b.next(); next != nil; next = b.next() {
		b.set(next.account, next.total, false)
		close(next.granted)
		// Owners take turns: the rest of this one's waiters go to the back.
		var ahead, behind []*waiter
		for _, w := range b.waiting {
			switch {
			case w == next:
			case w.account.owner == next.account.owner && !b.isLarge(w.account.held):
				behind = append(behind, w)
			default:
				ahead = append(ahead, w)
			}
		}
		b.waiting = append(ahead, behind...)
	}
}

// next returns the first waiter that can be served, or nil. One that does not fit
// holds back the later ones of its size, which would otherwise pass it for ever.
func (b *Budget) next() *waiter {
	blocked := map[bool]bool{}
	for _, w := range b.waiting {
		large := b.isLarge(w.total)
		maySkipQueue := large && w.total <= b.forLarge/skipQueueDivisor
		if blocked[large] && !maySkipQueue || !b.withinShare(w) {
			continue
		}
		if b.fits(w) {
			return w
		}
		blocked[large] = true
	}
	return nil
}
